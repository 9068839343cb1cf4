//! Ways to measure what is sung.

pub(crate) const RATE: f64 = 32_000.0;

pub(crate) fn at(seconds: f64) -> usize {
    (seconds * RATE).round() as usize
}

/// As a MIDI note within half an octave of `near`, from the phase that the fundamental gains between
/// two windows. It is 0 for silence.
pub(crate) fn pitch(samples: &[f32], rate: f64, near: f64) -> f64 {
    use std::f64::consts::TAU;
    if is_silent(samples) {
        return 0.0;
    }
    let mut frequency = 440.0 * ((near - 69.0) / 12.0).exp2() / rate;
    for (periods, hop) in [(3.0, 1.0), (6.0, 1.0), (6.0, 6.0)] {
        let [length, hop] = [periods, hop].map(|periods: f64| (periods / frequency) as usize);
        let phase = |start: usize| {
            let (real, imaginary) = (0..length).fold((0.0, 0.0), |sum, index| {
                let window = 1.0 - (TAU * index as f64 / length as f64).cos();
                let value = window * f64::from(samples[start + index]);
                let (sine, cosine) = (TAU * frequency * (start + index) as f64).sin_cos();
                (sum.0 + value * cosine, sum.1 - value * sine)
            });
            imaginary.atan2(real) / TAU
        };
        let gained = phase(hop) - phase(0);
        frequency += (gained - gained.round()) / hop as f64;
    }
    69.0 + 12.0 * (frequency * rate / 440.0).log2()
}

/// The note that is sung from this time on, or 0.
pub(crate) fn note_at(sound: &[f32], seconds: f64) -> i32 {
    pitch(&sound[at(seconds)..at(seconds + 0.12)], RATE, 50.0).round() as i32
}

pub(crate) fn is_silent(samples: &[f32]) -> bool {
    samples.iter().all(|&sample| sample == 0.0)
}

/// Whether there is an /s/.
pub(crate) fn hisses(samples: &[f32]) -> bool {
    let crossings = |part: &[f32]| part.windows(2).filter(|pair| pair[0] * pair[1] < -1e-4).count();
    samples.chunks(400).any(|part| crossings(part) > 120)
}

pub(crate) fn first_sound(samples: &[f32]) -> usize {
    samples.iter().position(|sample| sample.abs() > 1e-6).expect("it is silent")
}

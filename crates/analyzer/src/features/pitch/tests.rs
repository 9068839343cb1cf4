use std::f64::consts::{PI, TAU};

use super::*;

const RATE: u32 = 22_050;

/// Half a second of a sawtooth below 5 kHz, whose pitch is a function of time.
fn sawtooth(rate: u32, hertz: impl Fn(f64) -> f64) -> Vec<f32> {
    let mut phase = 0.0;
    let sample = |index| {
        let hertz = hertz(f64::from(index) / f64::from(rate));
        phase += TAU * hertz / f64::from(rate);
        let harmonics = (f64::from(rate.min(10_000)) / 2.0 / hertz) as u32;
        (1..=harmonics).map(f64::from).map(|n| 0.2 * (n * phase).sin() / n).sum::<f64>() as f32
    };
    (0..rate / 2).map(sample).collect()
}

fn noise(seed: u64) -> Vec<f32> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..RATE / 2).map(|_| random.f32() - 0.5).collect()
}

/// Through the first three formants of "ah", and then at a power of 1.
fn vowel(mut samples: Vec<f32>) -> Vec<f32> {
    for (centre, width) in [(730.0, 110.0), (1_090.0, 130.0), (2_440.0, 170.0)] {
        let radius = (-PI * width / f64::from(RATE)).exp();
        let feedback = 2.0 * radius * (TAU * centre / f64::from(RATE)).cos();
        let mut last = [0.0; 2];
        for sample in &mut samples {
            last = [f64::from(*sample) + feedback * last[0] - radius * radius * last[1], last[0]];
            *sample = last[0] as f32;
        }
    }
    let power = samples.iter().map(|sample| sample * sample).sum::<f32>() / samples.len() as f32;
    samples.iter().map(|sample| sample / power.sqrt()).collect()
}

fn breathy_vowel(hertz: f64, breath: f32) -> Vec<f32> {
    let voice = vowel(sawtooth(RATE, |_| hertz));
    voice.iter().zip(vowel(noise(1))).map(|(voice, noise)| voice + breath * noise).collect()
}

fn track_any(samples: &[f32]) -> Vec<f32> {
    track(samples, RATE, &Options::default())
}

/// The worst error of these frames in cents; infinite if one is unvoiced.
fn worst_cents(found: &[f32], frames: Range<usize>, hertz: impl Fn(f64) -> f64) -> f64 {
    let octaves = |frame: usize| (f64::from(found[frame]) / hertz(frame as f64 / 100.0)).log2();
    frames.map(|frame| 1200.0 * octaves(frame).abs()).fold(0.0, f64::max)
}

#[test]
fn every_voice_is_found_at_every_rate() {
    for rate in [8_000, 11_025, 16_000, 22_050, 32_000, 44_100, 48_000, 96_000] {
        for hertz in [60.0, 87.3, 220.0, 523.3, 884.0, 1_200.0] {
            let found = track(&sawtooth(rate, |_| hertz), rate, &Options::default());
            let error = worst_cents(&found, 4..47, |_| hertz);
            assert!(error < 5.0, "{hertz} Hz at {rate} Hz: {error} cents");
        }
    }
}

#[test]
fn vibrato_is_followed_on_time() {
    let hertz = |time: f64| 330.0 * ((TAU * 6.0 * time).sin() / 24.0).exp2();
    let error = worst_cents(&track_any(&sawtooth(RATE, hertz)), 4..47, hertz);
    assert!(error < 5.0, "{error} cents");
}

#[test]
fn an_octave_leap_is_followed_either_way() {
    for (first, second) in [(150.0, 300.0), (300.0, 150.0)] {
        let hertz = |time: f64| if time < 0.25 { first } else { second };
        let found = track_any(&sawtooth(RATE, hertz));
        assert!(worst_cents(&found, 4..23, hertz) < 10.0, "{found:?}");
        assert!(worst_cents(&found, 28..47, hertz) < 10.0, "{found:?}");
    }
}

#[test]
fn breathy_and_very_low_vowels_stay_voiced() {
    for (hertz, breath) in [(60.0, 0.1), (70.0, 0.3), (110.0, 0.5), (220.0, 0.5), (440.0, 0.2)] {
        let found = track_any(&breathy_vowel(hertz, breath));
        assert!(worst_cents(&found, 4..47, |_| hertz) < 50.0, "{hertz} Hz: {found:?}");
    }
}

#[test]
fn a_range_holds_the_octave_of_a_high_and_very_breathy_vowel() {
    let found = track(&breathy_vowel(440.0, 0.5), RATE, &Options { range: 310.0..=620.0 });
    let voiced: Vec<f32> = found.iter().copied().filter(|&hertz| hertz > 0.0).collect();
    assert!(voiced.len() >= 45, "{found:?}");
    assert!(worst_cents(&voiced, 0..voiced.len(), |_| 440.0) < 100.0, "{found:?}");
}

#[test]
fn silence_offset_noise_and_whisper_are_unvoiced() {
    for samples in [vec![0.0; 9_000], vec![0.5; 9_000], noise(2), vowel(noise(3))] {
        let found = track_any(&samples);
        assert!(found.iter().all(|&hertz| hertz == 0.0), "{found:?}");
    }
}

#[test]
fn voicing_starts_and_stops_with_the_voice() {
    let breath: Vec<f32> = noise(4).iter().map(|sample| 0.1 * sample).collect();
    let found = track_any(&[breath.clone(), sawtooth(RATE, |_| 200.0), breath].concat());
    let voiced: Vec<usize> = (0..found.len()).filter(|&frame| found[frame] > 0.0).collect();
    assert!(voiced[0].abs_diff(50) <= 1 && voiced.len().abs_diff(51) <= 2, "{voiced:?}");
}

#[test]
fn the_recording_level_does_not_matter() {
    for gain in [1e-4, 32_768.0] {
        let samples: Vec<f32> = breathy_vowel(180.0, 0.1).iter().map(|it| gain * it).collect();
        assert!(worst_cents(&track_any(&samples), 4..47, |_| 180.0) < 5.0, "gain {gain}");
    }
}

#[test]
fn a_stray_from_the_range_is_repaired() {
    let samples = sawtooth(RATE, |time| if (0.2..0.3).contains(&time) { 170.0 } else { 200.0 });
    let found = track(&samples, RATE, &Options { range: 190.0..=260.0 });
    assert!(worst_cents(&found, 4..47, |_| 200.0) < 90.0, "{found:?}");
}

#[test]
fn some_frames_match_those_of_the_whole() {
    let narrow = narrowband(&sawtooth(RATE, |time| 200.0 + 100.0 * time), RATE);
    let whole = track_narrowband(&narrow, 0..51, &Options::default());
    assert_eq!(track_narrowband(&narrow, 10..20, &Options::default()), whole[10..20]);
}

#[test]
fn broken_input_gives_finite_frames() {
    assert_eq!(track_any(&[]), [0.0]);
    assert!(track(&[0.0; 9], 0, &Options::default()).is_empty());
    for broken in [f32::NAN, f32::INFINITY, f32::MAX, 1e18, -1.0, 0.0] {
        let mut samples = sawtooth(RATE, |_| 200.0);
        samples[5_000] = broken;
        assert!(track_any(&samples).iter().all(|hertz| hertz.is_finite()), "{broken}");
        for range in [broken..=300.0, 100.0..=broken] {
            let found = track(&samples, RATE, &Options { range });
            assert!(found.iter().all(|hertz| hertz.is_finite()), "{broken}");
        }
    }
}

#[test]
fn the_chosen_instructions_agree_with_the_plain_path() {
    let sound = [breathy_vowel(65.0, 0.3), noise(5), breathy_vowel(700.0, 0.3)].concat();
    let (narrow, options) = (narrowband(&sound, RATE), Options::default());
    let plain = with_fft(WINDOW, |fft| run_stages(&narrow, 0..150, &options, fft));
    assert!(plain.iter().filter(|&&hertz| hertz > 0.0).count() > 90);
    assert_eq!(track_narrowband(&narrow, 0..150, &options), plain);
}

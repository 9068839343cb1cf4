//! The spectral envelope of each frame, from which packets, LPC and formants are all made.
//!
//! A line is drawn through the harmonics, so that nothing made from it depends on the recorded
//! pitch: a filter fitted to the harmonics themselves would pull its poles towards them.

use ovpack_format::{FRAME_RATE, Packet};

use crate::dsp::fft::{Complex32, hann, with_fft};
use crate::dsp::vector::{dot, fast_exp, fast_ln, vectorised};
use crate::spectral::signal::PitchedSignal;

/// The points of an envelope, evenly spaced from 0 Hz to just under [`TOP`].
pub(crate) const BINS: usize = 256;
/// The frequency at which an envelope ends, in hertz.
pub(crate) const TOP: f32 = Packet::RATE / 2.0;
/// The distance between two points, in hertz.
pub(crate) const BIN_WIDTH: f32 = TOP / BINS as f32;

/// Under a Hann window of three periods, the power of a harmonic does not flutter.
const WINDOW_PERIODS: f32 = 3.0;
/// Windows of two frames overlap by half, and so miss no burst.
const SHORTEST_WINDOW_SECONDS: f32 = 2.0 / FRAME_RATE;
/// Noise is measured as if it had harmonics as close as the shortest window can tell apart.
const NOISE_SPACING: f32 = WINDOW_PERIODS / SHORTEST_WINDOW_SECONDS;
/// Valleys stop 80 dB under the whole, which keeps linear prediction well conditioned.
const FLOOR: f32 = 1e-8;
/// Jitter and changes of vowel keep even a clean voice from repeating better than this.
const CLEAN_CORRELATION: f32 = 0.7;
/// The harmonics below this frequency survive even in a voiced fricative.
const LOWEST_NOISE: f32 = 1_000.0;

/// The spectrum of one frame, without its harmonics.
pub(crate) struct Envelope {
    /// The share of the frame's power in each bin. From half the pitch up they add to 1.
    pub power: [f32; BINS],
    /// Hertz, or 0 where unvoiced.
    pub pitch: f32,
    /// The frequency in hertz above which the sound is noise; 0 where unvoiced.
    pub voiced_up_to: f32,
}

impl Envelope {
    /// The share of the frame's power between two frequencies.
    pub(crate) fn power_between(&self, low: f32, high: f32) -> f32 {
        // The envelope carries on below the first harmonic, but the sound does not.
        let [low, high] = [low.max(self.pitch / 2.0), high].map(|hertz| bin_of(hertz).min(BINS));
        self.power.get(low..high).unwrap_or_default().iter().sum()
    }
}

/// The envelope of each wanted frame.
pub(crate) fn analyse(signal: &PitchedSignal) -> impl Iterator<Item = Envelope> {
    let rate = signal.sample_rate as f32;
    let mut scratch = Scratch::default();
    signal.frames.clone().zip(signal.pitch).map(move |(frame, &pitch)| {
        let centre = frame as u64 * u64::from(signal.sample_rate) / FRAME_RATE as u64;
        measure(signal.samples, centre as usize, rate, pitch, &mut scratch)
    })
}

#[derive(Default)]
struct Scratch {
    excerpt: Vec<f32>,
    power_above: Vec<f32>,
    harmonics: Vec<f32>,
}

vectorised! {
    fn measure(
        samples: &[f32],
        centre: usize,
        rate: f32,
        pitch: f32,
        scratch: &mut Scratch,
    ) -> Envelope {
        let Scratch { excerpt, power_above, harmonics } = scratch;
        let spacing = if pitch > 0.0 { pitch } else { NOISE_SPACING };
        // Rounding the length keeps the number of different windows small.
        let seconds = (WINDOW_PERIODS / spacing).max(SHORTEST_WINDOW_SECONDS);
        let length = ((seconds * rate) as usize).max(1).next_multiple_of(32);
        cut(samples, centre, length, excerpt);

        let size = length.next_power_of_two();
        let (count, bins_apart) = ((TOP / spacing) as usize + 2, spacing * size as f32 / rate);
        with_fft(size, |fft| {
            let bins = fft.forward_windowed(excerpt, &hann(length));
            let used = ((count + 1) as f32 * bins_apart) as usize + 2;
            accumulate(&bins[..used.min(bins.len())], power_above);
        });
        measure_harmonics(power_above, bins_apart, count, harmonics);

        let mut envelope = Envelope { power: join(harmonics, spacing), pitch, voiced_up_to: 0.0 };
        let scale = 1.0 / envelope.power_between(0.0, TOP).max(f32::MIN_POSITIVE);
        envelope.power.iter_mut().for_each(|power| *power *= scale);
        if pitch > 0.0 {
            let periodic = periodic_share(excerpt, rate / pitch);
            envelope.voiced_up_to = noise_edge(&envelope.power, periodic).max(LOWEST_NOISE);
        }
        envelope
    }
}

#[inline(always)]
fn bin_of(hertz: f32) -> usize {
    (hertz / BIN_WIDTH + 0.5) as usize
}

/// Copies the samples around `centre`, with silence beyond the ends.
#[inline(always)]
fn cut(samples: &[f32], centre: usize, length: usize, excerpt: &mut Vec<f32>) {
    excerpt.clear();
    excerpt.resize((length / 2).saturating_sub(centre), 0.0);
    let [start, end] = [centre.saturating_sub(length / 2), centre + length / 2];
    excerpt.extend(samples.get(start..end.min(samples.len())).unwrap_or_default());
    excerpt.resize(length, 0.0);
}

/// The power from each bin up. Summing from the quiet end keeps the quiet bins' precision.
#[inline(always)]
fn accumulate(bins: &[Complex32], power_above: &mut Vec<f32>) {
    power_above.clear();
    power_above.extend(bins.iter().map(Complex32::norm_sqr));
    let mut sum = 0.0;
    for power in power_above.iter_mut().rev() {
        sum += *power;
        *power = sum;
    }
}

/// The logarithm of each harmonic's share of the power, for harmonics `spacing` bins apart.
#[inline(always)]
fn measure_harmonics(power_above: &[f32], spacing: f32, count: usize, harmonics: &mut Vec<f32>) {
    let above_harmonic = |harmonic: usize| {
        // Half a spacing above the harmonic, where a bin starts half a bin under its centre.
        let position = (harmonic as f32 + 0.5) * spacing + 0.5;
        match power_above.get(position as usize..) {
            Some(&[here, next, ..]) => here + (next - here) * position.fract(),
            _ => 0.0,
        }
    };
    let mut lower = above_harmonic(0);
    let scale = 1.0 / lower.max(f32::MIN_POSITIVE);
    harmonics.clear();
    harmonics.extend((1..=count).map(|harmonic| {
        let upper = above_harmonic(harmonic);
        std::mem::replace(&mut lower, upper) - upper
    }));
    for power in harmonics {
        *power = fast_ln((*power * scale).max(FLOOR));
    }
}

/// Draws straight lines, in decibels, between the harmonics, and a level one below the first.
#[inline(always)]
fn join(harmonics: &[f32], spacing: f32) -> [f32; BINS] {
    let mut power = [0.0; BINS];
    let (step, last) = (BIN_WIDTH / spacing, harmonics.len() - 2);
    for (bin, power) in power.iter_mut().enumerate() {
        let position = (bin as f32 * step - 1.0).max(0.0);
        let below = (position as u16 as usize).min(last);
        let (lower, upper) = (harmonics[below], harmonics[below + 1]);
        *power = lower + (upper - lower) * (position - below as f32);
    }
    for power in &mut power {
        *power = fast_exp(*power);
    }
    power
}

/// How much of the sound's slope repeats a period later. The slope weighs the high frequencies,
/// where a voiced fricative has its noise. Spoils the excerpt.
#[inline(always)]
fn periodic_share(excerpt: &mut [f32], period: f32) -> f32 {
    const SEARCH: usize = 2;
    for index in 1..excerpt.len() {
        excerpt[index - 1] -= excerpt[index];
    }
    let period = (period.round() as usize).max(SEARCH);
    let length = excerpt.len().saturating_sub(period + SEARCH + 1) / 16 * 16;
    let from = |start: usize| excerpt.get(start..start + length).unwrap_or_default();
    let (early, late) = (from(0), from(period));
    let mut best = 0.0_f32;
    for lag in period - SEARCH..=period + SEARCH {
        best = best.max(dot(early, from(lag)));
    }
    let scale = dot(early, early).sqrt() * dot(late, late).sqrt();
    best / (CLEAN_CORRELATION * scale).max(f32::MIN_POSITIVE)
}

/// The frequency below which lies that share of the slope's power: noise is taken to be on top.
#[inline(always)]
fn noise_edge(power: &[f32; BINS], periodic: f32) -> f32 {
    if periodic >= 1.0 {
        return TOP;
    }
    let slope_power = |bin: usize| power[bin] * (bin * bin) as f32;
    let mut left = periodic * (0..BINS).map(slope_power).sum::<f32>();
    let voiced_bins = (0..BINS).take_while(|&bin| {
        left -= slope_power(bin);
        left > 0.0
    });
    voiced_bins.count() as f32 * BIN_WIDTH
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::test_vowel::{self, VOWELS, noise, vowel};

    fn voiced_up_to(samples: &[f32], pitch: f64) -> f32 {
        test_vowel::analyse(samples, pitch, |_, envelopes| envelopes[5].voiced_up_to)
    }

    #[test]
    fn tells_a_vowel_from_a_voiced_fricative_from_noise() {
        let hum = vowel(&VOWELS[5], 130.0);
        let fricative: Vec<_> =
            hum.iter().zip(noise()).map(|(hum, hiss)| hum + 0.05 * hiss).collect();
        assert_eq!(voiced_up_to(&hum, 130.0), TOP);
        assert!((LOWEST_NOISE..8_000.0).contains(&voiced_up_to(&fricative, 130.0)));
        assert_eq!(voiced_up_to(&noise(), 0.0), 0.0);
    }

    #[test]
    fn is_finite_for_silence_and_beyond_the_samples_at_any_rate() {
        for (sample_rate, pitch) in [(8_000, 1_500.0), (44_100, 0.0), (192_000, 40.0)] {
            let (samples, pitch) = (&[0.0; 100], &[pitch; 3]);
            let signal = PitchedSignal { samples, sample_rate, frames: 0..3, pitch };
            assert!(analyse(&signal).flat_map(|envelope| envelope.power).all(f32::is_normal));
        }
    }
}

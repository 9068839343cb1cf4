//! Synthetic vowels with known resonances, for tests.

use std::f64::consts::{PI, TAU};

use realfft::num_complex::Complex;

use crate::spectral::envelope::{self, Envelope};
use crate::spectral::signal::PitchedSignal;

pub(crate) const RATE: u32 = 44_100;
/// The formants of "heed", "head", "had", "hod", "hawed", "who'd" and "heard" in a man's voice.
pub(crate) const VOWELS: [[f64; 5]; 7] = [
    [270.0, 2_290.0, 3_010.0, 3_700.0, 4_500.0],
    [530.0, 1_840.0, 2_480.0, 3_500.0, 4_500.0],
    [660.0, 1_720.0, 2_410.0, 3_500.0, 4_500.0],
    [730.0, 1_090.0, 2_440.0, 3_500.0, 4_500.0],
    [570.0, 840.0, 2_410.0, 3_500.0, 4_500.0],
    [300.0, 870.0, 2_240.0, 3_500.0, 4_500.0],
    [490.0, 1_350.0, 1_690.0, 3_500.0, 4_500.0],
];
const BANDWIDTHS: [f64; 5] = [70.0, 90.0, 140.0, 200.0, 250.0];

/// The vowel's response at a frequency: a source that falls by 6 dB an octave, and five resonators.
pub(crate) fn response(formants: &[f64; 5], hertz: f64) -> Complex<f64> {
    let delay = Complex::cis(-TAU * hertz / 10_000.0);
    let resonator = |(frequency, bandwidth): (&f64, f64)| {
        let pole =
            Complex::from_polar((-PI * bandwidth / 10_000.0).exp(), TAU * frequency / 10_000.0);
        (1.0 - pole).norm_sqr() / ((1.0 - pole * delay) * (1.0 - pole.conj() * delay))
    };
    let roll_off = 1.0 / (1.0 + (hertz / 5_500.0).powi(16));
    formants.iter().zip(BANDWIDTHS).map(resonator).product::<Complex<f64>>() * roll_off
        / Complex::new(1.0, hertz / 100.0)
}

/// A fifth of a second of the vowel, with a pulse at sample 0.
pub(crate) fn vowel(formants: &[f64; 5], pitch: f64) -> Vec<f32> {
    let mut samples = vec![0.0; RATE as usize / 5];
    for hertz in (1..).map(|harmonic| f64::from(harmonic) * pitch).take_while(|&it| it < 7_000.0) {
        let mut harmonic = 0.05 * response(formants, hertz);
        let rotation = Complex::cis(TAU * hertz / f64::from(RATE));
        for sample in &mut samples {
            *sample += harmonic.re as f32;
            harmonic *= rotation;
        }
    }
    samples
}

/// White noise as long as a vowel.
pub(crate) fn noise() -> Vec<f32> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..RATE / 5).map(|_| random.f32() - 0.5).collect()
}

/// Runs an analysis on ten frames from the middle of the samples.
pub(crate) fn analyse<T>(
    samples: &[f32],
    pitch: f64,
    analysis: impl Fn(&PitchedSignal, &[Envelope]) -> T,
) -> T {
    let pitch = &[pitch as f32; 10];
    let signal = PitchedSignal { samples, sample_rate: RATE, frames: 5..15, pitch };
    analysis(&signal, &envelope::analyse(&signal).collect::<Vec<_>>())
}

/// The transform of the samples at one frequency, with time counted from `origin`.
pub(crate) fn transform(samples: &[f32], origin: f64, cycles_per_sample: f64) -> Complex<f64> {
    let rotated = |(index, &sample): (usize, &f32)| {
        Complex::from_polar(f64::from(sample), -TAU * cycles_per_sample * (index as f64 - origin))
    };
    samples.iter().enumerate().map(rotated).sum()
}

/// The RMS of the differences in decibels between two spectra, whatever their overall levels.
pub(crate) fn shape_error(magnitudes: impl Iterator<Item = (f64, f64)>) -> f64 {
    let errors: Vec<_> = magnitudes.map(|(left, right)| 20.0 * (left / right).log10()).collect();
    let count = errors.len() as f64;
    let mean = errors.iter().sum::<f64>() / count;
    (errors.iter().map(|error| (error - mean).powi(2)).sum::<f64>() / count).sqrt()
}

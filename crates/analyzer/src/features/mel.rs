//! Coarse spectra, by which phonemes are told apart and joins are judged.

use std::array;

use ovpack_format::{TIMBRE_BANDS, Timbre};

use crate::dsp::fft::{Complex32, hann, with_fft};
use crate::dsp::statistics;
use crate::dsp::vector::{dot, fast_ln, vectorised};

/// Two periods of a bass.
const WINDOW_SECONDS: f32 = 0.023;
const LOWEST_HERTZ: f32 = 100.0;
const HIGHEST_HERTZ: f32 = 9_000.0;
/// A band counts as at most 55 dB under the frame's strongest, which hides the noise floor.
const FLOOR: f32 = 3e-6;

/// The decibels in each mel-spaced band.
pub type MelSpectrum = [f32; TIMBRE_BANDS];

/// Overlapping triangles over the bins of one size of transform.
pub(crate) struct MelFilterbank {
    size: usize,
    /// Each triangle's first bin, and its weights.
    triangles: [(usize, Vec<f32>); TIMBRE_BANDS],
}

impl MelFilterbank {
    pub(crate) fn new(sample_rate: u32) -> Self {
        let size = 1 << (WINDOW_SECONDS * sample_rate as f32).log2().round() as u32;
        let highest = HIGHEST_HERTZ.min(0.5 * sample_rate as f32);
        let [low, high] = [LOWEST_HERTZ, highest].map(|hertz| (1.0 + hertz / 700.0).ln());
        let edge = |index: usize| {
            let mel = low + (high - low) * index as f32 / (TIMBRE_BANDS + 1) as f32;
            700.0 * mel.exp_m1() * size as f32 / sample_rate as f32
        };
        let triangles = array::from_fn(|band| {
            let [low, top, high] = array::from_fn(|corner| edge(band + corner));
            let weight = |bin| {
                let bin = bin as f32;
                ((bin - low) / (top - low)).min((high - bin) / (high - top)).max(0.0)
            };
            (low as usize, (low as usize..=high as usize).map(weight).collect())
        });
        Self { size, triangles }
    }

    /// The bands of the frames that are centred on these samples.
    pub(crate) fn measure(
        &self,
        samples: &[f32],
        centres: impl Iterator<Item = usize>,
    ) -> Vec<MelSpectrum> {
        let window = hann(self.size);
        let mut powers = vec![0.0; self.size / 2 + 1];
        with_fft(self.size, |fft| {
            let measure = |centre: usize| {
                let frame = samples.get(centre.saturating_sub(self.size / 2)..).unwrap_or_default();
                bands(self, fft.forward_windowed(frame, &window), &mut powers)
            };
            centres.map(measure).collect()
        })
    }
}

vectorised! {
    fn bands(filterbank: &MelFilterbank, bins: &[Complex32], powers: &mut [f32]) -> MelSpectrum {
        for (power, bin) in powers.iter_mut().zip(bins) {
            *power = bin.norm_sqr();
        }
        let mut bands = [0.0; TIMBRE_BANDS];
        for (band, (first, weights)) in bands.iter_mut().zip(&filterbank.triangles) {
            *band = dot(&powers[*first..], weights);
        }
        let floor = FLOOR * bands.iter().fold(1e-6, |most: f32, &band| most.max(band));
        bands.map(|power| 10.0 / std::f32::consts::LN_10 * fast_ln(power + floor))
    }
}

/// The mean of some frames.
pub fn mean(frames: &[MelSpectrum]) -> MelSpectrum {
    let count = frames.len().max(1) as f32;
    array::from_fn(|band| frames.iter().map(|frame| frame[band]).sum::<f32>() / count)
}

/// The median of each band of some frames.
pub fn median(frames: &[MelSpectrum]) -> MelSpectrum {
    let middle =
        |band| statistics::median(frames.iter().map(|frame: &MelSpectrum| frame[band]).collect());
    array::from_fn(|band: usize| middle(band).unwrap_or(0.0))
}

/// The bands about their mean, whatever the level.
pub fn shape(bands: &MelSpectrum) -> MelSpectrum {
    let level = bands.iter().sum::<f32>() / TIMBRE_BANDS as f32;
    bands.map(|band| band - level)
}

/// The RMS difference in decibels.
pub(crate) fn distance(a: &MelSpectrum, b: &MelSpectrum) -> f32 {
    let squares: f32 = a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum();
    (squares / TIMBRE_BANDS as f32).sqrt()
}

pub(crate) fn pack(bands: &MelSpectrum) -> Timbre {
    shape(bands).map(|decibels| (2.0 * decibels).round() as i8)
}

pub(crate) fn unpack(timbre: &Timbre) -> MelSpectrum {
    timbre.map(|halves| 0.5 * f32::from(halves))
}

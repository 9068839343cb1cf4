//! Least-squares segmentation (Fisher, 1958): how uniform any stretch of spectra is.

use std::array;
use std::ops::Range;

use ovpack_format::MEL_BANDS;

use crate::features::mel::MelSpectrum;

/// Running sums of spectra.
pub(super) struct Stretches(Vec<[f64; MEL_BANDS]>);

impl Stretches {
    pub(super) fn new(frames: &[MelSpectrum]) -> Self {
        let mut sums = vec![[0.0; MEL_BANDS]];
        for (index, frame) in frames.iter().enumerate() {
            sums.push(array::from_fn(|band| sums[index][band] + f64::from(frame[band])));
        }
        Self(sums)
    }

    /// How much of a stretch's energy its mean explains.
    pub(super) fn fit(&self, frames: Range<usize>) -> f64 {
        let sums = self.0[frames.end].iter().zip(&self.0[frames.start]);
        sums.map(|(end, start)| (end - start).powi(2)).sum::<f64>() / frames.len() as f64
    }
}

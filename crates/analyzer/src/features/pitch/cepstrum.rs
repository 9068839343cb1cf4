//! Proposes periods from the peaks of the modified cepstrum, the inverse transform of
//! `ln(1 + |X|)`.

use std::ops::RangeInclusive;

use super::candidates::{PeriodCandidate, PeriodCandidates};
use super::{WINDOW, parabolic_peak};
use crate::dsp::fft::{Complex32, Fft};
use crate::dsp::vector::{dot, fast_ln};

/// The spectrum is scaled to this root mean square, so that the 1 in `ln(1 + |X|)` hides the same
/// share of it at any recording level.
const SPECTRUM_LEVEL: f32 = 4.0;
/// A peak must reach this share of the highest. In a bass, a formant's peak can tower over it.
const PEAK_SHARE: f32 = 0.25;
/// More peaks than this are rarely real, and each costs time.
const MOST_PEAKS: usize = 5;
/// The bins of the spectrum, and the periods of the cepstrum.
const HALF: usize = WINDOW / 2;

/// The highest peaks, highest first. `hann` shapes the spectrum; the samples are not windowed.
#[inline(always)]
pub(super) fn propose(
    samples: &[f32],
    hann: &[f32],
    periods: &RangeInclusive<f32>,
    fft: &mut Fft,
) -> PeriodCandidates {
    let gain = SPECTRUM_LEVEL / dot(samples, samples).max(f32::MIN_POSITIVE).sqrt();
    let bins = fft.forward(samples);
    // Fading out the top of the band widens the peaks, so that none falls between two samples.
    for (bin, fade) in bins[..HALF].iter_mut().zip(&hann[HALF..]) {
        *bin = Complex32::from(fade * fast_ln(1.0 + gain * bin.norm_sqr().sqrt()));
    }
    bins[HALF] = Complex32::ZERO;
    highest_peaks(&fft.inverse()[..HALF + 2], periods)
}

#[inline(always)]
fn highest_peaks(cepstrum: &[f32], periods: &RangeInclusive<f32>) -> PeriodCandidates {
    let (shortest, longest) = (*periods.start() as u32, *periods.end() as u32 + 1);

    // Positive floats sort as their bits do. With its index in the lowest byte, each peak is one
    // integer, and ranking them takes no branches.
    const INDEX: u32 = HALF as u32 - 1;
    let mut keys = [0; HALF];
    for index in 0..HALF {
        let (before, centre, after) = (cepstrum[index], cepstrum[index + 1], cepstrum[index + 2]);
        let period = index as u32 + 1;
        let is_peak = (centre > 0.0) & (centre > before) & (centre >= after);
        let wanted = is_peak & (period >= shortest) & (period <= longest);
        let key = parabolic_peak(before, centre, after).1.to_bits() & !INDEX | index as u32;
        keys[index] = if wanted { key } else { 0 };
    }

    let mut found = PeriodCandidates::default();
    let mut floor = 0.0_f32;
    for _ in 0..MOST_PEAKS {
        let key = keys.iter().copied().fold(0, u32::max);
        if key <= floor.to_bits() {
            break;
        }
        let index = (key & INDEX) as usize;
        keys[index] = 0;
        let (offset, height) =
            parabolic_peak(cepstrum[index], cepstrum[index + 1], cepstrum[index + 2]);
        floor = floor.max(PEAK_SHARE * height);
        let period = (index + 1) as f32 + offset;
        found.push(PeriodCandidate { period, height: height / WINDOW as f32, strength: 0.0 });
    }
    found
}

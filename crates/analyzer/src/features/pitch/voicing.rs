//! Weighs each candidate against the others and against no pitch at all, by how well the waveform
//! repeats at its period.

use std::ops::RangeInclusive;

use super::candidates::{PeriodCandidate, PeriodCandidates};
use super::{Prefiltered, parabolic_peak};
use crate::dsp::vector::{LANES, fast_ln, sum_lanes};

/// Samples compared: 26 ms, which holds a period of any voice and evens out breath.
const CORRELATION_SPAN: usize = 288;
/// A formant rung by noise repeats for a few cycles, but has died away after this many samples.
const RING: f32 = 80.0;
/// The share of the correlation lost over [`RING`] that counts against a short period.
const RING_WEIGHT: f32 = 0.4;

/// What the highest cepstral peak is worth beside one of no height.
const HEIGHT_WEIGHT: f32 = 0.25;
/// Multiples of the period repeat as well as it does, so length costs this for each unit of its
/// natural logarithm.
const LENGTH_COST: f32 = 0.06;
/// Noise lets a multiple win by chance, so length costs up to this much more as correlation falls.
const NOISY_LENGTH_COST: f32 = 0.15;

/// The evidence at which voiced and unvoiced are equally likely.
const VOICED: f32 = 0.5;
/// What the height of the highest cepstral peak adds to the correlation as evidence.
const CEPSTRAL_EVIDENCE: f32 = 0.4;
/// Frames with less than this share of the loudest power, 30 dB down, count against voicing.
const QUIET: f32 = 1e-3;
/// What they lose for each unit of its natural logarithm: 12 dB further down, nothing is voiced.
const QUIET_COST: f32 = 0.25;

/// Sets the strength of each candidate, and sharpens its period.
#[inline(always)]
pub(super) fn weigh(
    signal: &Prefiltered,
    frame: usize,
    periods: &RangeInclusive<f32>,
    candidates: &mut PeriodCandidates,
) {
    let Some(&highest) = candidates.as_slice().first() else { return };
    let mut best = highest;
    for candidate in candidates.as_mut_slice() {
        (candidate.period, candidate.strength) =
            sustained_correlation(signal, frame, candidate.period);
        if candidate.strength > best.strength {
            best = *candidate;
        }
    }
    // A high, breathy voice has so few harmonics that its cepstrum may show only a multiple.
    for period in [best.period / 2.0, best.period / 3.0] {
        let is_known = |known: &PeriodCandidate| (known.period - period).abs() < 0.5;
        if periods.contains(&period) && !candidates.as_slice().iter().any(is_known) {
            let (period, strength) = normalised_correlation(signal, frame, period);
            candidates.push(PeriodCandidate { period, strength, ..best });
        }
    }

    let length_cost = LENGTH_COST + NOISY_LENGTH_COST * (1.0 - best.strength);
    let mut strongest = f32::MIN;
    for candidate in candidates.as_mut_slice() {
        candidate.strength += HEIGHT_WEIGHT * candidate.height / highest.height
            - length_cost * fast_ln(candidate.period);
        strongest = strongest.max(candidate.strength);
    }

    // Those costs only rank the candidates. Were they to decide the voicing, a bass would lose it.
    let quietness = fast_ln(QUIET / signal.relative_power(frame)).max(0.0);
    let evidence = best.strength + CEPSTRAL_EVIDENCE * highest.height - QUIET_COST * quietness;
    for candidate in candidates.as_mut_slice() {
        candidate.strength += evidence - VOICED - strongest;
    }
}

/// As [`normalised_correlation`], with less correlation for a short period whose repeats die away.
#[inline(always)]
fn sustained_correlation(signal: &Prefiltered, frame: usize, period: f32) -> (f32, f32) {
    let (period, correlation) = normalised_correlation(signal, frame, period);
    let cycles = (RING / period).floor();
    if cycles < 2.0 || correlation < 0.0 {
        return (period, correlation);
    }
    let (_, later) = normalised_correlation(signal, frame, cycles * period);
    (period, correlation - RING_WEIGHT * (correlation - later).max(0.0))
}

/// The lag near `period` at which the waveform is most like itself, and that correlation.
#[inline(always)]
fn normalised_correlation(signal: &Prefiltered, frame: usize, period: f32) -> (f32, f32) {
    let lag = ((period + 0.5) as usize).max(1);
    let samples = signal.around(frame, CORRELATION_SPAN + lag + 1);
    let blocks = |start: usize| samples[start..][..CORRELATION_SPAN].as_chunks::<LANES>().0;
    let (early, sooner, late, later) = (blocks(0), blocks(lag - 1), blocks(lag), blocks(lag + 1));
    let mut sums = [[0.0; LANES]; 5];
    for block in 0..CORRELATION_SPAN / LANES {
        for lane in 0..LANES {
            let (early, late) = (early[block][lane], late[block][lane]);
            sums[0][lane] += early * sooner[block][lane];
            sums[1][lane] += early * late;
            sums[2][lane] += early * later[block][lane];
            sums[3][lane] += early * early;
            sums[4][lane] += late * late;
        }
    }
    let (offset, product) =
        parabolic_peak(sum_lanes(sums[0]), sum_lanes(sums[1]), sum_lanes(sums[2]));
    let scale = sum_lanes(sums[3]).sqrt() * sum_lanes(sums[4]).sqrt();
    (lag as f32 + offset, product / scale.max(f32::MIN_POSITIVE))
}

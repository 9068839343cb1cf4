//! Centres each grain on its glottal pulse, so that grains from different takes mix in phase.
//!
//! The centre is Stylianou's differentiated-phase-spectrum (DPS) centre: the phase of the
//! grain's energy at the fundamental. Raw centres jitter, which sounds hoarse, and they wrap
//! around, so they are smoothed as sine and cosine.

use std::f32::consts::{PI, TAU};

use ovpack_format::Mark;

use crate::dsp::fft::Complex32;
use crate::dsp::vector::{LANES, sum_lanes, vectorised};

/// Half the length of the rectangular smoothing filter.
pub(crate) const SMOOTHING_SECONDS: f32 = 0.012;
/// For a recording that is never mixed with another. In speech the centres wander from sound to
/// sound, and marks that followed them closely would bend the pitch.
pub(crate) const LONG_SMOOTHING_SECONDS: f32 = 0.12;
const LEAST_SMOOTHING_MARKS: usize = 2;

/// A signal to align to, which may have a lower rate than the one that marks are counted in.
#[derive(Clone, Copy)]
pub(crate) struct Reference<'a> {
    pub samples: &'a [f32],
    /// Its samples for each of the marks' samples.
    pub scale: f32,
    /// The marks' samples a second.
    pub sample_rate: f32,
}

/// Moves each voiced mark to its smoothed centre.
pub(crate) fn align(marks: &mut [Mark], reference: Reference, smoothing_seconds: f32) {
    for run in marks.chunk_by_mut(|a, b| a.period > 0.0 && b.period > 0.0) {
        if run[0].period > 0.0 {
            let cycles = smoothed(
                &raw_centres(run, reference),
                smoothing_seconds / (run[0].period / reference.sample_rate),
            );
            for (mark, cycle) in run.iter_mut().zip(cycles) {
                mark.position += cycle * mark.period;
            }
        }
    }
    // A run that has moved may overlap its unvoiced neighbours.
    marks.sort_by(|a, b| a.position.total_cmp(&b.position));
}

/// For each mark, a vector whose angle is its centre, as a share of a period.
/// Its length is greater for clear pulses, which so count for more in the smoothing.
pub(crate) fn raw_centres(run: &[Mark], reference: Reference) -> Vec<Complex32> {
    let centre = |mark: &Mark| {
        let (centre, period) = (mark.position * reference.scale, mark.period * reference.scale);
        let end = ((centre + period) as usize + LANES).min(reference.samples.len());
        let first = ((centre - period) as usize).min(end);
        let blocks = reference.samples[first..end].as_chunks().0;
        energy_at_fundamental(blocks, (first as f32 - centre) / period, 1.0 / period)
    };
    run.iter().map(centre).collect()
}

vectorised! {
    /// The sum of s² e^(2πjt/T), where s is two periods under a sine window. Its square is a
    /// Hann window, which has nothing of its own at the fundamental to bias the sum.
    fn energy_at_fundamental(blocks: &[[f32; LANES]], mut cycles: f32, step: f32) -> Complex32 {
        let (mut real, mut imaginary, mut energy) = ([0.0; LANES], [0.0; LANES], [0.0; LANES]);
        for block in blocks {
            for lane in 0..LANES {
                let cycle = (cycles + step * lane as f32).clamp(-1.0, 1.0);
                let half_cosine = sin_pi(0.5 - cycle.abs());
                let half_sine = sin_pi((0.5 - (0.5 - cycle.abs()).abs()).copysign(cycle));
                let power = block[lane] * block[lane] * (1.0 + half_cosine);
                real[lane] += power * (2.0 * half_cosine * half_cosine - 1.0);
                imaginary[lane] += power * 2.0 * half_sine * half_cosine;
                energy[lane] += power;
            }
            cycles += step * LANES as f32;
        }
        Complex32::new(sum_lanes(real), sum_lanes(imaginary)) / sum_lanes(energy).max(f32::MIN_POSITIVE).sqrt()
    }
}

/// sin(πx) for x from -½ to ½, to within 2e-4.
#[inline(always)]
fn sin_pi(x: f32) -> f32 {
    let square = (PI * x) * (PI * x);
    PI * x * (1.0 + square * (-0.166_05 + square * 0.007_61))
}

/// The smoothed centres in periods, unwrapped so that marks stay a period apart. The filter
/// reaches `half_window` marks to either side.
pub(crate) fn smoothed(raw: &[Complex32], half_window: f32) -> Vec<f32> {
    let half_window = (half_window as usize).max(LEAST_SMOOTHING_MARKS);
    let mut previous = 0.0;
    let mut cycles: Vec<f32> = (0..raw.len())
        .map(|index| {
            let window =
                &raw[index.saturating_sub(half_window)..(index + half_window + 1).min(raw.len())];
            let cycle = window.iter().sum::<Complex32>().arg() / TAU;
            previous = cycle + (previous - cycle).round();
            previous
        })
        .collect();
    let whole_cycles = (cycles.iter().sum::<f32>() / cycles.len() as f32).round();
    cycles.iter_mut().for_each(|cycle| *cycle -= whole_cycles);
    cycles
}

#[cfg(test)]
mod tests;

//! Band-limited interpolation (Smith and Gossett, 1984) of a stream, up to a rate that may change.
//!
//! The kernel is a sinc under a Kaiser window (Kaiser, 1974). It is flat to 85 % of the input's
//! Nyquist frequency, and what lies from 105 % up is 60 dB under white noise that goes in.

use std::{array::from_fn, hint::black_box, sync::LazyLock};

use super::{
    fast_math::sine,
    vector::{CHUNK, Chunk, REGISTER, vectorised},
};

const TAPS: usize = 2 * CHUNK;
/// The samples that are read before a position, and from it on.
pub(crate) const HISTORY: usize = TAPS / 2 - 1;
pub(crate) const LOOKAHEAD: usize = TAPS - HISTORY;
/// Positions are rounded to this share of a sample, which adds noise below -60 dB.
const PHASES: usize = 1024;
/// As a share of the input's Nyquist frequency.
const CUTOFF: f32 = 0.945;
const KAISER_BETA: f32 = 5.0;
/// One sample, in the fixed point of positions.
const ONE: u64 = 1 << 32;

type Kernel = [Chunk; TAPS / CHUNK];

static KERNELS: LazyLock<Vec<Kernel>> = LazyLock::new(|| (0..PHASES).map(kernel).collect());

/// A place in a buffer of input, and the speed at which it moves.
pub(crate) struct Resampler {
    kernels: &'static [Kernel],
    /// Of the first tap.
    position: u64,
    step: u64,
}

impl Resampler {
    pub(crate) fn new() -> Self {
        Self { kernels: &KERNELS, position: 0, step: ONE }
    }

    /// Goes to the first sample that has a [`HISTORY`].
    pub(crate) fn reset(&mut self) {
        self.position = 0;
    }

    /// Sets the input samples for each output sample: above 0, and at most 1.
    pub(crate) fn set_ratio(&mut self, ratio: f64) {
        self.step = (ratio * ONE as f64) as u64;
    }

    /// The place in the input of the next output sample.
    pub(crate) fn position(&self) -> f32 {
        HISTORY as f32 + self.position as f32 / ONE as f32
    }

    /// Gives the number of input samples that are done with, which the caller must drop.
    pub(crate) fn rewind(&mut self) -> usize {
        let used = self.position / ONE;
        self.position %= ONE;
        used as usize
    }

    /// Fills as much of `out` as the input allows, and says how much.
    #[inline]
    pub(crate) fn read(&mut self, input: &[f32], out: &mut [f32]) -> usize {
        let end = (input.len() + 1).saturating_sub(TAPS) as u64 * ONE;
        let count = (end.saturating_sub(self.position).div_ceil(self.step) as usize).min(out.len());
        let out = &mut out[..count];
        if self.step == ONE && self.position.is_multiple_of(ONE) {
            out.copy_from_slice(&input[(self.position / ONE) as usize + HISTORY..][..count]);
        } else {
            vectorised(
                #[inline(always)]
                || self.convolve(input, out),
            );
        }
        self.position += count as u64 * self.step;
        count
    }

    #[inline(always)]
    fn convolve(&self, input: &[f32], out: &mut [f32]) {
        let (kernels, mut position) = (&self.kernels[..PHASES], self.position);
        let mut partial_sums = [[0.0; REGISTER]; 4 * CHUNK];
        for out in out.chunks_mut(partial_sums.len()) {
            for sums in &mut partial_sums[..out.len()] {
                let [Chunk(a), Chunk(b)] =
                    &kernels[(position as u32 >> (32 - PHASES.ilog2())) as usize];
                let (early, late) = input[(position / ONE) as usize..][..TAPS].split_at(CHUNK);
                let pair = |tap: usize| early[tap] * a[tap] + late[tap] * b[tap];
                *sums = from_fn(|tap| pair(tap) + pair(tap + REGISTER));
                position += self.step;
            }
            // Kept apart, the first pass is vectorised across taps and this one across samples.
            for (out, [a, b, c, d, e, f, g, h]) in out.iter_mut().zip(black_box(&partial_sums)) {
                *out = ((a + b) + (c + d)) + ((e + f) + (g + h));
            }
        }
    }
}

/// The weights of the samples around a position in the middle of this phase.
fn kernel(phase: usize) -> Kernel {
    let fraction = (phase as f32 + 0.5) / PHASES as f32;
    let taps: [f32; TAPS] = from_fn(|tap| {
        let distance = tap as f32 - HISTORY as f32 - fraction;
        let window =
            bessel_i0_of_root(KAISER_BETA.powi(2) * (1.0 - (distance / CHUNK as f32).powi(2)));
        window * sine(0.5 * CUTOFF * distance) / distance
    });
    let sum: f32 = taps.iter().sum();
    from_fn(|half| Chunk(from_fn(|lane| taps[half * CHUNK + lane] / sum)))
}

/// The modified Bessel function I₀(√square), by its series.
fn bessel_i0_of_root(square: f32) -> f32 {
    (1..=10_u8).rev().fold(1.0, |sum, term| 1.0 + sum * square * (0.5 / f32::from(term)).powi(2))
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    #[test]
    fn a_sine_in_the_passband_comes_out_as_that_sine_at_every_ratio() {
        for ratio in [0.05, 0.459_375, 0.5, 0.918_75, 1.0] {
            for frequency in [0.01, 0.2, 0.42] {
                let sine = |position: f64| (TAU * frequency * position).sin() as f32;
                let input: Vec<_> = (0..300).map(|index| sine(f64::from(index))).collect();
                let (mut resampler, mut out) = (Resampler::new(), [0.0; 8_000]);
                resampler.set_ratio(ratio);
                let count = resampler.read(&input, &mut out);
                assert!((count as f64 * ratio - (301 - TAPS) as f64).abs() <= 1.0);
                for (index, found) in out[..count].iter().enumerate() {
                    let error = found - sine(HISTORY as f64 + index as f64 * ratio);
                    assert!(error.abs() < 0.006, "{error} at {frequency}, by {ratio}");
                }
            }
        }
    }
}

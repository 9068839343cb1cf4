//! Band-limited interpolation (Smith and Gossett, 1984) of a stream, up to a rate that may change.
//!
//! The kernel is a sinc under a Kaiser window (Kaiser, 1974). It is flat to 85 % of the input's
//! Nyquist frequency, and what lies from 105 % up is 60 dB under white noise that goes in. At a
//! high rate a shorter kernel serves, which is flat to 77 %: 17 kHz, at 44.1 kHz.

use std::{array::from_fn, hint::black_box, sync::LazyLock};

use ovpack_format::simd::sum_each;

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
/// The taps of the shorter kernel, and the input's rate from which it is used.
const SHORT_TAPS: usize = TAPS - REGISTER;
const SHORT_KERNEL_RATE: f32 = 44_100.0;
/// Of the long kernel and the short, as a share of the input's Nyquist frequency.
const CUTOFFS: [f32; 2] = [0.945, 0.91];
const KAISER_BETA: f32 = 5.0;
/// The output samples that are worked on together.
const RUN: usize = 64;
/// One sample, in the fixed point of positions.
const ONE: u64 = 1 << 32;

type Kernel = [Chunk; TAPS / CHUNK];

static KERNELS: LazyLock<[Vec<Kernel>; 2]> = LazyLock::new(|| {
    let table = |taps, cutoff| (0..PHASES).map(|phase| kernel(phase, taps, cutoff)).collect();
    [table(TAPS, CUTOFFS[0]), table(SHORT_TAPS, CUTOFFS[1])]
});

/// A place in a buffer of input, and the speed at which it moves.
pub(crate) struct Resampler {
    kernels: &'static [Vec<Kernel>; 2],
    is_short: bool,
    /// Of the first tap.
    position: u64,
    step: u64,
    /// For each sample of a run, its sum in the lanes of a register.
    partial_sums: Box<[Chunk; RUN * REGISTER / CHUNK]>,
}

impl Resampler {
    pub(crate) fn new() -> Self {
        Self {
            kernels: &KERNELS,
            is_short: false,
            position: 0,
            step: ONE,
            partial_sums: Box::new([Chunk::default(); _]),
        }
    }

    /// Goes to the first sample that has a [`HISTORY`].
    pub(crate) fn reset(&mut self) {
        self.position = 0;
    }

    /// The input's rate is above 0, and at most the output's.
    pub(crate) fn set_rates(&mut self, input: f32, output: f32) {
        self.step = (f64::from(input) / f64::from(output) * ONE as f64) as u64;
        self.is_short = input >= SHORT_KERNEL_RATE;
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
                || match self.is_short {
                    true => self.convolve::<SHORT_TAPS>(input, out),
                    false => self.convolve::<TAPS>(input, out),
                },
            );
        }
        self.position += count as u64 * self.step;
        count
    }

    #[inline(always)]
    fn convolve<const COUNT: usize>(&mut self, input: &[f32], out: &mut [f32]) {
        let (kernels, mut position) =
            (&self.kernels[usize::from(self.is_short)][..PHASES], self.position);
        let input = &input[(TAPS - COUNT) / 2..];
        let partial_sums: &mut [[f32; REGISTER]; RUN] = bytemuck::cast_mut(&mut *self.partial_sums);
        let step = self.step;
        for out in out.chunks_mut(RUN) {
            for sums in &mut partial_sums[..out.len()] {
                let phase = (position as u32 >> (32 - PHASES.ilog2())) as usize;
                let kernel: &[f32; TAPS] = bytemuck::cast_ref(&kernels[phase]);
                let near = &input[(position / ONE) as usize..][..COUNT];
                let term = |tap: usize| near[tap] * kernel[tap];
                *sums = from_fn(|tap| {
                    let most = term(tap) + term(tap + REGISTER) + term(tap + 2 * REGISTER);
                    if COUNT == TAPS { most + term(tap + 3 * REGISTER) } else { most }
                });
                position += step;
            }
            // Kept apart, the first pass is vectorised across taps and this one across samples.
            let (fours, rest) = out.as_chunks_mut::<4>();
            let mut sums = black_box(&*partial_sums).as_chunks().0.iter().map(sum_each);
            fours.iter_mut().zip(&mut sums).for_each(|(four, sums)| *four = sums);
            rest.iter_mut().zip(sums.next().unwrap_or_default()).for_each(|(out, sum)| *out = sum);
        }
    }
}

/// The weights of `count` samples around a position in the middle of this phase, and then zeros.
fn kernel(phase: usize, count: usize, cutoff: f32) -> Kernel {
    let fraction = (phase as f32 + 0.5) / PHASES as f32;
    let taps: [f32; TAPS] = from_fn(|tap| {
        let half = (count / 2) as f32;
        let distance = tap as f32 + 1.0 - half - fraction;
        let window = bessel_i0_of_root(KAISER_BETA.powi(2) * (1.0 - (distance / half).powi(2)));
        if tap < count { window * sine(0.5 * cutoff * distance) / distance } else { 0.0 }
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
            for (rate, frequency) in
                [(22_050.0, 0.01), (22_050.0, 0.42), (44_100.0, 0.2), (44_100.0, 0.38)]
            {
                let sine = |position: f64| (TAU * frequency * position).sin() as f32;
                let input: Vec<_> = (0..300).map(|index| sine(f64::from(index))).collect();
                let (mut resampler, mut out) = (Resampler::new(), [0.0; 8_000]);
                resampler.set_rates(rate, rate / ratio as f32);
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

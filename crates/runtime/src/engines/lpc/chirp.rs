//! The pulses that excite the lattice.
//!
//! The chirp is the impulse response of one pole, for the slope that the frames expect, and of a
//! Butterworth low-pass, which lets it start between samples. Having only poles it is minimum
//! phase, and it sweeps upwards, since the low-pass delays the top of its band the most.

use std::f32::consts::{PI, TAU};

use ovpack_format::LpcFrame;

use super::lattice::Lattice;
use crate::dsp::{
    svf::{Svf, SvfCoefficients},
    vector::{REGISTER, sum_eight},
};

/// The chirp's length in the chip's samples, by when it has fallen by 60 dB.
const LENGTH: usize = 32;
/// The number of starting times between two samples at which the chirp is stored.
const OFFSETS: usize = 64;
/// The corner of the slope and of the low-pass, in cycles per sample.
const CORNER: f32 = LpcFrame::PULSE_CORNER / LpcFrame::RATE;
const CUTOFF: f32 = 0.44;
const LOW_PASS_SECTIONS: usize = 6;

/// A train of chirps, each with an area of 1, less their mean. They may overlap.
pub(super) struct Chirps {
    table: Vec<[f32; LENGTH]>,
    phase: f32,
    /// The samples to come, and how many of them have been played.
    pending: [f32; LENGTH],
    played: usize,
}

impl Chirps {
    pub(super) fn new() -> Self {
        let mut table = vec![[0.0; LENGTH]; OFFSETS];
        for (index, sample) in design().enumerate() {
            table[index % OFFSETS][index / OFFSETS] = sample;
        }
        Self { table, phase: 0.0, pending: [0.0; LENGTH], played: LENGTH }
    }

    pub(super) fn reset(&mut self) {
        (self.phase, self.pending, self.played) = (0.0, [0.0; LENGTH], LENGTH);
    }

    /// The next sample, at a pitch of `step` cycles per sample.
    #[inline(always)]
    pub(super) fn next(&mut self, step: f32) -> f32 {
        self.phase += step;
        if self.phase >= 1.0 {
            self.phase -= 1.0;
            let offset = (self.phase / step * OFFSETS as f32) as usize;
            let mut pending = self.table[offset.min(OFFSETS - 1)];
            for (sample, tail) in pending.iter_mut().zip(&self.pending[self.played..]) {
                *sample += tail;
            }
            (self.pending, self.played) = (pending, 0);
        }
        let sample = self.pending.get(self.played).copied().unwrap_or(0.0);
        self.played = (self.played + 1).min(LENGTH);
        sample - step
    }
}

/// The chirp at [`OFFSETS`] times the chip's rate.
fn design() -> impl Iterator<Item = f32> {
    let mut sections: [_; LOW_PASS_SECTIONS] = std::array::from_fn(|section| {
        let angle = PI * (2 * section + 1) as f32 / (4 * LOW_PASS_SECTIONS) as f32;
        (Svf::AT_REST, SvfCoefficients::new([CUTOFF / OFFSETS as f32], [2.0 * angle.sin()]))
    });
    (0..LENGTH * OFFSETS).map(move |index| {
        let decay = TAU * CORNER * (-TAU * CORNER * index as f32 / OFFSETS as f32).exp();
        sections.iter_mut().fold(decay, |input, (filter, coefficients)| {
            let [_, [low]] = filter.step(coefficients, [input]);
            0.5 * low
        })
    })
}

/// The power of the train once it has been through the lattice. Dividing by it keeps the
/// loudness from depending on where the harmonics fall among the formants.
#[inline(always)]
pub(super) fn power_through(lattice: &Lattice, step: f32) -> f32 {
    let count = (CUTOFF / step).max(1.0);
    let mut powers = [0.0; REGISTER];
    for group in 0..(count as usize).div_ceil(REGISTER) {
        let harmonics: [f32; REGISTER] =
            std::array::from_fn(|lane| (group * REGISTER + lane + 1) as f32);
        let gains = lattice.power_gains(harmonics.map(|harmonic| harmonic * step));
        for lane in 0..REGISTER {
            let slope = harmonics[lane] * step / CORNER;
            let power = gains[lane] / (1.0 + slope * slope);
            powers[lane] += if harmonics[lane] <= count { power } else { 0.0 };
        }
    }
    // A note far above the formants would otherwise need a gain that rings at every change.
    2.0 * step * step * sum_eight(powers).max(1e-4)
}

#[cfg(test)]
mod tests {
    use realfft::num_complex::Complex32;

    use super::*;

    #[test]
    fn the_chirp_has_the_expected_slope_and_sweeps_upwards_with_minimum_phase() {
        let chirp: Vec<_> = design().collect();
        let response = |cycles: f32| -> Complex32 {
            let turned = |(index, sample): (usize, &f32)| {
                Complex32::from_polar(*sample, -TAU * cycles * index as f32 / OFFSETS as f32)
            };
            chirp.iter().enumerate().map(turned).sum::<Complex32>() / OFFSETS as f32
        };
        for cycles in [0.0, 0.04, 0.1, 0.3] {
            assert!((response(cycles).norm() * (cycles / CORNER).hypot(1.0) - 1.0).abs() < 0.02);
        }
        let lag = |cycles: f32| (response(cycles) / response(cycles + 0.01)).arg();
        assert!(lag(0.2) < lag(0.3) && lag(0.3) < lag(0.4));
        // At its corner, a minimum-phase low-pass lags by 45° for each pole.
        let least = (2 * LOW_PASS_SECTIONS) as f32 * TAU / 8.0 + (CUTOFF / CORNER).atan();
        let total: f32 = (0..44_u8).map(|step| lag(f32::from(step) / 100.0)).sum();
        assert!((total - least).abs() < 0.1, "{total} radians against {least}");
    }
}

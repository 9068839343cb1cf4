//! The bits of one block: the level of each band, and then its quantised coefficients.
//!
//! A band's step follows its level to the power 0.6, so the noise lies under the spectrum and has
//! a gentler version of its shape. A band that is too faint to be given bits, or is above the coded
//! ones, is filled with noise at its level (perceptual noise substitution; Schulz, 1996).

use std::ops::Range;

use super::{
    rice::{self, GROUP, LARGEST_PARAMETER},
    transform::HOP,
};
use crate::simd::ROUNDER;

/// The number of bands.
pub const BANDS: usize = 16;
const EDGES: [usize; BANDS + 1] =
    [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256];

const GROUPS: usize = HOP / GROUP;
const HIGHEST_LEVEL: i32 = 127;
/// The level of an RMS amplitude of 1.
const UNIT_LEVEL: i32 = 80;
/// For the differences between the levels of neighbouring bands.
const LEVEL_PARAMETERS: [u8; BANDS / GROUP] = [1; _];
/// What those can reach, with room to spare: 120 dB.
const DEEPEST_BAND: i32 = 40;
/// With less, nearly every coefficient would round to zero.
const LOWEST_PRECISION: i32 = -3;
/// Rounding a little towards zero saves bits, and offsets the power that the noise adds.
const DEAD_ZONE: f32 = 0.08;

/// The coefficients of a band.
#[inline(always)]
pub fn band(index: usize) -> Range<usize> {
    EDGES[index]..EDGES[index + 1]
}

/// How the bits of a block are shared among its bands.
#[derive(Clone, Copy, Debug)]
pub struct Allocation {
    /// The RMS amplitude of each band, in steps of 3 dB.
    levels: [i32; BANDS],
    /// How many bands, from the lowest, may have bits.
    pub coded_bands: usize,
    /// How far the loudest band's step lies under its level, in steps of 1.5 dB: 0 to 31.
    pub precision: i32,
}

impl Allocation {
    /// Measures the bands, and gives them no bits yet.
    #[inline(always)]
    pub fn new(coefficients: &[f32; HOP]) -> Self {
        let mut levels = [0; BANDS];
        for (index, level) in levels.iter_mut().enumerate() {
            let values = &coefficients[band(index)];
            let power = values.iter().map(|value| value * value).sum::<f32>() / values.len() as f32;
            // The exponent of a float is its logarithm, rounded down.
            let exponent = ((power * std::f32::consts::SQRT_2).to_bits() >> 23) as i32 - 127;
            *level = (exponent + UNIT_LEVEL).clamp(0, HIGHEST_LEVEL);
        }
        let floor = levels.iter().copied().fold(0, i32::max) - DEEPEST_BAND;
        let levels = levels.map(|level| level.max(floor));
        Self { levels, coded_bands: 0, precision: 0 }
    }

    /// The decibels by which a band lies under the loudest.
    pub fn depth(&self, band: usize) -> i32 {
        3 * (self.levels.iter().copied().fold(0, i32::max) - self.levels[band])
    }

    /// The precision of each band, or `None` if it is filled with noise.
    #[inline(always)]
    pub fn precisions(&self) -> [Option<i32>; BANDS] {
        let loudest = self.levels.iter().copied().fold(0, i32::max);
        let mut precisions = [None; BANDS];
        for (precision, level) in precisions.iter_mut().zip(self.levels).take(self.coded_bands) {
            let own = self.precision - (4 * (loudest - level) + 2) / 5;
            *precision = (own >= LOWEST_PRECISION).then_some(own);
        }
        precisions
    }

    /// Appends the block that codes these coefficients.
    #[inline(always)]
    pub fn write(&self, coefficients: &[f32; HOP], bytes: &mut Vec<u8>) {
        bytes.extend([self.levels[0] as u8, self.coded_bands as u8, self.precision as u8]);
        let differences: [i32; BANDS] =
            std::array::from_fn(|index| self.levels[index] - self.levels[index.saturating_sub(1)]);
        rice::write(&LEVEL_PARAMETERS, &differences, bytes);
        let (mut parameters, mut values, mut count) = ([0; GROUPS], [0; HOP], 0);
        for (index, precision) in self.precisions().into_iter().enumerate() {
            let Some(precision) = precision else { continue };
            let (scale, coefficients) =
                (1.0 / step(self.levels[index], precision), &coefficients[band(index)]);
            for (value, coefficient) in values[count..].iter_mut().zip(coefficients) {
                *value = quantise(coefficient * scale);
            }
            parameters[count / GROUP..][..coefficients.len() / GROUP]
                .fill(rice_parameter(precision));
            count += coefficients.len();
        }
        rice::write(&parameters[..count / GROUP], &values, bytes);
    }

    /// With the bytes that follow it.
    #[inline(always)]
    fn read(bytes: &[u8]) -> (Self, &[u8]) {
        let (&[first, coded_bands, precision], bytes) =
            bytes.split_first_chunk().unwrap_or((&[0; 3], &[]));
        let (mut levels, mut level) = ([0; BANDS], i32::from(first));
        let rest = rice::read::<{ BANDS + 2 * GROUP }>(&LEVEL_PARAMETERS, bytes, &mut levels);
        for own in &mut levels {
            level += *own;
            *own = level.clamp(0, HIGHEST_LEVEL);
        }
        (
            Self { levels, coded_bands: coded_bands.into(), precision: precision.min(31).into() },
            rest,
        )
    }
}

/// Decodes the block with which `bytes` start. Any bytes give finite values, in bounded time.
#[inline(always)]
pub(super) fn read(bytes: &[u8], number: u32, coefficients: &mut [f32; HOP]) {
    let (allocation, bytes) = Allocation::read(bytes);
    let precisions = allocation.precisions();
    // Four at a time, which is the most that a band has, and then only its own are counted.
    let (mut parameters, mut count) = ([0; GROUPS + 4], 0);
    for (index, precision) in precisions.into_iter().enumerate() {
        parameters[count..][..4].fill(rice_parameter(precision.unwrap_or(0)));
        count += precision.map_or(0, |_| band(index).len() / GROUP);
    }
    let mut values = [0; HOP];
    rice::read::<{ HOP + 2 * GROUP }>(&parameters[..count], bytes, &mut values);

    let mut values = values.as_chunks::<GROUP>().0.iter();
    for (index, precision) in precisions.into_iter().enumerate() {
        let step = step(allocation.levels[index], precision.unwrap_or(0));
        let coefficients = &mut coefficients[band(index)];
        if precision.is_some() {
            for (out, values) in coefficients.as_chunks_mut().0.iter_mut().zip(&mut values) {
                *out = values.map(|value| step * value as f32);
            }
        } else {
            let noise = &NOISE
                [hash(number.wrapping_mul(BANDS as u32) + index as u32) as usize % NOISE_STARTS..];
            for (out, noise) in
                coefficients.as_chunks_mut().0.iter_mut().zip(noise.as_chunks::<GROUP>().0)
            {
                *out = noise.map(|noise| step * noise);
            }
        }
    }
}

#[inline(always)]
fn step(level: i32, precision: i32) -> f32 {
    const QUARTER_OCTAVES: [f32; 4] = [1.0, 1.189_207_1, std::f32::consts::SQRT_2, 1.681_792_9];
    let quarters = 2 * (level - UNIT_LEVEL) - precision;
    let octaves = f32::from_bits((((quarters >> 2) + 127) as u32) << 23);
    octaves * QUARTER_OCTAVES[(quarters & 3) as usize]
}

#[inline(always)]
fn rice_parameter(precision: i32) -> u8 {
    ((precision + 2) / 4).clamp(0, LARGEST_PARAMETER.into()) as u8
}

#[inline(always)]
fn quantise(steps: f32) -> i32 {
    let steps = if steps.abs() < 1e6 { steps - DEAD_ZONE.copysign(steps) } else { 0.0 };
    (steps + ROUNDER).to_bits() as i32 - ROUNDER.to_bits() as i32
}

/// A band takes its noise from a place in this table that depends on its block's number, so the
/// block is the same whenever it is read. The values are uniform, with an RMS amplitude of 1.
static NOISE: [f32; NOISE_STARTS + 32] = {
    let (mut table, mut index) = ([0.0; _], 0);
    while index < table.len() {
        table[index] = hash(index as u32) as i32 as f32 * (1.732_050_8 / (1_u32 << 31) as f32);
        index += 1;
    }
    table
};
const NOISE_STARTS: usize = 1_024;

/// The finaliser of MurmurHash3.
#[inline(always)]
const fn hash(bits: u32) -> u32 {
    let bits = (bits ^ bits >> 16).wrapping_mul(0x85EB_CA6B);
    let bits = (bits ^ bits >> 13).wrapping_mul(0xC2B2_AE35);
    bits ^ bits >> 16
}

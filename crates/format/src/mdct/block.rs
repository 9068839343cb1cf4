//! The bits of one block: the level of each band, and then its quantised coefficients.
//!
//! A band's step follows its level to the power 0.6, so the noise lies under the spectrum and has
//! a gentler version of its shape. A band that is too faint to be given bits, or is above the coded
//! ones, is filled with noise at its level (perceptual noise substitution; Schulz, 1996).

use std::ops::Range;

use super::{
    bits::{self, BitReader, BitWriter, GROUP, LARGEST_PARAMETER},
    transform::HOP,
};
use crate::simd::ROUNDER;

/// The number of bands.
pub const BANDS: usize = 16;
const EDGES: [usize; BANDS + 1] =
    [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256];

const LEVEL_BITS: u32 = 7;
const CODED_BANDS_BITS: u32 = 5;
const PRECISION_BITS: u32 = 5;
const HIGHEST_LEVEL: i32 = (1 << LEVEL_BITS) - 1;
/// The level of an RMS amplitude of 1.
const UNIT_LEVEL: i32 = 80;
const LEVEL_PARAMETER: u32 = 2;
/// Between neighbouring bands, so that any eight differences fit in a group.
const LARGEST_LEVEL_STEP: i32 = 13;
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
        for index in 1..BANDS {
            levels[index] = levels[index].max(levels[index - 1] - LARGEST_LEVEL_STEP);
        }
        for index in (1..BANDS).rev() {
            levels[index - 1] = levels[index - 1].max(levels[index] - LARGEST_LEVEL_STEP);
        }
        Self { levels, coded_bands: 0, precision: 0 }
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
        let mut writer = BitWriter::new(bytes);
        writer.field(self.levels[0] as u64, LEVEL_BITS);
        writer.field(self.coded_bands as u64, CODED_BANDS_BITS);
        writer.field(self.precision as u64, PRECISION_BITS);
        let steps: [i32; BANDS] =
            std::array::from_fn(|index| self.levels[index] - self.levels[index.saturating_sub(1)]);
        steps.as_chunks().0.iter().for_each(|steps| writer.group(steps, LEVEL_PARAMETER));
        for (index, precision) in self.precisions().into_iter().enumerate() {
            let Some(precision) = precision else { continue };
            let (step, parameter) = quantiser(self.levels[index], precision);
            for group in coefficients[band(index)].as_chunks::<GROUP>().0 {
                let (mut values, mut scale) = (quantise(group, 1.0 / step), 1.0 / step);
                // Only a group with nearly all the power of a wide band has to be turned down.
                while !bits::fit(&values, parameter) {
                    scale *= 0.95;
                    values = quantise(group, scale);
                }
                writer.group(&values, parameter);
            }
        }
    }

    #[inline(always)]
    fn read(reader: &mut BitReader) -> Self {
        let mut level = reader.field(LEVEL_BITS) as i32;
        let coded_bands = reader.field(CODED_BANDS_BITS) as usize;
        let precision = reader.field(PRECISION_BITS) as i32;
        let mut levels = [0; BANDS];
        for levels in levels.as_chunks_mut::<GROUP>().0 {
            for (own, step) in levels.iter_mut().zip(reader.group(LEVEL_PARAMETER)) {
                level = (level + step).clamp(0, HIGHEST_LEVEL);
                *own = level;
            }
        }
        Self { levels, coded_bands, precision }
    }
}

/// Decodes the block with which `bytes` start. Any bytes give finite values, in bounded time.
#[inline(always)]
pub(super) fn read(bytes: &[u8], number: u32, coefficients: &mut [f32; HOP]) {
    let mut reader = BitReader::new(bytes);
    let allocation = Allocation::read(&mut reader);
    for (index, precision) in allocation.precisions().into_iter().enumerate() {
        let level = allocation.levels[index];
        let groups = coefficients[band(index)].as_chunks_mut::<GROUP>().0;
        if let Some(precision) = precision {
            let (step, parameter) = quantiser(level, precision);
            for group in groups {
                for (out, value) in group.iter_mut().zip(reader.group(parameter)) {
                    *out = value as f32 * step;
                }
            }
        } else {
            let amplitude = quantiser(level, 0).0;
            let mut seed = number.wrapping_mul(HOP as u32) + EDGES[index] as u32;
            for group in groups {
                for (lane, out) in group.iter_mut().enumerate() {
                    *out = amplitude * noise(seed + lane as u32);
                }
                seed = seed.wrapping_add(GROUP as u32);
            }
        }
    }
}

/// The size of a band's step, and its Rice parameter.
#[inline(always)]
fn quantiser(level: i32, precision: i32) -> (f32, u32) {
    const QUARTER_OCTAVES: [f32; 4] = [1.0, 1.189_207_1, std::f32::consts::SQRT_2, 1.681_792_9];
    let quarters = 2 * (level - UNIT_LEVEL) - precision;
    let octaves = f32::from_bits((((quarters >> 2) + 127) as u32) << 23);
    let parameter = ((precision + 2).max(0) as u32 / 4).min(LARGEST_PARAMETER);
    (octaves * QUARTER_OCTAVES[(quarters & 3) as usize], parameter)
}

#[inline(always)]
fn quantise(group: &[f32; GROUP], scale: f32) -> [i32; GROUP] {
    const LARGEST: f32 = 1e6;
    let mut values = [0; GROUP];
    for (value, coefficient) in values.iter_mut().zip(group) {
        let steps = (coefficient * scale - DEAD_ZONE.copysign(*coefficient)).min(LARGEST);
        let steps = if coefficient.is_finite() { steps.max(-LARGEST) } else { 0.0 };
        *value = (steps + ROUNDER).to_bits() as i32 - ROUNDER.to_bits() as i32;
    }
    values
}

/// Uniform, with an RMS amplitude of 1. It is a hash, so a block is the same whenever it is read.
#[inline(always)]
fn noise(seed: u32) -> f32 {
    const MULTIPLIER: u32 = 0x9E37_79B1;
    const SCALE: f32 = 1.732_050_8 / (1_u32 << 31) as f32;
    let mix = |bits: u32| (bits ^ bits >> 15).wrapping_mul(MULTIPLIER);
    mix(mix(seed.wrapping_mul(MULTIPLIER))) as i32 as f32 * SCALE
}

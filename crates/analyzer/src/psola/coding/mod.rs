//! Codes the waveform: chooses how finely to quantise each block of the pack's MDCT.
//!
//! Every block gets about as many bits, so a vowel, whose spectrum falls steeply, is coded more
//! exactly than noise, which masks better. A block with an attack gets more, since its noise is
//! spread over the quiet before it as pre-echo.

use ovpack_format::mdct::{self, Allocation, BANDS, HOP};
use serde::{Deserialize, Serialize};

use crate::dsp::vector::{dot, vectorised};
use crate::storage::pod_array;

/// What an attack is measured against: long enough to hold a pulse of the lowest voice.
const QUIET_SECONDS: f32 = 0.012;
/// A smaller rise, in decibels, leaves the noise under the sound that precedes it.
const SMALLEST_ATTACK: f32 = 12.0;
/// 41 dB between the loudest band and its noise, where a simple spectrum would allow more.
const ENOUGH_PRECISION: i32 = 20;
/// For a block with no attack. At a low sample rate a block resolves harmonics, and so needs fewer
/// bits for each coefficient.
const MOST_BITS: f32 = 700.0;
/// A band this high and this faint is the breath over a vowel, for which any noise will do.
const BREATH_HERTZ: f32 = 11_000.0;
const BREATH_DECIBELS: i32 = 30;

/// How much to spend on the waveform.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quality {
    /// Above this many hertz, only the level of each band is kept, except in an attack.
    bandwidth: f32,
    /// For each coefficient below that.
    bits: f32,
    /// The most that an attack adds.
    attack_bits: f32,
}

impl Quality {
    pub(crate) const DEFAULT: Self = Self { bandwidth: 16_000.0, bits: 3.5, attack_bits: 2.5 };
    pub(crate) const COMPACT: Self = Self { bandwidth: 10_000.0, bits: 2.5, attack_bits: 2.0 };
}

/// The blocks that cover one clip.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Blocks {
    /// How far the clip starts into its first hop, in samples.
    pub lead: u32,
    /// Where each block starts in `bytes`.
    #[serde(with = "pod_array")]
    pub offsets: Vec<u32>,
    #[serde(with = "pod_array")]
    pub bytes: Vec<u8>,
}

impl Blocks {
    /// Codes `count` samples from `first`, and what lies around them as far as the blocks reach.
    pub(crate) fn encode(
        samples: &[f32],
        [first, count, lead]: [usize; 3],
        sample_rate: u32,
        quality: Quality,
    ) -> Self {
        let quiet = (QUIET_SECONDS * sample_rate as f32) as usize;
        let block_count = (lead + count).div_ceil(HOP) + 1;
        let history = quiet + HOP + lead;
        let mut padded = vec![0.0; history.saturating_sub(first)];
        padded.extend(&samples[first.saturating_sub(history)..]);
        padded.resize(quiet + (block_count + 1) * HOP, 0.0);
        let slopes: Vec<f32> = padded.windows(2).map(|pair| pair[1] - pair[0]).collect();

        let mut blocks = Self { lead: lead as u32, ..Self::default() };
        for start in (quiet..).step_by(HOP).take(block_count) {
            blocks.offsets.push(blocks.bytes.len() as u32);
            let window = padded[start..].first_chunk().expect("it was padded to whole blocks");
            // The window lets little through before this.
            let rise = rise(&slopes[start + HOP / 4 - quiet..start + 2 * HOP - 1], quiet);
            encode_block(window, rise, sample_rate, quality, &mut blocks.bytes);
        }
        blocks.bytes.shrink_to_fit();
        blocks
    }
}

vectorised! {
    /// The decibels by which the rest is louder than the first `quiet`. It is given the slopes of
    /// the samples, since a burst is mostly high frequencies.
    fn rise(slopes: &[f32], quiet: usize) -> f32 {
        let (before, after) = slopes.split_at(quiet);
        let power = |slopes: &[f32]| dot(slopes, slopes) / slopes.len() as f32 + 1e-12;
        10.0 * (power(after) / power(before)).log10()
    }
}

vectorised! {
    fn encode_block(
        window: &[f32; 2 * HOP],
        rise: f32,
        sample_rate: u32,
        quality: Quality,
        bytes: &mut Vec<u8>,
    ) -> () {
        let coefficients = mdct::forward(window);
        let attack_bits = ((rise - SMALLEST_ATTACK) / 6.0).clamp(0.0, quality.attack_bits);
        let is_attack = attack_bits > 0.5;
        let bands_below = |hertz: f32| {
            let bins = hertz / sample_rate as f32 * (2 * HOP) as f32;
            (0..BANDS).filter(|&band| is_attack || (mdct::band(band).start as f32) < bins).count()
        };
        let mut allocation = Allocation::new(&coefficients);
        allocation.coded_bands = bands_below(quality.bandwidth);

        let coded_bins = mdct::band(allocation.coded_bands - 1).end as f32;
        let budget = (quality.bits * coded_bins).min(MOST_BITS) + attack_bits * coded_bins;
        let highest = ENOUGH_PRECISION + (4.0 * attack_bits) as i32;
        for step in [16, 8, 4, 2, 1] {
            let mut finer = allocation;
            finer.precision += step;
            if finer.precision <= highest && likely_bits(&finer) <= budget {
                allocation = finer;
            }
        }
        while allocation.coded_bands > bands_below(BREATH_HERTZ)
            && allocation.depth(allocation.coded_bands - 1) > BREATH_DECIBELS
        {
            allocation.coded_bands -= 1;
        }
        allocation.write(&coefficients, bytes);
    }
}

/// What Rice codes take for Gaussian coefficients.
#[inline(always)]
fn likely_bits(allocation: &Allocation) -> f32 {
    let bits = |(band, precision): (usize, Option<i32>)| {
        Some(mdct::band(band).len() as f32 * (2.25 + 0.25 * precision? as f32).max(1.75))
    };
    allocation.precisions().into_iter().enumerate().filter_map(bits).sum()
}

#[cfg(test)]
mod tests;

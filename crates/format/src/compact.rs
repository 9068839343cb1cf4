//! The compact waveform of format version 1: blocks of adaptive-predictive 4-bit codes that decode independently.

use bytemuck::{Pod, Zeroable};

/// The samples in one block.
pub const BLOCK_SAMPLES: usize = 128;
/// The predictor's order.
pub const ORDER: usize = 2;
/// The predictor's coefficients are in steps of one over this.
pub const COEFFICIENT_ONE: f32 = 64.0;

/// [`BLOCK_SAMPLES`] samples in 70 bytes.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Block {
    /// The first two samples, as they are.
    pub first: [i16; ORDER],
    /// The weights of the last sample and of the one before.
    pub coefficients: [i8; ORDER],
    /// The size of a code's step: see [`Block::step_size`].
    pub step: u8,
    /// What the predictor missed in each further sample, low half of a byte first.
    pub codes: [u8; (BLOCK_SAMPLES - ORDER) / 2],
}

impl Block {
    /// The size that a stored step stands for: sixteen to the octave.
    pub fn step_size(step: u8) -> f32 {
        f32::from(16 + step % 16) * (1 << (step / 16)) as f32 / 128.0
    }

    /// The sample that follows `history` (latest first), given its code from 0 to 15.
    #[inline]
    pub fn next_sample(
        weights: [f32; ORDER],
        history: [f32; ORDER],
        step_size: f32,
        code: f32,
    ) -> f32 {
        (code - 7.5) * step_size + weights[1] * history[1] + weights[0] * history[0]
    }

    /// The predictor's weights.
    pub fn weights(&self) -> [f32; ORDER] {
        self.coefficients.map(|coefficient| f32::from(coefficient) / COEFFICIENT_ONE)
    }

    /// Decodes the block, in steps of a 16-bit sample.
    pub fn decode(&self, samples: &mut [f32; BLOCK_SAMPLES]) {
        let (weights, step_size) = (self.weights(), Self::step_size(self.step));
        let [older, newer] = self.first.map(f32::from);
        samples[..ORDER].copy_from_slice(&[older, newer]);
        let mut history = [newer, older];
        for (pair, codes) in samples[ORDER..].chunks_exact_mut(2).zip(self.codes) {
            for (sample, code) in pair.iter_mut().zip([codes & 15, codes >> 4]) {
                *sample = Self::next_sample(weights, history, step_size, f32::from(code));
                history = [*sample, history[0]];
            }
        }
    }
}

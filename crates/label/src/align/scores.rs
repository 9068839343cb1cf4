//! How well each state fits each frame, a byte each.

use std::ops::Range;

use super::state::State;

const STEPS_PER_NAT: f32 = 16.0;

/// Log likelihood ratios of each state against any sound at all: above 0 is better than chance.
#[derive(Clone, Default)]
pub(super) struct Scores {
    pub bytes: Vec<i8>,
    states: usize,
}

impl Scores {
    pub(super) fn new(frames: usize) -> Self {
        Self { bytes: vec![0; frames * State::count()], states: State::count() }
    }

    pub(super) fn encode(score: f32) -> i8 {
        ((score * STEPS_PER_NAT + 128.5) as u8).wrapping_sub(128).cast_signed()
    }

    pub(super) fn decode(byte: i8) -> f32 {
        f32::from(byte) / STEPS_PER_NAT
    }

    fn row(&self, frame: usize) -> &[i8] {
        &self.bytes[frame * self.states..][..self.states]
    }

    pub(super) fn get(&self, frame: usize, state: State) -> f32 {
        Self::decode(self.row(frame)[state.index()])
    }

    pub(super) fn best(&self, frame: usize) -> f32 {
        Self::decode(self.row(frame).iter().copied().fold(i8::MIN, i8::max))
    }

    /// The mean score of each state over some frames.
    pub(super) fn means(&self, frames: Range<usize>) -> Vec<f32> {
        let mut means = vec![0.0; self.states];
        let share = 1.0 / frames.len().max(1) as f32;
        for frame in frames {
            for (mean, &byte) in means.iter_mut().zip(self.row(frame)) {
                *mean += share * Self::decode(byte);
            }
        }
        means
    }
}

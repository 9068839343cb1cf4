//! A first-order filter: an envelope follower as a low-pass, and a DC blocker as a high-pass.

use std::f32::consts::TAU;

#[derive(Clone, Copy)]
pub(super) struct OnePole {
    coefficient: f32,
    state: f32,
}

impl OnePole {
    pub(super) fn new(hertz: f32, sample_rate: f32) -> Self {
        Self { coefficient: 1.0 - (-TAU * hertz / sample_rate).exp(), state: 0.0 }
    }

    pub(super) fn dc_blocker(sample_rate: f32) -> Self {
        Self::new(15.0, sample_rate)
    }

    pub(super) fn reset(&mut self) {
        self.state = 0.0;
    }

    pub(super) fn low_pass(&mut self, sample: f32) -> f32 {
        self.state += self.coefficient * (sample - self.state);
        self.state
    }

    pub(super) fn high_pass(&mut self, sample: f32) -> f32 {
        sample - self.low_pass(sample)
    }
}

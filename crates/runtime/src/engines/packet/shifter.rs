//! A frequency shifter (Bode and Moog, 1972): a Hilbert transformer and a rotation.

use crate::dsp::{fast_math::wrap, hilbert::Hilbert, ramp::Ramp};

pub(super) struct Shifter {
    sample_rate: f32,
    hilbert: Hilbert,
    phase: f32,
    /// The share that is shifted. With no shift, the filters are left out.
    share: Ramp,
}

impl Shifter {
    pub(super) fn new(sample_rate: f32) -> Self {
        Self { sample_rate, hilbert: Hilbert::new(sample_rate), phase: 0.0, share: Ramp::default() }
    }

    pub(super) fn reset(&mut self) {
        self.share = Ramp::default();
    }

    pub(super) fn restart(&mut self) {
        self.hilbert.reset();
        self.phase = 0.0;
    }

    /// Moves every frequency up by `hertz`.
    #[inline(always)]
    pub(super) fn process(&mut self, hertz: f32, progress: &[f32], samples: &mut [f32]) {
        let share = self.share.retarget(f32::from(hertz != 0.0));
        if share.is_zero() {
            return self.restart();
        }
        let cycles = hertz / self.sample_rate * samples.len() as f32;
        // A copy, whose states can stay in registers.
        let mut hilbert = self.hilbert;
        for (sample, &progress) in samples.iter_mut().zip(progress) {
            let shifted = hilbert.rotate(*sample, self.phase + cycles * progress);
            *sample += share.at(progress) * (shifted - *sample);
        }
        hilbert.flush();
        self.hilbert = hilbert;
        self.phase = wrap(self.phase + cycles);
    }
}

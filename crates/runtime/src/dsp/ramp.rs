//! Linear ramps, which smooth a parameter over each tick.

use super::vector::REGISTER;

/// A value that moves in a straight line over each tick.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Ramp {
    pub from: f32,
    pub to: f32,
}

impl Ramp {
    /// Starts the next tick, and returns its ramp.
    #[inline(always)]
    pub(crate) fn retarget(&mut self, to: f32) -> Self {
        *self = Self { from: self.to, to };
        *self
    }

    /// As [`Self::retarget`], but a sound that fades in or out does not also sweep.
    #[inline(always)]
    pub(crate) fn follow(&mut self, to: f32, amplitude: Self) -> Self {
        if amplitude.from == 0.0 {
            self.to = to;
        }
        self.retarget(if amplitude.to == 0.0 { self.to } else { to })
    }

    /// The value when `progress`, from 0 to 1, of the tick has passed.
    #[inline(always)]
    pub(crate) fn at(self, progress: f32) -> f32 {
        self.from + (self.to - self.from) * progress
    }

    #[inline(always)]
    pub(crate) fn is_zero(self) -> bool {
        self.from == 0.0 && self.to == 0.0
    }
}

/// How much of a tick has passed at each of its samples, and on to a whole number of vectors.
pub(crate) fn progress(tick_samples: usize) -> Vec<f32> {
    let at = |index: usize| (index as f32 / tick_samples as f32).min(1.0);
    (0..tick_samples.next_multiple_of(REGISTER)).map(at).collect()
}

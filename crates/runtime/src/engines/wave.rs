//! Sines, ramps and phases, written so that loops over them vectorise. Angles are in turns.

use crate::vector::LANES;

/// Adding this pushes the fraction out of the mantissa, and leaves the nearest whole number there.
pub(super) const ROUNDER: f32 = 1.5 * (1 << 23) as f32;

/// The nearest whole number, for values under four million.
#[inline(always)]
pub(super) fn nearest(value: f32) -> f32 {
    (value + ROUNDER) - ROUNDER
}

/// The same angle, from -½ to ½.
#[inline(always)]
pub(super) fn centred(turns: f32) -> f32 {
    turns - nearest(turns)
}

/// The triangle wave that follows the sine, from -¼ to ¼.
#[inline(always)]
pub(super) fn triangle(turns: f32) -> f32 {
    let angle = centred(turns);
    let mirrored = 0.5_f32.copysign(angle) - angle;
    if angle.abs() < 0.25 { angle } else { mirrored }
}

/// To within a millionth.
#[inline(always)]
pub(super) fn sine(turns: f32) -> f32 {
    let angle = triangle(turns);
    let square = angle * angle;
    angle * (6.283_164 + square * (-41.337_14 + square * (81.340_77 - square * 70.993_43)))
}

/// Quicker than the sine, and to within 5 parts in 100,000.
#[inline(always)]
pub(super) fn cosine(turns: f32) -> f32 {
    let square = centred(turns) * centred(turns);
    0.999_959
        + square * (-19.730_96 + square * (64.671_61 + square * (-82.391_28 + square * 45.621_18)))
}

/// A raised cosine: 1 at 0, and 0 from ±1 outwards. To within 1 part in 10,000.
#[inline(always)]
pub(super) fn hann(distance: f32) -> f32 {
    let square = if distance * distance < 1.0 { distance * distance } else { 1.0 };
    let root = (1.0 - square) * (1.0 + square * (-0.233_52 + square * 0.019_095));
    root * root
}

/// Zero for what has decayed beyond hearing, before it turns subnormal and slows the processor.
#[inline(always)]
pub(super) fn flushed(value: f32) -> f32 {
    if value.abs() > 1e-15 { value } else { 0.0 }
}

/// A value that moves in a straight line over each tick.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Ramp {
    pub from: f32,
    pub to: f32,
}

impl Ramp {
    /// Starts the next tick, and returns its ramp.
    #[inline(always)]
    pub(super) fn aim(&mut self, to: f32) -> Self {
        *self = Self { from: self.to, to };
        *self
    }

    /// As [`Self::aim`], but a sound that fades in or out does not also sweep.
    #[inline(always)]
    pub(super) fn follow(&mut self, to: f32, amplitude: Self) -> Self {
        if amplitude.from == 0.0 {
            self.to = to;
        }
        self.aim(if amplitude.to == 0.0 { self.to } else { to })
    }

    /// The value when `progress`, from 0 to 1, of the tick has passed.
    #[inline(always)]
    pub(super) fn at(self, progress: f32) -> f32 {
        self.from + (self.to - self.from) * progress
    }

    #[inline(always)]
    pub(super) fn is_zero(self) -> bool {
        self.from == 0.0 && self.to == 0.0
    }
}

/// How much of a tick has passed at each of its samples, and on to a whole number of vectors.
pub(super) fn progress(tick_samples: usize) -> Vec<f32> {
    let at = |index: usize| (index as f32 / tick_samples as f32).min(1.0);
    (0..tick_samples.next_multiple_of(LANES)).map(at).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_approximations_keep_their_stated_errors() {
        for turns in (-3_000..3_000).map(|step| step as f32 / 1_000.0) {
            let angle = f64::from(turns) * std::f64::consts::TAU;
            assert!((f64::from(sine(turns)) - angle.sin()).abs() < 1e-6, "at {turns}");
            assert!((f64::from(cosine(turns)) - angle.cos()).abs() < 5e-5, "at {turns}");
            let window = if turns.abs() < 1.0 { (angle / 4.0).cos().powi(2) } else { 0.0 };
            assert!((f64::from(hann(turns)) - window).abs() < 1e-4, "at {turns}");
        }
    }
}

//! The two noises of a sung pitch, each from -1 to 1.

use crate::dsp::random::Random;

/// Random values joined by smooth curves.
#[derive(Debug)]
pub(super) struct ValueNoise {
    random: Random,
    from: f32,
    to: f32,
    phase: f32,
}

impl ValueNoise {
    pub(super) fn new(mut random: Random) -> Self {
        Self { from: 0.0, to: random.bipolar(), phase: 0.0, random }
    }

    /// Moves on by this share of the distance between two values.
    pub(super) fn step(&mut self, distance: f32) -> f32 {
        self.phase += distance;
        if self.phase >= 1.0 {
            (self.from, self.to) = (self.to, self.random.bipolar());
            self.phase = self.phase.fract();
        }
        // Within 1 % of half a cosine.
        let eased = self.phase * self.phase * (3.0 - 2.0 * self.phase);
        self.from + (self.to - self.from) * eased
    }
}

/// A random walk between walls.
#[derive(Debug)]
pub(super) struct BrownNoise {
    random: Random,
    value: f32,
}

impl BrownNoise {
    /// The walk spreads from the middle to a wall in about a tenth of a second.
    const SPREAD: f32 = 6.0;

    pub(super) fn new(random: Random) -> Self {
        Self { random, value: 0.0 }
    }

    pub(super) fn step(&mut self, seconds: f32) -> f32 {
        self.value =
            (self.value + Self::SPREAD * seconds.sqrt() * self.random.bipolar()).clamp(-1.0, 1.0);
        self.value
    }
}

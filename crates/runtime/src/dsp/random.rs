//! Seeded noise, from SplitMix64 (Steele, Lea and Flood, 2014).

/// Any seed is a good one.
#[derive(Clone, Debug)]
pub struct Random {
    seed: u64,
    state: u64,
}

impl Random {
    pub fn new(seed: u64) -> Self {
        Self { seed, state: seed }
    }

    /// Draws the same numbers again.
    pub fn reset(&mut self) {
        self.state = self.seed;
    }

    /// A generator of the numbers that this one has yet to draw.
    pub(crate) fn remainder(self) -> Self {
        Self::new(self.state)
    }

    /// An independent generator, so that one user's draws do not disturb another's.
    pub fn fork(&mut self) -> Self {
        Self::new(self.next())
    }

    #[inline]
    fn next(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    }

    /// Uniform from `low` to `high`.
    #[inline]
    pub(crate) fn between(&mut self, low: f32, high: f32) -> f32 {
        low + (high - low) * ((self.next() >> 40) as u32 as f32 / (1 << 24) as f32)
    }

    /// Uniform from -1 to 1.
    #[inline]
    pub fn bipolar(&mut self) -> f32 {
        self.between(-1.0, 1.0)
    }
}

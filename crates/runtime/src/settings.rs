//! What a singer is made with.

use std::ops::RangeInclusive;

use crate::EngineKind;

/// What is fixed for the life of a singer.
#[derive(Clone, Debug)]
pub struct Settings {
    pub(crate) sample_rate: u32,
    pub(crate) engine: EngineKind,
    pub(crate) seed: u64,
}

impl Settings {
    /// The output rates, in hertz, at which a singer can work.
    pub const SAMPLE_RATES: RangeInclusive<u32> = 8_000..=384_000;

    /// The `psola` engine at this output rate, with seed 0.
    pub fn new(sample_rate: u32) -> Self {
        Self { sample_rate, engine: EngineKind::Psola, seed: 0 }
    }

    /// Chooses the engine.
    #[must_use]
    pub fn with_engine(self, engine: EngineKind) -> Self {
        Self { engine, ..self }
    }

    /// Seeds all that is random. The same seed and events give the same samples.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }
}

//! The names of the engines.

use std::fmt;

/// A way of making sound from a pack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EngineKind {
    /// The recordings themselves, re-pitched by overlap-add.
    #[default]
    Psola,
    /// Phase-bashed packets, with a frequency shifter and a shaker.
    Packet,
    /// Glitch-free FM, with a pair of carriers for each formant.
    Fm,
    /// Linear prediction, as in the speech chips.
    Lpc,
    /// Three sines under a falling ramp.
    Sam,
    /// A pulse train into band-pass filters.
    Filter,
    /// A pulsaret for each formant.
    Pulsar,
}

impl EngineKind {
    /// Every engine.
    pub const ALL: &'static [Self] =
        &[Self::Psola, Self::Packet, Self::Fm, Self::Lpc, Self::Sam, Self::Filter, Self::Pulsar];

    /// The engine with this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|engine| engine.name() == name)
    }

    /// The name that `--engine` and the C interface use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Psola => "psola",
            Self::Packet => "packet",
            Self::Fm => "fm",
            Self::Lpc => "lpc",
            Self::Sam => "sam",
            Self::Filter => "filter",
            Self::Pulsar => "pulsar",
        }
    }
}

impl fmt::Display for EngineKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

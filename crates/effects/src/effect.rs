//! The effects, with their names and amounts.

use std::fmt;
use std::ops::RangeInclusive;

/// What an effect does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A toy whose clock sags as it draws current.
    Battery,
    /// Each pulse becomes a falling chirp, and is saturated.
    Moisture,
    /// Ring modulation by a pulse wave at a whole multiple of the sung pitch.
    Ring,
    /// Every frequency moves by the same number of hertz.
    Shifter,
    /// A drumhead rings in sympathy.
    Membrane,
    /// The voice drives a chaotic network of integrators.
    Integrators,
}

struct Row {
    name: &'static str,
    range: RangeInclusive<f32>,
    default: f32,
    help: &'static str,
}

impl Kind {
    /// Every kind.
    pub const ALL: &'static [Self] = &[
        Self::Battery,
        Self::Moisture,
        Self::Ring,
        Self::Shifter,
        Self::Membrane,
        Self::Integrators,
    ];

    /// The kind with this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.name() == name)
    }

    /// The name that `--effect` uses.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// The amounts that it takes.
    pub fn range(self) -> RangeInclusive<f32> {
        self.row().range
    }

    /// The amount that it has if none is given.
    pub fn default_amount(self) -> f32 {
        self.row().default
    }

    /// What its amount means, in a line.
    pub fn help(self) -> &'static str {
        self.row().help
    }

    fn row(self) -> Row {
        let (name, range, default, help) = match self {
            Self::Battery => ("battery", 0.0..=1.0, 0.5, "How far loud sound drags the pitch down"),
            Self::Moisture => ("moisture", 0.0..=1.0, 0.5, "How hard the chirps are saturated"),
            Self::Ring => ("ring", 1.0..=16.0, 3.0, "The modulator's multiple of the pitch"),
            Self::Shifter => {
                ("shifter", -5_000.0..=5_000.0, 100.0, "Hertz added to every frequency")
            }
            Self::Membrane => ("membrane", 20.0..=2_000.0, 200.0, "The lowest mode, in hertz"),
            Self::Integrators => ("integrators", 0.0..=1.0, 0.5, "The strength of the feedback"),
        };
        Row { name, range, default, help }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A kind of effect, and an amount that it takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Effect {
    kind: Kind,
    amount: f32,
}

impl Effect {
    /// Fails if the amount is outside [`Kind::range`], or is not whole for [`Kind::Ring`].
    pub fn new(kind: Kind, amount: f32) -> Result<Self, AmountError> {
        let is_taken =
            kind.range().contains(&amount) && (kind != Kind::Ring || amount.fract() == 0.0);
        if is_taken { Ok(Self { kind, amount }) } else { Err(AmountError(kind)) }
    }

    /// What it does.
    pub fn kind(self) -> Kind {
        self.kind
    }

    /// How much: see [`Kind::help`].
    pub fn amount(self) -> f32 {
        self.amount
    }
}

impl From<Kind> for Effect {
    fn from(kind: Kind) -> Self {
        Self { kind, amount: kind.default_amount() }
    }
}

/// An amount that a kind of effect does not take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "{} takes a {} from {} to {}",
    .0,
    if *.0 == Kind::Ring { "whole number" } else { "number" },
    .0.range().start(),
    .0.range().end()
)]
pub struct AmountError(Kind);

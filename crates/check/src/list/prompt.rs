//! One line of a recording list.

use ovpack_format::Phoneme;

use crate::unit::Unit;

/// What to sing in one breath, and the units that it is sung for.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prompt {
    /// As the singer reads it.
    pub text: String,
    /// Its sounds, without the silence on either side.
    pub phonemes: Vec<Phoneme>,
    /// The units that no earlier prompt is sung for.
    pub units: Vec<Unit>,
    /// How much harder it is than a short, familiar word, which is 1.
    pub(crate) effort: f64,
}

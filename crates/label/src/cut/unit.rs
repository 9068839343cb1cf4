//! A stretch of a recording that is worth a label.

use ovpack_format::Phoneme;

/// Times are in seconds.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Unit {
    /// A held vowel, a pair, or a mora after the sound before it.
    pub(crate) phonemes: Vec<Phoneme>,
    pub(crate) start: f64,
    /// Where the last phoneme starts.
    pub(crate) boundary: f64,
    /// The burst of a plosive that silence follows.
    pub(crate) final_release: Option<f64>,
    pub(crate) end: f64,
    pub(crate) doubt: f32,
}

//! Takes, and the recordings and subbanks that they belong to.

use ovpack_format::Phoneme;

use super::problem::Place;

/// The takes of one pitch and colour.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Subbank {
    /// Its prefix and suffix, or its folder.
    pub name: String,
    /// Empty for the ordinary voice.
    pub colour: String,
    /// The MIDI notes that it serves, rising; empty if the voicebank does not say.
    pub notes: Vec<u8>,
}

/// One audio file.
#[derive(Clone, Debug, PartialEq)]
pub struct Recording {
    /// Its path within the voicebank.
    pub name: String,
    /// In hertz.
    pub sample_rate: u32,
    /// Its length.
    pub seconds: f64,
}

/// One labelled stretch of a recording. Times are seconds in the recording, within
/// `start..=end`.
#[derive(Clone, Debug, PartialEq)]
pub struct Take {
    /// A held vowel, a pair, or the three phonemes of a VCV alias such as `a か`.
    pub phonemes: Vec<Phoneme>,
    /// The label or alias as written.
    pub label: String,
    /// An index into [`Voicebank::recordings`](crate::Voicebank::recordings).
    pub recording: usize,
    /// An index into [`Voicebank::subbanks`](crate::Voicebank::subbanks).
    pub subbank: usize,
    /// Where it starts.
    pub start: f64,
    /// Where it ends.
    pub end: f64,
    /// UTAU's preutterance: where the last phoneme starts.
    pub boundary: Option<f64>,
    /// Where UTAU's crossfade from the unit before ends.
    pub overlap: Option<f64>,
    /// The end of the part that UTAU never stretches.
    pub fixed_end: Option<f64>,
    /// The line that labels it.
    pub place: Place,
}

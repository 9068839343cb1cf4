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
    /// A held vowel, a pair, or a pair with consonants between, as in `a か` and `- spi`. A breath
    /// is silence alone.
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
    /// UTAU's preutterance: where the [`anchor`](Self::anchor) starts.
    pub boundary: Option<f64>,
    /// Where UTAU's crossfade from the unit before ends.
    pub overlap: Option<f64>,
    /// The end of the part that UTAU never stretches.
    pub fixed_end: Option<f64>,
    /// The line that labels it.
    pub place: Place,
}

impl Take {
    /// The index of the phoneme that starts at the [`boundary`](Self::boundary): the vowel that it
    /// leads to, or else what follows its first. In a cluster alone, makers differ.
    pub fn anchor(&self) -> Option<usize> {
        match self.phonemes[..] {
            [.., last] if last.is_vowel() => Some(self.phonemes.len() - 1),
            [first, _, ref rest @ ..] if first.is_vowel() || rest.is_empty() => Some(1),
            _ => None,
        }
    }

    /// Whether it is a breath in, which is sung in the rest before a phrase.
    pub fn is_breath(&self) -> bool {
        self.phonemes == [Phoneme::SILENCE]
    }
}

//! What the aligner is told that a recording says.

use ovpack_format::Phoneme;

/// The words of one prompt. A pause may fall between any two.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Transcript {
    /// In the order in which they are sung.
    pub words: Vec<Word>,
}

/// A run of phonemes with no pause in it, unless it holds a [`Phoneme::SILENCE`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Word {
    /// The ways to say it, likeliest first.
    pub pronunciations: Vec<Vec<Phoneme>>,
}

impl From<Vec<Phoneme>> for Word {
    fn from(phonemes: Vec<Phoneme>) -> Self {
        Self { pronunciations: vec![phonemes] }
    }
}

impl FromIterator<Word> for Transcript {
    fn from_iter<I: IntoIterator<Item = Word>>(words: I) -> Self {
        Self { words: words.into_iter().collect() }
    }
}

//! The lyric of one note.

use std::{fmt, str::FromStr};

use crate::phoneme::{Phoneme, UnknownPhoneme};

/// Opening consonants, one vowel and closing consonants.
///
/// ```
/// # use ovpack_format::Syllable;
/// let syllable: Syllable = "streIndZ".parse()?;
/// assert_eq!(syllable.vowel().name(), "eI");
/// # Ok::<(), ovpack_format::SyllableError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Syllable {
    phonemes: [Phoneme; Self::MAX_PHONEMES],
    length: u8,
    nucleus: u8,
    long_vowel: Phoneme,
    starts_word: bool,
    stressed: bool,
}

impl Syllable {
    /// The most phonemes in one syllable.
    pub const MAX_PHONEMES: usize = 12;

    /// A stressed syllable that starts a word. It must hold exactly one vowel.
    pub fn new(phonemes: &[Phoneme]) -> Result<Self, SyllableError> {
        if phonemes.len() > Self::MAX_PHONEMES {
            return Err(SyllableError::TooLong);
        }
        let nucleus = phonemes.iter().position(|p| p.is_vowel()).ok_or(SyllableError::NoVowel)?;
        if phonemes[nucleus + 1..].iter().any(|p| p.is_vowel()) {
            return Err(SyllableError::SeveralVowels);
        }
        let mut stored = [Phoneme::SILENCE; Self::MAX_PHONEMES];
        stored[..phonemes.len()].copy_from_slice(phonemes);
        Ok(Self {
            phonemes: stored,
            length: phonemes.len() as u8,
            nucleus: nucleus as u8,
            long_vowel: phonemes[nucleus],
            starts_word: true,
            stressed: true,
        })
    }

    /// A vowel alone, for a note that has no lyric.
    #[doc(hidden)]
    pub fn of_vowel(vowel: Phoneme) -> Self {
        let phonemes = [vowel; Self::MAX_PHONEMES];
        Self {
            phonemes,
            length: 1,
            nucleus: 0,
            long_vowel: vowel,
            starts_word: true,
            stressed: true,
        }
    }

    /// Says whether a word starts here. Singers articulate between words, not within them.
    #[must_use]
    pub fn with_word_start(self, starts_word: bool) -> Self {
        Self { starts_word, ..self }
    }

    /// Says whether speech would stress the syllable.
    #[must_use]
    pub fn with_stress(self, stressed: bool) -> Self {
        Self { stressed, ..self }
    }

    /// Names the vowel that replaces a reduced one on a long note.
    #[must_use]
    pub fn with_long_vowel(self, vowel: Phoneme) -> Self {
        if vowel.is_vowel() { Self { long_vowel: vowel, ..self } } else { self }
    }

    /// All the phonemes, in order.
    pub fn phonemes(&self) -> &[Phoneme] {
        &self.phonemes[..usize::from(self.length)]
    }

    /// The consonants before the vowel.
    pub fn onset(&self) -> &[Phoneme] {
        &self.phonemes[..usize::from(self.nucleus)]
    }

    /// The vowel.
    pub fn vowel(&self) -> Phoneme {
        self.phonemes[usize::from(self.nucleus)]
    }

    /// The consonants after the vowel.
    pub fn coda(&self) -> &[Phoneme] {
        &self.phonemes()[usize::from(self.nucleus) + 1..]
    }

    /// The vowel to sing on a long note.
    pub fn long_vowel(&self) -> Phoneme {
        self.long_vowel
    }

    /// Whether a word starts here.
    pub fn starts_word(&self) -> bool {
        self.starts_word
    }

    /// Whether speech would stress the syllable.
    pub fn is_stressed(&self) -> bool {
        self.stressed
    }

    /// Each syllable of X-SAMPA, after its own text. Spaces part words, and dots or hyphens the
    /// syllables of a word. It does not allocate.
    #[doc(hidden)]
    pub fn parse_each(x_sampa: &str) -> impl Iterator<Item = (&str, Result<Self, SyllableError>)> {
        x_sampa.split_whitespace().flat_map(|word| {
            let parts = word.split(['.', '-']).filter(|part| !part.is_empty()).enumerate();
            parts.map(|(index, part)| {
                (part, Self::from_str(part).map(|syllable| syllable.with_word_start(index == 0)))
            })
        })
    }
}

impl FromStr for Syllable {
    type Err = SyllableError;

    fn from_str(x_sampa: &str) -> Result<Self, Self::Err> {
        let (mut phonemes, mut length) = ([Phoneme::SILENCE; Self::MAX_PHONEMES], 0);
        for phoneme in Phoneme::parse_each(x_sampa) {
            *phonemes.get_mut(length).ok_or(SyllableError::TooLong)? =
                phoneme.map_err(SyllableError::Unknown)?;
            length += 1;
        }
        Self::new(&phonemes[..length])
    }
}

impl fmt::Display for Syllable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.phonemes().iter().try_for_each(|phoneme| f.write_str(phoneme.name()))
    }
}

impl fmt::Debug for Syllable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "/{self}/")
    }
}

/// Why some phonemes are not a syllable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SyllableError {
    /// The text is not X-SAMPA.
    Unknown(UnknownPhoneme),
    /// Nothing carries the note.
    NoVowel,
    /// The phonemes are more than one syllable.
    SeveralVowels,
    /// There are more than [`Syllable::MAX_PHONEMES`].
    TooLong,
}

impl fmt::Display for SyllableError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown(unknown) => unknown.fmt(f),
            Self::NoVowel => f.write_str("a syllable needs a vowel"),
            Self::SeveralVowels => f.write_str("a syllable has only one vowel"),
            Self::TooLong => {
                write!(f, "a syllable has at most {} phonemes", Syllable::MAX_PHONEMES)
            }
        }
    }
}

impl std::error::Error for SyllableError {}

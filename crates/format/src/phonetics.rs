//! Manner and place of articulation.

/// How a phoneme is made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Class {
    Silence,
    Vowel,
    Diphthong,
    Approximant,
    Nasal,
    Fricative,
    Affricate,
    Stop,
}

/// Where a phoneme is made. A vowel has the place of the consonants that it
/// resembles, and a diphthong that of its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum PlaceOfArticulation {
    Labial,
    Alveolar,
    Postalveolar,
    Palatal,
    Velar,
    Glottal,
}

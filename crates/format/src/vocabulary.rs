//! The table of phonemes. A pack stores row numbers, so rows are only ever appended.

use crate::phonetics::{Class, Class::*, PlaceOfArticulation, PlaceOfArticulation::*};

pub(crate) struct Entry {
    pub name: &'static str,
    pub class: Class,
    pub place: PlaceOfArticulation,
    pub voiced: bool,
    /// What to sing when a voice lacks the phoneme, best first.
    pub substitutes: &'static [&'static str],
}

const fn voiced(
    name: &'static str,
    class: Class,
    place: PlaceOfArticulation,
    substitutes: &'static [&'static str],
) -> Entry {
    Entry { name, class, place, voiced: true, substitutes }
}

const fn unvoiced(
    name: &'static str,
    class: Class,
    place: PlaceOfArticulation,
    substitutes: &'static [&'static str],
) -> Entry {
    Entry { name, class, place, voiced: false, substitutes }
}

pub(crate) const VOCABULARY: &[Entry] = &[
    unvoiced("_", Silence, Glottal, &[]),
    // English vowels
    voiced("A", Vowel, Glottal, &["a", "O", "V", "@"]),
    voiced("{", Vowel, Glottal, &["E", "a", "A"]),
    voiced("@", Vowel, Velar, &["V", "a", "U", "A"]),
    voiced("V", Vowel, Velar, &["@", "a", "A"]),
    voiced("O", Vowel, Labial, &["A", "o", "oU"]),
    voiced("E", Vowel, Alveolar, &["e", "{", "I", "eI"]),
    voiced("@`", Vowel, Postalveolar, &["@", "V", "a"]),
    voiced("I", Vowel, Palatal, &["i", "E", "e"]),
    voiced("i", Vowel, Palatal, &["I", "e"]),
    voiced("U", Vowel, Labial, &["u", "M", "@"]),
    voiced("u", Vowel, Labial, &["M", "U", "oU"]),
    voiced("aI", Diphthong, Palatal, &["a", "A"]),
    voiced("aU", Diphthong, Labial, &["a", "A", "{"]),
    voiced("eI", Diphthong, Palatal, &["e", "E"]),
    voiced("oU", Diphthong, Labial, &["o", "O", "U"]),
    voiced("OI", Diphthong, Palatal, &["O", "o", "oU"]),
    // English consonants
    unvoiced("p", Stop, Labial, &["b", "t"]),
    voiced("b", Stop, Labial, &["p", "d"]),
    unvoiced("t", Stop, Alveolar, &["d", "k"]),
    voiced("d", Stop, Alveolar, &["t", "g"]),
    unvoiced("k", Stop, Velar, &["g", "t"]),
    voiced("g", Stop, Velar, &["k", "d"]),
    unvoiced("?", Stop, Glottal, &[]),
    voiced("4", Stop, Alveolar, &["l", "d", "r"]),
    unvoiced("tS", Affricate, Postalveolar, &["S", "dZ", "t"]),
    voiced("dZ", Affricate, Postalveolar, &["Z", "tS", "z", "d"]),
    unvoiced("f", Fricative, Labial, &["p\\", "T", "v", "h"]),
    voiced("v", Fricative, Labial, &["b", "D", "f"]),
    unvoiced("T", Fricative, Alveolar, &["f", "s"]),
    voiced("D", Fricative, Alveolar, &["d", "z", "v"]),
    unvoiced("s", Fricative, Alveolar, &["z", "S"]),
    voiced("z", Fricative, Alveolar, &["s", "Z"]),
    unvoiced("S", Fricative, Postalveolar, &["tS", "s"]),
    voiced("Z", Fricative, Postalveolar, &["dZ", "S", "z"]),
    unvoiced("h", Fricative, Glottal, &["C", "f"]),
    voiced("m", Nasal, Labial, &["n"]),
    voiced("n", Nasal, Alveolar, &["m", "N"]),
    voiced("N", Nasal, Velar, &["n", "m"]),
    voiced("l", Approximant, Alveolar, &["4", "r"]),
    voiced("r", Approximant, Postalveolar, &["4", "l"]),
    voiced("w", Approximant, Labial, &["v"]),
    voiced("j", Approximant, Palatal, &[]),
    // Japanese nuclei; the last is the moraic nasal
    voiced("a", Vowel, Glottal, &["A", "V", "@"]),
    voiced("e", Vowel, Alveolar, &["E", "eI", "I"]),
    voiced("o", Vowel, Labial, &["oU", "O", "A"]),
    voiced("M", Vowel, Labial, &["u", "U"]),
    voiced("N\\", Vowel, Velar, &["n", "m", "N", "M", "u"]),
    // Japanese consonants; an apostrophe marks palatalisation
    unvoiced("t_s", Affricate, Alveolar, &["s", "t"]),
    unvoiced("p\\", Fricative, Labial, &["f", "h"]),
    unvoiced("C", Fricative, Palatal, &["h", "S"]),
    voiced("J", Nasal, Palatal, &["n"]),
    unvoiced("k'", Stop, Palatal, &["k"]),
    voiced("g'", Stop, Palatal, &["g"]),
    unvoiced("p'", Stop, Palatal, &["p"]),
    voiced("b'", Stop, Palatal, &["b"]),
    unvoiced("t'", Stop, Palatal, &["t"]),
    voiced("d'", Stop, Palatal, &["d"]),
    voiced("m'", Nasal, Palatal, &["m"]),
    voiced("4'", Stop, Palatal, &["4", "l"]),
];

/// Other spellings that are met in label files and lyrics.
pub(crate) const ALIASES: &[(&str, &str)] = &[("{}", "{"), ("&", "{"), ("3`", "@`"), ("r\\", "r")];

/// Vowels that many accents do not tell apart: the vowel, the phoneme that must
/// follow it (if any), and what it merges with. The first row that fits applies.
pub(crate) const MERGERS: &[(&str, Option<&str>, &str)] =
    &[("O", Some("r"), "oU"), ("O", None, "A"), ("V", None, "@"), ("@", None, "V")];

//! ARPAbet, the alphabet of CMUdict and of Arpasing voicebanks.

use ovpack_format::Phoneme;

#[rustfmt::skip]
const X_SAMPA: &[(&str, &str)] = &[
    ("aa", "A"), ("ae", "{"), ("ah", "V"), ("ao", "O"), ("aw", "aU"), ("ax", "@"), ("ay", "aI"),
    ("eh", "E"), ("er", "@`"), ("ey", "eI"), ("ih", "I"), ("iy", "i"), ("ow", "oU"), ("oy", "OI"),
    ("uh", "U"), ("uw", "u"),
    ("b", "b"), ("ch", "tS"), ("d", "d"), ("dh", "D"), ("dx", "4"), ("f", "f"), ("g", "g"),
    ("hh", "h"), ("jh", "dZ"), ("k", "k"), ("l", "l"), ("m", "m"), ("n", "n"), ("ng", "N"),
    ("p", "p"), ("q", "?"), ("r", "r"), ("s", "s"), ("sh", "S"), ("t", "t"), ("th", "T"),
    ("v", "v"), ("w", "w"), ("y", "j"), ("z", "z"), ("zh", "Z"),
];

/// The phoneme for a lower-case symbol without a stress digit.
///
/// ```
/// assert_eq!(ovpack_text::arpabet::phoneme("ng").unwrap().name(), "N");
/// ```
pub fn phoneme(symbol: &str) -> Option<Phoneme> {
    X_SAMPA.iter().find(|pair| pair.0 == symbol).and_then(|pair| Phoneme::named(pair.1))
}

/// The lower-case symbol for a phoneme, if English has it.
pub fn symbol(phoneme: Phoneme) -> Option<&'static str> {
    X_SAMPA.iter().find(|pair| pair.1 == phoneme.name()).map(|pair| pair.0)
}

//! The English alphabets whose symbols run together.

use ovpack_format::Phoneme;

/// Symbols, each with its X-SAMPA. Of two for one sound, the first is the usual one.
pub(super) struct Alphabet(&'static [(&'static str, &'static str)]);

#[rustfmt::skip]
pub(super) const VCCV: Alphabet = Alphabet(&[
    ("a", "A"), ("@", "{"), ("u", "V"), ("9", "O"), ("8", "aU"), ("I", "aI"), ("e", "E"),
    ("3", "@`"), ("A", "eI"), ("i", "I"), ("E", "i"), ("O", "oU"), ("Q", "OI"), ("6", "U"),
    ("o", "u"), ("x", "@"),
    // As they are coloured by a following r or l, nasal, and ng.
    ("0", "O"), ("&", "{"), ("1", "I"),
    ("b", "b"), ("ch", "tS"), ("d", "d"), ("dh", "D"), ("dd", "4"), ("f", "f"), ("g", "g"),
    ("h", "h"), ("j", "dZ"), ("k", "k"), ("l", "l"), ("m", "m"), ("n", "n"), ("ng", "N"),
    ("p", "p"), ("r", "r"), ("s", "s"), ("sh", "S"), ("t", "t"), ("th", "T"), ("v", "v"),
    ("w", "w"), ("y", "j"), ("z", "z"), ("zh", "Z"),
    ("hh", "h"), ("nk", "N k"), ("ll", "l"), ("mm", "m"), ("nn", "n"), ("nng", "N"),
]);

#[rustfmt::skip]
pub(super) const X_SAMPA: Alphabet = Alphabet(&[
    ("A", "A"), ("{", "{"), ("V", "V"), ("O", "O"), ("aU", "aU"), ("aI", "aI"), ("E", "E"),
    ("3", "@`"), ("eI", "eI"), ("I", "I"), ("i", "i"), ("oU", "oU"), ("OI", "OI"), ("U", "U"),
    ("u", "u"), ("@", "@"),
    ("a", "A"), ("e", "E"), ("o", "O"), ("&", "{"), ("@`", "@`"), ("3`", "@`"),
    // Vocaloid's.
    ("Q", "A"), ("A:", "A"), ("i:", "i"), ("u:", "u"), ("O:", "O"), ("3:", "@`"), ("@r", "@`"),
    ("@U", "oU"),
    ("b", "b"), ("tS", "tS"), ("d", "d"), ("D", "D"), ("4", "4"), ("f", "f"), ("g", "g"),
    ("h", "h"), ("dZ", "dZ"), ("k", "k"), ("l", "l"), ("m", "m"), ("n", "n"), ("N", "N"),
    ("p", "p"), ("r", "r"), ("s", "s"), ("S", "S"), ("t", "t"), ("T", "T"), ("v", "v"),
    ("w", "w"), ("j", "j"), ("z", "z"), ("Z", "Z"), ("?", "?"), ("r\\", "r"),
]);

impl Alphabet {
    /// Takes the longest symbol first.
    pub(super) fn read(&self, mut word: &str) -> Option<Vec<Phoneme>> {
        let mut phonemes = Vec::new();
        while !word.is_empty() {
            let fitting = self.0.iter().filter(|(symbol, _)| word.starts_with(symbol));
            let (symbol, sounds) = fitting.max_by_key(|(symbol, _)| symbol.len())?;
            phonemes.extend(sounds.split(' ').filter_map(Phoneme::named));
            word = &word[symbol.len()..];
        }
        Some(phonemes)
    }

    pub(super) fn symbol(&self, phoneme: Phoneme) -> Option<&'static str> {
        self.0.iter().find(|(_, sounds)| *sounds == phoneme.name()).map(|&(symbol, _)| symbol)
    }
}

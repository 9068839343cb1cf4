//! The states of the acoustic model: one for each phoneme, and two for plosives and diphthongs.

use std::sync::LazyLock;

use ovpack_format::{Class, Phoneme};

use super::network::NETWORK;

/// The network's classes that stand for each part of a phoneme, where its own alone will not do:
/// the network has heard English only.
#[rustfmt::skip]
const CLASSES: &[(&str, &[&str])] = &[
    ("_", &["_ noise"]),
    ("{", &["{} aU"]), ("A", &["A O aI"]), ("O", &["O A OI"]), ("@", &["@ V"]), ("V", &["V @"]),
    ("?", &["_ p t k"]), ("4", &["4 d d+ l"]), ("4'", &["4 d d+ l"]),
    ("a", &["A V {} aI aU"]), ("e", &["E eI I"]), ("o", &["O oU OI oU+"]), ("M", &["u U oU+"]),
    ("N\\", &["m n N"]), ("p\\", &["f h"]), ("C", &["h S"]), ("J", &["n N"]), ("m'", &["m"]),
    ("t_s", &["t tS", "t+ s"]),
    ("k'", &["k", "k+"]), ("g'", &["g", "g+"]), ("p'", &["p", "p+"]), ("b'", &["b", "b+"]),
    ("t'", &["t", "t+ tS+"]), ("d'", &["d", "d+ dZ+"]),
];

struct Entry {
    phoneme: Phoneme,
    classes: Vec<usize>,
}

/// In the order of the phonemes.
static STATES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let class = |name| NETWORK.names.iter().position(|&each| each == name);
    let mut entries = Vec::new();
    for phoneme in Phoneme::all() {
        let name = phoneme.name();
        let parts: Vec<Vec<usize>> = match CLASSES.iter().find(|row| row.0 == name) {
            Some((_, parts)) => {
                parts.iter().map(|part| part.split(' ').filter_map(class).collect()).collect()
            }
            None => (0..NETWORK.names.len())
                .filter(|&index| NETWORK.names[index].trim_end_matches('+') == name)
                .map(|index| vec![index])
                .collect(),
        };
        entries.extend(parts.into_iter().map(|classes| Entry { phoneme, classes }));
    }
    entries
});

/// A phoneme, or one of its two parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct State(u8);

impl State {
    /// No voice. It takes in breaths, coughs, knocks and tones.
    pub(super) const SILENCE: Self = Self(0);

    pub(super) fn count() -> usize {
        STATES.len()
    }

    pub(super) fn all() -> impl Iterator<Item = Self> {
        (0..STATES.len() as u8).map(Self)
    }

    /// The first and the last state of a phoneme, which are the same unless it has two parts.
    pub(super) fn of(phoneme: Phoneme) -> [Self; 2] {
        let first = STATES.partition_point(|entry| entry.phoneme < phoneme);
        let end = STATES.partition_point(|entry| entry.phoneme <= phoneme);
        if first == end {
            return [Self::SILENCE; 2];
        }
        [Self(first as u8), Self(end as u8 - 1)]
    }

    pub(super) fn index(self) -> usize {
        usize::from(self.0)
    }

    pub(super) fn phoneme(self) -> Phoneme {
        STATES[self.index()].phoneme
    }

    /// The network's classes that count as this state.
    pub(super) fn classes(self) -> &'static [usize] {
        &STATES[self.index()].classes
    }

    pub(super) fn is_closure(self) -> bool {
        self.phoneme().is_plosive()
            && !self.phoneme().is_tap()
            && Self::of(self.phoneme())[0] == self
    }

    /// The glide of /j/ that leads from a palatalised consonant, as in "kya", to its vowel.
    pub(super) fn offglide(phoneme: Phoneme) -> Option<Self> {
        let is_palatalised = phoneme.name().ends_with(['\'', 'C', 'J']);
        Phoneme::named("j").filter(|_| is_palatalised).map(|glide| Self::of(glide)[0])
    }

    pub(super) fn is_glide(self) -> bool {
        self.phoneme().class() == Class::Diphthong && Self::of(self.phoneme())[1] == self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_phoneme_has_its_states() {
        for phoneme in Phoneme::all() {
            let [first, last] = State::of(phoneme);
            let has_release = phoneme.is_plosive() && !phoneme.is_tap() && phoneme.name() != "?";
            assert_eq!((first.phoneme(), last.phoneme()), (phoneme, phoneme));
            assert_eq!(
                first != last,
                has_release || phoneme.class() == Class::Diphthong,
                "{phoneme}"
            );
        }
    }

    #[test]
    fn the_network_has_every_class_that_is_named() {
        for name in CLASSES.iter().flat_map(|row| row.1).flat_map(|part| part.split(' ')) {
            assert!(NETWORK.names.contains(&name), "{name}");
        }
    }
}

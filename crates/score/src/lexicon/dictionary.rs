//! CMUdict, searched where it lies in the program.
//!
//! `examples/make_dictionary.rs` writes the set. A key is the word, a tab, a byte of
//! commonness, a byte that ranks the word's pronunciations, and a byte for each sound:
//! its row in the vocabulary, plus 128 if it is stressed.

use std::sync::LazyLock;

use fst::{IntoStreamer, Set, Streamer};
use ovpack_format::Phoneme;

use super::pronunciation::StressedPhoneme;

const STRESSED: u8 = 0x80;

static KEYS: LazyLock<Set<&[u8]>> = LazyLock::new(|| {
    Set::new(&include_bytes!("../../data/dictionary.fst")[..]).expect("the dictionary is a set")
});

/// One pronunciation of a word.
pub(super) struct Entry {
    /// From 0, for names and rare words, to 3, for about the commonest 4,000.
    pub commonness: u8,
    pub sounds: Vec<StressedPhoneme>,
}

/// The usual pronunciation first.
pub(super) fn entries(word: &str) -> Vec<Entry> {
    let mut keys = KEYS.range().ge(format!("{word}\t")).lt(format!("{word}\n")).into_stream();
    let mut entries = Vec::new();
    while let Some(key) = keys.next() {
        entries.push(entry(&key[word.len() + 1..]));
    }
    entries
}

pub(super) fn usual(word: &str) -> Option<Vec<StressedPhoneme>> {
    entries(word).into_iter().next().map(|entry| entry.sounds)
}

/// Whether a word is in everyday use. CMUdict also has a surname for most syllables.
pub(super) fn is_common(word: &str) -> bool {
    entries(word).first().is_some_and(|entry| entry.commonness > 0)
}

/// Every common word with its usual pronunciation, in alphabetical order.
pub(super) fn common() -> Vec<(String, Entry)> {
    let mut keys = KEYS.stream();
    let mut words = Vec::new();
    while let Some(key) = keys.next() {
        let (word, value) = key.split_at(key.iter().position(|&byte| byte == b'\t').unwrap_or(0));
        if let [_, 1..=3, 0, ..] = value {
            words.push((String::from_utf8_lossy(word).into_owned(), entry(&value[1..])));
        }
    }
    words
}

fn entry(value: &[u8]) -> Entry {
    let sound = |&byte: &u8| {
        let phoneme = Phoneme::all().nth(usize::from(byte & !STRESSED))?;
        Some(StressedPhoneme { phoneme, stressed: byte & STRESSED != 0 })
    };
    Entry { commonness: value[0], sounds: value[2..].iter().filter_map(sound).collect() }
}

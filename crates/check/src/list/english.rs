//! Few and easy words that between them hold the units of English.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use ovpack_format::Phoneme;
use ovpack_score::CommonWord;

use super::prompt::Prompt;
use super::set_cover::{cover, without_redundant};
use crate::unit::Unit;

/// The share of sung English to cover. The rest is hundreds of rare pairs.
const COVERAGE: f64 = 0.991;
/// Familiar words that are said in one way, one a line. `tools/prompt_words.py` writes them.
const WORDS: &str = include_str!("../../data/prompt_words.txt");
/// Vowels that keep their sound without stress.
const STEADY_VOWELS: [&str; 5] = ["@", "@`", "i", "oU", "u"];
/// A word that ends in each sound and a word that starts with each, to pair up.
const FIRST_WORDS: &str = "see do go say buy allow toy draw spa stir extra keep grab cut find take \
    dig catch change laugh love both breathe miss choose push beige name own sing call more";
const SECOND_WORDS: &str = "each it eight eggs ash up away earth art all old ice out oil ooze pie \
    books time days cats gold cheese joy food voice things this stars zones ships home me now \
    light rain wine you";

/// Each unit is in one prompt, and the most useful prompts come first.
pub(super) fn prompts() -> Vec<Prompt> {
    let wanted = wanted_units();
    let lists = [WORDS, FIRST_WORDS, SECOND_WORDS];
    let suitable: HashSet<_> = lists.into_iter().flat_map(str::split_whitespace).collect();
    let mut words = ovpack_score::common_words();
    words.retain(|word| suitable.contains(word.spelling.as_str()));
    let mut candidates: Vec<_> = words.iter().map(Prompt::of_word).collect();
    let in_words: BTreeSet<_> = candidates.iter().flat_map(|word| word.units.clone()).collect();
    candidates
        .extend(phrases(&words, |unit| wanted.contains_key(unit) && !in_words.contains(unit)));
    for candidate in &mut candidates {
        candidate.units.retain(|unit| wanted.contains_key(unit));
    }
    let ease = |prompt: &Prompt, new: &[Unit]| new.len() as f64 / prompt.effort;
    let chosen =
        without_redundant(cover(&candidates, ease).map(|(prompt, _)| prompt.clone()).collect());
    let ordered = cover(&chosen, |_, new| new.iter().map(|unit| wanted[unit]).sum());
    ordered.map(|(prompt, units)| Prompt { units, ..prompt.clone() }).collect()
}

/// With their shares. Units beside silence are always wanted, since they bridge any missing pair.
fn wanted_units() -> BTreeMap<Unit, f64> {
    let mut covered = 0.0;
    let is_wanted = |&(unit, share): &(Unit, f64)| {
        covered += share;
        covered - share < COVERAGE || unit.contains(&Phoneme::SILENCE) || unit[1] == Phoneme::NONE
    };
    ovpack_score::unit_frequencies().into_iter().filter(is_wanted).collect()
}

fn is_among(list: &str, word: &CommonWord) -> bool {
    list.split(' ').any(|listed| listed == word.spelling)
}

impl Prompt {
    fn of_word(word: &CommonWord) -> Self {
        let syllables = word.phonemes.iter().filter(|phoneme| phoneme.is_vowel()).count();
        let is_clear = |(&phoneme, &stressed): (&Phoneme, &bool)| {
            (stressed || !phoneme.is_vowel() || STEADY_VOWELS.contains(&phoneme.name()))
                .then_some(phoneme)
        };
        let edge = [Some(Phoneme::SILENCE)];
        let sounds: Vec<_> = edge
            .into_iter()
            .chain(word.phonemes.iter().zip(&word.stressed).map(is_clear))
            .chain(edge)
            .collect();
        let mut units = Vec::new();
        for pair in sounds.windows(2) {
            let (Some(first), Some(second)) = (pair[0], pair[1]) else { continue };
            // No word of one syllable is always said with a schwa, so a final one is held.
            let is_held = syllables == 1 || first.name() == "@" && second == Phoneme::SILENCE;
            let held = (is_held && first.is_vowel()).then_some([first, Phoneme::NONE]);
            for unit in held.into_iter().chain([[first, second]]) {
                if !units.contains(&unit) {
                    units.push(unit);
                }
            }
        }
        let effort = 1.0
            + 0.25 * (syllables - 1) as f64
            + 0.2 * f64::from(3 - word.commonness)
            + 0.01 * word.spelling.len() as f64;
        Self { text: word.spelling.clone(), phonemes: word.phonemes.clone(), units, effort }
    }
}

/// Two words for each needed pair that no easy word holds, such as /z D/.
fn phrases(words: &[CommonWord], is_needed: impl Fn(&Unit) -> bool) -> Vec<Prompt> {
    let listed = |list| words.iter().filter(move |word| is_among(list, word)).map(Prompt::of_word);
    let seconds: Vec<_> = listed(SECOND_WORDS).collect();
    let mut phrases = Vec::new();
    for first in listed(FIRST_WORDS) {
        for second in &seconds {
            let join = [first.phonemes[first.phonemes.len() - 1], second.phonemes[0]];
            if is_needed(&join) {
                phrases.push(Prompt {
                    text: format!("{} {}", first.text, second.text),
                    phonemes: [&first.phonemes[..], &second.phonemes].concat(),
                    units: vec![join],
                    effort: first.effort + second.effort,
                });
            }
        }
    }
    phrases
}

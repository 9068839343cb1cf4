//! Few and easy words that between them hold the units of English.

use std::collections::{BTreeMap, BTreeSet};

use ovpack_format::Phoneme;
use ovpack_score::CommonWord;

use super::prompt::Prompt;
use super::set_cover::{cover, without_redundant};
use crate::unit::Unit;

/// The share of sung English to cover. The rest is hundreds of rare pairs.
const COVERAGE: f64 = 0.99;
const MOST_SYLLABLES: usize = 3;
/// Vowels that keep their sound without stress.
const STEADY_VOWELS: [&str; 5] = ["@", "@`", "i", "oU", "u"];
/// Words that are said in two ways, or that nobody should be asked to sing.
const UNSUITABLE: &str = "abuse aunt bass bow close content contract desert either excuse lead \
    live minute misuse neither object perfect present produce project read record refuse route \
    row subject tear use wind wound rape sex suicide";
/// A word that ends in each sound and a word that starts with each, to pair up.
const FIRST_WORDS: &str = "see do go say buy allow enjoy draw spa stir extra keep grab get find take \
    dig catch change laugh love both breathe miss choose push beige name own sing call hear";
const SECOND_WORDS: &str = "each it eight eggs ash up again earth art all old ice out oil ooze pie \
    books time days cats gold cheese joy food vines things this songs zones ships home me now \
    light rain wine you";

/// Each unit is in one prompt, and the most useful prompts come first.
pub(super) fn prompts() -> Vec<Prompt> {
    let wanted = wanted_units();
    let words = ovpack_score::common_words();
    let mut candidates: Vec<_> =
        words.iter().filter(|word| is_easy(word)).map(Prompt::of_word).collect();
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

fn syllable_count(phonemes: &[Phoneme]) -> usize {
    phonemes.iter().filter(|phoneme| phoneme.is_vowel()).count()
}

fn is_easy(word: &CommonWord) -> bool {
    let spelling = word.spelling.as_str();
    let is_form_of = |stem| {
        spelling
            .strip_prefix(stem)
            .is_some_and(|ending| ["", "s", "d", "ed", "ing"].contains(&ending))
    };
    let is_familiar = word.commonness >= 2 && spelling.len() > 2 && !spelling.contains('\'');
    (is_familiar || is_among(FIRST_WORDS, word) || is_among(SECOND_WORDS, word))
        && (1..=MOST_SYLLABLES).contains(&syllable_count(&word.phonemes))
        && !UNSUITABLE.split(' ').any(is_form_of)
}

fn is_among(list: &str, word: &CommonWord) -> bool {
    list.split(' ').any(|listed| listed == word.spelling)
}

impl Prompt {
    fn of_word(word: &CommonWord) -> Self {
        let syllables = syllable_count(&word.phonemes);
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
            let held = (syllables == 1 && first.is_vowel()).then_some([first, Phoneme::NONE]);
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

//! The units that a voice's language needs and the voice lacks, and words to record them from.

use std::cmp::Reverse;
use std::collections::HashMap;

use ovpack_format::Phoneme;
use ovpack_score::CommonWord;
use ovpack_voicebank::Voicebank;

use crate::coverage::Coverage;
use crate::language::{Language, morae};
use crate::unit::{self, Unit};

pub(crate) struct Missing {
    pub unit: Unit,
    /// As the designer must type it.
    pub label: String,
    pub share: f64,
    pub message: String,
    pub advice: String,
}

/// The most needed first.
pub(crate) fn describe(coverage: &Coverage, voicebank: &Voicebank) -> Vec<Missing> {
    if coverage.language() == Language::Japanese {
        let lacking = morae().filter(|&(_, unit, _)| !coverage.has(unit));
        let describe = |(mora, unit, share)| {
            let label = spell(unit, voicebank);
            let advice = match label == mora {
                true => format!("Record and label {mora}."),
                false => format!("Record {mora}, and label it {label}."),
            };
            Missing { unit, share, message: format!("there is no take of {mora}"), advice, label }
        };
        return lacking.map(describe).collect();
    }
    let examples = Examples::new();
    let describe = |(unit, share): (Unit, f64)| {
        let (label, every) = (spell(unit, voicebank), roughly(1.0 / share));
        let message = format!("there is no take of \"{label}\", 1 in {every} of English's units");
        let advice = match examples.of(unit) {
            Some(words) => format!("Record \"{words}\", and label its \"{label}\"."),
            None => "Record and label it.".into(),
        };
        Missing { unit, label, share, message, advice }
    };
    coverage.missing().into_iter().map(describe).collect()
}

fn spell(unit: Unit, voicebank: &Voicebank) -> String {
    let phonemes = unit.strip_suffix(&[Phoneme::NONE]).unwrap_or(&unit);
    voicebank.alias(phonemes).unwrap_or_else(|| unit::label(unit))
}

/// To two figures.
fn roughly(number: f64) -> f64 {
    let step = 10_f64.powf((number.log10().floor() - 1.0).max(0.0));
    (number / step).round() * step
}

/// The easiest word that holds each unit.
struct Examples(HashMap<Unit, String>);

impl Examples {
    fn new() -> Self {
        let mut words = ovpack_score::common_words();
        // The shortest entries are letters and abbreviations as often as words.
        words.retain(|word| {
            word.spelling.len() > 2 && word.spelling.chars().all(char::is_alphabetic)
        });
        words.sort_by_key(|word| (Reverse(word.commonness), word.spelling.len()));
        let mut examples = HashMap::new();
        for CommonWord { spelling, phonemes, .. } in words {
            let held = phonemes.iter().filter(|it| it.is_vowel()).map(|&it| [it, Phoneme::NONE]);
            let spoken = [&[Phoneme::SILENCE], &phonemes[..], &[Phoneme::SILENCE]].concat();
            for unit in spoken.windows(2).map(|pair| [pair[0], pair[1]]).chain(held) {
                examples.entry(unit).or_insert_with(|| spelling.clone());
            }
        }
        Self(examples)
    }

    /// One word, or else two between which the unit falls.
    fn of(&self, [first, second]: Unit) -> Option<String> {
        self.0.get(&[first, second]).cloned().or_else(|| {
            let ending = self.0.get(&[first, Phoneme::SILENCE])?;
            Some(format!("{ending} {}", self.0.get(&[Phoneme::SILENCE, second])?))
        })
    }
}

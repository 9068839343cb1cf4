//! How far a singer has come through the list.

use std::collections::HashSet;

use ovpack_format::Phoneme;
use ovpack_label::Prompt;
use ovpack_text::message::counted;
use ovpack_voicebank::Voicebank;

use crate::unit::Unit;

/// The most skipped prompts that are named.
const NAMED: usize = 20;

/// A list that is not yet sung in full.
pub(crate) struct Progress<'a> {
    prompts: &'a [Prompt],
    /// Those before the last that is recorded.
    skipped: Vec<&'a Prompt>,
    /// Those after it.
    rest: &'a [Prompt],
}

impl<'a> Progress<'a> {
    /// `None` if every prompt is recorded, or none is.
    pub(crate) fn new(prompts: &'a [Prompt], voicebank: &Voicebank) -> Option<Self> {
        let recorded = recorded(prompts, voicebank);
        let reached = recorded.iter().rposition(|&is| is)? + 1;
        let skipped = prompts.iter().zip(&recorded[..reached]).filter(|it| !it.1).map(|it| it.0);
        let progress = Self { prompts, skipped: skipped.collect(), rest: &prompts[reached..] };
        recorded.contains(&false).then_some(progress)
    }

    /// Where the singer should look next.
    pub(crate) fn next(&self) -> &Prompt {
        self.rest.first().unwrap_or_else(|| self.skipped[0])
    }

    pub(crate) fn message(&self) -> String {
        let recorded = self.prompts.len() - self.skipped.len() - self.rest.len();
        let next = self.rest.first().map(|it| format!("; go on at {}", it.number));
        format!(
            "{recorded} of {} recorded{}",
            counted(self.prompts.len(), "prompt"),
            next.unwrap_or_default()
        )
    }

    pub(crate) fn advice(&self) -> String {
        let numbers: Vec<_> =
            self.skipped.iter().take(NAMED).map(|it| it.number.to_string()).collect();
        let also = match self.skipped.len() {
            0 => String::new(),
            1..=NAMED => format!(" Not found: {}.", numbers.join(", ")),
            count => format!(" Not found: {}, and {} more.", numbers.join(", "), count - NAMED),
        };
        format!("Add what you sing to the recording, or save it as files beside it.{also}")
    }

    /// The missing units that are not worth a word yet: all of them until the list's end is
    /// reached, and then those that the skipped prompts would give.
    pub(crate) fn foresees(&self) -> impl Fn(Unit) -> bool + use<> {
        let coming: HashSet<_> = self.skipped.iter().flat_map(|prompt| units(prompt)).collect();
        let is_under_way = !self.rest.is_empty();
        move |unit| is_under_way || coming.contains(&unit)
    }
}

/// Whether each prompt is recorded. A label that the user placed does not name its prompt, so
/// there a prompt counts if most of the units that it adds to the list are there.
pub fn recorded(prompts: &[Prompt], voicebank: &Voicebank) -> Vec<bool> {
    let (mut numbers, mut own_units) = (HashSet::new(), HashSet::new());
    for take in &voicebank.takes {
        match voicebank.automatic(take).and_then(|automatic| automatic.prompt) {
            Some(number) => _ = numbers.insert(number),
            None => own_units.extend(pairs(&take.phonemes)),
        }
    }
    let mut seen = HashSet::new();
    let is_recorded = |prompt: &Prompt| {
        let new: Vec<_> = units(prompt).into_iter().filter(|&unit| seen.insert(unit)).collect();
        let there = new.iter().filter(|unit| own_units.contains(*unit)).count();
        numbers.contains(&prompt.number) || 2 * there >= new.len() && !own_units.is_empty()
    };
    prompts.iter().map(is_recorded).collect()
}

fn units(prompt: &Prompt) -> Vec<Unit> {
    let silence = [Phoneme::SILENCE];
    pairs(&Vec::from_iter(silence.into_iter().chain(prompt.phonemes()).chain(silence))).collect()
}

fn pairs(phonemes: &[Phoneme]) -> impl Iterator<Item = Unit> {
    phonemes.windows(2).map(|pair| [pair[0], pair[1]])
}

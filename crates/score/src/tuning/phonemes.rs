//! Edits to single phonemes of a word.
//!
//! OpenUtau numbers the aliases that its phonemizer chose for a word, and a project keeps only
//! the numbers. So each is first matched to the phoneme whose start that alias places.

use std::ops::Range;

use ovpack_format::{Phoneme, Syllable};

use super::timing::{move_end, move_start, touches_previous};
use super::unfollowed::Unfollowed;
use crate::score::Note;

/// About how long a consonant lasts.
pub(super) const CONSONANT_SECONDS: f64 = 0.08;

/// How a phonemizer divides a word into aliases.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum AliasLayout {
    /// One for the note, and perhaps one that leaves it: Japanese CV, VCV and CVVC.
    Mora,
    /// One for each phoneme: Arpasing and C+V.
    Phoneme,
    /// One for each vowel, with those between two vowels before it: VCCV and X-SAMPA.
    Syllable,
}

/// The edits to the word whose notes start from `start` until `end`, in seconds.
pub(crate) struct WordEdit {
    pub start: f64,
    pub end: f64,
    pub layout: AliasLayout,
    pub edits: Vec<PhonemeEdit>,
}

#[derive(Default)]
pub(crate) struct PhonemeEdit {
    pub index: usize,
    /// The phonemes of the alias that replaces it, without its silences.
    pub alias: Option<Vec<Phoneme>>,
    /// Seconds later.
    pub delay: f64,
    /// Seconds by which the consonants that lead to it are longer.
    pub lead: f32,
    pub speed: Option<f32>,
    /// Ratios of amplitude: throughout, and as it is reached.
    pub level: Option<f32>,
    pub attack: Option<f32>,
    /// The share of its amplitude that it loses by its end.
    pub decay: f32,
    /// In octaves.
    pub formant_shift: f32,
}

/// A place in the syllable that starts on a note.
#[derive(Clone, Copy)]
struct Slot {
    note: usize,
    part: Part,
}

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Onset(usize),
    Vowel,
    Coda(usize),
    /// The silence after it.
    End,
}

impl WordEdit {
    /// Edits syllables and their timing. Returns each edit with the time for which it sounds.
    pub(super) fn apply(
        &self,
        notes: &mut [Note],
        word: Range<usize>,
        unfollowed: &mut Unfollowed,
    ) -> Vec<(Range<f64>, &PhonemeEdit)> {
        let slots = slots(notes, word.clone(), self.layout);
        let mut placed = Vec::new();
        // From the last, so that a consonant that is dropped moves none that is still to come.
        let mut edits: Vec<_> = self.edits.iter().collect();
        edits.sort_by_key(|edit| std::cmp::Reverse(edit.index));
        for edit in edits {
            let Some(slot) = self.slot_of(edit, &slots) else {
                unfollowed.add("edits to phonemes that a word lacks");
                continue;
            };
            placed.push((slot, edit));
            let note = &mut notes[slot.note];
            match slot.part {
                Part::Vowel => note.onset.extension += edit.lead,
                _ if edit.lead != 0.0 => unfollowed.add("the preutterance of consonants"),
                _ => {}
            }
            match (edit.speed, slot.part) {
                // The alias that leaves a mora stretches only its vowel.
                (Some(_), Part::Onset(_)) if self.layout == AliasLayout::Mora => {}
                (Some(speed), Part::Onset(_) | Part::Vowel) => note.onset.speed = speed,
                (Some(speed), Part::Coda(_)) => note.coda.speed = speed,
                _ => {}
            }
            if edit.delay != 0.0 && !self.delay(notes, slot, edit.delay) {
                unfollowed.add("timing within a cluster of consonants");
            }
            if let Some(alias) = &edit.alias {
                match self.replaced(notes, slot, alias) {
                    Some(syllable) => notes[slot.note].syllable = Some(syllable),
                    None => unfollowed.add("replaced phonemes that do not fit their syllables"),
                }
            }
        }
        placed.into_iter().map(|(slot, edit)| (self.span(notes, slot, word.end), edit)).collect()
    }

    /// About when a slot sounds, in a word that ends before the note `word_end`.
    fn span(&self, notes: &[Note], slot: Slot, word_end: usize) -> Range<f64> {
        let (start, end) =
            (notes[slot.note].start, notes[last_of_syllable(notes, slot.note)].end());
        match slot.part {
            Part::Onset(_) => start - CONSONANT_SECONDS..start,
            Part::Vowel if self.layout == AliasLayout::Mora => start..notes[word_end - 1].end(),
            Part::Vowel => start..end,
            Part::Coda(_) => end - CONSONANT_SECONDS..end,
            Part::End => end..end + CONSONANT_SECONDS,
        }
    }

    /// Banks differ in the aliases that they have, so a replacement's own shape counts for more
    /// than its number.
    fn slot_of(&self, edit: &PhonemeEdit, slots: &[Slot]) -> Option<Slot> {
        let Some(alias) = edit.alias.as_ref().filter(|_| self.layout == AliasLayout::Syllable)
        else {
            return slots.get(edit.index).copied();
        };
        let is_vowel = alias.last().is_some_and(|last| last.is_vowel());
        let is_ending =
            alias.len() == 1 && slots.get(edit.index).is_some_and(|s| s.part == Part::End);
        let like = slots.iter().enumerate().filter(|(_, slot)| {
            if is_ending { slot.part == Part::End } else { (slot.part == Part::Vowel) == is_vowel }
        });
        like.min_by_key(|(index, _)| index.abs_diff(edit.index)).map(|(_, &slot)| slot)
    }

    /// Starts a phoneme later, if a singer can be told to.
    fn delay(&self, notes: &mut [Note], Slot { note, part }: Slot, seconds: f64) -> bool {
        match part {
            Part::Vowel => {
                let moved = move_start(notes, note, seconds);
                // Where a consonant is an alias of its own, it starts where it did.
                if self.layout == AliasLayout::Phoneme {
                    notes[note].onset.extension += moved as f32;
                }
            }
            Part::Onset(0) => notes[note].onset.extension -= seconds as f32,
            Part::Coda(0) => notes[note].coda.extension -= seconds as f32,
            Part::End => {
                let moved = move_end(notes, last_of_syllable(notes, note), seconds);
                notes[note].coda.extension += moved as f32;
            }
            Part::Onset(_) | Part::Coda(_) => return false,
        }
        true
    }

    /// The slot's syllable with an alias in it.
    fn replaced(&self, notes: &[Note], slot: Slot, alias: &[Phoneme]) -> Option<Syllable> {
        let old = notes[slot.note].syllable?;
        let (mut onset, mut vowel, mut coda) =
            (old.onset().to_vec(), old.vowel(), old.coda().to_vec());
        let consonants_ending = |alias: &'_ [Phoneme]| {
            alias.rsplit(|phoneme| phoneme.is_vowel()).next().unwrap_or_default().to_vec()
        };
        match slot.part {
            Part::Vowel => {
                let (&last, before) = alias.split_last().filter(|(last, _)| last.is_vowel())?;
                let opening = consonants_ending(before);
                vowel = last;
                match self.layout {
                    AliasLayout::Mora => onset = opening,
                    AliasLayout::Syllable if !carries_over(notes, slot.note, &opening) => {
                        onset.truncate(onset.len().saturating_sub(opening.len()));
                        onset.extend(opening);
                    }
                    _ => {}
                }
            }
            Part::Onset(index) | Part::Coda(index) => {
                let cluster = if slot.part == Part::Onset(index) { &mut onset } else { &mut coda };
                let new = consonants_ending(alias);
                // An alias that leaves a vowel may name the whole of the cluster after it.
                let leaves_vowel = alias.first().is_some_and(|first| first.is_vowel());
                let new = if leaves_vowel { new.first() } else { new.last() };
                cluster.get(index)?;
                cluster.splice(index..=index, new.copied());
            }
            Part::End if alias.first().is_some_and(|first| first.is_vowel()) && coda.is_empty() => {
                coda = consonants_ending(alias);
            }
            Part::End => coda.extend(consonants_ending(alias).get(1..).unwrap_or_default()),
        }
        let new = Syllable::new(&[onset, vec![vowel], coda].concat()).ok()?;
        let new = new.with_word_start(old.starts_word()).with_stress(old.is_stressed());
        Some(if slot.part == Part::Vowel { new } else { new.with_long_vowel(old.long_vowel()) })
    }
}

fn last_of_syllable(notes: &[Note], first: usize) -> usize {
    first + notes[first + 1..].iter().take_while(|next| next.syllable.is_none()).count()
}

/// Whether these consonants, before the vowel of a note, are those that close the syllable before.
fn carries_over(notes: &[Note], note: usize, consonants: &[Phoneme]) -> bool {
    let previous = previous(notes, note).and_then(|previous| notes[previous].syllable);
    notes[note].syllable.is_some_and(|own| own.onset().is_empty())
        && previous.is_some_and(|previous| previous.coda().ends_with(consonants))
}

/// The note on which the syllable before starts, unless a rest lies between.
fn previous(notes: &[Note], note: usize) -> Option<usize> {
    let owner = || notes[..note].iter().rposition(|before| before.syllable.is_some());
    touches_previous(notes, note).then(owner).flatten()
}

/// What each of a word's aliases places.
fn slots(notes: &[Note], word: Range<usize>, layout: AliasLayout) -> Vec<Slot> {
    let cluster = |note: usize, is_onset: bool| {
        let length = |s: Syllable| if is_onset { s.onset().len() } else { s.coda().len() };
        let part = if is_onset { Part::Onset } else { Part::Coda };
        (0..notes[note].syllable.map_or(0, length))
            .map(move |index| Slot { note, part: part(index) })
    };
    let vowel = |note| Slot { note, part: Part::Vowel };
    let syllables: Vec<_> = word.clone().filter(|&note| notes[note].syllable.is_some()).collect();
    let (Some(&first), Some(&last)) = (syllables.first(), syllables.last()) else { return vec![] };
    let goes_on = touches_previous(notes, word.end);
    let end = (!goes_on).then_some(Slot { note: last, part: Part::End });
    let mut slots = Vec::new();
    match layout {
        AliasLayout::Mora => {
            slots.push(vowel(first));
            slots.extend(end.or_else(|| cluster(word.end, true).next()));
        }
        AliasLayout::Phoneme => {
            for note in syllables {
                slots.extend(cluster(note, true).chain([vowel(note)]).chain(cluster(note, false)));
            }
            slots.extend(end);
        }
        AliasLayout::Syllable => {
            for note in syllables {
                match previous(notes, note) {
                    Some(before) => slots.extend(cluster(before, false).chain(cluster(note, true))),
                    // Out of silence, the vowel's alias brings one consonant with it.
                    None if cluster(note, true).len() > 1 => {
                        slots.extend(cluster(note, true).next())
                    }
                    None => {}
                }
                slots.push(vowel(note));
            }
            slots.extend(end.map(|end| cluster(last, false).next().unwrap_or(end)));
        }
    }
    slots
}

//! A passage: the way from one vowel or silence, through consonants, to the next.

use ovpack_format::{PackView, Phoneme, Syllable, Take};

use super::{
    articulation::SHARED_CONSONANT,
    cues::{self, Cue},
    fixed_vec::FixedVec,
    inventory::Inventory,
    phone::{Phone, WordPosition},
    splice,
    timing::{self, Schedule},
    unit_selection::{Target, UnitSelector},
};
use crate::{Consonants, Control, Note, control::Controls};

/// A passage being planned. Its lists are reused, so planning does not allocate.
#[derive(Debug, Default)]
pub(super) struct Passage {
    pub phones: FixedVec<Phone>,
    pub cues: FixedVec<Cue>,
    /// The take that holds the last vowel.
    pub held: Option<Take>,
    /// The pairs that the voice lacks.
    pub missing: FixedVec<[Phoneme; 2]>,
    targets: FixedVec<Target>,
    /// For each target, the phone that it leaves and the phone that it reaches.
    parts: FixedVec<[Option<usize>; 2]>,
    selector: UnitSelector,
}

impl Passage {
    pub(super) fn clear(&mut self) {
        self.phones.clear();
        self.cues.clear();
        self.held = None;
        self.missing.clear();
    }

    /// Appends a phoneme that the voice has. A doubled consonant or silence is sung once.
    pub(super) fn push(&mut self, phoneme: Phoneme, note: Note) {
        let doubled = self.phones.len() > 1 && self.last() == phoneme && !phoneme.is_vowel();
        if !doubled {
            self.phones.push(Phone {
                phoneme,
                note,
                stressed: true,
                geminate: false,
                position: WordPosition::Medial,
                timing: Consonants::default(),
                incoming: None,
                outgoing: None,
                spans: [0.0; 2],
                start: 0.0,
            });
        }
    }

    /// Appends the vowel that is sounding and the consonants that close its syllable.
    pub(super) fn push_closing(
        &mut self,
        vowel: Phoneme,
        syllable: &Syllable,
        note: Note,
        inventory: &Inventory,
    ) {
        self.push(vowel, note);
        self.stress_last(syllable);
        let first = self.phones.len();
        for &consonant in syllable.coda() {
            self.push_substitute(consonant, Phoneme::SILENCE, note, inventory);
        }
        self.time_cluster(first, note.coda);
    }

    /// Appends a syllable as far as its vowel. `length` is that of its note, in seconds.
    pub(super) fn push_opening(
        &mut self,
        syllable: &Syllable,
        note: Note,
        length: Option<f64>,
        inventory: &Inventory,
        controls: &Controls,
    ) {
        let first = self.phones.len();
        for &consonant in syllable.onset() {
            self.push_substitute(consonant, syllable.vowel(), note, inventory);
        }
        self.time_cluster(first, note.onset);
        let long = length.is_some_and(|length| length as f32 >= controls[Control::SungSchwa]);
        let vowel = if long { syllable.long_vowel() } else { syllable.vowel() };
        let next = syllable.coda().first().copied().unwrap_or(Phoneme::SILENCE);
        self.push_substitute(vowel, next, note, inventory);
        self.stress_last(syllable);
        if syllable.starts_word() {
            self.mark_word_boundary(first, syllable);
        }
    }

    /// Notes that a word ends before the phone at `first`, unless a silence shows that already.
    fn mark_word_boundary(&mut self, first: usize, syllable: &Syllable) {
        let ([.., last], [opening, ..]) = self.phones.split_at_mut(first) else { return };
        match Some(last).filter(|last| !last.phoneme.is_vowel()) {
            Some(last) if last.phoneme == Phoneme::SILENCE => {}
            Some(last) if syllable.onset().first() == Some(&last.phoneme) => {
                last.position = WordPosition::Initial;
                last.timing.extension += SHARED_CONSONANT;
            }
            Some(last) => {
                (last.position, opening.position) = (WordPosition::Final, WordPosition::Initial)
            }
            None => opening.position = WordPosition::Initial,
        }
    }

    /// Times the phones from `first` on.
    fn time_cluster(&mut self, first: usize, timing: Consonants) {
        let each = timing.shared(self.phones.len() - first);
        self.phones[first..].iter_mut().for_each(|phone| phone.timing = each);
    }

    fn stress_last(&mut self, syllable: &Syllable) {
        if let Some(phone) = self.phones.last_mut() {
            phone.stressed = syllable.is_stressed();
        }
    }

    fn push_substitute(
        &mut self,
        wanted: Phoneme,
        next: Phoneme,
        note: Note,
        inventory: &Inventory,
    ) {
        if wanted.is_glottal_stop() {
            return self.push(wanted, note);
        }
        let (substitute, faithful) = inventory.substitute(wanted, next);
        if !faithful {
            let mut sounds = self.phones.iter().rev().map(|phone| phone.phoneme);
            let before = sounds.find(|phoneme| !phoneme.is_glottal_stop());
            self.missing.push([before.unwrap_or(Phoneme::SILENCE), wanted]);
        }
        if let Some(phoneme) = substitute {
            self.push(phoneme, note);
        }
    }

    /// When the first cue starts.
    pub(super) fn start(&self) -> Option<f64> {
        self.cues.first().map(|cue| cue.start)
    }

    pub(super) fn last(&self) -> Phoneme {
        self.phones.last().map_or(Phoneme::SILENCE, |phone| phone.phoneme)
    }

    /// Chooses takes for the phones and lays them out as cues. `before` is the take that is sounding.
    pub(super) fn arrange(
        &mut self,
        before: Option<&Take>,
        schedule: &Schedule,
        inventory: &Inventory,
        pack: &PackView,
    ) {
        self.realise_glottal_stops(inventory);
        self.list_targets(inventory);
        let takes = self.selector.select(&self.targets, before, pack);
        for (&take, &[leaves, reaches]) in takes.iter().zip(self.parts.iter()) {
            match (leaves, reaches) {
                (Some(first), Some(second)) => {
                    (self.phones[first].outgoing, self.phones[second].incoming) = (take, take);
                }
                (Some(first), None) => self.phones[first].outgoing = take.map(splice::first_half),
                (None, Some(second)) => {
                    let previous = self.phones[second - 1].phoneme;
                    self.phones[second].incoming =
                        take.map(|take| splice::second_half(take, previous));
                }
                (None, None) => self.held = take,
            }
        }
        let speed_up = timing::fit(&mut self.phones, schedule);
        cues::write(&self.phones, self.held, speed_up, schedule.earliest, &mut self.cues);
    }

    /// A glottal stop (っ) needs no takes of its own. Without them, it doubles the consonant after
    /// it, and is a moment's silence before a vowel.
    fn realise_glottal_stops(&mut self, inventory: &Inventory) {
        for index in (1..self.phones.len().saturating_sub(1)).rev() {
            let [previous, stop, next] =
                [index - 1, index, index + 1].map(|at| self.phones[at].phoneme);
            if !stop.is_glottal_stop()
                || inventory.has([previous, stop]) && inventory.has([stop, next])
            {
                continue;
            }
            if next.is_vowel() && previous != Phoneme::SILENCE {
                self.phones[index].phoneme = Phoneme::SILENCE;
                self.phones[index].geminate = true;
            } else {
                self.phones[index + 1].geminate = next.is_consonant();
                self.phones.remove(index);
            }
        }
    }

    /// A target for each pair; for a missing pair, one for each half; and one for holding the last vowel.
    fn list_targets(&mut self, inventory: &Inventory) {
        self.targets.clear();
        self.parts.clear();
        let mut reached = true;
        let mut add = |unit, note, part: [Option<usize>; 2]| {
            let joins = reached && (part[0].is_some() || part[1].is_none());
            self.targets.push(Target { unit, note, joins });
            self.parts.push(part);
            reached = part[1].is_some();
        };
        for (index, phones) in self.phones.windows(2).enumerate() {
            let (first, second) = (&phones[0], &phones[1]);
            let pair = [first.phoneme, second.phoneme];
            if inventory.has(pair) {
                add(pair, second.note, [Some(index), Some(index + 1)]);
                continue;
            }
            if pair[0] != pair[1] && inventory.has_any_like(pair) {
                self.missing.push(pair);
            }
            if let Some(unit) =
                inventory.nearest_outgoing(pair).filter(|&unit| splice::leads_to(unit, pair[1]))
            {
                add(unit, first.note, [Some(index), None]);
            }
            if let Some(unit) =
                inventory.nearest_incoming(pair).filter(|_| pair[1] != Phoneme::SILENCE)
            {
                add(unit, second.note, [None, Some(index + 1)]);
            }
        }
        if let Some(last) = self.phones.last() {
            add([last.phoneme, Phoneme::NONE], last.note, [None, None]);
        }
    }
}

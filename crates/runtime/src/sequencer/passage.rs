//! A passage: the way from one vowel or silence, through consonants, to the next.

use ovpack_format::{PackView, Phoneme, Syllable, Take};

use super::{
    casting::{Casting, Role},
    cues::{self, Cue},
    inventory::Inventory,
    list::List,
    timing::{self, Schedule},
};
use crate::{Control, Note, control::Controls};

/// One phoneme of a passage, with the two takes that share it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Phone {
    pub phoneme: Phoneme,
    pub note: Note,
    /// False for the vowel of a syllable that speech would not stress.
    pub stressed: bool,
    /// The take whose second half begins the phoneme, and the one whose first half ends it.
    pub reaching: Option<Take>,
    pub leaving: Option<Take>,
    /// The seconds sung from each.
    pub spans: [f32; 2],
    /// When it begins.
    pub start: f64,
}

/// A passage being planned. Its lists are reused, so planning does not allocate.
#[derive(Debug, Default)]
pub(super) struct Passage {
    pub phones: List<Phone>,
    pub cues: List<Cue>,
    /// The take that holds the last vowel.
    pub held: Option<Take>,
    /// The pairs that the voice lacks.
    pub missing: List<[Phoneme; 2]>,
    roles: List<Role>,
    /// For each role, the phone that it leaves and the phone that it reaches.
    parts: List<[Option<usize>; 2]>,
    casting: Casting,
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
                reaching: None,
                leaving: None,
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
        for &consonant in syllable.coda() {
            self.push_stand_in(consonant, Phoneme::SILENCE, note, inventory);
        }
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
        for &consonant in syllable.onset() {
            self.push_stand_in(consonant, syllable.vowel(), note, inventory);
        }
        let long = length.is_some_and(|length| length as f32 >= controls[Control::SungSchwa]);
        let vowel = if long { syllable.long_vowel() } else { syllable.vowel() };
        let next = syllable.coda().first().copied().unwrap_or(Phoneme::SILENCE);
        self.push_stand_in(vowel, next, note, inventory);
        self.stress_last(syllable);
    }

    fn stress_last(&mut self, syllable: &Syllable) {
        if let Some(phone) = self.phones.last_mut() {
            phone.stressed = syllable.is_stressed();
        }
    }

    fn push_stand_in(&mut self, wanted: Phoneme, next: Phoneme, note: Note, inventory: &Inventory) {
        let (stand_in, faithful) = inventory.stand_in(wanted, next);
        if !faithful {
            self.missing.push([self.last(), wanted]);
        }
        if let Some(phoneme) = stand_in {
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
        self.list_roles(inventory);
        let takes = self.casting.cast(&self.roles, before, pack);
        for (&take, &[leaves, reaches]) in takes.iter().zip(self.parts.iter()) {
            if let Some(index) = leaves {
                self.phones[index].leaving = take;
            }
            if let Some(index) = reaches {
                self.phones[index].reaching = take;
            }
            if leaves.is_none() && reaches.is_none() {
                self.held = take;
            }
        }
        let hurry = timing::fit(&mut self.phones, schedule);
        cues::write(&self.phones, self.held, hurry, schedule.earliest, &mut self.cues);
    }

    /// A role for each pair; for a missing pair, one for each half; and one for holding the last vowel.
    fn list_roles(&mut self, inventory: &Inventory) {
        self.roles.clear();
        self.parts.clear();
        let mut reached = true;
        let mut add = |unit, note, part: [Option<usize>; 2]| {
            let joins = reached && (part[0].is_some() || part[1].is_none());
            self.roles.push(Role { unit, note, joins });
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
                inventory.nearest_leaving(pair).filter(|_| pair[0] != Phoneme::SILENCE)
            {
                add(unit, first.note, [Some(index), None]);
            }
            if let Some(unit) =
                inventory.nearest_reaching(pair).filter(|_| pair[1] != Phoneme::SILENCE)
            {
                add(unit, second.note, [None, Some(index + 1)]);
            }
        }
        if let Some(last) = self.phones.last() {
            add([last.phoneme, Phoneme::NONE], last.note, [None, None]);
        }
    }
}

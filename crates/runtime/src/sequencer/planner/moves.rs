//! The moves that a singer makes: a breath, out of silence, to a new syllable, to a new pitch,
//! and into silence.

use ovpack_format::{Phoneme, Syllable};

use super::{
    Planner,
    room::{self, LIVE_ROOM, SHORTEST_REST, SHORTEST_VOWEL, approach, consonant_share, schedule},
    step::{Context, HeldNote, Step, Upcoming},
};
use crate::{
    Control, Note,
    contour::PitchTarget,
    control::Controls,
    sequencer::{articulation::gains, cues, timing::Anchor, unit_selection::best_subbank},
};

/// The crossfade when a melisma moves to takes of another pitch or colour.
const SUBBANK_FADE: f32 = 0.08;

impl Planner {
    /// A breath in place of an `opening`, which is then planned again.
    pub(super) fn breathe(
        &mut self,
        note: &Note,
        opening: &Step,
        context: &Context,
    ) -> Option<Step> {
        let (rest, gain) = (self.silent_from()..opening.start, context.controls[Control::Breath]);
        let (cues, breathing) =
            self.breathing.plan(rest, context.floor, note, gain, context.pack)?;
        self.passage.clear();
        cues.into_iter().for_each(|cue| self.passage.cues.push(cue));
        let start = cues[0].start;
        let target = opening.target.map(|target| PitchTarget { start, ..target });
        Some(Step { breathing, target, ..self.rest(start) })
    }

    /// When the last phrase ends.
    fn silent_from(&self) -> f64 {
        self.closing.last().map_or(0.0, |phone| phone.1)
    }

    /// From silence, or from what is left of the closing consonants, to a vowel.
    pub(super) fn open(&mut self, note: Note, next: &Upcoming, context: &Context) -> Step {
        let silent_from = self.silent_from();
        let free_from = if next.length.is_some() { silent_from.min(next.time) } else { next.time };
        let earliest = free_from.max(context.floor);
        let sounding = self.closing.iter().rposition(|phone| phone.1 <= earliest).unwrap_or(0);
        match &self.closing[sounding..] {
            [] | [_] => self.passage.push(Phoneme::SILENCE, note),
            [owed @ .., _] => owed.iter().for_each(|phone| self.passage.push(phone.0, note)),
        }
        let syllable = self.syllable_for(note, context);
        self.passage.push_opening(&syllable, note, next.length, &self.inventory, context.controls);
        let schedule = approach(next, earliest, next.time - earliest, context);
        self.passage.arrange(None, &schedule, &self.inventory, context.pack);

        let start = self.passage.start().unwrap_or(earliest);
        let target = PitchTarget { start, glides: false, ..target(note, next) };
        self.arrive(note, next, syllable, target)
    }

    /// From one vowel, through its closing consonants and the next opening ones, to the next.
    pub(super) fn link(
        &mut self,
        held_note: &HeldNote,
        note: Note,
        next: &Upcoming,
        context: &Context,
    ) -> Step {
        let syllable = self.syllable_for(note, context);
        let gap = (next.time - held_note.end).max(0.0);
        let available = (next.time - gap - held_note.start).max(0.0);
        self.passage.push_closing(
            held_note.vowel,
            &held_note.syllable,
            held_note.note,
            &self.inventory,
        );
        let parted = self.parts_words(&syllable, available, context.controls);
        if gap > SHORTEST_REST || parted {
            self.passage.push(Phoneme::SILENCE, held_note.note);
        }
        self.passage.push_opening(&syllable, note, next.length, &self.inventory, context.controls);

        let consonants = self.passage.phones.len().saturating_sub(2);
        let earliest = match next.length {
            Some(_) => held_note.start.min(next.time),
            None => next.time.max(held_note.start + SHORTEST_VOWEL),
        };
        let earliest = earliest.max(context.floor);
        let room = (consonant_share(consonants, &held_note.syllable) * available + gap)
            .min(next.time - earliest);
        let schedule = approach(next, earliest, room, context);
        let before = held_note.take_after(available);
        self.passage.arrange(before.as_ref(), &schedule, &self.inventory, context.pack);
        self.arrive(note, next, syllable, glide(held_note, note, next, context))
    }

    /// A melisma: the same vowel on a new pitch.
    pub(super) fn melisma(
        &mut self,
        held_note: &HeldNote,
        note: Note,
        next: &Upcoming,
        context: &Context,
    ) -> Step {
        let target = glide(held_note, note, next, context);
        let start = next.time.max(held_note.start).max(context.floor);
        let holds = context.pack.takes_of([held_note.vowel, Phoneme::NONE]);
        let mut takes = held_note.takes;
        if let Some((_, &take)) = best_subbank(holds, &note, context.pack).next()
            && takes[1].is_some_and(|held| held.subbank != take.subbank)
        {
            self.passage.cues.push(cues::hold(take, start, SUBBANK_FADE, [held_note.gain; 2]));
            takes[1] = Some(take);
        }
        let takes = [takes[1].or(takes[0]); 2];
        let held_note = Some(HeldNote { note, start, end: end(next), takes, ..*held_note });
        Step { takes_event: true, target: Some(target), held_note, ..self.rest(target.start) }
    }

    /// From a vowel to silence: by the end of its note, or else starting at a `release`.
    pub(super) fn close(
        &mut self,
        held_note: &HeldNote,
        release: Option<f64>,
        context: &Context,
    ) -> Step {
        self.passage.push_closing(
            held_note.vowel,
            &held_note.syllable,
            held_note.note,
            &self.inventory,
        );
        self.passage.push(Phoneme::SILENCE, held_note.note);
        let available = release.unwrap_or(held_note.end) - held_note.start;
        let share =
            consonant_share(self.passage.phones.len().saturating_sub(2), &held_note.syllable);
        let (anchor, earliest, room) = match release {
            Some(time) => (Anchor::Start, time.max(held_note.start + SHORTEST_VOWEL), LIVE_ROOM),
            None => (Anchor::Arrive(held_note.end), held_note.start, share * available),
        };
        let schedule = schedule(anchor, earliest.max(context.floor), room, context);
        let before = held_note.take_after(available);
        self.passage.arrange(before.as_ref(), &schedule, &self.inventory, context.pack);
        Step { held_note: None, ..self.rest(self.passage.start().unwrap_or(schedule.earliest)) }
    }

    /// The step whose passage has been arranged, and ends on the vowel of `note`.
    fn arrive(&self, note: Note, next: &Upcoming, syllable: Syllable, target: PitchTarget) -> Step {
        let last = self.passage.phones.last();
        let held_note = HeldNote {
            note,
            syllable,
            vowel: self.passage.last(),
            start: last.map_or(next.time, |phone| phone.start),
            end: end(next),
            takes: [last.and_then(|phone| phone.incoming), self.passage.held],
            gain: last.map_or(1.0, |phone| gains(phone)[0]),
        };
        Step {
            start: self.passage.start().map_or(target.start, |start| start.min(target.start)),
            takes_event: true,
            takes_syllable: !note.melisma,
            target: Some(target),
            held_note: Some(held_note),
            breathing: self.breathing,
        }
    }

    fn syllable_for(&self, note: Note, context: &Context) -> Syllable {
        let repeat = || Syllable::of_vowel(self.last_vowel).with_word_start(false);
        context.syllable.filter(|_| !note.melisma).unwrap_or_else(repeat)
    }

    /// Whether to end one word before starting the next, which is clearer but less smooth.
    fn parts_words(&self, next: &Syllable, available: f64, controls: &Controls) -> bool {
        let last = self.passage.last();
        let first = next.phonemes().first().and_then(|&first| self.inventory.sung(first));
        let Some(first) = first.filter(|_| next.starts_word()) else { return false };
        let has = |pair| self.inventory.has(pair);
        let legato = controls[Control::Legato];
        if legato >= 1.0 || !has([last, Phoneme::SILENCE]) || !has([Phoneme::SILENCE, first]) {
            return false;
        }
        // Two takes with a pause between are better than a pair that is spliced.
        !has([last, first]) && last != first || room::allows_pause([last, first], available, legato)
    }
}

fn end(next: &Upcoming) -> f64 {
    next.time + next.length.unwrap_or(f64::INFINITY)
}

/// A note's pitch, reached from its beat on.
fn target(note: Note, next: &Upcoming) -> PitchTarget {
    PitchTarget {
        pitch: note.pitch.clamp(0.0, 127.0),
        velocity: note.velocity.clamp(0.0, 1.0),
        start: next.time,
        beat: next.time,
        length: next.length.map_or(f32::INFINITY, |length| length as f32),
        glides: note.glide,
    }
}

/// A note's pitch, approached from the note before.
fn glide(from: &HeldNote, note: Note, next: &Upcoming, context: &Context) -> PitchTarget {
    let target = target(note, next);
    let length = (next.time - from.start).max(0.0) as f32;
    let anticipated = next.length.is_some() && note.glide;
    let lead =
        if anticipated { target.lead(from.note.pitch, length, context.controls) } else { 0.0 };
    PitchTarget { start: (next.time - f64::from(lead)).max(context.floor), ..target }
}

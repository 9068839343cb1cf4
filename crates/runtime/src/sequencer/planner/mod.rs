//! Plans the singer's next step: on to a new syllable, on with the same vowel, or into silence.

mod moves;
mod room;
mod step;

use ovpack_format::{PackView, Phoneme, Syllable};

pub(super) use self::step::{Step, Upcoming};
use self::{
    room::bridged_gap,
    step::{Context, HeldNote},
};
use super::{breath::Breathing, fixed_vec::FixedVec, inventory::Inventory, passage::Passage};
use crate::{Note, control::Controls};

#[derive(Debug)]
pub(super) struct Planner {
    inventory: Inventory,
    passage: Passage,
    held_note: Option<HeldNote>,
    breathing: Breathing,
    /// The phonemes of the last way into silence, and when each starts.
    closing: FixedVec<(Phoneme, f64)>,
    /// What a note sings when it has no syllable.
    last_vowel: Phoneme,
}

impl Planner {
    pub(super) fn new(pack: &PackView) -> Self {
        Self {
            inventory: Inventory::new(pack),
            passage: Passage::default(),
            held_note: None,
            breathing: Breathing::default(),
            closing: FixedVec::default(),
            last_vowel: first_vowel(),
        }
    }

    pub(super) fn stop(&mut self) {
        self.held_note = None;
        self.closing.clear();
    }

    pub(super) fn reset(&mut self) {
        self.stop();
        (self.breathing, self.last_vowel) = (Breathing::default(), first_vowel());
    }

    /// Ends the note that is held by `time`.
    pub(super) fn end_note(&mut self, time: f64) {
        if let Some(held_note) = &mut self.held_note {
            held_note.end = held_note.end.min(time.max(held_note.start));
        }
    }

    /// The step for the first of the `upcoming` events, or for the end of the present note.
    pub(super) fn plan(
        &mut self,
        now: f64,
        upcoming: [Option<Upcoming>; 2],
        syllable: Option<Syllable>,
        pack: &PackView,
        controls: &Controls,
    ) -> Step {
        if let Some(step) = self.skip(now, upcoming) {
            return step;
        }
        let mut context = Context { pack, controls, syllable, floor: 0.0 };
        let ideal = self.plan_from(upcoming[0], &context);
        if ideal.start >= now {
            return ideal;
        }
        context.floor = now;
        self.plan_from(upcoming[0], &context)
    }

    /// Makes the step that was planned last the present one, and gives its cues.
    pub(super) fn commit(&mut self, step: &Step) -> &Passage {
        (self.held_note, self.breathing) = (step.held_note, step.breathing);
        if let Some(held_note) = step.held_note {
            self.last_vowel = held_note.syllable.vowel();
            self.closing.clear();
        } else if !self.passage.phones.is_empty() {
            self.closing.clear();
            for phone in self.passage.phones.iter() {
                self.closing.push((phone.phoneme, phone.start));
            }
        }
        &self.passage
    }

    /// Passes over an event that the next one overtakes. A note still takes its syllable,
    /// so that the lyrics do not drift.
    fn skip(&mut self, now: f64, [first, second]: [Option<Upcoming>; 2]) -> Option<Step> {
        let first = first?;
        let overtaken = second.is_some_and(|second| {
            let takes_over = |next: Note| !next.melisma || first.note.is_none_or(|n| n.melisma);
            second.note.is_some_and(takes_over) && second.time <= now.max(first.time)
        });
        let idle_release = first.note.is_none() && self.held_note.is_none();
        (overtaken || idle_release).then(|| {
            self.passage.clear();
            // An idle release waits its turn, as a note may yet be sent for before it.
            let start = if overtaken || second.is_some() { now } else { first.time };
            let takes_syllable = first.note.is_some_and(|note| !note.melisma);
            Step { takes_event: true, takes_syllable, ..self.rest(start) }
        })
    }

    /// A step that changes nothing.
    fn rest(&self, start: f64) -> Step {
        let Self { held_note, breathing, .. } = *self;
        Step {
            start,
            takes_event: false,
            takes_syllable: false,
            target: None,
            held_note,
            breathing,
        }
    }

    fn plan_from(&mut self, next: Option<Upcoming>, context: &Context) -> Step {
        self.passage.clear();
        match (self.held_note, next) {
            (None, Some(next @ Upcoming { note: Some(note), .. })) => {
                let opening = self.open(note, &next, context);
                let is_foreseen = next.length.is_some();
                is_foreseen
                    .then(|| self.breathe(&note, &opening, context))
                    .flatten()
                    .unwrap_or(opening)
            }
            (Some(held_note), Some(next @ Upcoming { note: Some(note), .. }))
                if next.time - held_note.end < bridged_gap(&next, context) =>
            {
                if note.melisma {
                    self.melisma(&held_note, note, &next, context)
                } else {
                    self.link(&held_note, note, &next, context)
                }
            }
            (Some(held_note), Some(Upcoming { note: None, time, .. })) if time < held_note.end => {
                Step { takes_event: true, ..self.close(&held_note, Some(time), context) }
            }
            (Some(held_note), _) if held_note.end.is_finite() => {
                self.close(&held_note, None, context)
            }
            _ => self.rest(f64::INFINITY),
        }
    }
}

/// What is sung before any lyrics have come.
fn first_vowel() -> Phoneme {
    Phoneme::named("A").unwrap_or(Phoneme::SILENCE)
}

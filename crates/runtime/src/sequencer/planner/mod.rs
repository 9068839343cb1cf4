//! Plans the singer's next step: on to a new syllable, on with the same vowel, or into silence.

mod moves;
mod room;

use ovpack_format::{PackView, Phoneme, Syllable, Take};

use self::room::bridged_gap;
use super::{inventory::Inventory, list::List, passage::Passage};
use crate::{Note, contour::Target, control::Controls};

/// A note, or else a release. Times are in seconds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Upcoming {
    pub time: f64,
    pub note: Option<Note>,
    pub length: Option<f64>,
}

/// The note whose vowel is sounding, or is about to.
#[derive(Clone, Copy, Debug)]
struct Singing {
    note: Note,
    syllable: Syllable,
    /// The vowel as this voice sings it.
    vowel: Phoneme,
    /// When the vowel starts on this note, and when the note ends (infinite if unknown).
    start: f64,
    end: f64,
    /// The take that the vowel starts with, and the one that holds it.
    takes: [Option<Take>; 2],
    gain: f32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    /// When it first makes a difference; infinite if there is nothing to do.
    pub start: f64,
    pub takes_event: bool,
    pub takes_syllable: bool,
    pub target: Option<Target>,
    singing: Option<Singing>,
}

#[derive(Debug)]
pub(super) struct Planner {
    inventory: Inventory,
    passage: Passage,
    singing: Option<Singing>,
    /// The phonemes of the last way into silence, and when each starts.
    closing: List<(Phoneme, f64)>,
    /// What a note sings when it has no syllable.
    last_vowel: Phoneme,
}

/// What a plan is made from.
struct Context<'a> {
    pack: &'a PackView<'a>,
    controls: &'a Controls,
    syllable: Option<Syllable>,
    /// Nothing may start before this.
    floor: f64,
}

impl Planner {
    pub(super) fn new(pack: &PackView) -> Self {
        Self {
            inventory: Inventory::new(pack),
            passage: Passage::default(),
            singing: None,
            closing: List::default(),
            last_vowel: Phoneme::named("A").unwrap_or(Phoneme::SILENCE),
        }
    }

    pub(super) fn stop(&mut self) {
        self.singing = None;
        self.closing.clear();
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
        self.singing = step.singing;
        if let Some(singing) = step.singing {
            self.last_vowel = singing.syllable.vowel();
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
        let idle_release = first.note.is_none() && self.singing.is_none();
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
        let singing = self.singing;
        Step { start, takes_event: false, takes_syllable: false, target: None, singing }
    }

    fn plan_from(&mut self, next: Option<Upcoming>, context: &Context) -> Step {
        self.passage.clear();
        match (self.singing, next) {
            (None, Some(next @ Upcoming { note: Some(note), .. })) => {
                self.open(note, &next, context)
            }
            (Some(singing), Some(next @ Upcoming { note: Some(note), .. }))
                if next.time - singing.end < bridged_gap(&next, context) =>
            {
                if note.melisma {
                    self.carry_on(&singing, note, &next, context)
                } else {
                    self.link(&singing, note, &next, context)
                }
            }
            (Some(singing), Some(Upcoming { note: None, time, .. })) if time < singing.end => {
                Step { takes_event: true, ..self.close(&singing, Some(time), context) }
            }
            (Some(singing), _) if singing.end.is_finite() => self.close(&singing, None, context),
            _ => self.rest(f64::INFINITY),
        }
    }
}

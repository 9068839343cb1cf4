//! What a step is planned from, and what it comes to. Times are in seconds.

use ovpack_format::{PackView, Phoneme, Syllable, Take};

use crate::{Note, contour::PitchTarget, control::Controls, sequencer::breath::Breathing};

/// Seconds into a vowel from which its held take is sounding.
const HELD_FROM: f64 = 0.45;

/// A note, or else a release. Times are in seconds.
#[derive(Clone, Copy, Debug)]
pub(in crate::sequencer) struct Upcoming {
    pub time: f64,
    pub note: Option<Note>,
    pub length: Option<f64>,
}

/// The note whose vowel is sounding, or is about to.
#[derive(Clone, Copy, Debug)]
pub(super) struct HeldNote {
    pub note: Note,
    pub syllable: Syllable,
    /// The vowel as this voice sings it.
    pub vowel: Phoneme,
    /// When the vowel starts on this note, and when the note ends (infinite if unknown).
    pub start: f64,
    pub end: f64,
    /// The take that the vowel starts with, and the one that holds it.
    pub takes: [Option<Take>; 2],
    pub gain: f32,
}

impl HeldNote {
    /// The take that is sounding when a vowel of this length is left.
    pub(super) fn take_after(&self, seconds: f64) -> Option<Take> {
        let [first, held] = self.takes;
        if seconds < HELD_FROM { first.or(held) } else { held.or(first) }
    }
}

/// One move of the singer.
#[derive(Clone, Copy, Debug)]
pub(in crate::sequencer) struct Step {
    /// When it first makes a difference; infinite if there is nothing to do.
    pub start: f64,
    pub takes_event: bool,
    pub takes_syllable: bool,
    pub target: Option<PitchTarget>,
    pub(super) held_note: Option<HeldNote>,
    pub(super) breathing: Breathing,
}

/// What a plan is made from.
pub(super) struct Context<'a> {
    pub pack: &'a PackView<'a>,
    pub controls: &'a Controls,
    pub syllable: Option<Syllable>,
    /// Nothing may start before this.
    pub floor: f64,
}

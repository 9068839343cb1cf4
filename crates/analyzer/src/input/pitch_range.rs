//! The pitches to expect in a take.

use std::ops::RangeInclusive;

use ovpack_format::note_to_hertz;

/// Wide enough for scoops and for speech, and short of an octave.
const SEARCH_SEMITONES: f32 = 9.0;

/// The MIDI notes within which a subbank's pitch is sought.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PitchRange {
    pub lowest: f32,
    pub highest: f32,
}

impl PitchRange {
    /// From a bass to a soprano.
    pub(crate) const ANY: Self = Self { lowest: 33.0, highest: 88.0 };

    pub(crate) fn around(note: f32) -> Self {
        Self { lowest: note - SEARCH_SEMITONES, highest: note + SEARCH_SEMITONES }
    }

    pub(crate) fn middle(self) -> f32 {
        0.5 * (self.lowest + self.highest)
    }

    pub(crate) fn hertz(self) -> RangeInclusive<f32> {
        note_to_hertz(self.lowest)..=note_to_hertz(self.highest)
    }
}

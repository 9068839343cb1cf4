//! Breathes in, in the rest before a phrase. All times are in seconds.

use std::ops::Range;

use ovpack_format::{PackView, Take};

use super::{
    cues::{self, Cue},
    unit_selection::best_subbank,
};
use crate::Note;

/// Left for the last phrase to die away, and for the breath to turn before the next.
const MARGINS: [f64; 2] = [0.08, 0.03];
const SHORTEST: f64 = 0.12;
const LONGEST: f64 = 0.5;
/// A breath lasts a singer this long, so the short rests of a detached line get none.
const LASTS: f64 = 2.0;
/// A rest this long always ends in a breath.
const LONG_REST: f64 = 0.7;
/// The shares of a breath over which it fades in and out.
const FADES: [f32; 2] = [0.3, 0.2];

/// The breaths that have been taken.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Breathing {
    count: usize,
    last_end: Option<f64>,
}

impl Breathing {
    /// The cues of a breath in the `rest` before `note`, if one is due and fits, and the state
    /// after it. Nothing starts before `floor`.
    pub(super) fn plan(
        self,
        rest: Range<f64>,
        floor: f64,
        note: &Note,
        gain: f32,
        pack: &PackView,
    ) -> Option<([Cue; 2], Self)> {
        let end = rest.end - MARGINS[1];
        let is_due = self.last_end.is_none_or(|last| {
            last <= rest.start && (end - last >= LASTS || end - rest.start >= LONG_REST)
        });
        if !is_due || gain == 0.0 {
            return None;
        }
        let length_of = |take: &Take| f64::from(take.end - take.start);
        let takes = || {
            let takes = best_subbank(pack.takes_of(Take::BREATH), note, pack);
            takes.map(|(_, &take)| take).filter(|take| length_of(take) >= SHORTEST)
        };
        // In turn, since the ear knows a breath that it has just heard.
        let take = takes().nth(self.count.checked_rem(takes().count())?)?;
        let room = end - (rest.start + MARGINS[0]).max(floor);
        let length = room.min(length_of(&take)).min(LONGEST);
        (length >= SHORTEST).then(|| {
            // A short rest has the middle of the take, where it is strongest.
            let steady = take.start + 0.5 * (length_of(&take) - length) as f32;
            let [rise, fall] = FADES.map(|share| share * length as f32);
            let cues = [
                cues::hold(Take { steady, ..take }, end - length, rise, [gain; 2]),
                Cue::silence(end - f64::from(fall), fall),
            ];
            (cues, Self { count: self.count + 1, last_end: Some(end) })
        })
    }
}

//! How much time consonants and pauses may take from the notes. All times are in seconds.

use ovpack_format::{Phoneme, Syllable};

use super::step::{Context, Upcoming};
use crate::{
    Control,
    sequencer::timing::{Anchor, Schedule},
};

/// The least vowel that a live note keeps, however soon the next event comes.
pub(super) const SHORTEST_VOWEL: f64 = 0.03;
/// The most that consonants take when nothing says how long the note is.
pub(super) const LIVE_ROOM: f64 = 0.3;
/// A gap between notes that is heard as one.
pub(super) const SHORTEST_REST: f64 = 0.015;
/// With less warning than this, opening consonants cannot come before the beat.
const SHORTEST_WARNING: f64 = 0.04;
/// The most that they then delay the vowel, and that as a share of its note.
const LONGEST_DELAY: (f64, f64) = (0.12, 0.3);
/// Likewise for consonants that are crowded. A listener still hears such a vowel as on the beat.
const LONGEST_OVERRUN: (f64, f64) = (0.025, 0.12);
/// About how long one opening consonant lasts.
const CONSONANT: f64 = 0.08;
/// The pause between words with no `legato`.
const LONGEST_PAUSE: f32 = 0.07;

/// The longest gap before a note that is sung through, as its opening consonants would fill it.
pub(super) fn bridged_gap(next: &Upcoming, context: &Context) -> f64 {
    let anticipated = next.length.is_some() && next.note.is_some_and(|note| !note.melisma);
    let consonants = context.syllable.filter(|_| anticipated).map_or(0, |s| s.onset().len());
    SHORTEST_REST
        + CONSONANT * consonants as f64 / f64::from(context.controls[Control::PhonemeSpeed])
}

/// The share of a syllable's note that so many consonants may take from its vowel.
pub(super) fn consonant_share(consonants: usize, syllable: &Syllable) -> f64 {
    let share = (0.45 + 0.044 * consonants as f64).min(0.62);
    if syllable.is_stressed() { share } else { 1.12 * share }
}

/// Whether a note is long enough to end its word before the next begins, which is clearer but
/// less smooth. The words meet at the two phonemes.
pub(super) fn allows_pause([last, first]: [Phoneme; 2], length: f64, legato: f32) -> bool {
    // With `legato` half way. A consonant after a vowel marks the new word well enough itself.
    let shortest = match (last.is_vowel(), first.is_vowel()) {
        (false, _) => 0.16,
        (true, true) => 0.2,
        (true, false) if first.is_sonorant() => 0.27,
        (true, false) => 0.35,
    };
    length as f32 * (1.0 - legato) >= shortest * legato
}

/// The schedule of a passage that leads to `next`, with `room` before its beat.
pub(super) fn approach(next: &Upcoming, earliest: f64, room: f64, context: &Context) -> Schedule {
    let Some(length) = next.length else {
        // Consonants make up for any time by which they start late.
        let room = (LIVE_ROOM - 2.0 * (earliest - next.time)).max(SHORTEST_WARNING);
        return schedule(Anchor::Start, earliest, room, context);
    };
    let within = |(longest, share): (f64, f64)| longest.min(share * length);
    let (room, overrun) = match next.time - earliest < SHORTEST_WARNING {
        true => (room.max(within(LONGEST_DELAY)), 0.0),
        false => (room, within(LONGEST_OVERRUN) as f32),
    };
    Schedule { overrun, ..schedule(Anchor::Arrive(next.time), earliest, room, context) }
}

pub(super) fn schedule(anchor: Anchor, earliest: f64, room: f64, context: &Context) -> Schedule {
    let speed = context.controls[Control::PhonemeSpeed];
    let pause = LONGEST_PAUSE * (1.0 - context.controls[Control::Legato]);
    Schedule { anchor, room: room as f32, overrun: 0.0, earliest, speed, pause }
}

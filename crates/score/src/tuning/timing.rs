//! Moves the edges of notes. All times are in seconds.

use ovpack_format::Syllable;

use crate::curve::Curves;
use crate::limits::{self, TIME_EPSILON};
use crate::score::Note;

use super::unfollowed::Unfollowed;

/// What is left of a note, however far its edges are moved.
const SHORTEST_NOTE: f64 = 0.03;
/// The most that a fermata adds.
const LONGEST_HOLD: f64 = 3.0;

/// The note that ends at `end` is to end at `new_end`, as for a staccato or a breath.
pub(crate) struct Cut {
    pub end: f64,
    pub new_end: f64,
}

/// A note or rest, in any part, that is held for twice its length.
#[derive(Clone, Copy)]
pub(crate) struct Fermata {
    pub start: f64,
    pub end: f64,
}

/// Whether the note at `index` starts where the one before it ends.
pub(super) fn touches_previous(notes: &[Note], index: usize) -> bool {
    let pair = index.checked_sub(1).and_then(|before| notes.get(before..=index));
    pair.is_some_and(|pair| pair[1].start - pair[0].end() < TIME_EPSILON)
}

/// Moves a note's start, with the end of a note that touches it. Returns how far it could.
pub(super) fn move_start(notes: &mut [Note], index: usize, seconds: f64) -> f64 {
    let is_joined = touches_previous(notes, index);
    let Note { start, length, .. } = notes[index];
    let earliest = match notes[..index].last() {
        Some(before) if is_joined => before.start + SHORTEST_NOTE,
        Some(before) => before.end(),
        None => 0.0,
    };
    let moved = seconds.clamp((earliest - start).min(0.0), (length - SHORTEST_NOTE).max(0.0));
    (notes[index].start, notes[index].length) = (start + moved, length - moved);
    if is_joined {
        notes[index - 1].length += moved;
    }
    moved
}

/// Moves a note's end, at most to the start of the next. Returns how far it could.
pub(super) fn move_end(notes: &mut [Note], index: usize, seconds: f64) -> f64 {
    let latest = notes.get(index + 1).map_or(limits::SONG_SECONDS, |next| next.start);
    let note = &mut notes[index];
    let moved =
        seconds.clamp((SHORTEST_NOTE - note.length).min(0.0), (latest - note.end()).max(0.0));
    note.length += moved;
    moved
}

pub(super) fn cut(notes: &mut [Note], cuts: &[Cut]) {
    let ends: Vec<_> = notes.iter().map(Note::end).collect();
    for cut in cuts {
        let index = ends.partition_point(|&end| end < cut.end - TIME_EPSILON);
        if ends.get(index).is_some_and(|&end| end < cut.end + TIME_EPSILON) {
            move_end(notes, index, (cut.new_end - notes[index].end()).min(0.0));
        }
    }
    // A singer ends a syllable at each gap, but a melisma has its closing consonants only once.
    let mut owner = 0;
    for index in 1..notes.len() {
        if notes[index].syllable.is_none() && notes[index - 1].end() < ends[index - 1] {
            let Some(whole) = notes[owner].syllable else { continue };
            let vowel = whole.onset().len();
            let piece = |phonemes| {
                let piece = Syllable::new(phonemes).ok()?.with_stress(whole.is_stressed());
                Some(piece.with_long_vowel(whole.long_vowel()))
            };
            let (head, tail) =
                (piece(&whole.phonemes()[..=vowel]), piece(&whole.phonemes()[vowel..]));
            notes[owner].syllable = head.map(|head| head.with_word_start(whole.starts_word()));
            notes[index].coda = notes[owner].coda;
            notes[index].syllable = tail.map(|tail| tail.with_word_start(false));
        }
        if notes[index].syllable.is_some() {
            owner = index;
        }
    }
}

/// A stretch of time that is lengthened, and all that has been added before it.
struct Hold {
    start: f64,
    end: f64,
    added: f64,
    added_before: f64,
}

/// Lengthens what lies under the fermatas, and delays all that follows.
pub(super) fn hold(
    notes: &mut [Note],
    curves: &mut Curves,
    fermatas: Vec<Fermata>,
    unfollowed: &mut Unfollowed,
) {
    let holds = holds(fermatas);
    let warp = |time: f64| match holds[..holds.partition_point(|hold| hold.start < time)].last() {
        Some(hold) => {
            let share = ((time - hold.start) / (hold.end - hold.start)).min(1.0);
            time + hold.added_before + share * hold.added
        }
        None => time,
    };
    if notes.last().is_some_and(|last| warp(last.end()) > limits::SONG_SECONDS) {
        unfollowed.add("fermatas, which would take the song past its limit");
    } else if !holds.is_empty() {
        for note in notes {
            (note.start, note.length) = (warp(note.start), warp(note.end()) - warp(note.start));
        }
        curves.level.warp(warp);
    }
}

/// Parts mark one fermata on notes of different lengths. They wait where all of those sound,
/// for as long as the longest.
fn holds(mut fermatas: Vec<Fermata>) -> Vec<Hold> {
    fermatas.retain(|fermata| fermata.end - fermata.start > TIME_EPSILON);
    fermatas.sort_by(|a, b| a.start.total_cmp(&b.start));
    let mut holds = Vec::<Hold>::new();
    for Fermata { start, end } in fermatas {
        let added = (end - start).min(LONGEST_HOLD);
        match holds.last_mut() {
            Some(last) if start < last.end - TIME_EPSILON => {
                (last.start, last.end, last.added) =
                    (start, last.end.min(end), last.added.max(added));
            }
            last => {
                let added_before = last.map_or(0.0, |last| last.added_before + last.added);
                holds.push(Hold { start, end, added, added_before });
            }
        }
    }
    holds
}

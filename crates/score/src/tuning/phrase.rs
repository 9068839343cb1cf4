//! Runs of tuned notes that touch, each of which is drawn by itself.

use std::ops::Range;

use super::written::TunedNote;
use crate::limits::TIME_EPSILON;
use crate::score::Note;

/// How long before its first note a phrase may sound, with its opening consonants.
const LEAD_SECONDS: f64 = 0.6;
/// And after its last, as it dies away.
const TRAIL_SECONDS: f64 = 0.2;

pub(super) struct Phrase<'a> {
    pub notes: &'a [TunedNote],
    /// Where it may sound. No two overlap.
    pub span: Range<f64>,
}

impl Phrase<'_> {
    /// A note's time, with the phrase's lead or trail if it is the first or the last.
    pub(super) fn span_of(&self, index: usize) -> Range<f64> {
        let start = if index == 0 { self.span.start } else { self.notes[index].start };
        start..self.notes.get(index + 1).map_or(self.span.end, |next| next.start)
    }
}

/// Those of the written notes that are not rests, in order, and none overlapping.
pub(super) fn sung(mut written: Vec<TunedNote>, notes: &[Note]) -> Vec<TunedNote> {
    written.retain(|tuned| {
        let started = notes.partition_point(|note| note.start < tuned.start + TIME_EPSILON);
        let sounds =
            notes[..started].last().is_some_and(|note| note.end() > tuned.start + TIME_EPSILON);
        sounds && tuned.end > tuned.start + TIME_EPSILON && (0.0..=127.0).contains(&tuned.pitch)
    });
    written.sort_by(|a, b| a.start.total_cmp(&b.start).then(b.pitch.total_cmp(&a.pitch)));
    written.dedup_by(|next, kept| {
        let is_in_chord = next.start - kept.start < TIME_EPSILON;
        if !is_in_chord {
            kept.end = kept.end.min(next.start);
        }
        is_in_chord
    });
    written
}

pub(super) fn phrases(notes: &[TunedNote]) -> Vec<Phrase<'_>> {
    let mut phrases = Vec::<Phrase>::new();
    for notes in notes.chunk_by(|a, b| b.start - a.end < TIME_EPSILON) {
        let (start, end) = (notes[0].start, notes[notes.len() - 1].end);
        let mut earliest = 0.0;
        if let Some(before) = phrases.last_mut() {
            // Most of a short rest is filled by the consonants that follow it.
            let last_end = before.span.end - TRAIL_SECONDS;
            before.span.end = before.span.end.min(last_end + (start - last_end) / 4.0);
            earliest = before.span.end;
        }
        phrases.push(Phrase {
            notes,
            span: (start - LEAD_SECONDS).max(earliest)..end + TRAIL_SECONDS,
        });
    }
    phrases
}

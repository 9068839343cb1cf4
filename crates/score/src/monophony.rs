//! A singer has one pitch at a time.

use ovpack_text::message::counted;

use crate::draft::{Draft, DraftNote, Lyric, TIME_EPSILON};

/// Keeps the top of a chord, and the later of an overlap.
pub(crate) fn reduce(draft: &mut Draft) {
    draft.notes.sort_by(|a, b| a.start.total_cmp(&b.start));
    let mut line = Vec::<DraftNote>::new();
    let mut under_chords = 0;
    for note in std::mem::take(&mut draft.notes) {
        if note.end - note.start < TIME_EPSILON {
            draft.warnings.push(note.error("it has no length and is left out"));
            continue;
        }
        match line.last_mut() {
            Some(last) if note.start - last.start < TIME_EPSILON => {
                under_chords += 1;
                if note.pitch > last.pitch {
                    (last.pitch, last.end) = (note.pitch, note.end);
                }
                if !matches!(last.lyric, Lyric::Text(..)) {
                    last.lyric = note.lyric;
                }
            }
            Some(last) if last.end > note.start - TIME_EPSILON => {
                last.end = note.start;
                line.push(note);
            }
            _ => line.push(note),
        }
    }
    if under_chords > 0 {
        let lower = counted(under_chords, "lower note");
        draft.warn(format!("only the top of each chord is sung, leaving out {lower}"));
    }
    draft.notes = line;
}

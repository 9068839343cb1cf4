//! The pitch to sing at each moment.

use ovpack_format::{FRAME_RATE, hertz_to_note};
use ovpack_score::Score;

use crate::options::Pitch;

/// From one note of a score to the next.
const GLIDE_SECONDS: f64 = 0.04;
/// For a recording or a score that has no pitch at all.
const MIDDLE_C: f32 = 60.0;

/// Straight lines between points, each of seconds and a MIDI note. There is at least one.
pub(crate) struct Contour(Vec<(f64, f32)>);

impl Contour {
    pub(crate) fn new(pitch: &Pitch, recorded: &[f32], stretch: f64) -> Self {
        let points = match pitch {
            Pitch::Recorded => voiced_frames(recorded, stretch),
            Pitch::Note(note) => vec![(0.0, *note)],
            Pitch::Score(score) => notes(score),
        };
        Self(if points.is_empty() { vec![(0.0, MIDDLE_C)] } else { points })
    }

    pub(crate) fn note_at(&self, seconds: f64) -> f32 {
        let after = self.0.partition_point(|point| point.0 <= seconds);
        let [(start, from), (end, to)] =
            [after.saturating_sub(1), after.min(self.0.len() - 1)].map(|index| self.0[index]);
        if end > start {
            from + (to - from) * ((seconds - start) / (end - start)) as f32
        } else {
            from
        }
    }
}

fn voiced_frames(hertz: &[f32], stretch: f64) -> Vec<(f64, f32)> {
    let voiced = hertz.iter().enumerate().filter(|(_, hertz)| **hertz > 0.0);
    voiced
        .map(|(frame, &hertz)| {
            (stretch * frame as f64 / f64::from(FRAME_RATE), hertz_to_note(hertz))
        })
        .collect()
}

fn notes(score: &Score) -> Vec<(f64, f32)> {
    let mut points = Vec::new();
    for (index, note) in score.notes.iter().enumerate() {
        let end = score.notes.get(index + 1).map_or(f64::INFINITY, |next| next.start);
        points.extend([
            (note.start, note.pitch),
            ((end - GLIDE_SECONDS).max(note.start), note.pitch),
        ]);
    }
    points
}

//! Draws the level and the formants of notes and of single phonemes.

use std::ops::Range;

use super::phonemes::{CONSONANT_SECONDS, PhonemeEdit};
use super::phrase::Phrase;
use super::written::TunedNote;
use crate::curve::{Point, Sampled, interpolate_or_hold};
use crate::score::Note;

/// UTAU fades each note in and out to join it to the next, which a singer does by itself. A fade
/// this short is such a join, and so is a longer one that the neighbour's fade mirrors.
const JOIN_SECONDS: [f64; 2] = [0.1, 0.3];

pub(super) fn draw(phrase: &Phrase, level: &mut Sampled, formants: &mut Sampled) {
    for (index, note) in phrase.notes.iter().enumerate() {
        let envelope =
            without_joins(note, phrase.notes[..index].last(), phrase.notes.get(index + 1));
        for (time, level) in level.between(phrase.span_of(index)) {
            *level *= interpolate_or_hold(envelope, time).unwrap_or(1.0);
            *level *= note.vibrato.map_or(1.0, |vibrato| vibrato.gain(note, time));
        }
        let ratio = note.formant_shift.exp2();
        formants.between(phrase.span_of(index)).for_each(|(_, formants)| *formants *= ratio);
    }
}

fn without_joins<'a>(
    note: &'a TunedNote,
    before: Option<&TunedNote>,
    after: Option<&TunedNote>,
) -> &'a [Point] {
    let Some((body, [fade_in, fade_out])) = body_and_fades(note) else { return &note.envelope };
    let is_join = |fade: f64, neighbour: Option<&TunedNote>, side: usize| {
        let facing = neighbour.and_then(body_and_fades).map(|(_, fades)| fades[side]);
        let is_mirrored = facing.is_some_and(|facing| (facing - fade).abs() < 0.006);
        fade <= JOIN_SECONDS[usize::from(is_mirrored)] + 1e-4
    };
    let start = if is_join(fade_in, before, 1) { body.start } else { 0 };
    let end = if is_join(fade_out, after, 0) { body.end } else { note.envelope.len() };
    &note.envelope[start..end]
}

/// The points from the first that sounds to the last, and the seconds before and after them.
fn body_and_fades(note: &TunedNote) -> Option<(Range<usize>, [f64; 2])> {
    let (points, sounds) = (&note.envelope, |point: &Point| point.value > 0.0);
    let (first, last) = (points.iter().position(sounds)?, points.iter().rposition(sounds)?);
    let fades = [points[first].time - points[0].time, points.last()?.time - points[last].time];
    Some((first..last + 1, fades))
}

/// Takes the time for which the phoneme sounds.
pub(super) fn draw_phoneme(
    span: Range<f64>,
    edit: &PhonemeEdit,
    level: &mut Sampled,
    formants: &mut Sampled,
) {
    let share =
        |time: f64, span: &Range<f64>| ((time - span.start) / (span.end - span.start)) as f32;
    if let Some(attack) = edit.attack {
        let lead = span.start - CONSONANT_SECONDS..span.start;
        for (time, level) in level.between(lead.clone()) {
            *level *= attack + (1.0 - attack) * share(time, &lead);
        }
    }
    for (time, level) in level.between(span.clone()) {
        *level *= edit.level.unwrap_or(1.0) * (1.0 - edit.decay * share(time, &span));
    }
    formants.between(span).for_each(|(_, ratio)| *ratio *= edit.formant_shift.exp2());
}

/// A voice at full level has no room to be louder, so all else is made softer in its place.
pub(super) fn keep_headroom(level: &mut Sampled, notes: &[Note]) {
    let mut loudest = 1.0_f32;
    for note in notes {
        let levels = level.between(note.start..note.end());
        loudest = levels.fold(loudest, |loudest, (_, level)| loudest.max(*level * note.velocity));
    }
    level.between(0.0..f64::INFINITY).for_each(|(_, level)| *level /= loudest);
}

//! Puts the pitch together as OpenUtau does: the notes as steps, then their vibrato, their
//! points and the deviation curve, each added to the last.

use std::f64::consts::{FRAC_PI_2, PI};
use std::ops::Range;

use super::phrase::Phrase;
use super::written::{PitchPoint, Shape, TunedNote};
use crate::curve::{Curve, Point, Sampled, interpolate_or_hold};

/// Half of the glide that the editors give a new note, in their two standard presets.
const DEFAULT_GLIDES: [f64; 2] = [0.04, 0.025];
/// How far outside its note a point is followed, which bounds the work.
const FURTHEST_SECONDS: f64 = 3.0;
const TOLERANCE_SEMITONES: f32 = 0.01;

/// The pitch of the notes that are tuned. The others are left to the singer.
pub(super) fn draw(phrases: &[Phrase], deviation: &[Vec<Point>], end: f64) -> Curve {
    let mut offsets = Sampled::new(end, 0.0);
    offsets.combine(deviation, |_, semitones| semitones);
    let mut is_tuned = |note: &TunedNote| {
        let deviates = offsets.between(note.start..note.end).any(|(_, offset)| *offset != 0.0);
        deviates || note.vibrato.is_some() || !note.bend.is_empty()
    };
    // Every note of a project has points, so the default ones are a choice only beside others.
    let is_chosen = phrases.iter().any(|phrase| {
        let mut notes = phrase.notes.iter().enumerate();
        notes.any(|(index, note)| is_tuned(note) || !has_default_glide(note, index == 0))
    });
    if !is_chosen {
        return Curve::default();
    }

    let (mut pitch, mut drawn) = (Sampled::new(end, 0.0), Sampled::new(end, f32::NAN));
    let mut spans = Vec::new();
    for phrase in phrases {
        (0..phrase.notes.len()).for_each(|index| draw_steps(phrase, index, &mut pitch));
        let mut follows_tuned = false;
        for (index, note) in phrase.notes.iter().enumerate() {
            let glide = add_glide_and_vibrato(phrase, index, &mut pitch);
            let is_tuned = is_tuned(note) || !note.points.is_empty();
            if is_tuned {
                spans.extend([glide, phrase.span_of(index)]);
            } else if follows_tuned {
                spans.push(glide);
            }
            follows_tuned = is_tuned;
        }
    }
    pitch.combine(deviation, |pitch, semitones| pitch + semitones);
    for span in spans {
        for ((_, drawn), (_, pitch)) in drawn.between(span.clone()).zip(pitch.between(span)) {
            *drawn = pitch.clamp(0.0, 127.0);
        }
    }
    drawn.simplified(TOLERANCE_SEMITONES)
}

fn has_default_glide(note: &TunedNote, is_first: bool) -> bool {
    let [from, to] = note.points[..] else { return note.points.is_empty() };
    let starts_level = if is_first { from.semitones == 0.0 } else { note.snaps_first };
    let is_preset = DEFAULT_GLIDES
        .iter()
        .any(|half| (from.seconds + half).abs() + (to.seconds - half).abs() < 1e-4);
    starts_level && is_preset && to.semitones == 0.0 && from.shape == Shape::EaseInOut
}

/// A note's flat pitch, or its Mode1 list, which takes over from the note before where it starts.
fn draw_steps(phrase: &Phrase, index: usize, pitch: &mut Sampled) {
    let (note, span) = (&phrase.notes[index], phrase.span_of(index));
    let start = note.bend.first().map_or(span.start, |first| first.time.min(span.start));
    for (time, pitch) in pitch.between(within_reach(phrase, note, start..span.end)) {
        *pitch = note.centre() + interpolate_or_hold(&note.bend, time.min(note.end)).unwrap_or(0.0);
    }
}

/// Returns the time over which the note moves the pitch from the flat.
fn add_glide_and_vibrato(phrase: &Phrase, index: usize, pitch: &mut Sampled) -> Range<f64> {
    let (note, span) = (&phrase.notes[index], phrase.span_of(index));
    if let Some(vibrato) = &note.vibrato {
        for (time, pitch) in pitch.between(note.start..note.end) {
            *pitch += vibrato.semitones(note, time);
        }
    }
    if let Some(first) = note.bend.first() {
        return within_reach(phrase, note, first.time..note.start);
    }

    let before = phrase.notes[..index].last().map(|before| before.centre() - note.centre());
    let mut points = note.points.clone();
    if points.is_empty() {
        let point = |seconds| PitchPoint { seconds, semitones: 0.0, shape: Shape::EaseInOut };
        points = [-DEFAULT_GLIDES[0], DEFAULT_GLIDES[0]].map(point).into();
    }
    if let Some(before) = before.filter(|_| note.snaps_first || note.points.is_empty()) {
        points[0].semitones = before;
    }
    let [first, last] = [0, points.len() - 1].map(|index| note.start + points[index].seconds);
    for (time, pitch) in
        pitch.between(within_reach(phrase, note, first.min(span.start)..last.max(span.end)))
    {
        let flat = before.filter(|_| Sampled::is_before(time, note.start)).unwrap_or(0.0);
        *pitch += height(&points, time - note.start) - flat;
    }
    within_reach(phrase, note, first.min(note.start)..last)
}

fn within_reach(phrase: &Phrase, note: &TunedNote, span: Range<f64>) -> Range<f64> {
    let start = span.start.max(phrase.span.start).max(note.start - FURTHEST_SECONDS);
    start..span.end.min(phrase.span.end).min(note.end + FURTHEST_SECONDS)
}

/// The first and last heights hold outside the points.
fn height(points: &[PitchPoint], seconds: f64) -> f32 {
    let next = points.partition_point(|point| point.seconds <= seconds);
    let at = |index: usize| points[index.min(points.len() - 1)];
    let (from, to) = (at(next.saturating_sub(1)), at(next));
    let width = to.seconds - from.seconds;
    if width <= 0.0 {
        return from.semitones;
    }
    let t = (seconds - from.seconds) / width;
    let share = match from.shape {
        Shape::Linear => t,
        Shape::EaseIn => 1.0 - (FRAC_PI_2 * t).cos(),
        Shape::EaseOut => (FRAC_PI_2 * t).sin(),
        Shape::CatmullRom if points.len() > 2 => {
            let tangent = |a: PitchPoint, b: PitchPoint| {
                width * f64::from(b.semitones - a.semitones) / (b.seconds - a.seconds).max(width)
            };
            let (leaving, arriving) =
                (tangent(at(next.saturating_sub(2)), to), tangent(from, at(next + 1)));
            // The cubic Hermite basis.
            let rise = f64::from(to.semitones - from.semitones) * t * t * (3.0 - 2.0 * t);
            return from.semitones
                + (rise + t * (1.0 - t) * (leaving * (1.0 - t) - arriving * t)) as f32;
        }
        Shape::EaseInOut | Shape::CatmullRom => (1.0 - (PI * t).cos()) / 2.0,
    };
    from.semitones + (to.semitones - from.semitones) * share as f32
}

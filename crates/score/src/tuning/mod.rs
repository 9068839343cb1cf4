//! What a file asks for beyond its notes and words.
//!
//! A reader gathers it by time, beside the notes. It is applied once the syllables are under them.

mod envelope;
mod phonemes;
mod phrase;
mod pitch;
mod timing;
mod unfollowed;
mod written;

pub(crate) use self::phonemes::{AliasLayout, PhonemeEdit, WordEdit};
pub(crate) use self::timing::{Cut, Fermata};
pub(crate) use self::unfollowed::Unfollowed;
pub(crate) use self::written::{PitchPoint, Shape, TunedNote, Vibrato, bounded};
use crate::curve::{Curves, Point, Sampled};
use crate::limits::TIME_EPSILON;
use crate::score::Note;

/// The floor of OpenUtau's dynamics.
const SILENT_DECIBELS: f32 = -24.0;

/// Times are in seconds. Each curve is a list of spans, outside which it changes nothing.
#[derive(Default)]
pub(crate) struct Tuning {
    pub notes: Vec<TunedNote>,
    pub words: Vec<WordEdit>,
    /// Semitones on top of all other pitch.
    pub deviation: Vec<Vec<Point>>,
    /// Decibels; [`SILENT_DECIBELS`] and below is silence.
    pub dynamics: Vec<Vec<Point>>,
    /// Decibels on top of those.
    pub accents: Vec<Vec<Point>>,
    /// Octaves by which the formants move.
    pub formants: Vec<Vec<Point>>,
    pub cuts: Vec<Cut>,
    pub fermatas: Vec<Fermata>,
    pub unfollowed: Unfollowed,
}

impl Tuning {
    /// Edits the notes, and gives the curves and what is not followed.
    pub(crate) fn apply(mut self, notes: &mut [Note]) -> (Curves, Unfollowed) {
        let draws =
            [&self.dynamics, &self.accents, &self.formants].iter().any(|spans| !spans.is_empty());
        let end = notes.last().filter(|_| draws || !self.notes.is_empty()).map_or(0.0, Note::end);
        let (mut level, mut formants) = (Sampled::new(end, 1.0), Sampled::new(end, 1.0));
        level.combine(&self.dynamics, amplified);
        level.combine(&self.accents, amplified);
        formants.combine(&self.formants, |ratio, octaves| ratio * octaves.exp2());

        let tuned = phrase::sung(self.notes, notes);
        let phrases = phrase::phrases(&tuned);
        let pitch = pitch::draw(&phrases, &self.deviation, end);
        phrases.iter().for_each(|phrase| envelope::draw(phrase, &mut level, &mut formants));

        let starts: Vec<_> = notes.iter().map(|note| note.start).collect();
        let starting = |start: f64, end: f64| {
            let index = |time| starts.partition_point(|&start| start < time - TIME_EPSILON);
            index(start)..index(end).max(index(start))
        };
        for edit in &tuned {
            for note in &mut notes[starting(edit.start, edit.end)] {
                note.pitch = (note.pitch + edit.detune).clamp(0.0, 127.0);
                note.onset.speed = edit.onset_speed;
            }
        }
        for word in &self.words {
            for (span, edit) in
                word.apply(notes, starting(word.start, word.end), &mut self.unfollowed)
            {
                envelope::draw_phoneme(span, edit, &mut level, &mut formants);
            }
        }
        envelope::keep_headroom(&mut level, notes);

        let (level, formant_shift) = (level.into_ratio_curve(), formants.into_ratio_curve());
        let mut curves = Curves { pitch, level, formant_shift };
        timing::cut(notes, &self.cuts);
        timing::hold(notes, &mut curves, self.fermatas, &mut self.unfollowed);
        (curves, self.unfollowed)
    }
}

fn amplified(level: f32, decibels: f32) -> f32 {
    if decibels > SILENT_DECIBELS { level * 10_f32.powf(decibels / 20.0) } else { 0.0 }
}

//! A part as a file gives it, before its lyrics are pronounced.

use crate::error::{Error, Result};
use crate::lexicon::Link;
use crate::limits;
pub(crate) use crate::limits::TIME_EPSILON;
use crate::score::{Change, Setting};
use crate::tuning::Tuning;

#[derive(Default)]
pub(crate) struct Draft {
    pub notes: Vec<DraftNote>,
    /// Lyrics that are given apart from the notes.
    pub text: Option<String>,
    pub changes: Vec<Change>,
    pub tuning: Tuning,
    pub part: Part,
    pub warnings: Vec<Error>,
    /// Whether its text is not Unicode, and nothing said what it is.
    pub is_encoding_guessed: bool,
}

/// Which of a file's parts a draft is. A format that has only one leaves it as it is.
#[derive(Default)]
pub(crate) struct Part {
    pub name: String,
    /// How many the file has.
    pub of: usize,
    /// Muted, or drums: sung only if asked for by itself.
    pub is_silent: bool,
}

#[derive(Clone)]
pub(crate) struct DraftNote {
    pub start: f64,
    pub end: f64,
    pub pitch: f64,
    pub velocity: f32,
    pub lyric: Lyric,
    pub glide: Option<f32>,
    pub colour: Option<String>,
    pub line: Option<usize>,
}

/// What a file writes under a note.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Lyric {
    /// Nothing: the note takes a syllable that is waiting, or else holds the vowel.
    Next,
    /// The note holds the vowel.
    Hold,
    /// Text, and how it stands to the text before.
    Text(String, Link),
}

impl DraftNote {
    pub(crate) fn new(start: f64, end: f64, pitch: f64) -> Self {
        let lyric = Lyric::Next;
        Self { start, end, pitch, velocity: 1.0, lyric, glide: None, colour: None, line: None }
    }

    /// A message about this note, which is found by its time where it has no line.
    pub(crate) fn error(&self, message: impl std::fmt::Display) -> Error {
        Error::new(format!("the note at {}: {message}", seconds(self.start))).on_line(self.line)
    }

    fn check(&self) -> Result<()> {
        let fault = if !(0.0..=127.0).contains(&self.pitch) {
            format!("pitch {:?} is outside MIDI notes 0 to 127", self.pitch)
        } else if self.start < 0.0 {
            "it starts before the song".into()
        } else if self.end < self.start {
            "its length is negative".into()
        } else if self.start.is_nan() || self.end.is_nan() || self.end > limits::SONG_SECONDS {
            let hours = limits::SONG_SECONDS / 3600.0;
            format!("it ends at {}, past the limit of {hours} hours", seconds(self.end))
        } else {
            return Ok(());
        };
        Err(self.error(fault))
    }
}

pub(crate) fn seconds(time: f64) -> String {
    if time.abs() < 1e9 { format!("{time:.2} s") } else { format!("{time:.1e} s") }
}

impl Draft {
    pub(crate) fn add(&mut self, note: DraftNote) -> Result<()> {
        note.check()?;
        self.notes.push(note);
        limits::check_count(self.notes.len(), "notes")
    }

    pub(crate) fn change(&mut self, time: f64, setting: Setting) {
        if time <= limits::SONG_SECONDS {
            self.changes.push(Change { time: time.max(0.0), setting });
        }
    }

    /// Its lyrics, whole or note by note.
    pub(crate) fn texts(&self) -> impl Iterator<Item = &str> {
        let of_notes = self.notes.iter().filter_map(|note| match &note.lyric {
            Lyric::Text(text, _) => Some(text.as_str()),
            _ => None,
        });
        self.text.as_deref().into_iter().chain(of_notes)
    }

    /// Takes a value that the song can do without, and warns if it could not be read.
    pub(crate) fn or_warn<T>(&mut self, value: Result<Option<T>>) -> Option<T> {
        value.map_err(|error| self.warnings.push(error.with_advice("it is left out"))).ok()?
    }

    pub(crate) fn warn(&mut self, message: impl Into<String>) {
        self.warnings.push(Error::new(message));
    }
}

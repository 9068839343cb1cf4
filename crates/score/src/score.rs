//! What every kind of score file becomes.

use ovpack_format::Syllable;

use crate::curve::Curves;

/// One singer's part.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Score {
    /// In order of time and never overlapping. The first has a syllable.
    pub notes: Vec<Note>,
    /// In order of time.
    pub changes: Vec<Change>,
    /// The tuning and the dynamics.
    pub curves: Curves,
    /// The part's name; empty in a format that has only one.
    pub part: String,
    /// What was guessed or left out, each as a line that names the file.
    pub warnings: Vec<String>,
}

/// One pitch, with what is sung on it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Note {
    /// Seconds from beat 0.
    pub start: f64,
    /// Seconds, above 0.
    pub length: f64,
    /// A MIDI note number, which may be fractional.
    pub pitch: f32,
    /// From 0 to 1.
    pub velocity: f32,
    /// The word, or part of one, that starts here; else empty.
    pub lyric: String,
    /// `None` in a melisma, where the vowel before carries on.
    pub syllable: Option<Syllable>,
    /// Seconds that the pitch takes to arrive, if the score says; 0 is a jump.
    pub glide: Option<f32>,
    /// The voice colour that the score asks for.
    pub colour: Option<String>,
    /// The timing of the syllable's consonants before the vowel.
    pub onset: Consonants,
    /// And of those after it, on whichever note they fall.
    pub coda: Consonants,
}

impl Note {
    pub(crate) fn end(&self) -> f64 {
        self.start + self.length
    }
}

/// How a score times a cluster of consonants.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Consonants {
    /// A ratio.
    pub speed: f32,
    /// Seconds by which it is longer; or shorter, if negative.
    pub extension: f32,
}

impl Default for Consonants {
    fn default() -> Self {
        Self { speed: 1.0, extension: 0.0 }
    }
}

/// A setting that takes effect at a time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    /// Seconds from beat 0.
    pub time: f64,
    /// What changes, and to what.
    pub setting: Setting,
}

/// Something other than notes that a score sets.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Setting {
    /// The ratio by which the formants move.
    FormantShift(f32),
    /// The speed of the consonants, as a ratio.
    PhonemeSpeed(f32),
    /// Semitones added to the pitch.
    PitchBend(f32),
    /// Amplitude, as a ratio.
    Volume(f32),
}

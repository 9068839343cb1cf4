//! `automatic-labels.json`: which labels ovpack placed, on what sound, and how sure it was.
//!
//! The labels themselves are in `labels.txt` and `oto.ini`. One that differs from its copy here
//! has been edited, and is the user's from then on.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::take::Take;

/// What is known of a label that `ovpack label` placed, and that nobody has moved since.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Automatic {
    /// From 0 to 1: how likely it is to be wrong.
    pub doubt: f32,
    /// The number of its prompt, from 1. A file that spells its own sounds has none.
    pub prompt: Option<usize>,
}

impl Automatic {
    /// Whether it is more likely wrong than right.
    pub fn is_doubtful(&self) -> bool {
        self.doubt > 0.5
    }
}

/// The whole file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    version: u32,
    /// The recording that `labels.txt` describes.
    pub long_recording: Option<String>,
    /// By their paths within the voice.
    pub recordings: BTreeMap<String, Labelled>,
}

/// A recording as it was when it was labelled.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Labelled {
    /// A hash of the file and of the prompts that it may hold.
    pub hash: String,
    /// Why it got no labels.
    pub refusal: Option<String>,
    /// In order of time.
    pub readings: Vec<Reading>,
}

/// One prompt, sung once. Times are in milliseconds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    /// The number of the prompt.
    pub prompt: Option<usize>,
    /// Its words.
    pub text: String,
    /// Its usual sounds, in X-SAMPA.
    pub sounds: String,
    /// Where the sound starts.
    pub start: i64,
    /// Where it ends.
    pub end: i64,
    /// Its level over time, by which it is known again in a file that has been edited.
    pub contour: String,
    /// Each with its doubt.
    pub labels: Vec<(Label, f32)>,
}

/// A label as it was written. The fields are those of [`Take`], in milliseconds.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[expect(missing_docs)]
pub struct Label {
    pub name: String,
    pub start: i64,
    pub end: i64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub boundary: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub overlap: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fixed_end: Option<i64>,
}

/// To the nearest.
pub fn milliseconds(seconds: f64) -> i64 {
    (seconds * 1000.0).round() as i64
}

impl From<&Take> for Label {
    fn from(take: &Take) -> Self {
        Self {
            name: take.label.clone(),
            start: milliseconds(take.start),
            end: milliseconds(take.end),
            boundary: take.boundary.map(milliseconds),
            overlap: take.overlap.map(milliseconds),
            fixed_end: take.fixed_end.map(milliseconds),
        }
    }
}

impl Default for Record {
    fn default() -> Self {
        Self { version: 1, long_recording: None, recordings: BTreeMap::new() }
    }
}

impl Record {
    /// The name of the file, which lies at the top of the voice.
    pub const FILE: &str = "automatic-labels.json";

    /// Reads the file's text, or says what follows from not being able to.
    pub fn parse(text: &str) -> Result<Self, String> {
        serde_json::from_str(text)
            .map_err(|error| format!("damaged ({error}), so every label is taken for your own"))
    }

    /// The file's text.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("the keys are strings") + "\n"
    }
}

impl Reading {
    /// Each label, with what is known of it.
    pub fn automatic(&self) -> impl Iterator<Item = (&Label, Automatic)> {
        let prompt = self.prompt;
        self.labels.iter().map(move |(label, doubt)| (label, Automatic { doubt: *doubt, prompt }))
    }
}

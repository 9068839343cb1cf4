//! One thing that is wrong with a voice.

use std::fmt;

use ovpack_voicebank::{Take, Voicebank};
use serde::Serialize;

/// How much a finding matters. The worst sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// Left out of the pack.
    Error,
    /// Likely to be heard.
    Warning,
    /// Of a spare take or a rare unit, or a remark.
    Note,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        })
    }
}

/// What a finding is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// A line or take that a build cannot use.
    LeftOut,
    /// A build's remark.
    Notice,
    /// A unit that the language needs.
    Missing,
    /// Flat tops, even if the take was turned down afterwards.
    Clipped,
    /// More hum or hiss than the other takes.
    Noisy,
    /// Far under the other takes.
    Quiet,
    /// A label too brief to hold its phonemes.
    Short,
    /// A vowel away from its subbank's note.
    OffPitch,
    /// A vowel that wavers in pitch or level.
    Unsteady,
    /// A label whose phonemes lie elsewhere.
    Misplaced,
    /// A phoneme that is more like another.
    Unlike,
    /// An automatic label that is more likely wrong than right.
    Doubtful,
    /// Prompts of the list that are still to be sung.
    Unrecorded,
}

/// One thing that is wrong with a voice. It is serialised as `ovpack check --json` prints it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// How much it matters.
    pub severity: Severity,
    /// What it is about.
    pub kind: Kind,
    /// The file that holds the label, or else the voicebank.
    pub file: String,
    /// The line in that file, from 1.
    pub line: Option<usize>,
    /// The audio file, within the voicebank.
    pub recording: Option<String>,
    /// Where the label starts in it, in seconds.
    pub time: Option<f64>,
    /// The label as it is written, or for a missing unit as it is to be written.
    pub label: Option<String>,
    /// The unit, as [`unit_name`](crate::unit_name) gives it.
    pub unit: Option<String>,
    /// What is wrong, in words that may change.
    pub message: String,
    /// What to do, in words that may change.
    pub advice: String,
    /// The flawed take, as an index into the voicebank's.
    #[serde(skip)]
    pub take: Option<usize>,
    /// Orders the findings of one severity, the largest first.
    #[serde(skip)]
    pub(crate) weight: f64,
}

impl Finding {
    /// Of a whole file or voicebank.
    pub(crate) fn new(
        severity: Severity,
        kind: Kind,
        file: &str,
        message: String,
        advice: String,
        weight: f64,
    ) -> Self {
        Self {
            severity,
            kind,
            file: file.into(),
            line: None,
            recording: None,
            time: None,
            label: None,
            unit: None,
            message,
            advice,
            take: None,
            weight,
        }
    }

    /// The same, at a take's label.
    pub(crate) fn at(self, take: &Take, voicebank: &Voicebank) -> Self {
        Self {
            file: take.place.file.clone(),
            line: take.place.line,
            recording: Some(voicebank.recordings[take.recording].name.clone()),
            time: Some((take.start * 1e3).round() / 1e3),
            label: Some(take.label.clone()),
            ..self
        }
    }
}

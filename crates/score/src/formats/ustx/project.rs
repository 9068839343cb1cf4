//! What is read of an OpenUtau project's YAML. Positions are in ticks.

use std::collections::BTreeMap;

use ovpack_text::alias::Style;
use serde::Deserialize;
use serde_saphyr::Spanned;

use crate::error::{Error, Result};
use crate::limits;
use crate::tuning::AliasLayout;

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Project {
    /// The one tempo of a project older than version 0.6.
    pub bpm: Option<Spanned<String>>,
    pub tempos: Vec<Tempo>,
    pub expressions: BTreeMap<String, Descriptor>,
    pub tracks: Vec<Track>,
    pub voice_parts: Vec<VoicePart>,
}

#[derive(Deserialize)]
pub(super) struct Tempo {
    pub position: f64,
    pub bpm: Spanned<String>,
}

/// Declares an expression.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Descriptor {
    pub abbr: String,
    pub default_value: f64,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Track {
    pub track_name: Option<String>,
    pub phonemizer: Option<String>,
    pub mute: bool,
    pub voice_color_names: Vec<Option<String>>,
    pub track_expressions: Vec<Descriptor>,
}

/// A stretch of one track.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct VoicePart {
    pub track_no: u32,
    pub position: f64,
    pub notes: Vec<Note>,
    pub curves: Vec<Curve>,
}

#[derive(Deserialize)]
pub(super) struct Note {
    pub position: Spanned<f64>,
    pub duration: f64,
    pub tone: f64,
    pub lyric: String,
    /// In cents.
    #[serde(default)]
    pub tuning: f64,
    pub pitch: Option<Pitch>,
    pub vibrato: Option<Vibrato>,
    #[serde(default)]
    pub phoneme_expressions: Vec<Expression>,
    #[serde(default)]
    pub phoneme_overrides: Vec<Override>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Pitch {
    pub data: Vec<PitchPoint>,
    pub snap_first: Option<bool>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct PitchPoint {
    pub x: f64,
    pub y: f64,
    pub shape: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Vibrato {
    pub length: f64,
    pub period: Option<f64>,
    pub depth: Option<f64>,
    #[serde(rename = "in")]
    pub fade_in: Option<f64>,
    #[serde(rename = "out")]
    pub fade_out: Option<f64>,
    pub shift: f64,
    pub drift: f64,
    pub vol_link: f64,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Expression {
    /// Of the phoneme.
    pub index: Option<usize>,
    pub abbr: String,
    pub value: f64,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Override {
    pub index: usize,
    pub phoneme: Option<String>,
    pub offset: Option<f64>,
    /// In milliseconds.
    pub preutter_delta: Option<f64>,
    pub overlap_delta: Option<f64>,
    /// What older versions have in their place.
    pub preutter_scale: Option<f64>,
    pub overlap_scale: Option<f64>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Curve {
    pub abbr: String,
    pub xs: Vec<f64>,
    pub ys: Vec<f64>,
}

pub(super) fn parse(text: &str) -> Result<Project> {
    let options = serde_saphyr::options! {
        budget: serde_saphyr::budget! { max_nodes: limits::EVENTS, max_events: 2 * limits::EVENTS },
        null_as_string: true,
        with_snippet: false,
    };
    serde_saphyr::from_str_with_options(text, options).map_err(|error| {
        let line = error.location().map(|location| location.line() as usize);
        Error::new(format!("not a valid USTX project: {error}")).on_line(line)
    })
}

impl Track {
    /// The aliases that its phonemizer writes.
    pub(super) fn style(&self) -> Option<Style> {
        Style::of_phonemizer(self.phonemizer.as_deref()?)
    }
}

impl Note {
    /// Whether it carries on the word of the note before.
    pub(super) fn extends(&self, before: &Self) -> bool {
        let touches = before.position.value + before.duration == self.position.value;
        touches && (self.lyric.starts_with('+') || self.lyric.starts_with("..."))
    }

    pub(super) fn expression(&self, abbr: &str) -> Option<f64> {
        let found = self.phoneme_expressions.iter().find(|expression| expression.abbr == abbr);
        found.map(|expression| expression.value).filter(|value| value.is_finite())
    }

    pub(super) fn volume(&self, layout: AliasLayout) -> f64 {
        let found = self
            .phoneme_expressions
            .iter()
            .find(|it| it.is_velocity(layout) && it.value.is_finite());
        found.map_or(1.0, |percent| percent.value.max(0.0) / 100.0)
    }
}

impl Expression {
    /// Whether it is the volume of a whole word, and not that of one phoneme among several.
    pub(super) fn is_velocity(&self, layout: AliasLayout) -> bool {
        self.abbr == "vol" && layout == AliasLayout::Mora && self.index.unwrap_or(0) == 0
    }
}

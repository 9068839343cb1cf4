//! OpenUtau projects. A part is one track.

use std::collections::BTreeSet;

use serde::Deserialize;
use serde_saphyr::Spanned;

use super::ust::{CURVES_UNREAD, TICKS_PER_BEAT};
use super::{parts, utau_lyric};
use crate::draft::{Draft, DraftNote};
use crate::error::{Error, Result, unexpected_text};
use crate::limits;
use crate::options::Options;
use crate::tempo::TempoMap;

#[derive(Default, Deserialize)]
#[serde(default)]
struct Project {
    /// The one tempo of a project older than version 0.6.
    bpm: Option<Spanned<f64>>,
    tempos: Vec<Tempo>,
    tracks: Vec<Track>,
    voice_parts: Vec<VoicePart>,
}

#[derive(Deserialize)]
struct Tempo {
    position: f64,
    bpm: Spanned<f64>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Track {
    track_name: Option<String>,
    mute: bool,
    voice_color_names: Vec<Option<String>>,
}

/// A stretch of one track.
#[derive(Default, Deserialize)]
#[serde(default)]
struct VoicePart {
    track_no: u32,
    position: f64,
    notes: Vec<Note>,
    curves: Vec<Curve>,
}

#[derive(Deserialize)]
struct Note {
    position: Spanned<f64>,
    duration: f64,
    tone: f64,
    lyric: String,
    /// In cents.
    #[serde(default)]
    tuning: f64,
    vibrato: Option<Vibrato>,
    #[serde(default)]
    phoneme_expressions: Vec<Expression>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Vibrato {
    length: f64,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Expression {
    abbr: String,
    value: f64,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Curve {
    ys: Vec<f64>,
}

pub(super) fn read(text: &str, options: &Options) -> Result<Draft> {
    let project = parse(text)?;
    let tempo = project.tempo_map()?;
    let sung_voice_parts =
        || project.voice_parts.iter().filter(|voice_part| !voice_part.notes.is_empty());
    let numbers = Vec::from_iter(
        sung_voice_parts().map(|voice_part| voice_part.track_no).collect::<BTreeSet<_>>(),
    );
    let untitled = Track::default();
    let track = |number: u32| project.tracks.get(number as usize).unwrap_or(&untitled);
    let name = |&number: &u32| {
        track(number).track_name.clone().unwrap_or(format!("track {}", u64::from(number) + 1))
    };
    let names: Vec<_> = numbers.iter().map(name).collect();
    let unmuted = parts::first_best(numbers.iter().map(|&number| !track(number).mute));
    let mut draft = Draft::default();
    let number = numbers[parts::choose(&names, unmuted, options, &mut draft)?];

    let voice_parts = || sung_voice_parts().filter(|voice_part| voice_part.track_no == number);
    let notes = || voice_parts().flat_map(|voice_part| &voice_part.notes);
    let loudest = notes().map(Note::volume).fold(1.0, f64::max);
    for voice_part in voice_parts() {
        for note in &voice_part.notes {
            let seconds = |ticks| {
                tempo.seconds((voice_part.position + note.position.value + ticks) / TICKS_PER_BEAT)
            };
            let colours = &track(number).voice_color_names;
            let colour =
                note.expression("clr").and_then(|index| colours.get(index as usize)?.as_deref());
            let sung = DraftNote {
                velocity: (note.volume() / loudest) as f32,
                colour: colour
                    .filter(|name| (1..=limits::WORD_LETTERS).contains(&name.len()))
                    .map(String::from),
                line: Some(line_of(&note.position)),
                ..DraftNote::new(
                    seconds(0.0),
                    seconds(note.duration),
                    note.tone + note.tuning / 100.0,
                )
            };
            utau_lyric::add(&mut draft, sung, &note.lyric)?;
        }
    }
    let has_curves = voice_parts()
        .flat_map(|voice_part| &voice_part.curves)
        .any(|curve| curve.ys.iter().any(|&y| y != 0.0));
    if has_curves
        || notes().filter_map(|note| note.vibrato.as_ref()).any(|vibrato| vibrato.length > 0.0)
    {
        draft.warn(CURVES_UNREAD);
    }
    Ok(draft)
}

fn parse(text: &str) -> Result<Project> {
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

fn line_of(number: &Spanned<f64>) -> usize {
    number.referenced.line() as usize
}

impl Project {
    fn tempo_map(&self) -> Result<TempoMap> {
        let old = self.bpm.iter().filter(|_| self.tempos.is_empty()).map(|bpm| (0.0, bpm));
        let checked = |(position, bpm): (f64, &Spanned<f64>)| {
            if bpm.value > 0.0 && bpm.value.is_finite() {
                return Ok((position / TICKS_PER_BEAT, bpm.value));
            }
            Err(unexpected_text("bpm", &bpm.value.to_string(), "a number above 0")
                .on_line(line_of(bpm)))
        };
        let tempos = old.chain(self.tempos.iter().map(|tempo| (tempo.position, &tempo.bpm)));
        tempos.map(checked).collect::<Result<_>>().map(TempoMap::new)
    }
}

impl Note {
    fn expression(&self, name: &str) -> Option<f64> {
        let found = self.phoneme_expressions.iter().find(|expression| expression.abbr == name);
        found.map(|expression| expression.value).filter(|value| value.is_finite())
    }

    fn volume(&self) -> f64 {
        self.expression("vol").map_or(1.0, |percent| percent.max(0.0) / 100.0)
    }
}

//! The notes and marks of a measure, as written.

use std::collections::BTreeMap;

use ovpack_text::{note_name, number};
use roxmltree::Node;

use super::expression::{self, Mark};
use super::form::Signs;
use super::{child, children, text_of};
use crate::error::{Error, Result, unexpected_text};
use crate::input::Lines;
use crate::lexicon::Link;

/// Note values from the breve, of eight beats, downwards.
const NOTE_VALUES: [&str; 7] = ["breve", "whole", "half", "quarter", "eighth", "16th", "32nd"];

/// What all the parts of a measure share. Times are in quarter notes from its start.
#[derive(Default)]
pub(super) struct Bar {
    pub length: f64,
    /// Times, with beats a minute.
    pub tempos: Vec<(f64, f64)>,
    pub signs: Signs,
    pub marks: Vec<Mark>,
}

pub(super) struct Note {
    pub bar: usize,
    pub start: f64,
    /// 0 for a grace note.
    pub length: f64,
    pub pitch: f64,
    pub ends_tie: bool,
    pub is_under_slur: bool,
    pub verses: Vec<Words>,
    pub line: usize,
}

/// What one verse sings on a note.
#[derive(Clone)]
pub(super) struct Words {
    pub verse: u32,
    pub text: String,
    pub link: Link,
}

/// Carries what one part sets from measure to measure.
pub(super) struct PartReader<'a> {
    pub voices: BTreeMap<u32, Vec<Note>>,
    lines: &'a Lines,
    part: usize,
    divisions: f64,
    transposition: f64,
    open_slurs: BTreeMap<u32, bool>,
    time: f64,
    chord_start: f64,
}

impl<'a> PartReader<'a> {
    pub(super) fn new(lines: &'a Lines, part: usize) -> Self {
        let (voices, open_slurs) = Default::default();
        Self {
            voices,
            lines,
            part,
            divisions: 1.0,
            transposition: 0.0,
            open_slurs,
            time: 0.0,
            chord_start: 0.0,
        }
    }

    pub(super) fn read(&mut self, measure: Node, index: usize, bar: &mut Bar) -> Result<()> {
        (self.time, self.chord_start) = (0.0, 0.0);
        for element in measure.children() {
            match element.tag_name().name() {
                "attributes" => self.attributes(element)?,
                "note" => self.note(element, index)?,
                "backup" => self.time = (self.time - self.duration(element)?).max(0.0),
                "forward" => self.time += self.duration(element)?,
                "direction" | "sound" | "barline" => {
                    bar.tempos.extend(self.tempo(element)?.map(|bpm| (self.time, bpm)));
                    bar.signs.read(element);
                }
                _ => {}
            }
            let start = if element.has_tag_name("note") { self.chord_start } else { self.time };
            // A mark may be written ahead of the beat on which it stands.
            let offset =
                text_of(element, "offset").and_then(number::parse).unwrap_or(0.0) / self.divisions;
            expression::read(
                element,
                self.part,
                start + offset,
                self.time + offset,
                &mut bar.marks,
            );
            bar.length = bar.length.max(self.time);
        }
        Ok(())
    }

    fn attributes(&mut self, attributes: Node) -> Result<()> {
        if let Some(divisions) = self.number(attributes, "divisions", |n| n > 0.0)? {
            self.divisions = divisions;
        }
        if let Some(transpose) = child(attributes, "transpose") {
            let shift =
                |name| Ok::<_, Error>(self.number(transpose, name, |_| true)?.unwrap_or(0.0));
            self.transposition = shift("chromatic")? + 12.0 * shift("octave-change")?;
        }
        Ok(())
    }

    fn note(&mut self, note: Node, bar: usize) -> Result<()> {
        let length = if child(note, "grace").is_some() { 0.0 } else { self.duration(note)? };
        let is_in_chord = child(note, "chord").is_some();
        if !is_in_chord {
            self.chord_start = self.time;
            self.time += length;
        }
        // Rests, drums and cues take their time in silence.
        let Some(pitch) = child(note, "pitch").filter(|_| child(note, "cue").is_none()) else {
            return Ok(());
        };
        let voice = text_of(note, "voice").and_then(|voice| voice.parse().ok()).unwrap_or(1);
        let has = |name, kind| {
            note.descendants()
                .any(|mark| mark.has_tag_name(name) && mark.attribute("type") == Some(kind))
        };
        let is_under_slur = self.open_slurs.get(&voice) == Some(&true);
        self.open_slurs
            .insert(voice, has("slur", "start") || is_under_slur && !has("slur", "stop"));
        let written = Note {
            bar,
            start: self.chord_start,
            length,
            pitch: self.pitch(pitch)? + self.transposition,
            ends_tie: has("tie", "stop") || has("tied", "stop"),
            is_under_slur: is_under_slur && !is_in_chord,
            verses: (1..).zip(children(note, "lyric")).filter_map(words).collect(),
            line: self.line(note),
        };
        self.voices.entry(voice).or_default().push(written);
        Ok(())
    }

    fn pitch(&self, pitch: Node) -> Result<f64> {
        let name = ["step", "octave"].map(|name| text_of(pitch, name).unwrap_or_default()).concat();
        let fault = || {
            unexpected_text("a pitch", &name, "a step and an octave, as in C4")
                .on_line(self.line(pitch))
        };
        let natural = f64::from(note_name::parse(&name).ok_or_else(fault)?);
        Ok(natural + self.number(pitch, "alter", |_| true)?.unwrap_or(0.0))
    }

    fn duration(&self, element: Node) -> Result<f64> {
        let missing = || {
            Error::new(format!("the {} has no duration", element.tag_name().name()))
                .on_line(self.line(element))
        };
        Ok(self.number(element, "duration", |n| n >= 0.0)?.ok_or_else(missing)? / self.divisions)
    }

    /// The tempo for playback, or else that of a printed metronome mark.
    fn tempo(&self, element: Node) -> Result<Option<f64>> {
        let Some(written) = element.descendants().find_map(|node| node.attribute("tempo")) else {
            return Ok(element
                .descendants()
                .find(|node| node.has_tag_name("metronome"))
                .and_then(metronome));
        };
        let fault =
            || unexpected_text("tempo", written, "beats a minute").on_line(self.line(element));
        // The standard lets 0 mean that the player should choose.
        Ok(Some(number::parse(written).filter(|&bpm| bpm >= 0.0).ok_or_else(fault)?)
            .filter(|&bpm| bpm > 0.0))
    }

    fn number(
        &self,
        parent: Node,
        name: &'static str,
        is_valid: fn(f64) -> bool,
    ) -> Result<Option<f64>> {
        let parse = |text| {
            let line = child(parent, name).map(|node| self.line(node));
            let fault = || unexpected_text(name, text, "a number in its range").on_line(line);
            number::parse(text).filter(|&number| is_valid(number)).ok_or_else(fault)
        };
        text_of(parent, name).map(parse).transpose()
    }

    fn line(&self, node: Node) -> usize {
        self.lines.number_at(node.range().start)
    }
}

fn metronome(mark: Node) -> Option<f64> {
    let value = NOTE_VALUES.iter().position(|&value| Some(value) == text_of(mark, "beat-unit"))?;
    let dots = children(mark, "beat-unit-dot").count();
    let beats = 8.0 * 0.5_f64.powi(value as i32) * (2.0 - 0.5_f64.powi(dots as i32));
    // The mark may be "c. 72" or "72-80".
    let mut figures = text_of(mark, "per-minute")?.split([' ', '-', '–']).filter_map(number::parse);
    figures.next().map(|rate| rate * beats).filter(|&bpm| bpm > 0.0)
}

fn words((place, lyric): (u32, Node)) -> Option<Words> {
    // Finale and MuseScore write "1", Sibelius "part1verse1".
    let number = lyric
        .attribute("number")
        .and_then(|name| name.rsplit(|c: char| !c.is_ascii_digit()).next()?.parse().ok());
    let text: String = lyric
        .children()
        .filter_map(|piece| match piece.tag_name().name() {
            "text" => piece.text(),
            "elision" => Some(" "),
            _ => None,
        })
        .collect();
    let link = match text_of(lyric, "syllabic") {
        Some("middle" | "end") => Link::Joined,
        Some(_) => Link::Apart,
        None => Link::Unmarked,
    };
    let text = without_verse_number(text.trim()).trim();
    (!text.is_empty()).then(|| Words { verse: number.unwrap_or(place), text: text.into(), link })
}

/// "2. Through" sings only "Through".
fn without_verse_number(text: &str) -> &str {
    let after_digits = text.trim_start_matches(|symbol: char| symbol.is_ascii_digit());
    let rest = after_digits.strip_prefix(['.', ')']).filter(|_| after_digits.len() < text.len());
    rest.filter(|rest| !rest.starts_with(|symbol: char| symbol.is_ascii_digit())).unwrap_or(text)
}

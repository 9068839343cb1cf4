//! The notes and marks of a measure, as written.

use std::collections::BTreeMap;

use ovpack_text::{note_name, number};
use roxmltree::Node;

use super::expression::{self, Mark};
use super::form::Signs;
use super::{child, children, tempo, text_of};
use crate::draft::TIME_EPSILON;
use crate::error::{Error, Result, unexpected_text};
use crate::input::Lines;
use crate::lexicon::Link;

/// What all the parts of a measure share. Times are in quarter notes from its start.
#[derive(Default)]
pub(super) struct Bar {
    /// As it is written, as far as its notes sound, and as its time signature says.
    written: f64,
    sounding: f64,
    metre: Option<f64>,
    /// A word for the tempo, such as "andante", with what it usually means.
    pub term: Option<(&'static str, f64)>,
    /// Times, with beats a minute.
    pub tempos: Vec<(f64, f64)>,
    pub signs: Signs,
    pub marks: Vec<Mark>,
}

impl Bar {
    /// Rests that overfill it are a slip of the program that wrote it.
    pub(super) fn length(&self) -> f64 {
        let metre = self.metre.filter(|&metre| self.sounding <= metre + TIME_EPSILON);
        metre.map_or(self.written, |metre| metre.min(self.written))
    }
}

#[derive(Clone)]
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
    /// Whether a line carries it on over the next notes.
    pub is_extended: bool,
}

/// Carries what one part sets from measure to measure.
pub(super) struct PartReader<'a> {
    pub voices: BTreeMap<u32, Vec<Note>>,
    pub warnings: Vec<Error>,
    lines: &'a Lines,
    part: usize,
    metre: Option<f64>,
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
            warnings: Vec::new(),
            metre: None,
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
                "note" => {
                    let sounds = self.note(element, index)?;
                    bar.sounding = bar.sounding.max(if sounds { self.time } else { 0.0 });
                }
                "backup" => self.time = (self.time - self.duration(element)?).max(0.0),
                "forward" => self.time += self.duration(element)?,
                "direction" | "sound" | "barline" => {
                    bar.tempos.extend(self.tempo(element).map(|bpm| (self.time, bpm)));
                    bar.term = bar.term.or_else(|| tempo::term(element));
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
            bar.written = bar.written.max(self.time);
        }
        bar.metre = bar.metre.into_iter().chain(self.metre).reduce(f64::max);
        Ok(())
    }

    fn attributes(&mut self, attributes: Node) -> Result<()> {
        if let Some(divisions) = self.number(attributes, "divisions", |n| n > 0.0)? {
            self.divisions = divisions;
        }
        if let Some(time) = child(attributes, "time") {
            self.metre = metre(time);
        }
        if let Some(transpose) = child(attributes, "transpose") {
            let shift =
                |name| Ok::<_, Error>(self.number(transpose, name, |_| true)?.unwrap_or(0.0));
            self.transposition = shift("chromatic")? + 12.0 * shift("octave-change")?;
        }
        Ok(())
    }

    /// Returns whether it sounds.
    fn note(&mut self, note: Node, bar: usize) -> Result<bool> {
        let length = if child(note, "grace").is_some() { 0.0 } else { self.duration(note)? };
        let is_in_chord = child(note, "chord").is_some();
        if !is_in_chord {
            self.chord_start = self.time;
            self.time += length;
        }
        // Rests, drums and cues take their time in silence.
        let spoken = child(note, "unpitched").filter(|_| child(note, "lyric").is_some());
        let Some(pitch) = child(note, "pitch").or(spoken).filter(|_| child(note, "cue").is_none())
        else {
            return Ok(child(note, "rest").is_none());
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
        Ok(true)
    }

    fn pitch(&self, pitch: Node) -> Result<f64> {
        // A spoken note is sung where it is printed, which by default is on the middle line.
        let name = match pitch.has_tag_name("unpitched") {
            true => [("display-step", "B"), ("display-octave", "4")],
            false => [("step", ""), ("octave", "")],
        };
        let name = name.map(|(name, default)| text_of(pitch, name).unwrap_or(default)).concat();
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

    /// The tempo for playback, or else one that is printed.
    fn tempo(&mut self, element: Node) -> Option<f64> {
        let written = element.descendants().find_map(|node| node.attribute("tempo"));
        let bpm = written.and_then(number::parse).filter(|&bpm| bpm >= 0.0);
        if let Some(written) = written.filter(|_| bpm.is_none()) {
            let fault = unexpected_text("tempo", written, "beats a minute");
            self.warnings.push(fault.with_advice("it is left out").on_line(self.line(element)));
        }
        // The standard lets 0 mean that the player should choose.
        bpm.filter(|&bpm| bpm > 0.0).or_else(|| tempo::printed(element))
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

/// In quarter notes, as in 6/8 or 3+2/4. `None` for music without bars.
fn metre(time: Node) -> Option<f64> {
    let length = |(beats, unit): (Node, Node)| {
        let beats: Option<f64> = beats.text()?.split('+').map(number::parse).sum();
        Some(4.0 * beats? / number::parse(unit.text()?)?)
    };
    let sum: Option<f64> =
        children(time, "beats").zip(children(time, "beat-type")).map(length).sum();
    sum.filter(|&length| length > 0.0 && length.is_finite())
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
    (!text.is_empty()).then(|| Words {
        verse: number.unwrap_or(place),
        text: text.into(),
        link,
        is_extended: child(lyric, "extend").is_some(),
    })
}

/// "2. Through" sings only "Through".
fn without_verse_number(text: &str) -> &str {
    let after_digits = text.trim_start_matches(|symbol: char| symbol.is_ascii_digit());
    let rest = after_digits.strip_prefix(['.', ')']).filter(|_| after_digits.len() < text.len());
    rest.filter(|rest| !rest.starts_with(|symbol: char| symbol.is_ascii_digit())).unwrap_or(text)
}

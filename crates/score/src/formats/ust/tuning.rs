//! The fields of a UST that tune its notes.

use ovpack_text::message::quoted;
use ovpack_text::number;

use super::TICKS_PER_BEAT;
use super::block::Block;
use crate::curve::Point;
use crate::draft::Draft;
use crate::error::Error;
use crate::tempo::TempoMap;
use crate::tuning::{PitchPoint, Shape, TunedNote, Unfollowed, Vibrato, bounded};

/// Three spellings of Mode1's list.
const BEND_KEYS: [&str; 3] = ["PitchBend", "Pitches", "Piches"];
const BEND_STEP_BEATS: f64 = 5.0 / TICKS_PER_BEAT;
/// These belong to the recordings of the bank that the song was tuned for.
const UNFOLLOWED_KEYS: [&str; 5] =
    ["PreUtterance", "VoiceOverlap", "StartPoint", "Modulation", "Moduration"];
/// The resamplers whose `t` flag is in cents, and not in tens of them.
const RESAMPLERS_IN_CENTS: [&str; 4] = ["resampler", "doppeltler", "f2resamp", "moresampler"];

/// Takes the beats at which each note starts and ends.
pub(super) fn read(
    header: Option<&Block>,
    notes: &[Block],
    spans: &[(f64, f64)],
    tempo: &TempoMap,
    draft: &mut Draft,
) {
    let setting = |key| header.and_then(|header| header.text(key)).unwrap_or_default();
    let resampler = setting("Tool2").rsplit(['/', '\\']).next().unwrap_or_default().to_lowercase();
    let is_in_cents = RESAMPLERS_IN_CENTS.iter().any(|name| resampler.starts_with(name));
    let is_mode2 = setting("Mode2").eq_ignore_ascii_case("true");
    let track_flags = Flags::default().with(setting("Flags"), &mut draft.tuning.unfollowed);

    for (block, &(start, end)) in notes.iter().zip(spans) {
        let mut fields = Fields { block, warnings: &mut draft.warnings };
        let Some(pitch) = block.text("NoteNum").and_then(number::parse) else { continue };
        let mut note = TunedNote::new(tempo.seconds(start), tempo.seconds(end), pitch);
        let unfollowed = &mut draft.tuning.unfollowed;
        let flags = track_flags.with(block.text("Flags").unwrap_or_default(), unfollowed);
        note.detune =
            (bounded(flags.t, -1200.0, 1200.0) / if is_in_cents { 100.0 } else { 10.0 }) as f32;
        note.formant_shift = TunedNote::octaves(flags.g);
        note.onset_speed = fields.one("Velocity").map_or(1.0, TunedNote::speed);
        note.vibrato = fields.vibrato();
        note.envelope = fields.envelope(&note);
        (note.points, note.bend) = (fields.points(), fields.bend(start..end, tempo));
        note.snaps_first = true;
        // A file keeps what was drawn in the mode that it has left.
        if is_mode2 && !note.points.is_empty() {
            note.bend.clear();
        }
        for key in UNFOLLOWED_KEYS {
            if block.text(key).is_some_and(|value| number::parse(value) != Some(0.0)) {
                unfollowed.add(key.replace("Moduration", "Modulation"));
            }
        }
        draft.tuning.notes.push(note);
    }
}

#[derive(Clone, Copy, Default)]
struct Flags {
    g: f64,
    t: f64,
}

impl Flags {
    /// Each flag is a letter, or M and a letter, and may have a number.
    fn with(mut self, written: &str, unfollowed: &mut Unfollowed) -> Self {
        let is_figure = |symbol: char| symbol.is_ascii_digit() || "+-.".contains(symbol);
        let mut rest = written;
        while let Some(start) = rest.find(|symbol: char| symbol.is_alphabetic()) {
            rest = &rest[start..];
            let letters = rest.char_indices().take_while(|(_, symbol)| symbol.is_alphabetic());
            let last = letters.take(1 + usize::from(rest.starts_with('M'))).last();
            let (name, after) = rest.split_at(last.map_or(0, |(at, last)| at + last.len_utf8()));
            rest = after.trim_start_matches(is_figure);
            match (name, number::parse(&after[..after.len() - rest.len()])) {
                ("g", Some(value)) => self.g = value,
                ("t", Some(value)) => self.t = value,
                _ => unfollowed.add(format!("flag {name}")),
            }
        }
        self
    }
}

/// Reads the numbers of a note. One that is unreadable gets a warning, and counts as empty.
struct Fields<'a> {
    block: &'a Block<'a>,
    warnings: &'a mut Vec<Error>,
}

impl Fields<'_> {
    fn list(&mut self, key: &str, separators: &[char]) -> Vec<Option<f64>> {
        let Some(field) = self.block.field(key) else { return Vec::new() };
        let values = || field.value.split(separators).map(str::trim);
        let is_unreadable =
            |value: &&str| !matches!(*value, "" | "%") && number::parse(value).is_none();
        if let Some(value) = values().find(is_unreadable) {
            let message = format!("{} in {key} is not a number, and is left out", quoted(value));
            self.warnings.push(Error::new(message).on_line(field.line));
        }
        values().map(number::parse).collect()
    }

    fn one(&mut self, key: &str) -> Option<f64> {
        self.list(key, &[]).first().copied().flatten()
    }

    fn points(&mut self) -> Vec<PitchPoint> {
        let has_semicolon = self.block.text("PBS").is_some_and(|text| text.contains(';'));
        let first = self.list("PBS", if has_semicolon { &[';'] } else { &[','] });
        let (widths, heights) = (self.list("PBW", &[',']), self.list("PBY", &[',']));
        if widths.is_empty() {
            return Vec::new();
        }
        let mut shapes = self.block.text("PBM").unwrap_or_default().split(',');
        let mut shape = || match shapes.next().map(str::trim) {
            Some("s") => Shape::Linear,
            Some("j") => Shape::EaseIn,
            Some("r") => Shape::EaseOut,
            _ => Shape::EaseInOut,
        };
        let mut x = at(&first, 0);
        let mut points = vec![PitchPoint::new(x, at(&first, 1), shape())];
        for index in 0..widths.len() {
            x += at(&widths, index).max(0.0);
            points.push(PitchPoint::new(x, at(&heights, index), shape()));
        }
        points
    }

    fn bend(&mut self, beats: std::ops::Range<f64>, tempo: &TempoMap) -> Vec<Point> {
        let key = BEND_KEYS.into_iter().find(|key| self.block.field(key).is_some());
        let cents = key.map_or(Vec::new(), |key| self.list(key, &[',']));
        if cents.iter().flatten().all(|&cents| cents == 0.0) {
            return Vec::new();
        }
        // The steps are those of the note's own tempo, even before its start.
        let start = tempo.seconds(beats.start);
        let step = tempo.seconds(beats.start + BEND_STEP_BEATS) - start;
        let first = start + bounded(self.one("PBStart").unwrap_or(0.0), -1e7, 1e7) / 1000.0;
        // A list that stops short of its note returns to the note's pitch.
        let is_short = first + (cents.len() + 1) as f64 * step < tempo.seconds(beats.end);
        let semitones = |index| bounded(at(&cents, index) / 100.0, -127.0, 127.0) as f32;
        let point = |index| Point { time: first + index as f64 * step, value: semitones(index) };
        (0..cents.len() + usize::from(is_short)).map(point).collect()
    }

    fn vibrato(&mut self) -> Option<Vibrato> {
        let mut values = self.list("VBR", &[',']);
        // The eighth is not USTX's volume link.
        values.truncate(7);
        Vibrato::new(std::array::from_fn(|index| at(&values, index)))
    }

    fn envelope(&mut self, note: &TunedNote) -> Vec<Point> {
        let values = self.list("Envelope", &[',']);
        if values.len() < 7 {
            return Vec::new();
        }
        let [p1, p2, p3, p4, p5] =
            [0, 1, 2, 8, 9].map(|index| bounded(at(&values, index), 0.0, 1e7) / 1000.0);
        let [v1, v2, v3, v4, v5] =
            [3, 4, 5, 6, 10].map(|index| bounded(at(&values, index), 0.0, 200.0) / 100.0);
        let preutterance = self.block.text("PreUtterance").and_then(number::parse).unwrap_or(0.0);
        let start =
            note.start - bounded(preutterance / 1000.0, 0.0, 1.0) / f64::from(note.onset_speed);
        let fifth = values.get(10).copied().flatten().map(|_| (start + p1 + p2 + p5, v5));
        let opening = [(start, 0.0), (start + p1, v1), (start + p1 + p2, v2)];
        let closing = [(note.end - p4 - p3, v3), (note.end - p4, v4), (note.end, 0.0)];
        let mut latest = start;
        let in_order = |(time, level): (f64, f64)| {
            latest = time.max(latest).min(note.end);
            Point { time: latest, value: level as f32 }
        };
        opening.into_iter().chain(fifth).chain(closing).map(in_order).collect()
    }
}

fn at(values: &[Option<f64>], index: usize) -> f64 {
    values.get(index).copied().flatten().unwrap_or(0.0)
}

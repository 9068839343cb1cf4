//! `labels.txt`, as Audacity imports it. A unit is a region; its boundary is a point, `dZ|OI`; and
//! a point `automatic: …` stands at the start of each reading.

use std::collections::HashMap;

use ovpack_format::Phoneme;
use ovpack_text::message::printable;
use ovpack_text::number;
use ovpack_voicebank::record::{Label, Reading, milliseconds};

use super::mark::Mark;
use crate::cut::Unit;
use crate::text::unquoted;

const AUTOMATIC: &str = "automatic:";
/// A reading's point shows this many characters of its prompt.
const SHOWN: usize = 40;

pub(super) fn label(unit: &Unit) -> Label {
    let names: Vec<_> = unit.phonemes.iter().map(|phoneme| phoneme.name()).collect();
    let is_clear = Phoneme::parse_all(&names.concat()).is_ok_and(|read| read == unit.phonemes);
    Label {
        name: names.join(if is_clear { "" } else { " " }),
        start: milliseconds(unit.start),
        end: milliseconds(unit.end),
        boundary: (names.len() > 1).then_some(milliseconds(unit.boundary)),
        ..Label::default()
    }
}

pub(super) fn lines(reading: &Reading) -> Vec<String> {
    let line = |start: i64, end: i64, text: &str| {
        format!("{:.6}\t{:.6}\t{text}", start as f64 / 1e3, end as f64 / 1e3)
    };
    let number = reading.prompt.map(|number| format!(" {number}")).unwrap_or_default();
    let words = printable(&reading.text.chars().take(SHOWN).collect::<String>());
    let mut lines =
        vec![line(reading.start, reading.start, &format!("{AUTOMATIC}{number} {words}"))];
    for (label, _) in &reading.labels {
        lines.push(line(label.start, label.end, &label.name));
        if let Some((time, name)) = label.boundary.zip(boundary_name(&label.name)) {
            lines.push(line(time, time, &name));
        }
    }
    lines
}

fn boundary_name(label: &str) -> Option<String> {
    match Phoneme::parse_all(label).ok()?[..] {
        [first, second] => Some(format!("{}|{}", first.name(), second.name())),
        _ => None,
    }
}

/// The regions, each with its boundary, and the points that mark readings.
pub(super) fn marks(text: &str) -> Vec<Mark> {
    let mut all: Vec<Mark> = Vec::new();
    for (index, line) in text.lines().enumerate() {
        match (parse(line), all.last_mut()) {
            (Some(label), _) => {
                let is_remark = label.name.starts_with(AUTOMATIC);
                all.push(Mark { label, lines: vec![index], is_remark });
            }
            // The frequency range of the label above.
            (None, Some(above)) if line.starts_with('\\') => above.lines.push(index),
            (None, _) => {}
        }
    }
    let (mut marks, points): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|mark| mark.is_remark || mark.label.start != mark.label.end);
    let mut by_name = HashMap::<&str, Vec<&Mark>>::new();
    points.iter().for_each(|point| by_name.entry(&point.label.name).or_default().push(point));
    for Mark { label, lines, .. } in &mut marks {
        let points = boundary_name(&label.name).and_then(|name| by_name.get(name.as_str()));
        let is_within = |point: &&&Mark| (label.start..=label.end).contains(&point.label.start);
        let off_centre = |point: &&&Mark| (2 * point.label.start - label.start - label.end).abs();
        if let Some(point) = points.into_iter().flatten().filter(is_within).min_by_key(off_centre) {
            label.boundary = Some(point.label.start);
            lines.extend(&point.lines);
        }
    }
    marks
}

pub(super) fn parse(line: &str) -> Option<Label> {
    let (start, rest) = line.trim().split_once(char::is_whitespace)?;
    let rest = rest.trim_start();
    let (end, name) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
    let time = |text| number::parse(unquoted(text)).map(milliseconds);
    let name = unquoted(name).to_owned();
    Some(Label { name, start: time(start)?, end: time(end)?, ..Label::default() })
}

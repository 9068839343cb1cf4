//! Edits the lines of a label in `labels.txt`: its region, and the point at its boundary.

use std::ops::Range;

use ovpack_format::Phoneme;
use ovpack_voicebank::Take;
use ovpack_voicebank::record::milliseconds;

use super::patch::Hunk;
use super::times::Times;
use crate::files::audacity::parse;

pub(super) fn moved(lines: &[String], index: usize, take: &Take, to: Times) -> Option<Vec<Hunk>> {
    let line = &lines[index];
    let mut region = Hunk::new(index, line, retimed(line, [to.start, to.end])?);
    let Some(boundary) = to.boundary else { return Some(vec![region]) };
    let [first, second] = take.phonemes[..] else { return None };
    let Some(known) = take.boundary else {
        let ends = ["\r\n", "\n", "\r"];
        let end = ends.into_iter().find(|end| lines[0].ends_with(end)).unwrap_or("\n");
        let time = written(boundary, &line[time_fields(line)?[0].clone()]);
        // Above the region, since a line below it may hold its range of frequencies.
        region.new.insert(0, format!("{time}\t{time}\t{first}|{second}{end}"));
        return Some(vec![region]);
    };
    let is_point = |line: &String| {
        parse(line).is_some_and(|point| {
            let sides = point.name.split('|').map(|side| Phoneme::named(side.trim()));
            [point.start, point.end] == [milliseconds(known); 2]
                && sides.eq([first, second].map(Some))
        })
    };
    let point = lines.iter().position(is_point)?;
    Some(vec![region, Hunk::new(point, &lines[point], retimed(&lines[point], [to.boundary; 2])?)])
}

/// Where the text of a region's label starts, within any quotes.
pub(super) fn label_offset(line: &str) -> Option<usize> {
    parse(line).filter(|label| label.start != label.end)?;
    let rest = &line[time_fields(line)?[1].end..];
    Some(line.len() - rest.trim_start_matches([' ', '\t', '"']).len())
}

fn retimed(line: &str, times: [Option<f64>; 2]) -> Option<String> {
    let mut new = line.to_owned();
    for (field, time) in time_fields(line)?.into_iter().zip(times).rev() {
        if let Some(time) = time {
            new.replace_range(field.clone(), &written(time, &line[field]));
        }
    }
    Some(new)
}

/// With a decimal comma if the `model` has one.
fn written(seconds: f64, model: &str) -> String {
    format!("{seconds:.6}").replace('.', if model.contains(',') { "," } else { "." })
}

fn time_fields(line: &str) -> Option<[Range<usize>; 2]> {
    let is_gap = |symbol: char| symbol <= ' ' || symbol == '"';
    let field = |from: usize| {
        let start = from + line[from..].find(|symbol| !is_gap(symbol))?;
        Some(start..start + line[start..].find(is_gap)?)
    };
    let start = field(0)?;
    let end = field(start.end)?;
    Some([start, end])
}

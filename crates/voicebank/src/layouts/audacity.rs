//! Audacity's label files: `start TAB end TAB text`, in seconds.

use std::collections::HashMap;

use ovpack_format::Phoneme;
use ovpack_text::message::quoted;
use ovpack_text::number;

use super::text::{lines, unquoted};
use crate::types::{Place, Problem, Take};

/// How the point label starts with which `ovpack label` marks each prompt that it found.
const AUTOMATIC: &str = "automatic:";
/// Before a unit's label, this leaves its take out. Audacity can still import the line.
const LEFT_OUT: char = '#';

enum Line {
    Take(Take),
    /// A point such as `dZ|OI`: where the second phoneme starts, in the label around it.
    Boundary([Phoneme; 2], f64, Place),
    Remark,
}

/// The takes, as yet without their recording, and what is wrong with the other lines.
pub(super) fn parse(text: &str, file: &Place) -> (Vec<Take>, Vec<Problem>) {
    let (mut takes, mut boundaries, mut problems) = (Vec::new(), Vec::new(), Vec::new());
    let is_heading = |line: &str| line.starts_with('#') && !line.contains('\t');
    // A line that begins with a backslash holds the frequency range of the label above.
    for (number, line) in
        lines(text).filter(|(_, line)| !line.starts_with('\\') && !is_heading(line))
    {
        match parse_label(line, file.at(number)) {
            Ok(Line::Take(take)) => takes.push(take),
            Ok(Line::Boundary(unit, time, place)) => boundaries.push((unit, time, place)),
            Ok(Line::Remark) => {}
            Err(problem) => problems.push(problem),
        }
    }
    let mut by_unit = HashMap::<Vec<Phoneme>, Vec<&mut Take>>::new();
    for take in &mut takes {
        by_unit.entry(take.phonemes.clone()).or_default().push(take);
    }
    for (unit, time, place) in boundaries {
        let of_unit = by_unit.get_mut(&unit[..]).map(Vec::as_mut_slice).unwrap_or_default();
        if !set_boundary(of_unit, time) {
            let [first, second] = unit.map(Phoneme::name);
            let message = format!(
                "the boundary {first}|{second} at {time} s lies in no label of its two sounds; \
                 move it or delete it"
            );
            problems.push(Problem::notice(place, message));
        }
    }
    takes.retain(|take| !take.label.starts_with(LEFT_OUT));
    (takes, problems)
}

/// Gives a boundary to the takes around it, and says whether there are any. Of two boundaries, a
/// take keeps the nearer to its middle.
fn set_boundary(takes: &mut [&mut Take], time: f64) -> bool {
    let mut is_used = false;
    for take in takes.iter_mut().filter(|take| (take.start..=take.end).contains(&time)) {
        let off_centre = |time: f64| (time - take.start.midpoint(take.end)).abs();
        if take.boundary.is_none_or(|known| off_centre(time) < off_centre(known)) {
            take.boundary = Some(time);
        }
        is_used = true;
    }
    is_used
}

fn parse_label(line: &str, place: Place) -> Result<Line, Problem> {
    let fault = |message: String| Problem::fault(place.clone(), message);
    if line.starts_with('#') {
        return Err(Problem::notice(place, format!("{} is taken for a remark", quoted(line))));
    }
    let (start, rest) = first_word(line);
    let (end, label) = first_word(rest);
    let [start, end, label] = [start, end, label].map(unquoted);
    if end.is_empty() {
        let line = quoted(line);
        return Err(fault(format!("expected start, end and label between tabs, found {line}")));
    }
    let seconds = |what, text| {
        number::parse(text)
            .ok_or_else(|| fault(format!("the {what} {} is not a time in seconds", quoted(text))))
    };
    let times = (seconds("start", start)?, seconds("end", end)?);
    let is_point = times.0 == times.1;
    if is_point && label.starts_with(AUTOMATIC) {
        return Ok(Line::Remark);
    }
    if let Some(sides) = label.split_once('|').filter(|_| is_point)
        && let [Some(first), Some(second)] = [sides.0, sides.1].map(|it| Phoneme::named(it.trim()))
    {
        return Ok(Line::Boundary([first, second], times.0, place));
    }
    let name = label.strip_prefix(LEFT_OUT).filter(|_| !is_point).unwrap_or(label);
    let phonemes = match unit(name) {
        _ if label.is_empty() => {
            return Err(Problem::notice(place, format!("the label at {start} s has no text")));
        }
        Ok(_) if is_point => {
            let label = quoted(label);
            return Err(fault(format!("{label} is a point at {start} s; drag it over its unit")));
        }
        Ok(phonemes) => phonemes,
        Err(_) if is_point => {
            let message = format!("the point label {} is taken for a remark", quoted(label));
            return Err(Problem::notice(place, message));
        }
        Err(cause) => return Err(fault(format!("label {}: {cause}", quoted(label)))),
    };
    Ok(Line::Take(Take {
        phonemes,
        label: label.to_owned(),
        recording: 0,
        subbank: 0,
        start: times.0,
        end: times.1,
        boundary: None,
        overlap: None,
        fixed_end: None,
        place,
    }))
}

fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

fn unit(label: &str) -> Result<Vec<Phoneme>, String> {
    // Alone, an affricate is no unit, so its letters are the pair in "nutshell".
    let label = match label {
        "tS" => "t S",
        "dZ" => "d Z",
        "breath" => return Ok(vec![Phoneme::SILENCE]),
        other => other,
    };
    let phonemes = Phoneme::parse_all(label).map_err(|error| error.to_string())?;
    match phonemes[..] {
        [held] if held.is_vowel() => Ok(phonemes),
        [first, second] if [first, second] != [Phoneme::SILENCE; 2] => Ok(phonemes),
        _ => {
            let names: Vec<_> = phonemes.iter().map(|phoneme| phoneme.name()).collect();
            Err(format!("expected one vowel or two phonemes, found {}", quoted(&names.join(" "))))
        }
    }
}

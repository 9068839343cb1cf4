//! Edits a line of `oto.ini`: `file=alias,offset,consonant,cutoff,preutterance,overlap`.

use ovpack_text::number;
use ovpack_voicebank::Take;

use super::lines::split_end;
use super::times::Times;

const OFFSET: usize = 0;
const CONSONANT: usize = 1;
const CUTOFF: usize = 2;
const PREUTTERANCE: usize = 3;
const OVERLAP: usize = 4;
const FIELDS: usize = 5;
/// Half of the last digit that is written, in milliseconds.
const ROUNDING: f64 = 5e-4;

/// The line with only those fields written anew whose values change.
pub(super) fn moved(line: &str, take: &Take, seconds: f64, to: Times) -> Option<String> {
    let (text, line_end) = split_end(line);
    let after_file = text.find('=')?;
    let (name, numbers) = match text[after_file..].find(',') {
        Some(comma) => (&text[..after_file + comma], &text[after_file + comma + 1..]),
        None => (text, ""),
    };
    let (numbers, commas) = numbers.split_at(numbers.trim_end_matches([',', ' ']).len());
    let parts: Vec<_> = numbers.split(',').collect();
    let has_decimal_commas = parts.len() == 2 * FIELDS;
    let parts = parts.chunks(if has_decimal_commas { 2 } else { 1 });
    let mut fields: Vec<_> = parts.map(|parts| parts.join(",")).collect();
    fields.resize(FIELDS, String::new());

    let value =
        |field: &String| if field.trim().is_empty() { Some(0.0) } else { number::parse(field) };
    let old: Vec<_> = fields.iter().map(value).collect::<Option<_>>()?;
    let new = values(&old, take, seconds, to);
    for ((field, old), new) in fields.iter_mut().zip(old).zip(new) {
        if (new - old).abs() > ROUNDING {
            let new = (new * 1e3).round() / 1e3 + 0.0;
            *field = match has_decimal_commas {
                true => format!("{new:.3}").replace('.', ","),
                false => new.to_string(),
            };
        }
    }
    Some(format!("{name},{}{commas}{line_end}", fields.join(",")))
}

/// In milliseconds. Most count from the offset, so when only the start moves, they change to stay
/// on their sounds.
fn values(old: &[f64], take: &Take, seconds: f64, to: Times) -> Vec<f64> {
    let mut new = old.to_vec();
    let start = to.start.unwrap_or(take.start);
    let shift = 1e3 * (start - take.start);
    let moves_whole = to.end.is_some_and(|end| (1e3 * (end - take.end) - shift).abs() < ROUNDING);
    new[OFFSET] = to.start.map_or(old[OFFSET], |start| 1e3 * start);
    if !moves_whole {
        for field in [CONSONANT, PREUTTERANCE, OVERLAP] {
            // To UTAU, a negative overlap is a gap, which a move must not bring about.
            new[field] = (old[field] - shift).max(old[field].min(0.0));
        }
    }
    if let Some(boundary) = to.boundary {
        new[PREUTTERANCE] = 1e3 * (boundary - start);
    }
    // A negative cutoff counts from the offset, and any other from the end of the file.
    match to.end {
        Some(end) if old[CUTOFF] >= 0.0 => new[CUTOFF] = 1e3 * (seconds - end).max(0.0),
        None if old[CUTOFF] >= 0.0 || to.start.is_none() => {}
        end => new[CUTOFF] = 1e3 * (start - end.unwrap_or(take.end)),
    }
    new
}

/// The alias of a line, or else its file. `None` for a remark.
pub(super) fn alias(line: &str) -> Option<&str> {
    let (file, values) = line.split_once('=')?;
    ovpack_voicebank::audio_name(file.trim().as_ref())?;
    values.split(',').next().map(str::trim).filter(|alias| !alias.is_empty()).or(Some(file))
}

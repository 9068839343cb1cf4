//! The lines of `oto.ini`: `file=alias,offset,consonant,cutoff,preutterance,overlap`.

use ovpack_text::message::quoted;
use ovpack_text::number;
use unicode_normalization::UnicodeNormalization;

use crate::files::names;
use crate::layouts::builder::Builder;
use crate::layouts::text::lines;
use crate::types::{Error, Place, Take, limits};

const FIELDS: [&str; 5] = ["offset", "consonant", "cutoff", "preutterance", "overlap"];

const EMPTY: &str = "the file has no lines; `ovpack label` writes them from the recordings' names";

pub(super) struct Line {
    pub(super) file: String,
    /// As written, or the file's stem.
    pub(super) label: String,
    /// The label in one Unicode form.
    pub(super) alias: String,
    /// In the order of [`FIELDS`].
    seconds: [f64; 5],
}

/// A line, and the `oto.ini` that it stands in.
pub(super) struct OtoEntry<'a> {
    pub(super) line: Line,
    pub(super) folder: &'a str,
    pub(super) place: Place,
}

/// The lines of every folder's `oto.ini`.
pub(super) fn read_entries<'a>(builder: &mut Builder<'a>) -> Result<Vec<OtoEntry<'a>>, Error> {
    let files = builder.files;
    let mut entries = Vec::new();
    for oto in files.otos() {
        let (folder, file) = (oto.folder(), files.place(oto));
        let Some(text) = builder.label_text(oto) else { continue };
        if lines(&text).next().is_none() {
            builder.notice(file.clone(), EMPTY);
        }
        for (number, line) in lines(&text) {
            let place = file.at(number);
            let is_remark = line.starts_with(['#', ';']) || line.starts_with("//");
            match line.split_once('=') {
                None if is_remark => {}
                None => {
                    builder.notice(place, format!("{} has no \"=\" and is skipped", quoted(line)))
                }
                Some((name, _)) if is_remark && files.resolve(folder, name).is_err() => {}
                Some(_) if entries.len() == limits::TAKES => {
                    return Err(Error::new(place, format!("more than {} takes", limits::TAKES)));
                }
                Some((name, values)) => match Line::parse(name, values) {
                    Ok(line) => entries.push(OtoEntry { line, folder, place }),
                    Err(cause) => builder.fault(place, cause),
                },
            }
        }
    }
    Ok(entries)
}

impl Line {
    /// Parses the two sides of the `=`.
    pub(super) fn parse(file: &str, values: &str) -> Result<Self, String> {
        let file = file.trim();
        let (alias, numbers) = values.split_once(',').unwrap_or((values, ""));
        let (label, alias) = match alias.trim() {
            // A leading underscore hides a file name from UTAU's lyric list.
            "" => (stem(file), stem(file).trim_start_matches('_')),
            alias => (alias, alias),
        };
        let milliseconds =
            parse_numbers(numbers).map_err(|cause| format!("{}: {cause}", quoted(label)))?;
        Ok(Self {
            file: file.to_owned(),
            label: label.to_owned(),
            alias: normalised(alias),
            seconds: milliseconds.map(|time| time / 1000.0),
        })
    }

    /// The take that the line marks in a recording of this length, as yet without phonemes.
    pub(super) fn take(&self, recording: usize, length: f64, place: Place) -> Take {
        let [offset, consonant, cutoff, preutterance, overlap] = self.seconds;
        let start = offset.max(0.0);
        Take {
            phonemes: Vec::new(),
            label: self.label.clone(),
            recording,
            subbank: 0,
            start,
            end: if cutoff < 0.0 { start - cutoff } else { length - cutoff },
            boundary: Some(start + preutterance),
            overlap: Some(start + overlap),
            fixed_end: Some(start + consonant),
            place,
        }
    }
}

/// Joins voicing marks to their kana and narrows full-width letters and spaces.
pub(super) fn normalised(text: &str) -> String {
    if text.is_ascii() { text.to_owned() } else { text.nfkc().collect() }
}

pub(super) fn stem(file: &str) -> &str {
    names::without_extension(file.rsplit(['/', '\\']).next().unwrap_or(file))
}

fn parse_numbers(text: &str) -> Result<[f64; 5], String> {
    let text = text.trim_end_matches(|symbol: char| symbol == ',' || symbol.is_whitespace());
    let parts: Vec<_> = text.splitn(2 * FIELDS.len() + 1, ',').map(str::trim).collect();
    let fields: Vec<String> = match parts.len() {
        ..=5 => parts.iter().map(|&part| part.to_owned()).collect(),
        // Decimal commas can be told from separators only if every number has one.
        10 => parts.chunks(2).map(|halves| halves.join(",")).collect(),
        _ => {
            let text = quoted(text);
            return Err(format!("{text} is more than five numbers; write decimals with a point"));
        }
    };
    let mut numbers = [0.0; 5];
    for ((number, field), name) in numbers.iter_mut().zip(&fields).zip(FIELDS) {
        if !field.is_empty() {
            *number = number::parse(field)
                .ok_or_else(|| format!("the {name} {} is not a number", quoted(field)))?;
        }
    }
    Ok(numbers)
}

//! `voice.toml`: what the designer says about the voice. It overrides every other file.

use ovpack_text::message::quoted;
use ovpack_text::{note_name, number};
use toml::de::{DeTable, DeValue};

use super::builder::Builder;
use crate::files::names;
use crate::types::{Place, limits};
use crate::voicebank::Voicebank;

/// Each key, and what its value must be.
const KEYS: [(&str, &str); 10] = [
    ("name", "text in quotes"),
    ("credit", "text in quotes"),
    ("terms", "text in quotes"),
    ("pitch", "a note from C1 to C8, such as \"G#2\" or 44"),
    ("range", "a low and a high note from C1 to C8, such as [\"E2\", \"C3\"]"),
    ("analysis", "a table, [analysis]"),
    ("analysis.phase", "a name in quotes, such as \"dps\""),
    ("analysis.engines", "a list of names, such as [\"psola\", \"lpc\"]"),
    ("analysis.compact", "true or false"),
    ("analysis.sample_rate", "a whole number of hertz from 8000 to 192000"),
];

struct Document {
    text: String,
    file: Place,
    line_ends: Vec<usize>,
}

pub(crate) fn read(builder: &mut Builder) {
    let Some((text, file)) = builder.optional_text(names::SETTINGS) else { return };
    let line_ends = text.match_indices('\n').map(|(at, _)| at).collect();
    let document = Document { text, file, line_ends };
    let (table, errors) = DeTable::parse_recoverable(&document.text);
    let mut broken_lines = Vec::new();
    for error in errors.iter().take(limits::PROBLEMS) {
        let (line, text) = document.line_at(error.span().map_or(0, |span| span.start));
        if !broken_lines.contains(&line) {
            broken_lines.push(line);
            builder.fault(document.file.at(line), format!("{}: {}", quoted(text), error.message()));
        }
    }
    read_table(builder, &document, table.get_ref(), "", &broken_lines);
}

impl Document {
    /// The number and text of the line that holds a byte.
    fn line_at(&self, offset: usize) -> (usize, &str) {
        let index = self.line_ends.partition_point(|&end| end < offset);
        let start = index.checked_sub(1).map_or(0, |before| self.line_ends[before] + 1);
        let end = self.line_ends.get(index).copied().unwrap_or(self.text.len());
        (index + 1, self.text[start..end].trim())
    }
}

fn read_table(
    builder: &mut Builder,
    document: &Document,
    table: &DeTable,
    prefix: &str,
    broken_lines: &[usize],
) {
    for (key, value) in table {
        let (line, _) = document.line_at(key.span().start);
        // What the parser recovers from a broken line is a guess.
        if broken_lines.contains(&line) {
            continue;
        }
        let (key, place) = (format!("{prefix}{}", key.get_ref()), document.file.at(line));
        let Some((_, expected)) = KEYS.iter().find(|known| known.0 == key) else {
            builder.fault(place, format!("unknown key {}; {}", quoted(&key), suggestion(&key)));
            continue;
        };
        if let ("analysis", DeValue::Table(analysis)) = (key.as_str(), value.get_ref()) {
            read_table(builder, document, analysis, "analysis.", broken_lines);
        } else if set(&mut builder.voicebank, &key, value.get_ref()).is_some() {
            builder.voicebank.setting_places.push((key, place));
        } else {
            let written = document.text.get(value.span()).unwrap_or_default().trim_matches('"');
            builder.fault(place, format!("{key} is {}; expected {expected}", quoted(written)));
        }
    }
}

fn set(voicebank: &mut Voicebank, key: &str, value: &DeValue) -> Option<()> {
    let settings = &mut voicebank.settings;
    let text = |value: &DeValue| Some(value.as_str()?.trim().to_owned());
    match key {
        "name" if text(value)?.is_empty() => {}
        "name" => voicebank.name = text(value)?,
        "credit" => voicebank.credit = text(value)?,
        "terms" => voicebank.terms = text(value)?,
        "pitch" => settings.pitch = Some(note(value)?),
        "range" => {
            let [low, high] = &value.as_array()?[..] else { return None };
            let range = [note(low.get_ref())?, note(high.get_ref())?];
            settings.range = Some(range.is_sorted().then_some(range)?);
        }
        "analysis.phase" => settings.phase = Some(text(value)?),
        "analysis.engines" => {
            let names = value.as_array()?.iter().map(|name| text(name.get_ref()));
            settings.engines = Some(names.collect::<Option<_>>()?);
        }
        "analysis.compact" => settings.compact = Some(value.as_bool()?),
        "analysis.sample_rate" => {
            let rate = whole_number(value).filter(|rate| limits::PACK_SAMPLE_RATES.contains(rate));
            settings.sample_rate = Some(rate?);
        }
        _ => return None,
    }
    Some(())
}

fn whole_number(value: &DeValue) -> Option<u32> {
    let Some(integer) = value.as_integer() else { return value.as_str()?.trim().parse().ok() };
    u32::from_str_radix(integer.as_str(), integer.radix()).ok()
}

fn note(value: &DeValue) -> Option<f32> {
    match value {
        DeValue::String(name) => note_named(name),
        DeValue::Float(float) => note_numbered(number::parse(float.as_str())?),
        _ => note_numbered(whole_number(value)?.into()),
    }
}

/// A sung note, as a name or as a number in quotes.
pub(crate) fn note_named(name: &str) -> Option<f32> {
    note_numbered(note_name::parse(name).map(f64::from).or_else(|| number::parse(name))?)
}

/// A sung note lies from C1 to C8; a number outside is most likely hertz.
pub(crate) fn note_numbered(number: f64) -> Option<f32> {
    (24.0..=108.0).contains(&number).then_some(number as f32)
}

fn suggestion(unknown: &str) -> String {
    const LONGEST_COMPARED: usize = 40;
    fn last_part(key: &str) -> &str {
        key.rsplit('.').next().unwrap_or(key)
    }
    let unknown: String =
        last_part(unknown).to_lowercase().chars().take(LONGEST_COMPARED).collect();
    let distance = |known: &&str| strsim::damerau_levenshtein(&unknown, last_part(known));
    let nearest = KEYS.iter().map(|known| known.0).min_by_key(distance).unwrap_or_default();
    match nearest.split_once('.') {
        Some((table, key)) => format!("the nearest is \"{key}\" under [{table}]"),
        None => format!("the nearest is \"{nearest}\", at the top of the file"),
    }
}

//! Notes with a frequency and a duration each, as OddVoices' synthesizer takes them.

use ovpack_format::{Phoneme, hertz_to_note};
use serde_json::Value;

use super::document::{Document, positive, ratio, unexpected};
use crate::draft::{Draft, DraftNote, Lyric};
use crate::error::Result;
use crate::lexicon::Link;
use crate::score::Setting;

pub(super) fn read(document: &Document) -> Result<Draft> {
    let text = document.lyrics("text")?.or(document.lyrics("lyrics")?);
    let mut draft = Draft { text: text.or(syllables(document)?), ..Draft::default() };
    document.warn_of_unknown_keys(&["notes", "text", "lyrics", "phonemes"], &mut draft);
    let mut start = 0.0;
    for item in document.list("notes")? {
        start = add(item.value, start, item.line, &mut draft)
            .map_err(|error| error.on_line(item.line))?;
    }
    Ok(draft)
}

/// Returns the note's end.
fn add(note: &Value, start: f64, line: Option<usize>, draft: &mut Draft) -> Result<f64> {
    let pitch = hertz_to_note(positive("frequency", &note["frequency"])? as f32);
    let end = start + positive("duration", &note["duration"])?;
    let setting = |key, make: fn(f32) -> Setting| note.get(key).map(|it| ratio(key, it).map(make));
    let settings = [
        setting("formant_shift", Setting::FormantShift),
        setting("phoneme_speed", Setting::PhonemeSpeed),
    ];
    for setting in settings.into_iter().flatten() {
        draft.change(start, setting?);
    }
    let lyric = match note["segments"].as_array() {
        Some(units) => Lyric::Text(joined(units)?, Link::Apart),
        None => Lyric::Next,
    };
    draft.add(DraftNote { lyric, line, ..DraftNote::new(start, end, pitch.into()) })?;
    Ok(end)
}

/// The sounds of units that overlap, such as `_h`, `hE`, `E` and `El`. What follows the vowel's
/// own unit is sung with the next note, which names it again, unless a silence ends it.
fn joined(units: &[Value]) -> Result<String> {
    let mut phonemes = Vec::new();
    for unit in units {
        let parsed = unit.as_str().and_then(|unit| Phoneme::parse_all(unit).ok());
        phonemes.extend(parsed.ok_or_else(|| unexpected("a segment", unit, "X-SAMPA"))?);
    }
    phonemes.dedup();
    phonemes.pop_if(|last| last.is_consonant());
    Ok(format!("/{}/", phonemes.iter().map(|it| it.name()).collect::<Vec<_>>().join(" ")))
}

/// The list of `phonemes`, in which a hyphen starts each syllable.
fn syllables(document: &Document) -> Result<Option<String>> {
    let Some(_) = document.get("phonemes") else { return Ok(None) };
    let mut names = Vec::new();
    for item in document.list("phonemes")? {
        let fault = || unexpected("a phoneme", item.value, "X-SAMPA").on_line(item.line);
        names.push(item.value.as_str().ok_or_else(fault)?);
    }
    let syllables = names.split(|&name| name == "-").filter(|syllable| !syllable.is_empty());
    Ok(Some(syllables.map(|syllable| format!("/{}/ ", syllable.join(" "))).collect()))
}

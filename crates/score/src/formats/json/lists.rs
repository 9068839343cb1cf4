//! A text with lists of notes and durations: one note a syllable, the lists repeating.

use ovpack_text::note_name;
use serde_json::Value;

use super::document::{Document, Item, as_number, positive, ratio, unexpected};
use crate::draft::{Draft, DraftNote};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::score::Setting;
use crate::{limits, underlay};

const KEYS: [&str; 7] =
    ["text", "notes", "durations", "bpm", "transposition", "formant_shift", "phoneme_speed"];
const DEFAULT_BPM: f64 = 60.0;

pub(super) fn read(document: &Document, options: &Options) -> Result<Draft> {
    let mut draft = Draft { text: document.lyrics("text")?, ..Draft::default() };
    document.warn_of_unknown_keys(&KEYS, &mut draft);
    let bpm = optional(document, "bpm", positive)?.unwrap_or(DEFAULT_BPM);
    let semitones = |key: &str, value: &Value| {
        as_number(value).ok_or_else(|| unexpected(key, value, "semitones"))
    };
    let transposition = optional(document, "transposition", semitones)?.unwrap_or(0.0);
    if let Some(ratio) = optional(document, "formant_shift", ratio)? {
        draft.change(0.0, Setting::FormantShift(ratio));
    }
    if let Some(ratio) = optional(document, "phoneme_speed", ratio)? {
        draft.change(0.0, Setting::PhonemeSpeed(ratio));
    }

    let pitches = each(document.list("notes")?, pitch)?;
    let durations = each(document.list("durations")?, |value| positive("a duration", value))?;
    let written = pitches.iter().filter(|(pitch, _)| pitch.is_some()).count();
    let count = if written == 0 { 0 } else { note_count(written, document, options, &mut draft)? };
    let mut beat = 0.0;
    let steps = pitches.iter().cycle().zip(durations.iter().cycle());
    for (step, (&(pitch, line), (beats, _))) in steps.enumerate() {
        limits::check_count(step, "notes and rests")?;
        let (start, end) = (beat * 60.0 / bpm, (beat + beats) * 60.0 / bpm);
        if draft.notes.len() == count {
            break;
        } else if let Some(pitch) = pitch {
            draft.add(DraftNote { line, ..DraftNote::new(start, end, pitch + transposition) })?;
        }
        beat += beats;
    }
    Ok(draft)
}

/// As many notes as syllables, or each note once where there are no words.
fn note_count(
    written: usize,
    document: &Document,
    options: &Options,
    draft: &mut Draft,
) -> Result<usize> {
    // What the lyrics leave unsung is reported once, when they are laid under the notes.
    let sing = |text| options.lexicon.sing(text, &mut Vec::new());
    let syllables = match (&options.lyrics, &draft.text) {
        (Some(given), _) => sing(given).map_err(|error| error.in_given_lyrics(given)),
        (None, Some(own)) => {
            sing(own).map_err(|error| Error::in_lyrics(error).on_line(document.line("text")))
        }
        (None, None) => Ok(Vec::new()),
    }?
    .len();
    if syllables == 0 {
        return Ok(written);
    }
    // Notes that go round a whole number of times are plainly meant to repeat.
    if !syllables.is_multiple_of(written) {
        let outcome =
            if syllables > written { "the notes repeat" } else { "the last notes are not sung" };
        draft.warnings.push(underlay::mismatch(syllables, written, outcome));
    }
    Ok(syllables)
}

fn optional<T>(
    document: &Document,
    key: &str,
    read: impl Fn(&str, &Value) -> Result<T>,
) -> Result<Option<T>> {
    let read = |value| read(key, value).map_err(|error| error.on_line(document.line(key)));
    document.get(key).map(read).transpose()
}

fn each<T>(
    items: Vec<Item>,
    read: impl Fn(&Value) -> Result<T>,
) -> Result<Vec<(T, Option<usize>)>> {
    let read =
        |item: Item| Ok((read(item.value).map_err(|error| error.on_line(item.line))?, item.line));
    items.into_iter().map(read).collect()
}

/// `None` is a rest.
fn pitch(value: &Value) -> Result<Option<f64>> {
    let name = value.as_str().unwrap_or_default().trim();
    if value.is_null() || ["r", "rest"].iter().any(|rest| rest.eq_ignore_ascii_case(name)) {
        return Ok(None);
    }
    let pitch = note_name::parse(name).map(f64::from).or_else(|| as_number(value));
    pitch
        .map(Some)
        .ok_or_else(|| unexpected("a note", value, "a MIDI number or a name such as \"G#2\""))
}

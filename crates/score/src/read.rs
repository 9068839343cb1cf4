//! The way from a file to a score: its format's reader, one line of notes, the underlay, the tuning.

use std::path::Path;

use ovpack_text::garbling;
use ovpack_text::message::{counted, quoted};

use crate::draft::Draft;
use crate::error::{Error, Result};
use crate::options::Options;
use crate::score::Score;
use crate::{choir, formats, input, limits, monophony, underlay};

/// Reads a score file of any kind.
pub fn read(path: &Path, options: &Options) -> Result<Score> {
    parse(&input::read_file(path)?, &path.display().to_string(), options)
}

/// Reads a score from memory. The content decides its kind; `name` is for messages.
pub fn parse(bytes: &[u8], name: &str, options: &Options) -> Result<Score> {
    let score = formats::read(bytes, options).and_then(|draft| finish(draft, name, options));
    score.map_err(|error| error.in_file(name))
}

/// Reads every part of a score file, but for muted tracks, drums and wordless accompaniment.
pub fn read_choir(path: &Path, options: &Options) -> Result<Vec<Score>> {
    parse_choir(&input::read_file(path)?, &path.display().to_string(), options)
}

/// As [`read_choir`], from memory.
pub fn parse_choir(bytes: &[u8], name: &str, options: &Options) -> Result<Vec<Score>> {
    let finish_all =
        |drafts: Vec<_>| drafts.into_iter().map(|draft| finish(draft, name, options)).collect();
    choir::drafts(bytes, options).and_then(finish_all).map_err(|error| error.in_file(name))
}

/// Other encodings turn into half-width kana, or into runs of accented letters.
fn looks_garbled(text: &str) -> bool {
    let mut runs = text.split(|symbol| !garbling::is_suspect(symbol));
    runs.any(|run| run.chars().count() > 1 || run.contains(|symbol| symbol > 'ÿ'))
}

fn finish(mut draft: Draft, name: &str, options: &Options) -> Result<Score> {
    monophony::reduce(&mut draft);
    if draft.notes.is_empty() {
        return Err(Error::new("there are no notes to sing"));
    }
    let advice = "if the lyrics are garbled, name their encoding with --encoding";
    let is_guessed = draft.is_encoding_guessed && options.lyrics.is_none();
    let garbled = draft.texts().find(|text| is_guessed && looks_garbled(text)).map(quoted);
    if let Some(text) = garbled {
        draft.warn(format!("the lyrics hold {text}; {advice}"));
    }
    let mut notes = underlay::lay(&mut draft, options)
        .map_err(|error| if is_guessed { error.with_advice(advice) } else { error })?;
    let (curves, unfollowed) = std::mem::take(&mut draft.tuning).apply(&mut notes);
    draft.changes.sort_by(|a, b| a.time.total_cmp(&b.time));
    let unlisted = draft.warnings.len().saturating_sub(limits::WARNINGS);
    if unlisted > 0 {
        draft.warnings.truncate(limits::WARNINGS);
        draft.warn(format!("and {}", counted(unlisted, "more warning")));
    }
    draft.warnings.extend(unfollowed.warning().map(Error::new));
    let warnings = draft.warnings.into_iter().map(|warning| warning.in_file(name).to_string());
    Ok(Score {
        notes,
        changes: draft.changes,
        curves,
        part: draft.part.name,
        warnings: warnings.collect(),
    })
}

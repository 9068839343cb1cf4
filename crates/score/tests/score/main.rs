//! The crate as its users meet it.

mod json;
mod lexicon;
mod lyrics;
mod midi;
mod musicxml;
mod promises;
mod properties;
mod real;
mod utau;

use ovpack_score::{Options, Score};

fn parse(bytes: impl AsRef<[u8]>) -> Score {
    parse_with(bytes, |_| {})
}

fn try_parse(bytes: impl AsRef<[u8]>, set: impl FnOnce(&mut Options)) -> Result<Score, String> {
    let mut options = Options::default();
    set(&mut options);
    ovpack_score::parse(bytes.as_ref(), "song", &options).map_err(|error| error.to_string())
}

fn parse_with(bytes: impl AsRef<[u8]>, set: impl FnOnce(&mut Options)) -> Score {
    try_parse(bytes, set).unwrap()
}

fn error(bytes: impl AsRef<[u8]>) -> String {
    try_parse(bytes, |_| {}).unwrap_err()
}

/// The syllables, with `+` for a melisma.
fn sung(score: &Score) -> String {
    let syllables =
        score.notes.iter().map(|note| note.syllable.map_or("+".into(), |s| s.to_string()));
    syllables.collect::<Vec<_>>().join(" ")
}

/// Each note as `pitch@start+length`, to the millisecond.
fn melody(score: &Score) -> String {
    let round = |value: f64| (value * 1e3).round() / 1e3;
    let notes = score.notes.iter().map(|note| {
        format!("{}@{}+{}", round(note.pitch.into()), round(note.start), round(note.length))
    });
    notes.collect::<Vec<_>>().join(" ")
}

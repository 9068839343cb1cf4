//! The song that a designer hears after a build.

use std::path::Path;

use anyhow::Result;
use ovpack_check::{Coverage, Language};
use ovpack_song::{EngineKind, Options, Pack, Score, Song};

use crate::audio::{self, Format};
use crate::{messages, pack, singing};

/// Two public-domain songs, written around middle C.
const ENGLISH: &str = r#"{
    "text": "Row, row, row your boat gently down the stream. Merrily, merrily, merrily, merrily, life is but a dream.",
    "notes": [55, 55, 55, 57, 59, 59, 57, 59, 60, 62, 67, 67, 67, 62, 62, 62, 59, 59, 59, 55, 55, 55, 62, 60, 59, 57, 55],
    "durations": [3, 3, 2, 1, 3, 2, 1, 2, 1, 6, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 1, 2, 1, 6],
    "bpm": 240
}"#;
const JAPANESE: &str = r#"{
    "text": "さくら さくら のやまも さとも",
    "notes": [60, 60, 62, 60, 60, 62, 60, 62, 63, 62, 60, 62, 56],
    "durations": [1, 1, 2, 1, 1, 2, 1, 1, 1, 1, 1, 1, 2],
    "bpm": 100
}"#;

/// Sings the voice's `own` score if it has one, or else a folk song, with the first engine that the pack has.
pub(crate) fn sing(own: &Path, pack: &Path, wav: &Path) -> Result<()> {
    let pack = pack::open(pack)?;
    let mut options = Options::default();
    let engine = EngineKind::ALL.iter().copied().find(|engine| engine.is_in(&pack));
    options.engine = engine.unwrap_or_default();
    let mut song = match own.is_file() {
        true => singing::open(&pack, Some(own), &options)?,
        false => Song::new(&pack, folk_song(&pack)?, &options)?,
    };
    audio::save(&mut song, wav, Format::SignedWav)?;
    singing::warn_of_missing_units(&song);
    messages::tell(format_args!("Sang {}", wav.display()));
    Ok(())
}

/// A song in the voice's language, at its pitch.
pub(crate) fn folk_song(pack: &Pack) -> Result<Score> {
    let json = if Coverage::new(pack.view().takes.iter().map(|take| take.unit)).language()
        == Language::Japanese
    {
        JAPANESE
    } else {
        ENGLISH
    };
    let mut score = ovpack_score::parse(json.as_bytes(), "demo.json", &Default::default())?;
    let shift = pack.pitch().round() - 60.0;
    score.notes.iter_mut().for_each(|note| note.pitch += shift);
    Ok(score)
}

//! `sing --timings`: when each phoneme is sung, as JSON.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use ovpack_song::{Song, Timing};
use serde_json::json;

use crate::output::{self, Kind};

/// Scores are JSON too, and one that follows `--timings` by a slip must not be lost.
pub(crate) fn refuse_to_replace_another_kind(path: &Path) -> Result<()> {
    let holds_something = path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0);
    ensure!(
        !holds_something || output::is_ours(path, Kind::Timings),
        "{}: this holds something other than timings; give --timings another name",
        path.display()
    );
    Ok(())
}

pub(crate) fn print(song: &Song) -> io::Result<()> {
    write(song, io::stdout().lock())
}

pub(crate) fn save(song: &Song, path: &Path) -> Result<()> {
    refuse_to_replace_another_kind(path)?;
    ovpack_replace::replace(path, |out| write(song, out))
        .with_context(|| format!("cannot write {}", path.display()))
}

/// A line for each phoneme, so that a person can read it too.
fn write(song: &Song, mut out: impl Write) -> io::Result<()> {
    let row = |Timing { part, phoneme, mouth, start, end, .. }| {
        let phoneme = json!(phoneme.name());
        format!(
            r#"{{"part": {part}, "start": {start:.3}, "end": {end:.3}, "phoneme": {phoneme}, "mouth": "{mouth}"}}"#
        )
    };
    let rows: Vec<_> = song.timings().into_iter().map(row).collect();
    let parts: Vec<_> = song.scores().iter().map(|score| &score.part).collect();
    writeln!(out, "{}\n  {}", output::TIMINGS_OPENING, rows.join(",\n  "))?;
    writeln!(out, r#"], "parts": {}}}"#, json!(parts))
}

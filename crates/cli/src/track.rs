//! The recording that `pitch`, `formants` and `resing` take, and the CSV of the first two.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anyhow::Result;
use ovpack_format::FRAME_RATE;
use ovpack_voicebank::Audio;

use crate::files;

#[derive(clap::Args)]
#[group(skip)]
pub(crate) struct Recording {
    /// An audio file of one voice
    pub audio: PathBuf,
}

impl Recording {
    pub(crate) fn read(&self) -> Result<Audio> {
        files::require_existing(&self.audio)?;
        Ok(ovpack_voicebank::read_audio(&self.audio)?)
    }
}

/// CSV with a row for each frame, its time first.
pub(crate) fn print(header: &str, rows: impl Iterator<Item = String>) -> Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    writeln!(out, "time,{header}")?;
    for (frame, row) in rows.enumerate() {
        writeln!(out, "{:.2},{row}", frame as f64 / f64::from(FRAME_RATE))?;
    }
    Ok(out.flush()?)
}

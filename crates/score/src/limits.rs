//! Bounds far above real use, beyond which input is refused at once.

use crate::error::{Error, Result};

/// Notes closer than this start together, and a gap shorter than this is no rest.
pub(crate) const TIME_EPSILON: f64 = 1e-6;

/// Of any file, and of the score inside an `.mxl`.
pub(crate) const FILE_BYTES: usize = 64 << 20;
/// Of one part, and of its syllables.
pub(crate) const NOTES: usize = 100_000;
pub(crate) const SONG_SECONDS: f64 = 2.0 * 3600.0;
pub(crate) const WORD_LETTERS: usize = 100;
/// Of one line of lyrics, or the lyric of one note.
const LYRIC_BYTES: usize = 1 << 20;
/// Of the events of a MIDI file, or the lines, values or nodes of a text.
pub(crate) const EVENTS: usize = 5_000_000;
/// Of a score whose parts are all sung together.
pub(crate) const CHOIR_PARTS: usize = 64;
/// Warnings beyond these are only counted.
pub(crate) const WARNINGS: usize = 20;

/// Refuses a count of notes, syllables or the like that is over [`NOTES`].
pub(crate) fn check_count(count: usize, things: &str) -> Result<()> {
    if count > NOTES {
        return Err(Error::new(format!("there are more {things} than the limit of {NOTES}")));
    }
    Ok(())
}

pub(crate) fn check_lyric(text: &str) -> Result<()> {
    if text.len() > LYRIC_BYTES {
        return Err(Error::new(format!("a lyric is over the limit of {} MB", LYRIC_BYTES >> 20)));
    }
    Ok(())
}

//! Sings into a file or a pipe, as 16-bit WAV or FLAC.

mod flac;
mod pcm;
mod performance;
pub(crate) mod wav;

use std::path::Path;

use anyhow::{Context, Result, bail};

pub(crate) use self::performance::Performance;

/// The names that promise a kind of audio that ovpack does not write.
const OTHER_KINDS: [&str; 28] = [
    "3gp", "aac", "ac3", "aif", "aifc", "aiff", "alac", "amr", "ape", "au", "caf", "m4a", "m4b",
    "m4r", "mka", "mkv", "mov", "mp2", "mp3", "mp4", "mpc", "oga", "ogg", "opus", "spx", "webm",
    "wma", "wv",
];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Wav,
    /// A WAV file that says that ovpack wrote it, and so may be replaced unasked.
    SignedWav,
    Flac,
}

impl Format {
    /// The format that a file's name asks for.
    pub(crate) fn of(path: &Path) -> Result<Self> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if OTHER_KINDS.contains(&&*extension) {
            bail!(
                "{}: ovpack does not write .{extension}; use .wav or .flac, and convert that",
                path.display()
            );
        }
        Ok(if extension == "flac" { Self::Flac } else { Self::Wav })
    }
}

pub(crate) fn save(song: &mut dyn Performance, path: &Path, format: Format) -> Result<()> {
    let is_device = path.metadata().is_ok_and(|file| !file.is_file());
    ovpack_replace::replace(path, |out| match format {
        Format::Flac => flac::write(song, out),
        _ if is_device => wav::stream(song, out),
        Format::Wav => wav::write(song, out).map(drop),
        Format::SignedWav => wav::write(song, &mut *out).and_then(|sum| wav::sign(out, sum)),
    })
    .with_context(|| format!("cannot write {}", path.display()))
}

//! Files to bytes, and bytes to text.

use std::{fs::File, io::Read, path::Path};

use crate::error::{Error, Result};
use crate::limits;

/// Reads a file of lyrics. Without an `encoding`, it is detected.
pub fn read_lyrics(path: &Path, encoding: Option<&str>) -> Result<String> {
    decode(&read_file(path)?, encoding, None).map_err(|error| error.in_file(path.display()))
}

pub(crate) fn read_file(path: &Path) -> Result<Vec<u8>> {
    let file = File::open(path).map_err(|error| Error::new(format!("cannot open: {error}")));
    file.and_then(read_limited).map_err(|error| error.in_file(path.display()))
}

/// Reads to the end, which a device or a forged archive may not have.
pub(crate) fn read_limited(source: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let outcome = source.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes);
    outcome.map_err(|error| Error::new(format!("cannot read: {error}")))?;
    check_size(&bytes)?;
    Ok(bytes)
}

pub(crate) fn check_size(bytes: &[u8]) -> Result<()> {
    if bytes.len() > limits::FILE_BYTES {
        return Err(Error::new(format!(
            "larger than the limit of {} MB",
            limits::FILE_BYTES >> 20
        )));
    }
    Ok(())
}

/// Decodes as the user `requested`, or else with the help of what the file `declared`.
pub(crate) fn decode(
    bytes: &[u8],
    requested: Option<&str>,
    declared: Option<&str>,
) -> Result<String> {
    Ok(match requested {
        Some(encoding) => ovpack_text::decode_as(bytes, encoding)?,
        None => ovpack_text::decode(bytes, declared)?,
    })
}

/// Whether the encoding of a text has to be guessed. UTF-16 has zeros, and is recognised.
pub(crate) fn is_guess(bytes: &[u8], named: Option<&str>) -> bool {
    named.is_none() && str::from_utf8(bytes).is_err() && !bytes.contains(&0)
}

/// Finds the line of any byte of a text.
pub(crate) struct Lines(Vec<usize>);

impl Lines {
    pub(crate) fn new(text: &str) -> Self {
        Self(text.match_indices('\n').map(|(end, _)| end).collect())
    }

    pub(crate) fn number_at(&self, offset: usize) -> usize {
        self.0.partition_point(|&end| end < offset) + 1
    }
}

//! The lines of a file, as text that gives the same bytes back.

use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use ovpack_voicebank::Problem;

use crate::files::text_file::{TextFile, encode, split_lines};
use crate::text;

/// An edit writes only ASCII, so any encoding but UTF-16 is read as Windows-1252, which has a
/// character for each byte. Shift-JIS has two codes for some characters, and would lose one.
pub(super) struct Lines {
    /// The byte-order mark, if any.
    mark: Vec<u8>,
    encoding: &'static Encoding,
    /// With their ends.
    pub(super) text: Vec<String>,
}

impl Lines {
    pub(super) fn new(path: &Path, bytes: &[u8]) -> Result<Self, Problem> {
        let found = bytes.contains(&0).then(|| TextFile::new(path, bytes, None)).transpose()?;
        let wide = found.and_then(|it| it.encoding).filter(|it| [UTF_16LE, UTF_16BE].contains(it));
        let encoding = wide.unwrap_or(WINDOWS_1252);
        let (mark, rest) = bytes.split_at(Encoding::for_bom(bytes).map_or(0, |(_, length)| length));
        let decode = |line: &Vec<u8>| encoding.decode_without_bom_handling(line).0.into_owned();
        let text = split_lines(rest, encoding).iter().map(decode).collect();
        let lines = Self { mark: mark.to_vec(), encoding, text };
        let is_faithful = lines.to_bytes() == bytes;
        is_faithful.then_some(lines).ok_or_else(|| text::fault(path, "save it as UTF-8 to edit it"))
    }

    pub(super) fn to_bytes(&self) -> Vec<u8> {
        [self.mark.clone(), encode(&self.text.concat(), self.encoding).unwrap_or_default()].concat()
    }
}

/// A line's text, and its end with any spaces before that.
pub(super) fn split_end(line: &str) -> (&str, &str) {
    line.split_at(line.trim_end_matches(|it: char| it <= ' ').len())
}

//! Tells the format of an audio file.

use super::chunks::ByteOrder;
use super::error::{AudioError, Result};
use super::header::Header;
use super::{aiff, flac, wav};
use crate::files::Span;

/// Goes by the first bytes, since a file's extension is often wrong.
pub(super) fn read_header(span: &Span) -> Result<Header> {
    if span.len() == 0 {
        return Err(AudioError::Empty);
    }
    let mut start = [0; 12];
    span.read_exact_at(&mut start[..span.len().min(12) as usize], 0)?;
    match (&start[..4], &start[8..]) {
        (b"RIFF" | b"RF64" | b"BW64", b"WAVE") => wav::header(span, ByteOrder::Little),
        (b"RIFX", b"WAVE") => wav::header(span, ByteOrder::Big),
        (b"FORM", b"AIFF" | b"AIFC") => aiff::header(span),
        (b"fLaC", _) => flac::header(span, 0),
        ([b'I', b'D', b'3', _], _) => {
            let tag = 10 + start[6..10].iter().fold(0, |size, &byte| size << 7 | u64::from(byte));
            match span.array_at(tag) {
                Ok(magic) if &magic == b"fLaC" => flac::header(span, tag),
                _ => Err(AudioError::OtherFormat {
                    what: "MP3",
                    advice: "save it as WAV, FLAC or AIFF",
                }),
            }
        }
        (b"vers", b"http") => {
            Err(AudioError::OtherFormat { what: "a Git LFS pointer", advice: "run `git lfs pull`" })
        }
        (magic, _) => Err(AudioError::UnknownFormat(magic.into())),
    }
}

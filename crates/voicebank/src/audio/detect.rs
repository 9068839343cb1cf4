//! Tells the format of an audio file.

use super::chunks::ByteOrder;
use super::error::{AudioError, Result};
use super::header::Header;
use super::sequential::{Container, Decoder};
use super::{aiff, flac, wav};
use crate::files::{Span, names};

/// Formats that are only named: bytes near the start of the file, their place, and the name.
const NOT_READ: [(&[u8], usize, &str); 9] = [
    (b"OpusHead", 28, "Opus"),
    (b"Speex", 28, "Speex"),
    (b"\x30\x26\xb2\x75", 0, "WMA"),
    (b"\x1a\x45\xdf\xa3", 0, "WebM"),
    (b"caff", 0, "CAF"),
    (b"#!AMR", 0, "AMR"),
    (b"wvpk", 0, "WavPack"),
    (b"MAC ", 0, "Monkey's Audio"),
    (b"riff", 0, "Wave64"),
];

/// How the samples of a file are reached.
pub(super) enum Access {
    Random(Header),
    Sequential(Box<Decoder>),
}

/// Goes by the first bytes, since a file's extension is often wrong.
pub(super) fn open(span: &Span) -> Result<Access> {
    if span.len() == 0 {
        return Err(AudioError::Empty);
    }
    let tag = id3_length(span);
    let rest = span.clone().skip(tag);
    let mut start = [0; 36];
    rest.read_exact_at(&mut start[..rest.len().min(36) as usize], 0)?;
    if let Some(&(.., what)) = NOT_READ.iter().find(|(mark, at, _)| start[*at..].starts_with(mark))
    {
        return Err(AudioError::OtherFormat { what, advice: names::CONVERT });
    }
    let random = |header: Result<Header>| header?.checked().map(Access::Random);
    let sequential = |container| Ok(Access::Sequential(Decoder::open(rest, container)?.into()));
    match (&start[..4], &start[8..12]) {
        (b"RIFF" | b"RF64" | b"BW64", b"WAVE") => random(wav::header(span, ByteOrder::Little)),
        (b"RIFX", b"WAVE") => random(wav::header(span, ByteOrder::Big)),
        (b"FORM", b"AIFF" | b"AIFC") => random(aiff::header(span)),
        (b"fLaC", _) => random(flac::header(span, tag)),
        (b"OggS", _) => sequential(Container::Ogg),
        _ if &start[4..8] == b"ftyp" => sequential(Container::Mp4),
        ([0xFF, 0xF0 | 0xF1 | 0xF8 | 0xF9, ..], _) => sequential(Container::Adts),
        ([0xFF, 0xE0..=0xFF, ..], _) => sequential(Container::Mp3),
        // Taggers leave padding beyond the length that they give.
        _ if tag > 0 => sequential(Container::Mp3),
        (b"vers", b"http") => {
            Err(AudioError::OtherFormat { what: "a Git LFS pointer", advice: "run `git lfs pull`" })
        }
        (magic, _) => Err(AudioError::UnknownFormat(magic.into())),
    }
}

/// The bytes of an ID3v2 tag at the start, whose header counts them seven bits to a byte.
fn id3_length(span: &Span) -> u64 {
    match span.array_at::<10>(0) {
        Ok([b'I', b'D', b'3', _, _, _, size @ ..]) => {
            10 + size.iter().fold(0, |size, &byte| size << 7 | u64::from(byte))
        }
        _ => 0,
    }
}

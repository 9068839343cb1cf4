//! The header of an AIFF or uncompressed AIFF-C file.
//!
//! Symphonia 0.6 is passed over: it refuses a file that was cut short, as an interrupted recording
//! is, and little-endian samples of 24 bits. The chunks and samples are read as those of WAV are.

use super::chunks::{self, ByteOrder};
use super::error::{AudioError, Result};
use super::header::{Codec, Header, check_channels};
use super::pcm::{SampleFormat, SampleType};
use crate::files::Span;

pub(super) fn header(span: &Span) -> Result<Header> {
    let find = |chunk| {
        chunks::find(span, ByteOrder::Big, chunk)
            .ok_or(AudioError::MissingChunk { format: "AIFF", chunk })
    };
    let (common, sound) = (find("COMM")?, find("SSND")?);
    let fields: [u8; 22] = common.start(span)?;
    let channels = check_channels(ByteOrder::Big.number(&fields[..2]) as usize)?;
    let declared = ByteOrder::Big.number(&fields[2..6]);
    let bits = ByteOrder::Big.number(&fields[6..8]) as usize;
    let (sample_type, width, order) = match (&fields[18..], bits.div_ceil(8)) {
        (b"\0\0\0\0" | b"NONE" | b"twos" | b"in24" | b"in32", width @ 1..=4) => {
            (SampleType::Signed, width, ByteOrder::Big)
        }
        (b"sowt", width @ 1..=4) => (SampleType::Signed, width, ByteOrder::Little),
        (b"fl32" | b"FL32", _) => (SampleType::Float, 4, ByteOrder::Big),
        (b"fl64" | b"FL64", _) => (SampleType::Float, 8, ByteOrder::Big),
        (codec, _) => return Err(AudioError::CompressedAiff { bits, codec: codec.into() }),
    };
    // The chunk opens with the length of some padding and a block size.
    let offset = sound.offset + 8 + ByteOrder::Big.number(&sound.start::<4>(span)?);
    let present = span.len().saturating_sub(offset) / (width * channels) as u64;
    Ok(Header {
        sample_rate: extended_float(&fields[8..18]).round() as u32,
        channels,
        frames: declared.min(present),
        is_cut_short: declared > present,
        offset,
        codec: Codec::Pcm(SampleFormat { sample_type, width, order }),
    })
}

/// An 80-bit IEEE 754 number, whose 64-bit mantissa has its point after the first bit.
fn extended_float(bytes: &[u8]) -> f64 {
    const EXPONENT_BIAS: i32 = 16383;
    let exponent = ByteOrder::Big.number(&bytes[..2]) as i32 - EXPONENT_BIAS;
    ByteOrder::Big.number(&bytes[2..]) as f64 * 2f64.powi(exponent - 63)
}

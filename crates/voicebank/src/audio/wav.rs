//! The header of a WAV file, as editors and recorders really write it.
//!
//! hound 3.5 and Symphonia 0.6 are passed over. Both refuse RF64, and find no samples behind the
//! data length of 0 that an interrupted recorder leaves. hound also refuses 64-bit floats and an
//! odd-sized chunk before the data.

use std::io;

use super::chunks::{self, ByteOrder, Chunk};
use super::error::{AudioError, Result};
use super::header::{Codec, Header, check_channels};
use super::pcm::{SampleFormat, SampleType};
use crate::files::Span;

const INTEGER: u64 = 1;
const FLOAT: u64 = 3;
const EXTENSIBLE: u64 = 0xFFFE;
/// Sizes that programs leave when they write to a pipe and cannot go back.
const UNKNOWN_SIZES: [u64; 5] = [0xFFFF_FFFF, 0x7FFF_FFFF, 0x7FFF_F000, 0x8000_0000, 0];

pub(super) fn header(span: &Span, order: ByteOrder) -> Result<Header> {
    let find = |chunk: &'static str| {
        let missing = AudioError::MissingChunk { format: "WAV", chunk: chunk.trim_end() };
        chunks::find(span, order, chunk).ok_or(missing)
    };
    let (description, data) = (find("fmt ")?, find("data")?);
    let fields: [u8; 26] = description.start(span)?;
    let field = |at: usize| order.number(&fields[at..at + 2]);
    let channels = check_channels(field(2) as usize)?;
    let tag = if field(0) == EXTENSIBLE { field(24) } else { field(0) };
    let bits = field(14) as usize;
    // The block size tells the container, which may be wider than the bits in use.
    let width = (field(12) as usize / channels).max(bits.div_ceil(8));
    let sample_type = match (tag, width) {
        (INTEGER, 1) => SampleType::Unsigned,
        (INTEGER, 2..=4) if bits > 0 && width - bits.div_ceil(8) <= 1 => SampleType::Signed,
        (FLOAT, 4 | 8) if bits == 8 * width => SampleType::Float,
        (INTEGER | FLOAT, _) => return Err(AudioError::SampleWidth { bits, width }),
        _ => return Err(AudioError::CompressedWav(tag)),
    };
    let present = span.len() - data.offset;
    let declared = data_size(span, order, data)?.unwrap_or(present);
    let size = declared.min(present);
    let mut format = SampleFormat { sample_type, width, order };
    if (bits, width, order) == (24, 4, ByteOrder::Little)
        && fills_low_bytes(span, data.offset, size)?
    {
        format.sample_type = SampleType::Low24;
    }
    let block = (width * channels) as u64;
    Ok(Header {
        sample_rate: order.number(&fields[4..8]) as u32,
        channels,
        frames: size / block,
        is_cut_short: declared / block > present / block,
        offset: data.offset,
        codec: Codec::Pcm(format),
    })
}

/// `None` if the samples run to the end of the file.
fn data_size(span: &Span, order: ByteOrder, data: Chunk) -> io::Result<Option<u64>> {
    if !UNKNOWN_SIZES.contains(&data.size) {
        return Ok(Some(data.size));
    }
    if let Some(long_sizes) = chunks::find(span, order, "ds64") {
        let size = order.number(&long_sizes.start::<16>(span)?[8..]);
        return Ok((size != 0 && size != u64::MAX).then_some(size));
    }
    // A file that is truly empty may still have tags after its data.
    let tags =
        Chunk::at(span, data.offset, order).filter(|tags| tags.offset + tags.size <= span.len());
    Ok((data.size == 0 && tags.is_some()).then_some(0))
}

/// The standard puts 24 bits in the high three of four bytes, and ALSA in the low three.
/// The header is the same, so look at samples from all over the file.
fn fills_low_bytes(span: &Span, offset: u64, size: u64) -> io::Result<bool> {
    const PROBE_BYTES: u64 = 1024;
    const PROBES: u64 = 64;
    let mut uses_low_byte = false;
    let mut buffer = [0; PROBE_BYTES as usize];
    for start in (0..size).step_by((size / PROBES).next_multiple_of(4).max(PROBE_BYTES) as usize) {
        let bytes = &mut buffer[..(size - start).min(PROBE_BYTES) as usize];
        span.read_exact_at(bytes, offset + start)?;
        for &[low, _, high, top] in bytes.as_chunks().0 {
            let is_padding = top == 0 || (top == 0xFF && high >= 0x80);
            if !is_padding {
                return Ok(false);
            }
            uses_low_byte |= low != 0;
        }
    }
    Ok(uses_low_byte)
}

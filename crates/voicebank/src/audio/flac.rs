//! FLAC, decoded by Symphonia from the block that holds the first sample wanted.

use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder};
use symphonia::core::formats::{FormatReader, SeekMode, SeekTo};
use symphonia::core::units::Timestamp;
use symphonia::default::{codecs::FlacDecoder, formats::FlacReader};

use super::cursor;
use super::error::{AudioError, Result};
use super::header::{Codec, Header, check_channels};
use crate::files::Span;

/// A metadata block's first byte holds its type and this flag.
const LAST_BLOCK: u8 = 0x80;
const PADDING: u8 = 1;
const SEEK_TABLE: u8 = 3;

pub(super) fn header(span: &Span, offset: u64) -> Result<Header> {
    let (mut reader, parameters) = open(span.clone().skip(offset))?;
    let mut frames = reader.tracks().first().and_then(|track| track.num_frames).unwrap_or(0);
    if frames == 0 {
        // An encoder that wrote to a pipe could not go back to fill it in.
        while let Ok(Some(packet)) = reader.next_packet() {
            frames = (packet.pts.get() as u64).saturating_add(packet.dur.get());
        }
    }
    Ok(Header {
        sample_rate: parameters.sample_rate.unwrap_or(0),
        channels: check_channels(parameters.channels.map_or(0, |channels| channels.count()))?,
        frames,
        is_cut_short: false,
        offset,
        codec: Codec::Flac,
    })
}

/// Reads `count` samples of each channel from the one numbered `first`, interleaved.
pub(super) fn read(span: Span, first: u64, count: usize, channels: usize) -> Result<Vec<f32>> {
    let (mut reader, parameters) = open(span)?;
    let mut decoder = FlacDecoder::try_new(&parameters, &Default::default())?;
    if first > 0 && count > 0 {
        let target = SeekTo::Timestamp { ts: Timestamp::new(first as i64), track_id: 0 };
        reader.seek(SeekMode::Accurate, target)?;
    }
    let (mut samples, mut block) = (Vec::new(), Vec::<f32>::new());
    while samples.len() < count * channels {
        let wanted = first + (samples.len() / channels) as u64;
        let packet = reader.next_packet()?;
        // The reader passes over a block whose checksum is wrong, which would shift the rest.
        let early = packet.as_ref().and_then(|packet| wanted.checked_sub(packet.pts.get() as u64));
        let (Some(packet), Some(early)) = (packet, early) else {
            return Err(AudioError::Gap(wanted));
        };
        decoder.decode(&packet)?.copy_to_vec_interleaved(&mut block);
        let missing = count * channels - samples.len();
        samples.extend(block.iter().skip(early as usize * channels).take(missing));
    }
    Ok(samples)
}

fn open(span: Span) -> Result<(FlacReader<'static>, AudioCodecParameters)> {
    let patches = seek_tables_as_padding(&span);
    let reader = FlacReader::try_new(cursor::patched(span, patches), Default::default())?;
    match reader.tracks().first().and_then(|track| track.codec_params.as_ref()?.audio()).cloned() {
        Some(parameters) => Ok((reader, parameters)),
        None => Err(AudioError::NoSamples),
    }
}

/// Symphonia trusts a seek table, though that of a file that was cut short points past its end.
/// Without one it bisects the file, which costs little more.
fn seek_tables_as_padding(span: &Span) -> Vec<(u64, u8)> {
    let (mut patches, mut offset) = (Vec::new(), b"fLaC".len() as u64);
    while let Ok([kind, high, middle, low]) = span.array_at(offset) {
        if kind & !LAST_BLOCK == SEEK_TABLE {
            patches.push((offset, kind & LAST_BLOCK | PADDING));
        }
        if kind & LAST_BLOCK != 0 {
            break;
        }
        offset += 4 + u64::from(u32::from_be_bytes([0, high, middle, low]));
    }
    patches
}

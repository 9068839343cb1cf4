//! An open audio file.

use super::chunks::ByteOrder;
use super::detect::{self, Access};
use super::downmix::to_mono;
use super::error::{AudioError, Result};
use super::flac;
use super::header::{CHUNK_FRAMES, Codec, Header};
use super::pcm::{SampleFormat, SampleType};
use super::sequential::Decoder;
use crate::files::{Source, Span, Spool};
use crate::types::limits;

/// A stretch of a recording.
#[derive(Clone, Debug, PartialEq)]
pub struct Audio {
    /// Mono and finite, with full scale at 1.
    pub samples: Vec<f32>,
    /// In hertz.
    pub sample_rate: u32,
    /// The time of the first sample, in seconds in the recording.
    pub start: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct AudioFile {
    source: Source,
    header: Header,
    is_lossy: bool,
}

impl AudioFile {
    /// A file that can only be read from its start is decoded into `spool`.
    pub(crate) fn open(source: Source, spool: &mut Spool) -> Result<Self> {
        match detect::open(&source.span()?)? {
            Access::Random(header) => Ok(Self { source, header, is_lossy: false }),
            Access::Sequential(mut decoder) => Self::decode(&mut decoder, spool),
        }
    }

    fn decode(decoder: &mut Decoder, spool: &mut Spool) -> Result<Self> {
        const FORMAT: SampleFormat =
            SampleFormat { sample_type: SampleType::Float, width: 4, order: ByteOrder::Little };
        let span = spool.append::<AudioError>(|writer| {
            loop {
                let chunk = decoder.read(CHUNK_FRAMES)?;
                if chunk.is_empty() {
                    return Ok(());
                }
                writer.write_all(&Vec::from_iter(chunk.into_iter().flat_map(f32::to_le_bytes)))?;
            }
        })?;
        let header = Header {
            sample_rate: decoder.sample_rate,
            channels: 1,
            frames: span.len() / FORMAT.width as u64,
            is_cut_short: false,
            offset: 0,
            codec: Codec::Pcm(FORMAT),
        };
        Ok(Self { source: span.into(), header: header.checked()?, is_lossy: decoder.is_lossy })
    }

    pub(crate) fn is_lossy(&self) -> bool {
        self.is_lossy
    }

    pub(crate) fn sample_rate(&self) -> u32 {
        self.header.sample_rate
    }

    pub(crate) fn seconds(&self) -> f64 {
        self.header.frames as f64 / f64::from(self.header.sample_rate)
    }

    pub(crate) fn is_cut_short(&self) -> bool {
        self.header.is_cut_short
    }

    /// From now on the file is opened for each read.
    pub(crate) fn close(&mut self) {
        self.source.close();
    }

    /// Decodes from `start` to `end` seconds, each rounded to a sample of the file.
    pub(crate) fn read(&self, start: f64, end: f64) -> Result<Audio> {
        let Header { sample_rate, channels, frames, .. } = self.header;
        let rate = f64::from(sample_rate);
        let [first, end] = [start, end].map(|time| ((time * rate).round() as u64).min(frames));
        let count = end.saturating_sub(first);
        if count * channels as u64 > limits::SAMPLES_AT_ONCE {
            let minutes = limits::SAMPLES_AT_ONCE / channels as u64 / u64::from(sample_rate) / 60;
            return Err(AudioError::LongExcerpt { minutes });
        }
        let samples = read_frames(self.source.span()?, &self.header, first, count as usize)?;
        Ok(Audio { samples, sample_rate, start: first as f64 / rate })
    }
}

/// Decodes `count` frames from the one numbered `first`, as mono.
pub(super) fn read_frames(
    file: Span,
    header: &Header,
    first: u64,
    count: usize,
) -> Result<Vec<f32>> {
    let (span, channels) = (file.skip(header.offset), header.channels);
    let interleaved = match header.codec {
        Codec::Pcm(format) => format.read(&span, first * channels as u64, count * channels)?,
        Codec::Flac => flac::read(span, first, count, channels)?,
    };
    Ok(to_mono(interleaved, channels))
}

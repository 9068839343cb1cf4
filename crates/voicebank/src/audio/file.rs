//! An open audio file.

use std::path::Path;

use super::detect::read_header;
use super::downmix::to_mono;
use super::error::{AudioError, Result};
use super::flac;
use super::header::{Codec, Header};
use crate::files::Source;
use crate::types::{Error, Place, limits};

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

/// Decodes a whole WAV, AIFF or FLAC file.
pub fn read_audio(path: &Path) -> Result<Audio, Error> {
    Source::open(path)
        .map_err(AudioError::from)
        .and_then(AudioFile::open)
        .and_then(|file| file.read(0.0, f64::INFINITY))
        .map_err(|error| Error::new(Place::whole(path.display()), error))
}

#[derive(Clone, Debug)]
pub(crate) struct AudioFile {
    source: Source,
    header: Header,
}

impl AudioFile {
    pub(crate) fn open(source: Source) -> Result<Self> {
        let header = read_header(&source.span()?)?;
        let rate = header.sample_rate;
        if !limits::SAMPLE_RATES.contains(&rate) {
            return Err(AudioError::SampleRate(rate));
        }
        if header.frames == 0 {
            return Err(AudioError::NoSamples);
        }
        if header.frames > limits::RECORDING_HOURS * 3600 * u64::from(rate) {
            return Err(AudioError::LongRecording);
        }
        Ok(Self { source, header })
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
        let Header { sample_rate, channels, frames, offset, codec, .. } = self.header;
        let rate = f64::from(sample_rate);
        let [first, end] = [start, end].map(|time| ((time * rate).round() as u64).min(frames));
        let count = end.saturating_sub(first);
        if count * channels as u64 > limits::SAMPLES_AT_ONCE {
            let minutes = limits::SAMPLES_AT_ONCE / channels as u64 / u64::from(sample_rate) / 60;
            return Err(AudioError::LongExcerpt { minutes });
        }
        let span = self.source.span()?.skip(offset);
        let interleaved = match codec {
            Codec::Pcm(format) => {
                format.read(&span, first * channels as u64, count as usize * channels)?
            }
            Codec::Flac => flac::read(span, first, count as usize, channels)?,
        };
        Ok(Audio {
            samples: to_mono(interleaved, channels),
            sample_rate,
            start: first as f64 / rate,
        })
    }
}

//! A whole audio file, a little at a time.

use std::path::Path;

use super::detect::{self, Access};
use super::error::{AudioError, Result};
use super::file::{Audio, read_frames};
use super::header::CHUNK_FRAMES;
use crate::files::{Source, Span};
use crate::types::{Error, Place, limits};

/// Decodes a file from start to end in chunks of a few seconds, mono and with full scale at 1.
/// Its memory does not grow with the length of the file. It ends after an error.
///
/// ```no_run
/// let stream = ovpack_voicebank::AudioStream::open("audio.mp3".as_ref())?;
/// let (rate, mut samples) = (stream.sample_rate(), 0);
/// for chunk in stream {
///     samples += chunk?.len();
/// }
/// println!("{} s", samples as f64 / f64::from(rate));
/// # Ok::<(), ovpack_voicebank::Error>(())
/// ```
pub struct AudioStream {
    place: Place,
    span: Span,
    access: Access,
    position: u64,
    has_failed: bool,
}

impl AudioStream {
    /// Opens a WAV, AIFF, FLAC, MP3, Ogg Vorbis or M4A file, which is known by its contents.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let place = Place::whole(path.display());
        let span = Source::open(path).and_then(|source| source.span()).map_err(AudioError::from);
        match span.and_then(|span| Ok((detect::open(&span)?, span))) {
            Ok((access, span)) => Ok(Self { place, span, access, position: 0, has_failed: false }),
            Err(error) => Err(Error::new(place, error)),
        }
    }

    /// In hertz.
    pub fn sample_rate(&self) -> u32 {
        match &self.access {
            Access::Random(header) => header.sample_rate,
            Access::Sequential(decoder) => decoder.sample_rate,
        }
    }

    /// Whether its encoder threw part of the sound away.
    pub fn is_lossy(&self) -> bool {
        matches!(&self.access, Access::Sequential(decoder) if decoder.is_lossy)
    }

    fn read(&mut self) -> Result<Vec<f32>> {
        let chunk = match &mut self.access {
            Access::Random(header) => {
                let count = (header.frames - self.position).min(CHUNK_FRAMES as u64);
                read_frames(self.span.clone(), header, self.position, count as usize)?
            }
            Access::Sequential(decoder) => decoder.read(CHUNK_FRAMES)?,
        };
        self.position += chunk.len() as u64;
        Ok(chunk)
    }
}

impl Iterator for AudioStream {
    type Item = Result<Vec<f32>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_failed {
            return None;
        }
        let chunk = self.read().map_err(|error| Error::new(self.place.clone(), error));
        self.has_failed = chunk.is_err();
        chunk.map(|chunk| (!chunk.is_empty()).then_some(chunk)).transpose()
    }
}

/// Decodes a whole audio file. [`AudioStream`] does so without holding it.
pub fn read_audio(path: &Path) -> Result<Audio, Error> {
    let stream = AudioStream::open(path)?;
    let (sample_rate, place) = (stream.sample_rate(), stream.place.clone());
    let too_long = || {
        let minutes = limits::SAMPLES_AT_ONCE / u64::from(sample_rate) / 60;
        Error::new(place.clone(), AudioError::LongExcerpt { minutes })
    };
    if matches!(&stream.access, Access::Random(header) if header.frames > limits::SAMPLES_AT_ONCE) {
        return Err(too_long());
    }
    let mut samples = Vec::new();
    for chunk in stream {
        samples.extend(chunk?);
        if samples.len() as u64 > limits::SAMPLES_AT_ONCE {
            return Err(too_long());
        }
    }
    Ok(Audio { samples, sample_rate, start: 0.0 })
}

//! MP3, Ogg and M4A, decoded by Symphonia from start to end, without the encoder's delay.

use std::io::ErrorKind;
use std::ops::Range;

use symphonia::core::codecs::audio::AudioDecoder;
use symphonia::core::codecs::audio::well_known::{CODEC_ID_ALAC, CODEC_ID_FLAC};
use symphonia::core::errors::Error;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::default::formats::{AdtsReader, IsoMp4Reader, MpaReader, OggReader};

use super::downmix::to_mono;
use super::error::{AudioError, Result};
use super::header::{check_channels, check_length, check_sample_rate};
use super::{cursor, mp4};
use crate::files::Span;

/// A format in which a sample cannot be found without decoding all before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Container {
    Mp3,
    Adts,
    Ogg,
    Mp4,
}

impl Container {
    fn name(self) -> &'static str {
        match self {
            Self::Mp3 => "MP3",
            Self::Adts => "AAC",
            Self::Ogg => "Ogg",
            Self::Mp4 => "M4A",
        }
    }

    fn open(self, span: Span) -> Result<Box<dyn FormatReader>, Error> {
        let (stream, options) = (cursor::stream(span), Default::default());
        Ok(match self {
            Self::Mp3 => Box::new(MpaReader::try_new(stream, options)?),
            Self::Adts => Box::new(AdtsReader::try_new(stream, options)?),
            Self::Ogg => Box::new(OggReader::try_new(stream, options)?),
            Self::Mp4 => Box::new(IsoMp4Reader::try_new(stream, options)?),
        })
    }

    fn refuse(self, cause: impl ToString) -> AudioError {
        AudioError::Undecodable { format: self.name(), cause: cause.to_string() }
    }
}

pub(super) struct Decoder {
    container: Container,
    reader: Box<dyn FormatReader>,
    codec: Box<dyn AudioDecoder>,
    track: u32,
    pub(super) is_lossy: bool,
    pub(super) sample_rate: u32,
    channels: usize,
    /// Interleaved, and not yet handed out.
    decoded: Vec<f32>,
    /// The number of its first frame.
    position: u64,
    audible: Range<u64>,
}

impl Decoder {
    pub(super) fn open(span: Span, container: Container) -> Result<Self> {
        let reader = container.open(span.clone()).map_err(|error| container.refuse(error))?;
        let (track, parameters) = (reader.default_track(TrackType::Audio))
            .and_then(|track| Some((track.id, track.codec_params.as_ref()?.audio()?)))
            .ok_or(AudioError::NoSamples)?;
        let codec = symphonia::default::get_codecs()
            .make_audio_decoder(parameters, &Default::default())
            .map_err(|error| container.refuse(error))?;
        let mut decoder = Self {
            container,
            is_lossy: ![CODEC_ID_ALAC, CODEC_ID_FLAC].contains(&parameters.codec),
            reader,
            codec,
            track,
            sample_rate: 0,
            channels: 0,
            decoded: Vec::new(),
            position: 0,
            audible: 0..u64::MAX,
        };
        // Only the first packet tells the rate for certain.
        if !decoder.decode_packet()? {
            return Err(AudioError::NoSamples);
        }
        if container == Container::Mp4
            && let Some(audible) = mp4::audible_frames(&span, decoder.sample_rate)
        {
            decoder.audible = audible;
        }
        Ok(decoder)
    }

    /// About `frames` more samples, as mono; none at the end.
    pub(super) fn read(&mut self, frames: usize) -> Result<Vec<f32>> {
        let channels = self.channels;
        let Range { start, end } = self.audible;
        let wanted = self.position.max(start).saturating_add(frames as u64).min(end);
        let mut kept = Vec::new();
        loop {
            let first = self.position;
            self.position += (self.decoded.len() / channels) as u64;
            check_length(self.position, self.sample_rate)?;
            let index =
                |frame: u64| (frame.clamp(first, self.position) - first) as usize * channels;
            kept.extend(&self.decoded[index(start)..index(end)]);
            self.decoded.clear();
            if self.position >= wanted || !self.decode_packet()? {
                break;
            }
        }
        match kept.iter().find(|sample: &&f32| !sample.is_finite()) {
            Some(&sample) => Err(AudioError::BadSample(sample)),
            None => Ok(to_mono(kept, channels)),
        }
    }

    /// Whether there was another.
    fn decode_packet(&mut self) -> Result<bool> {
        let container = self.container;
        let packet = loop {
            match self.reader.next_packet() {
                Ok(Some(packet)) if packet.track_id == self.track => break packet,
                Ok(Some(_)) => {}
                Ok(None) => return Ok(false),
                // As an interrupted recording ends.
                Err(Error::IoError(error)) if error.kind() == ErrorKind::UnexpectedEof => {
                    return Ok(false);
                }
                Err(error) => return Err(container.refuse(error)),
            }
        };
        let audio = self.codec.decode(&packet).map_err(|error| container.refuse(error))?;
        let (rate, channels) = (audio.spec().rate(), audio.spec().channels().count());
        if self.channels == 0 {
            (self.sample_rate, self.channels) =
                (check_sample_rate(rate)?, check_channels(channels)?);
        } else if (rate, channels) != (self.sample_rate, self.channels) {
            return Err(container.refuse("its rate or channels change on the way"));
        }
        audio.copy_to_vec_interleaved(&mut self.decoded);
        Ok(true)
    }
}

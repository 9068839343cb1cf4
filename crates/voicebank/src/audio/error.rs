//! Why audio cannot be read.

use std::io;

use crate::files::names;
use crate::types::limits;

pub(super) type Result<T, E = AudioError> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub(crate) enum AudioError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("the file is empty")]
    Empty,
    #[error("the file holds no samples")]
    NoSamples,
    #[error("the file is {what}; {advice}")]
    OtherFormat { what: &'static str, advice: &'static str },
    #[error("not WAV, FLAC, AIFF, MP3, Ogg Vorbis or M4A: it begins with \"{}\"", .0.escape_ascii())]
    UnknownFormat(Vec<u8>),
    #[error("the {format} file has no {chunk} chunk")]
    MissingChunk { format: &'static str, chunk: &'static str },
    #[error("cannot read {bits} bits in {width} bytes")]
    SampleWidth { bits: usize, width: usize },
    #[error("the WAV is compressed (format {0:#06x}); save it as PCM")]
    CompressedWav(u64),
    #[error("cannot read AIFF of {bits} bits coded as \"{}\"; save it as PCM", .codec.escape_ascii())]
    CompressedAiff { bits: usize, codec: Vec<u8> },
    #[error("{} channels; expected 1 to {}", .0, limits::CHANNELS.end())]
    Channels(usize),
    #[error("the sample rate is {} Hz; expected {} to {}", .0, limits::SAMPLE_RATES.start(), limits::SAMPLE_RATES.end())]
    SampleRate(u32),
    #[error("the recording is over {} hours long", limits::RECORDING_HOURS)]
    LongRecording,
    #[error("at most {minutes} minutes of this file can be read at once")]
    LongExcerpt { minutes: u64 },
    #[error("the audio is damaged: a sample is {0:e}")]
    BadSample(f32),
    #[error("cannot decode the {format} ({cause}); {}", names::CONVERT)]
    Undecodable { format: &'static str, cause: String },
    #[error("the FLAC is damaged or cut short ({0})")]
    Decoder(#[from] symphonia::core::errors::Error),
    #[error("the FLAC is damaged or cut short at sample {0}")]
    Gap(u64),
}

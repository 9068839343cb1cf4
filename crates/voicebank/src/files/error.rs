//! Why a file cannot be listed, found or read.

use std::io;

use ovpack_text::message::quoted;
use ovpack_text::{DecodeError, garbling};

use crate::types::limits;

#[derive(Debug, thiserror::Error)]
pub(crate) enum FileError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Encoding(#[from] DecodeError),
    #[error("expected a voicebank's folder or a zip of it ({0})")]
    NotZip(String),
    #[error("holds several voicebanks, such as {} and {}; {advice} the folder of one", quoted(.first), quoted(.second))]
    SeveralVoicebanks { first: String, second: String, advice: &'static str },
    #[error("this is {0}")]
    OtherKind(&'static str),
    #[error("holds more than {} files", limits::FILES)]
    TooManyFiles,
    #[error("unzips to {} MiB, over the limit of {} MiB for a zip of this size", .bytes >> 20, .limit >> 20)]
    LargeZip { bytes: u64, limit: u64 },
    #[error("{} bytes is over the limit of {} MiB for text", .0, limits::TEXT_BYTES >> 20)]
    LongText(u64),
    #[error("cannot unzip: {0}")]
    Unzip(io::Error),
    #[error("{} leads outside the voicebank", quoted(.0))]
    Outside(String),
    #[error("{} is missing{}", quoted(.0), garbling::hint(.0))]
    Missing(String),
    #[error("{0}")]
    Refused(&'static str),
}

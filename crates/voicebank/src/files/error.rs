//! Why a file cannot be listed, found or read.

use std::io;

use ovpack_text::DecodeError;
use ovpack_text::message::quoted;

use crate::types::{encoding_hint, limits};

#[derive(Debug, thiserror::Error)]
pub(crate) enum FileError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Encoding(#[from] DecodeError),
    #[error("expected a voicebank's folder or a zip of it ({0})")]
    NotZip(String),
    #[error("holds several voicebanks, such as {} and {}; give the folder of one", quoted(.0), quoted(.1))]
    SeveralVoicebanks(String, String),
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
    #[error("{} is missing{}", quoted(.0), encoding_hint(.0))]
    Missing(String),
    #[error("{0}")]
    Refused(&'static str),
}

//! What can go wrong outside the audio path.
//!
//! `Display` is written out, since thiserror would take the runtime past its twelve crates.

use std::{fmt, io, path::PathBuf};

use ovpack_format::SyllableError;

use crate::{EngineKind, Settings};

/// Why a pack did not open, a singer was not made, or a message was not sent.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// This file could not be read.
    Io(PathBuf, io::Error),
    /// The bytes are not a usable pack.
    Format(ovpack_format::Error),
    /// The pack was built without this engine's data.
    EngineLeftOut(EngineKind),
    /// This sample rate is outside [`Settings::SAMPLE_RATES`].
    SampleRate(u32),
    /// The phonemes are not syllables.
    Syllable(SyllableError),
    /// An event held an infinity or a NaN. It was not sent.
    NotFinite,
    /// The singer has not yet taken enough of what was sent. Nothing was added; try again later.
    QueueFull,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(path, error) => write!(f, "{}: {error}", path.display()),
            Self::Format(error) => error.fmt(f),
            Self::EngineLeftOut(engine) => write!(
                f,
                "the pack was built without the {engine} engine; rebuild it with `ovpack build`, \
                 adding {engine} to --engines or leaving that option out"
            ),
            Self::SampleRate(rate) => {
                let (lowest, highest) = Settings::SAMPLE_RATES.into_inner();
                write!(f, "the sample rate {rate} Hz is not between {lowest} and {highest}")
            }
            Self::Syllable(error) => error.fmt(f),
            Self::NotFinite => f.write_str("a value is not a finite number"),
            Self::QueueFull => f.write_str("the singer's queue is full"),
        }
    }
}

impl std::error::Error for Error {}

impl From<ovpack_format::Error> for Error {
    fn from(error: ovpack_format::Error) -> Self {
        Self::Format(error)
    }
}

impl From<SyllableError> for Error {
    fn from(error: SyllableError) -> Self {
        Self::Syllable(error)
    }
}

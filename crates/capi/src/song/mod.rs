//! All that needs the dictionary or the score readers.

mod lyrics;
mod options;
mod performance;

use ovpack_song::Error;

pub use self::lyrics::*;
pub use self::options::*;
pub use self::performance::*;
use crate::boundary::{Failure, OVPACK_BAD_SCORE};

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Runtime(error) => error.into(),
            Error::Score(_) | Error::Lyrics(_) | Error::NoWords => {
                Self::new(OVPACK_BAD_SCORE, error)
            }
            _ => Self::argument(error),
        }
    }
}

//! Why no pack could be made.

use ovpack_voicebank::{Place, Problem};

/// Why no pack could be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{message}", .place.as_ref().map(|place| format!("{place}: ")).unwrap_or_default())]
#[non_exhaustive]
pub struct Error {
    /// Where the cause is, if it is in one file.
    pub place: Option<Place>,
    /// The cause, with the value at fault.
    pub message: String,
    /// The problems met on the way.
    pub problems: Vec<Problem>,
}

impl Error {
    pub(crate) fn new(place: Option<Place>, message: impl Into<String>) -> Self {
        Self { place, message: message.into(), problems: Vec::new() }
    }
}

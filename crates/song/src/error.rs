//! Why a song could not be started.

use ovpack_text::message::quoted;

/// Why a song or a keyboard could not be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The pack did not open or cannot sing as was asked, or a number is not finite.
    #[error(transparent)]
    Runtime(#[from] ovpack_runtime::Error),
    /// The score could not be read.
    #[error(transparent)]
    Score(#[from] ovpack_score::Error),
    /// Lyrics that came with no score could not be pronounced.
    #[error("in the lyrics: {0}")]
    Lyrics(ovpack_score::Error),
    /// Lyrics that came with no score hold no syllable.
    #[error("the lyrics have no word to sing")]
    NoWords,
    /// The voice lacks [`Options::colour`](crate::Options::colour).
    #[error("the voice has no colour {}; it has {}", quoted(name), listed(known))]
    #[non_exhaustive]
    UnknownColour {
        /// What was asked for.
        name: String,
        /// The voice's colours, but for the ordinary one.
        known: Vec<String>,
    },
}

fn listed(colours: &[String]) -> String {
    let names: Vec<_> = colours.iter().map(|name| quoted(name)).collect();
    if names.is_empty() { "only its ordinary one".into() } else { names.join(", ") }
}

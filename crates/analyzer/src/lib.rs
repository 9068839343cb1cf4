//! Turns labelled takes into an `.ovpack` singing voice.
//!
//! ```no_run
//! use ovpack_analyzer::{Options, Voice};
//! use ovpack_voicebank::Voicebank;
//!
//! let voicebank = Voicebank::open("my-voice".as_ref(), &Default::default())?;
//! let voice = Voice::analyse(&voicebank, &Options::default(), || {})?;
//! voice.save("my-voice.ovpack".as_ref())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Each take is analysed by itself into a clip (`clip.rs` reads as the recipe), which is what
//! the cache keeps. Only volume matching and the ranking of takes look at the whole voice.

mod align;
mod analysis;
mod append_log;
mod bulk;
mod cache;
#[doc(hidden)]
pub mod check;
mod clip;
mod compact;
mod cost;
mod engine_frames;
mod envelope;
mod error;
mod excerpt;
pub mod formants;
#[doc(hidden)]
pub mod inspect;
mod landmarks;
mod level;
mod loudness;
mod lpc;
mod marks;
mod options;
mod packets;
mod phase;
pub mod pitch;
mod prediction;
mod register;
mod replace;
mod resample;
mod signal;
mod spectrum;
mod statistics;
mod subbanks;
#[cfg(test)]
mod test_vowel;
mod timbre;
mod tracks;
mod vector;
mod voice;

pub use error::Error;
pub use options::{ENGINES, Options};
pub use phase::Phase;
pub use replace::replace;
pub use voice::Voice;

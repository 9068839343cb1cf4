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

mod analysis;
mod clip;
mod dsp;
mod error;
mod features;
mod input;
#[doc(hidden)]
pub mod inspect;
mod options;
mod psola;
mod spectral;
mod storage;
#[cfg(test)]
mod test_vowel;
mod voice;

pub use error::Error;
pub use features::pitch;
pub use options::{ENGINES, Options};
pub use ovpack_replace::replace;
pub use psola::phase::Phase;
pub use spectral::formants;
pub use voice::Voice;
#[doc(hidden)]
pub use voice::unlabelled;

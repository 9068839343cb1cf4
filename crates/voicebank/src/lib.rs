//! Reads OddVoices and UTAU voicebanks as labelled takes.
//!
//! ```no_run
//! use ovpack_voicebank::{Options, Voicebank};
//!
//! let voicebank = Voicebank::open("milk.zip".as_ref(), &Options::default())?;
//! for problem in &voicebank.problems {
//!     eprintln!("{problem}");
//! }
//! let audio = voicebank.read(&voicebank.takes[0], 0.05)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Each module stands on those before it: `types`, `files`, `audio`, `voicebank`, `layouts`.

mod audio;
mod files;
mod layouts;
mod types;
mod voicebank;

pub use audio::{Audio, AudioStream, read_audio};
#[doc(hidden)]
pub use files::names::AUDIO as LONG_RECORDINGS;
pub use files::names::{AudioName, audio_name, is_known_name};
#[doc(hidden)]
pub use types::record;
pub use types::record::Automatic;
pub use types::{Error, Options, Place, Problem, Recording, Settings, Severity, Subbank, Take};
pub use voicebank::Voicebank;

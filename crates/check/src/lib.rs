//! Says what a singing voice should record, what it lacks, and which takes to mend.
//!
//! A voice starts from a [`RecordingList`], whose [`Coverage`] says how much of the language it
//! will sing:
//!
//! ```
//! use ovpack_check::{Language, RecordingList};
//!
//! let list = RecordingList::new(Language::English);
//! assert!(list.coverage().share() > Some(0.98));
//! assert!(list.to_text("G#2").contains(&list.prompts[0].text));
//! ```
//!
//! Once it is recorded, an [`Assessment`] holds its [`Finding`]s, worst first:
//!
//! ```no_run
//! use ovpack_analyzer::Voice;
//! use ovpack_check::Assessment;
//! use ovpack_voicebank::Voicebank;
//!
//! let path = "my-voice".as_ref();
//! let voicebank = Voicebank::open(path, &Default::default())?;
//! let voice = Voice::analyse(&voicebank, &Default::default(), || {})?;
//! for finding in Assessment::new(path, &voicebank, &voice, || {}).findings {
//!     println!("{}: {}. {}", finding.severity, finding.message, finding.advice);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod assessment;
mod coverage;
mod finding;
mod flaws;
mod language;
mod list;
mod missing;
mod progress;
mod unit;

pub use assessment::Assessment;
pub use coverage::Coverage;
pub use finding::{Finding, Kind, Severity};
#[doc(hidden)]
pub use flaws::count_flat;
pub use language::{Language, UnknownLanguage};
pub use list::{Prompt, RecordingList};
#[doc(hidden)]
pub use progress::recorded;
pub use unit::{Unit, unit_name};

//! Labels a singer's recordings from their prompts.
//!
//! ```no_run
//! let report = ovpack_label::label("my-voice".as_ref(), &Default::default())?;
//! println!("{} labels, of which {} are doubtful", report.labels, report.doubtful);
//! report.problems.iter().for_each(|problem| eprintln!("{problem}"));
//! # Ok::<(), ovpack_label::Error>(())
//! ```
//!
//! The modules follow the signal: `prompts` and `recordings` are read, `align` finds the phonemes,
//! `cut` makes units of them, and `merge` adds those to the label `files`. `pipeline` is the
//! recipe.

#[doc(hidden)]
pub mod align;
mod cut;
mod files;
mod merge;
mod options;
mod pipeline;
mod prompts;
mod recordings;
mod report;
mod text;

#[doc(hidden)]
pub use files::edit;
pub use options::Options;
pub use ovpack_voicebank::{Error, Problem};
#[doc(hidden)]
pub use pipeline::{TakeOutcome, label_take, name_take};
pub use pipeline::{is_automatic, is_input, label, label_if_needed};
pub use prompts::{Prompt, prompts};
#[doc(hidden)]
pub use recordings::OUTTAKES;
pub use report::{Report, Written};

//! Sings a recording again, through the analyzer and any engine, as Puckette remakes Dodge's
//! speech song and Chafe resynthesises speech. It needs no labels.
//!
//! ```
//! use ovpack_resing::{Analysis, EngineKind, Options, Pitch, Resinging};
//!
//! # let samples: Vec<f32> = (0..16_000).map(|index| (index % 100) as f32 / 200.0 - 0.25).collect();
//! let analysis = Analysis::new(&samples, 16_000, EngineKind::Fm)?;
//! let mut options = Options::default();
//! (options.pitch, options.stretch) = (Pitch::Note(57.0), 2.0);
//! let mut resinging = Resinging::new(&analysis, &options)?;
//! let mut sung = vec![0.0; resinging.length() as usize];
//! resinging.render(&mut sung); // or block by block
//! # assert!(sung.len() == 88_200 && sung.iter().any(|sample| sample.abs() > 0.05));
//! # Ok::<(), ovpack_resing::Error>(())
//! ```

mod analysis;
mod contour;
mod error;
mod options;
mod resinging;

pub use analysis::Analysis;
pub use error::Error;
pub use options::{Options, Pitch};
pub use ovpack_runtime::EngineKind;
pub use resinging::Resinging;

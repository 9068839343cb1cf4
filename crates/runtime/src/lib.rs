//! Maps an `.ovpack` singing voice and sings in real time.
//!
//! ```
//! use ovpack_runtime::{Event, Note, Pack, Settings, Singer};
//!
//! # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/version1.ovpack");
//! let pack = Pack::open(path)?;
//! let (mut singer, mut conductor) = Singer::new(&pack, &Settings::new(48_000))?;
//! conductor.queue_phonemes("mA mi")?;
//! conductor.send(0, Event::Note(Note::new(48.0).with_length(24_000)))?;
//! conductor.send(24_000, Event::Note(Note::new(52.0).with_length(24_000)))?;
//!
//! let mut audio = vec![0.0; 60_000];
//! singer.render(&mut audio); // or block by block, in an audio callback
//! assert!(audio.iter().any(|sample| sample.abs() > 0.05));
//! # Ok::<(), ovpack_runtime::Error>(())
//! ```
//!
//! # Real-time contract
//!
//! [`Pack::open`] and [`Singer::new`] allocate. After that, no method of
//! [`Singer`] or [`Conductor`] allocates, locks, does I/O or panics. Samples are
//! finite, stay below -1 dBFS, and do not depend on the sizes of the blocks.
//! A mapped page is read from disk when first touched: call [`Pack::prefault`]
//! before playing live.

// The signal path: `conductor` → `sequencer` (with `contour` and `curve`) → `engines` → `volume`,
// which `singer` drives. `scrubber` drives an engine with no sequencer. `dsp` has the primitives,
// and the other modules are plain types.

mod conductor;
mod contour;
mod control;
mod curve;
#[doc(hidden)]
pub mod dsp;
mod engine_kind;
mod engines;
mod error;
mod event;
mod event_queue;
mod mouth_shape;
mod pack;
#[doc(hidden)]
pub mod scrubber;
mod sequencer;
mod settings;
mod singer;
mod volume;

pub use conductor::Conductor;
pub use control::Control;
pub use curve::{Curve, Segment};
pub use engine_kind::EngineKind;
pub use error::Error;
pub use event::{Consonants, Event, NOW, Note};
pub use mouth_shape::MouthShape;
pub use ovpack_format::{Metadata, Phoneme, Syllable};
pub use pack::Pack;
pub use settings::Settings;
pub use singer::Singer;

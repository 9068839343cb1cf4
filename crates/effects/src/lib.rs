//! Effects that may follow a voice.
//!
//! ```
//! use ovpack_effects::{Chain, Effect, Kind};
//! use ovpack_runtime::{Event, Note, Pack, Settings, Singer};
//!
//! # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime/tests/data/version2.ovpack");
//! let (mut singer, _conductor) = Singer::new(&Pack::open(path)?, &Settings::new(48_000))?;
//! let effects = [Effect::new(Kind::Ring, 3.0)?, Kind::Battery.into()];
//! let mut chain = Chain::new(&effects, 48_000, 0);
//!
//! singer.send(0, Event::Note(Note::new(48.0)))?;
//! let mut block = [0.0; 16_384];
//! chain.render(&mut singer, &mut block);
//! assert!(block.iter().any(|sample| sample.abs() > 0.05));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Real-time contract
//!
//! [`Chain::new`] allocates. After that, no method of [`Chain`] allocates, locks, does I/O or
//! panics. Samples are finite, stay below -1 dBFS, and do not depend on the sizes of the blocks.

mod chain;
mod effect;
mod processors;

pub use chain::Chain;
pub use effect::{AmountError, Effect, Kind};

//! Turns a score and a voice into samples, exactly as `ovpack sing` does.
//!
//! A sentence, to a simple tune:
//!
//! ```
//! use ovpack_song::{Options, Pack, Song};
//!
//! # let voice = concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime/tests/data/version1.ovpack");
//! let pack = Pack::open(voice)?;
//! let mut song = Song::from_lyrics(&pack, "Hello, world!", &Options::default())?;
//! let samples = song.render_all(); // at song.sample_rate()
//! song.warnings().iter().for_each(|warning| eprintln!("{warning}"));
//! # assert!(samples.iter().any(|sample| sample.abs() > 0.05));
//! # Ok::<(), ovpack_song::Error>(())
//! ```
//!
//! A MIDI file, or a score of any other kind, with new words:
//!
//! ```
//! # use ovpack_song::{Options, Pack, Song};
//! # let voice = concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime/tests/data/version1.ovpack");
//! # let midi_file = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/tune.mid");
//! let pack = Pack::open(voice)?;
//! let mut options = Options::default();
//! options.reading.lyrics = Some("row, row, row your boat".into());
//! let samples = Song::open(&pack, midi_file, &options)?.render_all();
//! # assert!(samples.iter().any(|sample| sample.abs() > 0.05));
//! # Ok::<(), ovpack_song::Error>(())
//! ```
//!
//! # Real-time contract
//!
//! Making a [`Song`], a [`Keyboard`] or [`Lyrics`] allocates, as do [`Song::warnings`] and
//! [`Song::timings`]. No other method allocates, locks, does I/O or panics, however long the song.
//! Samples are finite, stay below -1 dBFS, and do not depend on the sizes of the blocks.

mod choir;
mod colour;
mod error;
mod keyboard;
mod lyrics;
mod member;
mod options;
mod range;
mod schedule;
mod song;
mod timing;
mod tune;
mod warning;

pub use error::Error;
pub use keyboard::Keyboard;
pub use lyrics::Lyrics;
pub use options::Options;
pub use ovpack_effects::{Chain, Effect, Kind as EffectKind};
pub use ovpack_runtime::{
    Conductor, Control, EngineKind, Event, MouthShape, NOW, Note, Pack, Phoneme, Settings, Singer,
    Syllable,
};
pub use ovpack_score::Score;
pub use song::Song;
pub use timing::Timing;
pub use warning::Warning;

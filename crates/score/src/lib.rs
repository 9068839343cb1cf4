//! Reads scores as notes, and lyrics as phonemes.
//!
//! ```
//! let json = br#"{"text": "hello", "notes": ["G#2", "C3"], "durations": [1, 2]}"#;
//! let score = ovpack_score::parse(json, "hello.json", &Default::default())?;
//! let last = &score.notes[1];
//! assert_eq!((last.start, last.length, last.pitch), (1.0, 2.0, 48.0));
//! assert_eq!(last.syllable.unwrap().to_string(), "loU");
//! # Ok::<(), ovpack_score::Error>(())
//! ```

mod choir;
mod curve;
mod draft;
mod error;
mod formats;
mod input;
mod lexicon;
mod limits;
mod midi_channel;
mod monophony;
mod options;
mod read;
mod score;
mod tempo;
mod tuning;
mod underlay;

pub use curve::{Curve, Curves, Point};
pub use error::Error;
pub use input::read_lyrics;
pub use lexicon::{CommonWord, Lexicon, Slot, Word, common_words, unit_frequencies};
pub use midi_channel::{ChannelChange, MidiChannel};
pub use options::Options;
pub use read::{parse, parse_choir, read, read_choir};
pub use score::{Change, Consonants, Note, Score, Setting};

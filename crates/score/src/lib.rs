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

mod draft;
mod error;
mod formats;
mod input;
mod lexicon;
mod limits;
mod monophony;
mod options;
mod read;
mod score;
mod tempo;
mod underlay;

pub use error::Error;
pub use input::read_lyrics;
pub use lexicon::{CommonWord, Lexicon, Word, common_words, unit_frequencies};
pub use options::Options;
pub use read::{parse, read};
pub use score::{Change, Note, Score, Setting};

//! Encodings, numbers, note names and phonetic alphabets as ovpack's users type them.

pub mod arpabet;
mod decode;
pub mod kana;
#[doc(hidden)]
pub mod message;
pub mod note_name;
pub mod number;

pub use decode::{DecodeError, decode, decode_as};

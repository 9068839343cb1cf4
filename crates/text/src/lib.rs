//! Encodings, numbers, note names and phonetic alphabets as ovpack's users type them.

#[doc(hidden)]
pub mod alias;
pub mod arpabet;
mod decode;
#[doc(hidden)]
pub mod garbling;
pub mod kana;
#[doc(hidden)]
pub mod message;
pub mod note_name;
pub mod number;

pub use decode::{DecodeError, decode, decode_as};

//! The singer's audio files: where they are, what each should say, and what it sounds like.

mod assign;
mod contour;
mod decode;
mod find;

pub(crate) use assign::{Assigner, Script};
pub(crate) use decode::{Sound, decode, hash};
pub use find::OUTTAKES;
pub(crate) use find::{AudioFile, Folder, find_folders, is_recording, key};

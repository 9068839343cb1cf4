//! The one audio reader: any stretch of a WAV, AIFF or FLAC file, as mono.

mod aiff;
mod chunks;
mod detect;
mod downmix;
mod error;
mod file;
mod flac;
mod header;
mod pcm;
mod wav;

pub(crate) use file::AudioFile;
pub use file::{Audio, read_audio};

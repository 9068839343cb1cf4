//! The one audio reader: any stretch of a recording, as mono.

mod aiff;
mod chunks;
mod cursor;
mod detect;
mod downmix;
mod error;
mod file;
mod flac;
mod header;
mod mp4;
mod pcm;
mod sequential;
mod stream;
mod wav;

pub use file::Audio;
pub(crate) use file::AudioFile;
pub use stream::{AudioStream, read_audio};

//! The WebAssembly behind the ES module in `module/`, which is its only caller.
//!
//! It imports nothing. An instance opens one pack, and then makes one song or one live singer.
//! What is said once crosses as JSON, and what is played crosses as plain numbers.

mod boundary;
mod exports;
mod live;
mod lyrics;
mod options;
#[cfg(feature = "reader")]
mod song;
mod voice;

/// Its error becomes the message of an exception.
type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

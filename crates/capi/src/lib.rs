//! The ovpack singer for C. `include/ovpack.h` is generated from this crate.

// Every function here takes pointers from C. What it asks of them is stated once, at the top of
// the header (`cbindgen.toml`), and each block says which part of that it relies on.
#![allow(unsafe_code, clippy::missing_safety_doc)]

mod boundary;
mod conductor;
mod names;
mod pack;
mod singer;
#[cfg(feature = "song")]
mod song;

pub use boundary::*;
pub use conductor::*;
pub use names::*;
pub use pack::*;
pub use singer::*;
#[cfg(feature = "song")]
pub use song::*;

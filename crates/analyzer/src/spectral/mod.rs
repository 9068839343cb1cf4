//! The spectral envelope, and the frames that the engines other than PSOLA sing from.

pub(crate) mod engine_frames;
pub(crate) mod envelope;
pub mod formants;
pub(crate) mod lpc;
pub(crate) mod packets;
pub(crate) mod prediction;
pub(crate) mod signal;
mod thinning;

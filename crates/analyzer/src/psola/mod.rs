//! Prepares the waveform for PSOLA: pitch marks, their alignment, phases and coding.

pub(crate) mod coding;
pub(crate) mod dps;
pub(crate) mod marks;
pub(crate) mod phase;

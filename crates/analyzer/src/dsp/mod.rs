//! Primitives that know nothing of voices.

pub(crate) mod fft;
pub(crate) mod resample;
pub(crate) mod statistics;
pub(crate) mod vector;

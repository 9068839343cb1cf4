//! Signal-processing primitives, which know nothing of voices or notes.

pub(crate) mod fast_math;
pub(crate) mod ramp;
pub(crate) mod random;
pub(crate) mod resampler;
pub(crate) mod svf;
pub(crate) mod vector;
pub(crate) mod window;

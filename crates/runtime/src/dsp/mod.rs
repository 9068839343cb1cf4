//! Signal-processing primitives, which know nothing of voices or notes. The effects share some.

pub mod fast_math;
pub mod hilbert;
pub mod limiter;
pub(crate) mod ramp;
pub mod random;
pub(crate) mod resampler;
pub mod svf;
pub(crate) mod vector;
pub(crate) mod window;

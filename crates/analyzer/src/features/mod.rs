//! What is measured of a take, frame by frame, and the landmarks that are found in that.

pub(crate) mod landmarks;
pub(crate) mod mel;
pub mod pitch;
pub(crate) mod rms;
pub(crate) mod survey;
pub(crate) mod tracks;

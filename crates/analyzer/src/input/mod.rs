//! What the analysis of a take starts from: its audio, and the pitches to expect in it.

pub(crate) mod excerpt;
pub(crate) mod pitch_range;

//! What the analyses of one clip start from.

use std::ops::Range;

/// A take with its margins, and its pitch.
pub(crate) struct PitchedSignal<'a> {
    pub samples: &'a [f32],
    pub sample_rate: u32,
    /// The frames wanted. Frame `n` is centred `n / FRAME_RATE` seconds into the samples.
    pub frames: Range<usize>,
    /// Hertz, or 0 where unvoiced, for each wanted frame.
    pub pitch: &'a [f32],
}

//! The narrowband sound, made ready for the tracker: filtered and padded.

use std::f32::consts::TAU;

use super::{FRAMES_PER_SECOND, WINDOW};
use crate::dsp::resample::NARROW_RATE;
use crate::dsp::vector::dot;

/// Silence at each end, so that no window has to mind the edges.
const PADDING: usize = WINDOW;
/// Offset and rumble lie below this, in hertz.
const LOW_CORNER: f32 = 40.0;
/// Above this, in hertz, breath and frication outweigh the harmonics of a weak voice.
const HIGH_CORNER: f32 = 1000.0;
/// Samples in a measure of power: 23 ms.
const POWER_SPAN: usize = 256;
/// Less energy than this is the silence of any recording.
const SILENCE: f32 = 1e-12;

pub(super) struct Prefiltered {
    padded: Vec<f32>,
    /// The greatest energy of any [`POWER_SPAN`] samples.
    loudest: f32,
}

impl Prefiltered {
    #[inline(always)]
    pub(super) fn new(narrow: &[f32]) -> Self {
        let pole = |corner: f32| (-TAU * corner / NARROW_RATE as f32).exp();
        let (low_pole, high_pole) = (pole(LOW_CORNER), pole(HIGH_CORNER));
        let mut padded = vec![0.0; narrow.len() + 2 * PADDING];
        let (mut earlier, mut blocked, mut smoothed) = ([0.0; 2], 0.0, 0.0);
        for (output, &sample) in padded[PADDING..].iter_mut().zip(narrow) {
            let sample = if sample.is_finite() { sample } else { 0.0 };
            // The difference over two samples removes both 0 Hz and the top of the band. The tiny
            // offset keeps a decay into silence out of the slow, denormal numbers.
            blocked = low_pole * blocked + (sample - earlier[1] + 1e-15);
            smoothed = high_pole * smoothed + blocked;
            earlier = [sample, earlier[0]];
            *output = smoothed;
        }
        let mut loudest = SILENCE;
        for span in padded.windows(POWER_SPAN).step_by(POWER_SPAN / 2) {
            loudest = loudest.max(dot(span, span));
        }
        Self { padded, loudest }
    }

    /// The samples of a frame's spectrum.
    #[inline(always)]
    pub(super) fn window(&self, frame: usize) -> &[f32] {
        self.around(frame, WINDOW)
    }

    /// `length` samples centred on `frame`.
    #[inline(always)]
    pub(super) fn around(&self, frame: usize, length: usize) -> &[f32] {
        let centre = (frame as u64 * u64::from(NARROW_RATE) / FRAMES_PER_SECOND) as usize;
        let start = (centre + PADDING - length / 2).min(self.padded.len() - length);
        &self.padded[start..][..length]
    }

    /// The power of a frame as a share of the loudest, and above 0.
    #[inline(always)]
    pub(super) fn relative_power(&self, frame: usize) -> f32 {
        let span = self.around(frame, POWER_SPAN);
        (dot(span, span) / self.loudest).max(1e-12)
    }
}

//! PSOLA framing: a mark for each pitch period, and evenly spaced ones where there is no pitch.

use ovpack_format::{FRAME_RATE, Mark};

/// Unvoiced marks only say that there is no pitch, so they need be no closer than this.
const UNVOICED_HOP_SECONDS: f32 = 0.005;

/// Marks over the frames of `pitch`, the first of which is centred on sample `first`.
/// They have the right spacing but as yet no level, and no relation to the pulses.
pub(crate) fn lay_out(pitch: &[f32], first: f32, sample_rate: f32) -> Vec<Mark> {
    let frame_samples = sample_rate / FRAME_RATE;
    let period_at = |offset: f32| {
        let hertz = pitch_at(pitch, offset / frame_samples);
        if hertz > 0.0 { sample_rate / hertz } else { 0.0 }
    };
    let mut marks = Vec::new();
    let mut offset = 0.0;
    while offset < pitch.len() as f32 * frame_samples {
        let period = period_at(offset);
        marks.push(Mark { position: first + offset, period, level: 0.0 });
        offset += match (period, period_at(offset + 0.5 * period)) {
            (0.0, _) => UNVOICED_HOP_SECONDS * sample_rate,
            (_, 0.0) => period,
            (_, half_way) => half_way,
        };
    }
    marks
}

/// Interpolates between voiced frames. Voicing is that of the nearest.
fn pitch_at(pitch: &[f32], frame: f32) -> f32 {
    let at = |index: usize| pitch[index.min(pitch.len() - 1)];
    let (before, after) = (at(frame as usize), at(frame as usize + 1));
    if before > 0.0 && after > 0.0 {
        before + (after - before) * frame.fract()
    } else {
        at((frame + 0.5) as usize)
    }
}

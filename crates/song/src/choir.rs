//! Where the singers of a choir stand, and how they differ.

use std::f32::consts::FRAC_PI_4;

/// How many sing a score that has only one part.
const UNISON_SINGERS: usize = 3;
/// The furthest that a singer is from the beat, from the pitch, from the usual rate of vibrato as
/// a share of it, and from the middle as a share of the way to one speaker.
const SECONDS_APART: f32 = 0.012;
const SEMITONES_APART: f32 = 0.06;
const VIBRATO_APART: f32 = 0.08;
const WIDTH: f32 = 0.6;

/// One singer's place.
pub(crate) struct Seat {
    /// The index of its score.
    pub part: usize,
    /// Seconds after the beat, or before it.
    pub delay: f64,
    /// In semitones.
    pub detune: f32,
    /// A ratio.
    pub vibrato_rate: f32,
    /// Left and right.
    pub gains: [f32; 2],
}

pub(crate) const SOLO: Seat =
    Seat { part: 0, delay: 0.0, detune: 0.0, vibrato_rate: 1.0, gains: [1.0; 2] };

/// The parts stand in order from left to right. Each channel's gains sum to 1, so that the choir
/// keeps the singers' ceiling with no limiter of its own.
pub(crate) fn seats(parts: usize) -> Vec<Seat> {
    let singers = if parts == 1 { UNISON_SINGERS } else { parts };
    let angle =
        |index| FRAC_PI_4 * (1.0 + WIDTH * (2.0 * index as f32 / (singers - 1) as f32 - 1.0));
    let total: f32 = (0..singers).map(|index| angle(index).cos()).sum();
    let seat = |index: usize| {
        // Multiples of an irrational number spread evenly, however many singers there are.
        let spread = |step: f32| 2.0 * (0.5 + step * index as f32).fract() - 1.0;
        Seat {
            part: index % parts,
            delay: f64::from(SECONDS_APART * spread(0.618_034)),
            detune: SEMITONES_APART * spread(0.414_214),
            vibrato_rate: 1.0 + VIBRATO_APART * spread(0.732_051),
            gains: [angle(index).cos() / total, angle(index).sin() / total],
        }
    };
    (0..singers).map(seat).collect()
}

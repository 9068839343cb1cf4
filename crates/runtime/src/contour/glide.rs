//! The path from one note to the next, in quarter-sine segments as in Nathan Ho's OddVoices.
//!
//! Going up, the pitch first dips (preparation). Going down, it passes the note
//! and returns (overshoot). Both deepen, and the glide lengthens, with the interval.
//! Saitou, Unoki and Akagi (2005) measured them in singers.

use std::f32::consts::FRAC_PI_2;

use crate::{Control, control::Controls};

const GLIDE_SECONDS: f32 = 0.07;
const GLIDE_SECONDS_PER_SEMITONE: f32 = 0.007;
const PREPARATION_SECONDS: f32 = 0.07;
const OVERSHOOT_SECONDS: f32 = 0.12;
/// Depths in semitones on a minor third: about half of the deepest measured from a singer.
const PREPARATION_SEMITONES: f32 = 0.4;
const OVERSHOOT_SEMITONES: f32 = 0.6;
/// The share of the glide that comes before the beat, when the note is known in time.
const EARLY_SHARE: f32 = 0.75;
/// A glide and its dip may take this share of each note, so that fast notes still have a pitch.
const SHARE_OF_NOTE: f32 = 0.35;

/// A note to move to. Times are in seconds.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PitchTarget {
    pub pitch: f32,
    pub velocity: f32,
    /// When the pitch starts to move. If that is the beat or `glides` is false, there is no preparation.
    pub start: f64,
    pub beat: f64,
    /// Infinite if unknown.
    pub length: f32,
    pub glides: bool,
}

impl PitchTarget {
    /// How long before the beat to leave a note of this pitch and length.
    pub(crate) fn lead(&self, pitch: f32, length: f32, controls: &Controls) -> f32 {
        let shape = Shape::new(self.pitch - pitch, controls);
        (shape.preparation + EARLY_SHARE * shape.glide).min(SHARE_OF_NOTE * length)
    }
}

/// The lengths of the three parts, in seconds, when there is room.
struct Shape {
    preparation: f32,
    glide: f32,
    overshoot: f32,
}

impl Shape {
    fn new(interval: f32, controls: &Controls) -> Self {
        let scale = controls[Control::Portamento];
        let prepares = interval > 0.0 && controls[Control::Preparation] > 0.0;
        let overshoots = interval < 0.0 && controls[Control::Overshoot] > 0.0;
        Self {
            preparation: if prepares { scale * PREPARATION_SECONDS } else { 0.0 },
            glide: scale * (GLIDE_SECONDS + GLIDE_SECONDS_PER_SEMITONE * interval.abs().min(24.0)),
            overshoot: if overshoots { scale * OVERSHOOT_SECONDS } else { 0.0 },
        }
    }
}

/// Pitches, as MIDI notes, at seconds after the start. The path is level at each.
#[derive(Clone, Copy, Debug)]
pub(super) struct Glide {
    start: f64,
    knots: [(f32, f32); 4],
}

impl Glide {
    pub(super) fn level(pitch: f32) -> Self {
        Self { start: 0.0, knots: [(0.0, pitch); 4] }
    }

    pub(super) fn new(from: f32, target: &PitchTarget, controls: &Controls) -> Self {
        let interval = target.pitch - from;
        let full = Shape::new(interval, controls);
        if !target.glides || full.glide == 0.0 {
            return Self::level(target.pitch);
        }
        let lead = (target.beat - target.start).max(0.0) as f32;
        let early = (lead / (full.preparation + EARLY_SHARE * full.glide)).min(1.0);
        let rest_of_glide = full.glide * (1.0 - EARLY_SHARE * early);
        let late = (SHARE_OF_NOTE * target.length / (rest_of_glide + full.overshoot)).min(1.0);

        // A hurried dip is shallower too.
        let depth = (interval.abs() / 3.0).sqrt().min(interval.abs()).min(1.5);
        let dip =
            |seconds: f32, semitones: f32| if seconds > 0.0 { depth * semitones } else { 0.0 };
        let below_start =
            early * dip(full.preparation, PREPARATION_SEMITONES * controls[Control::Preparation]);
        let below_end =
            late * dip(full.overshoot, OVERSHOOT_SEMITONES * controls[Control::Overshoot]);
        let arrival = lead + late * rest_of_glide;
        let knots = [
            (0.0, from),
            (early * full.preparation, from - below_start),
            (arrival, target.pitch - below_end),
            (arrival + late * full.overshoot, target.pitch),
        ];
        Self { start: target.start, knots }
    }

    pub(super) fn pitch_at(&self, time: f64) -> f32 {
        let time = (time - self.start).max(0.0) as f32;
        let Some(pair) = self.knots.windows(2).find(|pair| time < pair[1].0) else {
            return self.knots[3].1;
        };
        let ((start, from), (end, to)) = (pair[0], pair[1]);
        // Two quarter sines: one out of each knot, meeting at full speed.
        let eased = 0.5 + 0.5 * (FRAC_PI_2 * (2.0 * (time - start) / (end - start) - 1.0)).sin();
        from + (to - from) * eased
    }
}

//! Follows one cue through its take, holds the take when it runs out, and keeps it level.

use ovpack_format::{ClipView, FRAME_RATE, Frame, PackView, Take};

use super::cues::Cue;
use crate::{
    dsp::{random::Random, vector},
    engines::Source,
};

/// The range of speeds at which a held sound is wandered through.
const HOLD_SPEEDS: [f32; 2] = [0.4, 0.9];
/// Turning points fall within this share of either end of the steady part, so no two passes match.
const HOLD_TURN_SHARE: f32 = 0.4;
/// The most by which a vowel or a held sound is raised or lowered to keep it level.
const LARGEST_LEVELLING: f32 = 2.0;
/// The share of a vowel's unevenness that is taken out, except at its edge, which keeps its attack.
const VOWEL_LEVELLING: f32 = 0.8;
const VOWEL_EDGE_SECONDS: f32 = 0.03;
/// How long one phoneme's gain takes to give way to the next's.
const GAIN_RAMP_SECONDS: f32 = 0.02;
/// How far a dip reaches on either side of its boundary.
const DIP_SECONDS: f32 = 0.045;

/// A cue that is sounding.
#[derive(Clone, Copy, Debug)]
pub(super) struct Playhead {
    pub cue: Cue,
    hold: Option<Hold>,
}

/// One pass through the steady part of a take that has run out.
#[derive(Clone, Copy, Debug)]
struct Hold {
    start: f64,
    from: f32,
    to: f32,
    speed: f32,
    level: f32,
}

impl Playhead {
    pub(super) fn new(cue: Cue) -> Self {
        Self { cue, hold: None }
    }

    #[inline(always)]
    pub(super) fn source(
        &mut self,
        time: f64,
        weight: f32,
        pack: &PackView,
        random: &mut Random,
    ) -> Source {
        let Some(take) = self.cue.take.as_ref().filter(|_| weight > 0.0) else {
            return Source::default();
        };
        let clip = &pack.clip(take.clip);
        let (mut position, mut speed) = self.cue.position(take, time);
        if position < take.start {
            (position, speed) = (take.start, 0.0);
        }
        if position >= take.end {
            let hold = self.hold.get_or_insert_with(|| {
                let Frame { level, gain } = frame_at(clip, take.end);
                Hold { start: time, from: take.end, to: take.end, speed: 0.0, level: level * gain }
            });
            (position, speed) = hold.wander(take, time, random);
        }
        let Frame { level, mut gain } = frame_at(clip, position);
        let (target, strength) = match self.hold {
            Some(hold) => (hold.level, 1.0),
            None => vowel_levelling(take, position, clip),
        };
        let correction =
            (target / (level * gain).max(1e-9)).clamp(1.0 / LARGEST_LEVELLING, LARGEST_LEVELLING);
        gain *= 1.0 + (correction - 1.0) * strength;
        let [before, after] = self.cue.gains;
        let past = ((position - take.boundary) * GAIN_RAMP_SECONDS.recip() + 0.5).clamp(0.0, 1.0);
        gain *= before + (after - before) * past;
        let nearness =
            (1.0 - ((time - self.cue.boundary_time) as f32).abs() / DIP_SECONDS).max(0.0);
        gain *= 1.0 - self.cue.dip * nearness * nearness * (3.0 - 2.0 * nearness);
        Source {
            clip: take.clip,
            time: position,
            speed,
            bounds: [take.start, take.end],
            weight,
            gain,
        }
    }
}

/// The level to which a vowel is drawn at this position, and how strongly. The ends of takes are
/// matched, but between them a vowel may swell, and a short note hears only that part.
#[inline(always)]
fn vowel_levelling(take: &Take, position: f32, clip: &ClipView) -> (f32, f32) {
    let side = usize::from(position > take.boundary);
    if !take.phonemes_at_ends()[side].is_vowel() {
        return (0.0, 0.0);
    }
    let Frame { level, gain } = frame_at(clip, [take.start, take.end][side]);
    let depth = ((position - take.boundary).abs() * VOWEL_EDGE_SECONDS.recip()).min(1.0);
    (level * gain, VOWEL_LEVELLING * depth)
}

impl Hold {
    fn wander(&mut self, take: &Take, time: f64, random: &mut Random) -> (f32, f32) {
        let travelled = (time - self.start) as f32 * self.speed;
        if travelled.abs() < (self.to - self.from).abs() {
            return (self.from + travelled, self.speed);
        }
        let inset = (take.end - take.steady) * random.between(0.0, HOLD_TURN_SHARE);
        let speed = random.between(HOLD_SPEEDS[0], HOLD_SPEEDS[1]);
        let (to, speed) = if self.speed < 0.0 {
            (take.end - inset, speed)
        } else {
            (take.steady + inset, -speed)
        };
        *self = Self { start: time, from: self.to, to, speed, level: self.level };
        (self.from, speed)
    }
}

#[inline(always)]
fn frame_at(clip: &ClipView, time: f32) -> Frame {
    let position = time * FRAME_RATE;
    let index = vector::index(position);
    let Some(before) = clip.frame(index.min(clip.frame_count().saturating_sub(1))) else {
        return Frame { level: 0.0, gain: 0.0 };
    };
    let after = clip.frame(index.saturating_add(1)).unwrap_or(before);
    let mix = |a: f32, b: f32| a + (b - a) * (position - index as u32 as f32);
    let gain = mix(before.gain, after.gain);
    Frame { level: mix(before.level, after.level), gain: if gain.is_finite() { gain } else { 0.0 } }
}

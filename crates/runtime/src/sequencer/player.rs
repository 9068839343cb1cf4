//! Plays cues: follows each through its take, crossfades them, and holds vowels.

use ovpack_format::{FRAME_RATE, Frame, PackView, Take};

use super::list::List;
use crate::{engines::Source, random::Random, vector};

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

/// A take, or silence, and when it sounds.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cue {
    pub take: Option<Take>,
    /// When it starts to fade in, and for how many seconds.
    pub start: f64,
    pub fade: f32,
    /// When the take's boundary sounds.
    pub boundary_time: f64,
    /// Before the boundary, in seconds sung: the part of the take from `entry` takes `lead`,
    /// and the first `burst` of it is not hurried.
    pub entry: f32,
    pub lead: f32,
    pub burst: f32,
    /// The speed after the boundary.
    pub trail_speed: f32,
    /// Before the boundary and after it.
    pub gains: [f32; 2],
}

impl Cue {
    pub(super) fn silence(start: f64, fade: f32) -> Self {
        Self { start, fade, ..Self::default() }
    }

    /// The place in the take that sounds at `time`, and the speed there.
    fn place(&self, take: &Take, time: f64) -> (f32, f32) {
        let past_boundary = (time - self.boundary_time) as f32;
        if past_boundary >= 0.0 {
            return (take.boundary + past_boundary * self.trail_speed, self.trail_speed);
        }
        let past_entry = past_boundary + self.lead;
        if past_entry <= self.burst {
            return (self.entry + past_entry, 1.0);
        }
        let speed = (take.boundary - self.entry - self.burst) / (self.lead - self.burst);
        (take.boundary + past_boundary * speed, speed)
    }
}

/// A cue that is sounding.
#[derive(Clone, Copy, Debug, Default)]
struct Voice {
    cue: Cue,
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

impl Voice {
    #[inline(always)]
    fn source(&mut self, time: f64, weight: f32, pack: &PackView, random: &mut Random) -> Source {
        let Some(take) = self.cue.take.as_ref().filter(|_| weight > 0.0) else {
            return Source::default();
        };
        let frames = pack.clip(take.clip).frames;
        let (mut place, mut speed) = self.cue.place(take, time);
        if place < take.start {
            (place, speed) = (take.start, 0.0);
        }
        if place >= take.end {
            let hold = self.hold.get_or_insert_with(|| {
                let Frame { level, gain } = frame_at(frames, take.end);
                Hold { start: time, from: take.end, to: take.end, speed: 0.0, level: level * gain }
            });
            (place, speed) = hold.wander(take, time, random);
        }
        let Frame { level, mut gain } = frame_at(frames, place);
        let (target, strength) = match self.hold {
            Some(hold) => (hold.level, 1.0),
            None => vowel_levelling(take, place, frames),
        };
        let correction =
            (target / (level * gain).max(1e-9)).clamp(1.0 / LARGEST_LEVELLING, LARGEST_LEVELLING);
        gain *= 1.0 + (correction - 1.0) * strength;
        let [before, after] = self.cue.gains;
        let past = ((place - take.boundary) * GAIN_RAMP_SECONDS.recip() + 0.5).clamp(0.0, 1.0);
        gain *= before + (after - before) * past;
        Source { clip: take.clip, time: place, speed, bounds: [take.start, take.end], weight, gain }
    }
}

/// The level to which a vowel is drawn at this place, and how strongly. The ends of takes are
/// matched, but between them a vowel may swell, and a short note hears only that part.
fn vowel_levelling(take: &Take, place: f32, frames: &[Frame]) -> (f32, f32) {
    let side = usize::from(place > take.boundary);
    if !take.phonemes_at_ends()[side].is_vowel() {
        return (0.0, 0.0);
    }
    let Frame { level, gain } = frame_at(frames, [take.start, take.end][side]);
    let depth = ((place - take.boundary).abs() * VOWEL_EDGE_SECONDS.recip()).min(1.0);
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
fn frame_at(frames: &[Frame], time: f32) -> Frame {
    let position = time * FRAME_RATE;
    let index = vector::index(position);
    let Some(before) = frames.get(index).or(frames.last()) else {
        return Frame { level: 0.0, gain: 0.0 };
    };
    let after = frames.get(index.saturating_add(1)).unwrap_or(before);
    let mix = |a: f32, b: f32| a + (b - a) * (position - index as u32 as f32);
    let gain = mix(before.gain, after.gain);
    Frame { level: mix(before.level, after.level), gain: if gain.is_finite() { gain } else { 0.0 } }
}

#[derive(Debug)]
pub(super) struct Player {
    random: Random,
    waiting: List<Cue>,
    /// How many of `waiting` have started.
    started: usize,
    current: Voice,
    previous: Voice,
}

impl Player {
    pub(super) fn new(random: Random) -> Self {
        let silence = Voice { cue: Cue::silence(f64::NEG_INFINITY, 0.0), hold: None };
        Self { random, waiting: List::default(), started: 0, current: silence, previous: silence }
    }

    /// Plays these cues in place of any that would have started from theirs on.
    pub(super) fn play(&mut self, cues: &[Cue]) {
        let Some(first) = cues.first() else { return };
        let (mut index, started) = (0, std::mem::take(&mut self.started));
        self.waiting.retain(|cue| {
            index += 1;
            index > started && cue.start < first.start
        });
        cues.iter().for_each(|&cue| self.waiting.push(cue));
    }

    /// Forgets the cues that have not started, and fades out.
    pub(super) fn stop(&mut self, time: f64, fade: f32) {
        self.started = self.waiting.len();
        self.play(&[Cue::silence(time, fade)]);
    }

    /// When the last cue will have faded to silence; infinite while a take sounds or waits.
    pub(super) fn silent_from(&self) -> f64 {
        let Cue { take, start, fade, .. } = self.current.cue;
        if take.is_some() || self.started < self.waiting.len() {
            f64::INFINITY
        } else {
            start + f64::from(fade)
        }
    }

    pub(super) fn sources(&mut self, time: f64, pack: &PackView) -> [Source; 2] {
        while let Some(&cue) = self.waiting.get(self.started).filter(|cue| cue.start <= time) {
            // Of three that overlap, the faintest gives way.
            if self.current_weight(cue.start) >= 0.5 {
                self.previous = self.current;
            }
            self.current = Voice { cue, hold: None };
            self.started += 1;
        }
        let weight = self.current_weight(time);
        [
            self.current.source(time, weight, pack, &mut self.random),
            self.previous.source(time, 1.0 - weight, pack, &mut self.random),
        ]
    }

    fn current_weight(&self, time: f64) -> f32 {
        let (elapsed, fade) = ((time - self.current.cue.start) as f32, self.current.cue.fade);
        if elapsed >= fade { 1.0 } else { (elapsed / fade).max(0.0) }
    }
}

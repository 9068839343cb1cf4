//! The tuning of one note, as UTAU and OpenUtau store it.

use std::f64::consts::TAU;

use crate::curve::Point;

/// Times are in seconds from beat 0, and pitches in semitones.
#[derive(Clone, Default)]
pub(crate) struct TunedNote {
    pub start: f64,
    pub end: f64,
    pub pitch: f32,
    /// Added to the pitch by the `t` flag.
    pub detune: f32,
    /// Mode2, in order of time.
    pub points: Vec<PitchPoint>,
    /// Whether the first point takes the pitch of a note that this one touches.
    pub snaps_first: bool,
    /// Mode1: offsets from the note's pitch.
    pub bend: Vec<Point>,
    pub vibrato: Option<Vibrato>,
    /// Amplitudes, from silence to silence.
    pub envelope: Vec<Point>,
    /// In octaves.
    pub formant_shift: f32,
    pub onset_speed: f32,
}

impl TunedNote {
    /// One that asks for nothing.
    pub(crate) fn new(start: f64, end: f64, pitch: f64) -> Self {
        Self { start, end, pitch: pitch as f32, onset_speed: 1.0, ..Self::default() }
    }

    pub(super) fn centre(&self) -> f32 {
        self.pitch + self.detune
    }

    /// The ratio of speeds for a consonant velocity, which is 100 by default.
    pub(crate) fn speed(velocity: f64) -> f32 {
        (bounded(velocity, 0.0, 200.0) / 100.0 - 1.0).exp2() as f32
    }

    /// The octaves by which a gender, from -100 to 100, moves the formants. More is deeper.
    pub(crate) fn octaves(gender: f64) -> f32 {
        (-bounded(gender, -100.0, 100.0) / 100.0) as f32
    }
}

#[derive(Clone, Copy)]
pub(crate) struct PitchPoint {
    /// From the note's start.
    pub(super) seconds: f64,
    /// From the note's pitch.
    pub(super) semitones: f32,
    /// Of the segment that starts here.
    pub(super) shape: Shape,
}

impl PitchPoint {
    /// Takes milliseconds, and tenths of a semitone.
    pub(crate) fn new(x: f64, y: f64, shape: Shape) -> Self {
        let semitones = bounded(y / 10.0, -127.0, 127.0) as f32;
        Self { seconds: bounded(x, -1e7, 1e7) / 1000.0, semitones, shape }
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Shape {
    #[default]
    EaseInOut,
    Linear,
    EaseIn,
    EaseOut,
    CatmullRom,
}

#[derive(Clone, Copy)]
pub(crate) struct Vibrato {
    /// A share of the note, at its end.
    length: f64,
    period: f64,
    depth: f64,
    /// Shares of the vibrato.
    fades: [f64; 2],
    /// In cycles.
    phase: f64,
    /// A share of the depth.
    offset: f64,
    level_link: f64,
}

impl Vibrato {
    /// Takes length, period, depth, in, out, shift, drift and volume link, in the files' units.
    pub(crate) fn new(values: [f64; 8]) -> Option<Self> {
        let [length, period, depth, fade_in, fade_out, shift, drift, link] = values;
        let share = |percent| bounded(percent, 0.0, 100.0) / 100.0;
        let signed = |percent| bounded(percent, -100.0, 100.0) / 100.0;
        (share(length) > 0.0).then(|| Self {
            length: share(length),
            period: bounded(period, 5.0, 500.0) / 1000.0,
            depth: bounded(depth, 5.0, 200.0) / 100.0,
            fades: [share(fade_in).min(1.0 - share(fade_out)), share(fade_out)],
            phase: share(shift),
            offset: signed(drift),
            level_link: signed(link),
        })
    }

    pub(super) fn semitones(&self, note: &TunedNote, time: f64) -> f32 {
        let (fade, sine) = self.fade_and_sine(note, time);
        (fade * self.depth * (sine + self.offset)) as f32
    }

    pub(super) fn gain(&self, note: &TunedNote, time: f64) -> f32 {
        let (fade, sine) = self.fade_and_sine(note, time);
        (1.0 + fade * (0.5 * sine * self.level_link - 0.3 * self.level_link.abs())) as f32
    }

    fn fade_and_sine(&self, note: &TunedNote, time: f64) -> (f64, f64) {
        let seconds = self.length * (note.end - note.start);
        let elapsed = time - (note.end - seconds);
        let share = elapsed / seconds;
        if !(0.0..=1.0).contains(&share) {
            return (0.0, 0.0);
        }
        let ramp = |share: f64, length: f64| if share < length { share / length } else { 1.0 };
        let fade = ramp(share, self.fades[0]) * ramp(1.0 - share, self.fades[1]);
        (fade, (TAU * (elapsed / self.period + self.phase)).sin())
    }
}

/// Clamps a number from a file, where it may be NaN.
pub(crate) fn bounded(value: f64, least: f64, most: f64) -> f64 {
    (if value.is_nan() { 0.0 } else { value }).clamp(least, most)
}

//! The sung pitch: the notes, the glides between them, and the life that a singer adds.

mod glide;
mod noise;

use std::f32::consts::TAU;

use ovpack_format::note_to_hertz;

pub(crate) use self::glide::PitchTarget;
use self::{
    glide::Glide,
    noise::{BrownNoise, ValueNoise},
};
use crate::{
    Control,
    control::Controls,
    dsp::random::Random,
    engines::{HIGHEST_PITCH, LOWEST_PITCH},
};

/// New values of drift a second, which puts its spectrum below 6 Hz.
const DRIFT_RATE: f32 = 6.0;
/// How long vibrato takes to reach its depth once it has started.
const VIBRATO_RISE_SECONDS: f32 = 0.3;
/// How long it takes to die away for a new note.
const VIBRATO_FALL_SECONDS: f32 = 0.06;
/// The time constant with which the singer takes over from a drawn pitch.
const HANDOVER_SECONDS: f32 = 0.012;

#[derive(Debug)]
pub(crate) struct Contour {
    glide: Glide,
    /// The note being sung or approached, and the one to turn to when its glide starts.
    target: PitchTarget,
    next: Option<PitchTarget>,
    time: f64,
    drift: ValueNoise,
    jitter: BrownNoise,
    vibrato_phase: f32,
    vibrato_envelope: f32,
    vibrato_wander: ValueNoise,
    /// Semitones from the singer's own pitch to a drawn one, or what is left of that.
    drawn_offset: f32,
}

impl Contour {
    pub(crate) fn new(mut random: Random) -> Self {
        Self {
            glide: Glide::level(0.0),
            target: PitchTarget::default(),
            next: None,
            time: 0.0,
            drift: ValueNoise::new(random.fork()),
            jitter: BrownNoise::new(random.fork()),
            vibrato_phase: 0.0,
            vibrato_envelope: 0.0,
            vibrato_wander: ValueNoise::new(random),
            drawn_offset: 0.0,
        }
    }

    pub(crate) fn aim(&mut self, target: PitchTarget, controls: &Controls) {
        self.turn(controls);
        self.next = Some(target);
    }

    fn turn(&mut self, controls: &Controls) {
        if let Some(target) = self.next.take() {
            self.glide = Glide::new(self.glide.pitch_at(target.start), &target, controls);
            self.target = target;
        }
    }

    pub(crate) fn velocity(&self) -> f32 {
        self.target.velocity
    }

    /// The pitch, in hertz, at a time that is no earlier than the last.
    pub(crate) fn pitch_at(&mut self, time: f64, drawn: Option<f32>, controls: &Controls) -> f32 {
        // Noise does not run on through a rest.
        let elapsed = ((time - self.time) as f32).min(VIBRATO_FALL_SECONDS);
        self.time = time;
        if self.next.is_some_and(|next| time >= next.start) {
            self.turn(controls);
        }
        let cents = self.vibrato(elapsed, controls)
            + controls[Control::Drift] * self.drift.step(elapsed * DRIFT_RATE);
        let own = self.glide.pitch_at(time) + cents / 100.0;
        self.drawn_offset = match drawn {
            Some(drawn) => drawn - own,
            None if self.drawn_offset.abs() < 1e-3 => 0.0,
            None => self.drawn_offset * (1.0 - elapsed / HANDOVER_SECONDS).max(0.0),
        };
        let jitter = controls[Control::Jitter] * self.jitter.step(elapsed);
        let note = own + self.drawn_offset + controls[Control::PitchBend] + jitter / 100.0;
        note_to_hertz(note).clamp(LOWEST_PITCH, HIGHEST_PITCH)
    }

    fn vibrato(&mut self, elapsed: f32, controls: &Controls) -> f32 {
        let since_onset = (self.time - self.target.beat) as f32 - controls[Control::VibratoDelay];
        let rising = (since_onset / VIBRATO_RISE_SECONDS).clamp(0.0, 1.0);
        self.vibrato_envelope = rising.max(self.vibrato_envelope - elapsed / VIBRATO_FALL_SECONDS);
        if self.vibrato_envelope == 0.0 {
            return 0.0;
        }
        let cycles = elapsed * controls[Control::VibratoRate];
        self.vibrato_phase = (self.vibrato_phase + cycles).fract();
        let wander = 1.0 + controls[Control::VibratoWander] * self.vibrato_wander.step(cycles);
        controls[Control::VibratoDepth]
            * self.vibrato_envelope
            * wander
            * (TAU * self.vibrato_phase).sin()
    }
}

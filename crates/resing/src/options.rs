//! How to sing a recording again.

use std::ops::RangeInclusive;

use ovpack_effects::Effect;
use ovpack_runtime::Control;
use ovpack_score::Score;

/// The options of `ovpack resing`, with the same defaults.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Where the pitch comes from.
    pub pitch: Pitch,
    /// Semitones to add to it.
    pub transpose: f32,
    /// The length, as a ratio to the recording's.
    pub stretch: f64,
    /// In hertz. By default, the analysis's or 44,100, whichever is higher.
    pub sample_rate: Option<u32>,
    /// Seeds all that is random: the same seed gives the same samples.
    pub seed: u64,
    /// Controls to set. Only those that [`Options::heeds`] have any effect.
    pub controls: Vec<(Control, f32)>,
    /// What follows the voice, in order.
    pub effects: Vec<Effect>,
}

/// Where the pitch comes from.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Pitch {
    /// The recording's own.
    #[default]
    Recorded,
    /// One MIDI note throughout.
    Note(f32),
    /// A score's notes, at its own times. Each lasts until the next.
    Score(Box<Score>),
}

impl Default for Options {
    fn default() -> Self {
        Self {
            pitch: Pitch::Recorded,
            transpose: 0.0,
            stretch: 1.0,
            sample_rate: None,
            seed: 0,
            controls: Vec::new(),
            effects: Vec::new(),
        }
    }
}

impl Options {
    /// The stretches that can be sung.
    pub const STRETCHES: RangeInclusive<f64> = 0.1..=20.0;

    /// Whether a control applies to a recording. Those that shape notes and syllables do not.
    pub fn heeds(control: Control) -> bool {
        let is_an_engines = !ovpack_runtime::EngineKind::ALL.iter().all(|&it| control.affects(it));
        is_an_engines
            || matches!(control, Control::Volume | Control::PitchBend | Control::FormantShift)
    }
}

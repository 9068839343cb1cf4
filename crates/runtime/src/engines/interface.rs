//! What passes from the sequencer to an engine.

use ovpack_format::PackView;

use crate::{control::Controls, dsp::random::Random};

/// The longest time between updates: short against a pitch period's worth of change in speech.
pub(crate) const TICK_SECONDS: f32 = 0.0025;

/// The pitches, in hertz, that an engine is asked for.
pub(crate) const LOWEST_PITCH: f32 = 20.0;
pub(crate) const HIGHEST_PITCH: f32 = 3_500.0;

/// What an engine knows when it takes its memory.
#[derive(Clone, Debug)]
pub(crate) struct Setup {
    pub sample_rate: f32,
    pub pack_rate: f32,
    /// The most samples that are rendered between two updates.
    pub tick_samples: usize,
    pub random: Random,
}

/// No method allocates or panics, whatever the pack's bulk data holds.
pub(crate) trait Engine: Send {
    /// Becomes as it was made, once the attack that must follow has done its part.
    fn reset(&mut self);

    /// Takes what is to sound from now. It is called once a tick, and sooner at an event.
    fn update(&mut self, pack: &PackView, parameters: &Parameters);

    /// Fills `out`, with the same samples however a tick is split into calls.
    fn render(&mut self, pack: &PackView, out: &mut [f32]);

    /// Seconds from an update until its pitch, of about so many hertz, is heard.
    fn pitch_latency(&self, _hertz: f32) -> f32 {
        TICK_SECONDS
    }
}

/// What is to sound at one instant.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameters<'a> {
    /// The take that is fading in, and the one that is fading out.
    pub sources: [Source; 2],
    /// In hertz, from [`LOWEST_PITCH`] to [`HIGHEST_PITCH`].
    pub pitch: f32,
    pub controls: &'a Controls,
    /// Whether this follows silence, during which the engine was not called.
    pub attack: bool,
}

/// A place in a clip.
#[derive(Clone, Copy, Debug, Default)]
pub struct Source {
    /// An index into the pack's clips.
    pub clip: u32,
    /// Seconds into the clip.
    pub time: f32,
    /// Seconds of the clip for each second sung; negative while a held vowel runs backwards.
    pub speed: f32,
    /// The first and last time of the take.
    pub bounds: [f32; 2],
    /// The share of the mix. The two sum to 1, or to less while fading from or to silence.
    pub weight: f32,
    /// The factor from the recorded level to the level to sing.
    pub gain: f32,
}

//! Drives an engine from any place in a pack's clips, with no notes or phonemes.

pub use crate::engines::Source;
use crate::{
    Control, Error, Pack, Settings,
    control::Controls,
    dsp::random::Random,
    engines::{self, Engine, HIGHEST_PITCH, LOWEST_PITCH, Parameters},
};

/// An engine and its controls.
pub struct Scrubber<'a> {
    pack: Pack<'a>,
    engine: Box<dyn Engine>,
    controls: Controls,
    tick_samples: usize,
    has_begun: bool,
}

impl<'a> Scrubber<'a> {
    /// Of the `controls`, only those that an engine reads have any effect.
    pub fn new(
        pack: &Pack<'a>,
        settings: &Settings,
        controls: &[(Control, f32)],
    ) -> Result<Self, Error> {
        let (engine, tick_samples) = engines::build(pack, settings, Random::new(settings.seed))?;
        let mut scrubber = Self {
            pack: pack.clone(),
            engine,
            controls: Controls::default(),
            tick_samples,
            has_begun: false,
        };
        controls.iter().for_each(|&(control, value)| scrubber.controls.set(control, value));
        Ok(scrubber)
    }

    /// The value of a control.
    pub fn control(&self, control: Control) -> f32 {
        self.controls[control]
    }

    /// The length of a tick.
    pub fn tick_samples(&self) -> usize {
        self.tick_samples
    }

    /// Seconds from a tick until its pitch, of about so many hertz, is heard.
    pub fn pitch_latency(&self, hertz: f32) -> f32 {
        self.engine.pitch_latency(hertz.max(LOWEST_PITCH))
    }

    /// Fills a tick with the mix of two sources. Nothing limits the samples.
    pub fn render_tick(&mut self, sources: [Source; 2], hertz: f32, out: &mut [f32]) {
        let pitch = if hertz > LOWEST_PITCH { hertz.min(HIGHEST_PITCH) } else { LOWEST_PITCH };
        let (pack, attack) = (self.pack.view(), !std::mem::replace(&mut self.has_begun, true));
        self.engine.update(&pack, &Parameters { sources, pitch, controls: &self.controls, attack });
        self.engine.render(&pack, out);
    }
}

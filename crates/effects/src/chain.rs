//! Effects in series.

use std::fmt;

use ovpack_runtime::dsp::{fast_math::flush_denormal, limiter::limit_all, random::Random};
use ovpack_runtime::{Settings, Singer};

use crate::effect::Effect;
use crate::processors::{self, Processor};

/// A singer's pitch is read this many samples apart, wherever the caller's blocks fall.
const PITCH_INTERVAL: u64 = 64;
/// Noise far below hearing, which keeps every filter's state from turning subnormal and slow.
const DITHER: f32 = 1e-18;
const LOWEST_PITCH: f32 = 20.0;

/// Effects in series, for one voice. It belongs on the audio thread.
pub struct Chain {
    /// Each with its own dither.
    stages: Vec<(Box<dyn Processor>, Random)>,
    sample_rate: f32,
    pitch: f32,
}

impl Chain {
    /// The same `seed` gives the same samples. A rate outside [`Settings::SAMPLE_RATES`] is taken
    /// as the nearest within them.
    pub fn new(effects: &[Effect], sample_rate: u32, seed: u64) -> Self {
        let (lowest, highest) = Settings::SAMPLE_RATES.into_inner();
        let (sample_rate, mut random) =
            (sample_rate.clamp(lowest, highest) as f32, Random::new(seed));
        let stage =
            |&effect| (processors::build(effect, sample_rate, random.fork()), random.fork());
        Self { stages: effects.iter().map(stage).collect(), sample_rate, pitch: LOWEST_PITCH }
    }

    /// Changes a block of a voice that is sounding at `pitch` hertz.
    pub fn process(&mut self, samples: &mut [f32], pitch: f32) {
        let pitch = if pitch > LOWEST_PITCH { pitch } else { LOWEST_PITCH };
        let step = (pitch / self.sample_rate).min(0.5);
        limit_all(samples);
        for (processor, dither) in &mut self.stages {
            for sample in &mut *samples {
                *sample = flush_denormal(processor.next(*sample + DITHER * dither.bipolar(), step));
            }
            limit_all(samples);
        }
    }

    /// As [`Singer::render`], through the effects.
    pub fn render(&mut self, singer: &mut Singer, mut out: &mut [f32]) {
        if self.stages.is_empty() {
            return singer.render(out);
        }
        while !out.is_empty() {
            let past = singer.position() % PITCH_INTERVAL;
            if past == 0 {
                self.pitch = singer.pitch();
            }
            let block;
            (block, out) = out.split_at_mut(out.len().min((PITCH_INTERVAL - past) as usize));
            singer.render(block);
            self.process(block, self.pitch);
        }
    }

    /// Becomes as it was made, and so stops ringing.
    pub fn reset(&mut self) {
        for (processor, dither) in &mut self.stages {
            processor.reset();
            dither.reset();
        }
        self.pitch = LOWEST_PITCH;
    }

    /// The samples for which it rings on after the voice has ended.
    pub fn tail(&self) -> u64 {
        let seconds: f32 = self.stages.iter().map(|(processor, _)| processor.tail_seconds()).sum();
        (seconds * self.sample_rate) as u64
    }
}

impl fmt::Debug for Chain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Chain").field("effects", &self.stages.len()).finish_non_exhaustive()
    }
}

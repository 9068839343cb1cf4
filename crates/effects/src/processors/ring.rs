//! Ring modulation by a square wave at a whole multiple of the pitch, whose sums and differences
//! all fall on the voice's own harmonics (Ho, "Integer Ring Modulation").

use super::interface::Processor;
use super::one_pole::OnePole;

/// In cycles per sample. Above this, an edge's two samples would meet the next edge's.
const HIGHEST_MODULATOR: f32 = 0.25;

pub(super) struct Ring {
    multiple: f32,
    phase: f32,
    /// The harmonic that meets the modulator falls to 0 Hz.
    dc_blocker: OnePole,
}

impl Ring {
    pub(super) fn new(multiple: f32, sample_rate: f32) -> Self {
        Self { multiple, phase: 0.0, dc_blocker: OnePole::dc_blocker(sample_rate) }
    }
}

impl Processor for Ring {
    fn reset(&mut self) {
        self.phase = 0.0;
        self.dc_blocker.reset();
    }

    fn next(&mut self, sample: f32, pitch: f32) -> f32 {
        let step = pitch * self.multiple.min((HIGHEST_MODULATOR / pitch).floor());
        self.phase = (self.phase + step).fract();
        self.dc_blocker.high_pass(sample * square(self.phase, step))
    }
}

/// With each edge rounded by a polyBLEP (Välimäki and Huovilainen, 2007), against aliasing.
fn square(phase: f32, step: f32) -> f32 {
    let from_edge = 0.25 - ((2.0 * phase).fract() - 0.5).abs() / 2.0;
    let nearness = if from_edge < step { 1.0 - from_edge / step } else { 0.0 };
    (1.0 - nearness * nearness).copysign(0.5 - phase)
}

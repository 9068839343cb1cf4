//! A single-sideband frequency shifter (Bode and Moog, 1972; Ho, "An Analog-Style Frequency
//! Shifter").

use ovpack_runtime::dsp::hilbert::Hilbert;

use super::interface::Processor;

pub(super) struct Shifter {
    hilbert: Hilbert,
    /// In cycles per sample.
    step: f64,
    phase: f64,
}

impl Shifter {
    pub(super) fn new(hertz: f32, sample_rate: f32) -> Self {
        Self {
            hilbert: Hilbert::new(sample_rate),
            step: f64::from(hertz / sample_rate),
            phase: 0.0,
        }
    }
}

impl Processor for Shifter {
    fn reset(&mut self) {
        self.hilbert.reset();
        self.phase = 0.0;
    }

    fn next(&mut self, sample: f32, _: f32) -> f32 {
        self.phase = (self.phase + self.step).fract();
        self.hilbert.rotate(sample, self.phase as f32)
    }
}

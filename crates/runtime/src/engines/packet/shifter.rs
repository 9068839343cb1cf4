//! A frequency shifter (Bode and Moog, 1972): two chains of all-pass filters 90° apart, which
//! make a Hilbert transformer, and a rotation.

use std::f32::consts::PI;

use crate::dsp::{
    fast_math::{cosine, flush_denormal, sine, wrap},
    ramp::Ramp,
};

/// Corners an octave apart, dealt to the two chains in turn, keep them 90° apart.
/// Each end's corner is three times as far out, and stands for all the corners beyond it.
const CORNERS: [[f32; 2]; 6] = [
    [10.0, 30.0],
    [60.0, 120.0],
    [240.0, 480.0],
    [960.0, 1_920.0],
    [3_840.0, 7_680.0],
    [15_360.0, 46_080.0],
];
const STAGES: usize = CORNERS.len();

pub(super) struct Shifter {
    sample_rate: f32,
    coefficients: [[f32; 2]; STAGES],
    states: [[f32; 2]; STAGES],
    phase: f32,
    /// The share that is shifted. With no shift, the filters are left out.
    share: Ramp,
}

impl Shifter {
    pub(super) fn new(sample_rate: f32) -> Self {
        let coefficient = |corner: f32| (PI * corner - sample_rate) / (PI * corner + sample_rate);
        let coefficients = CORNERS.map(|corners| corners.map(coefficient));
        let states = Default::default();
        Self { sample_rate, coefficients, states, phase: 0.0, share: Ramp::default() }
    }

    pub(super) fn restart(&mut self) {
        (self.states, self.phase) = Default::default();
    }

    /// Moves every frequency up by `hertz`.
    #[inline(always)]
    pub(super) fn process(&mut self, hertz: f32, progress: &[f32], samples: &mut [f32]) {
        let share = self.share.retarget(f32::from(hertz != 0.0));
        if share.is_zero() {
            return self.restart();
        }
        let cycles = hertz / self.sample_rate * samples.len() as f32;
        let mut states = self.states;
        for (sample, &progress) in samples.iter_mut().zip(progress) {
            let mut chains = [*sample; 2];
            for (states, coefficients) in states.iter_mut().zip(&self.coefficients) {
                for chain in 0..2 {
                    let output = coefficients[chain] * chains[chain] + states[chain];
                    states[chain] = chains[chain] - coefficients[chain] * output;
                    chains[chain] = output;
                }
            }
            let ([lagging, leading], phase) = (chains, self.phase + cycles * progress);
            let shifted = leading * cosine(phase) - lagging * sine(phase);
            *sample += share.at(progress) * (shifted - *sample);
        }
        self.states = states.map(|states| states.map(flush_denormal));
        self.phase = wrap(self.phase + cycles);
    }
}

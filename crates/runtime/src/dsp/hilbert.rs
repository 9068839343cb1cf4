//! A Hilbert transformer: two chains of all-pass filters whose outputs are 90° apart.

use std::f32::consts::PI;

use super::fast_math::{cosine, flush_denormal, sine};

/// Corners an octave apart, dealt to the two chains in turn, keep them 90° apart.
/// Each end's corner is three times as far out, and stands for all the corners beyond it. The
/// highest lie past any Nyquist frequency, which the bilinear transform takes to infinity.
const CORNERS: [[f32; 2]; 8] = [
    [10.0, 30.0],
    [60.0, 120.0],
    [240.0, 480.0],
    [960.0, 1_920.0],
    [3_840.0, 7_680.0],
    [15_360.0, 30_720.0],
    [61_440.0, 122_880.0],
    [245_760.0, 737_280.0],
];
const STAGES: usize = CORNERS.len();

/// The filters and their states.
#[derive(Clone, Copy)]
pub struct Hilbert {
    coefficients: [[f32; 2]; STAGES],
    states: [[f32; 2]; STAGES],
}

impl Hilbert {
    /// At rest.
    pub fn new(sample_rate: f32) -> Self {
        let coefficient = |corner: f32| (PI * corner - sample_rate) / (PI * corner + sample_rate);
        Self {
            coefficients: CORNERS.map(|corners| corners.map(coefficient)),
            states: Default::default(),
        }
    }

    /// The next sample, with the phase of every frequency advanced by `cycles`.
    #[inline(always)]
    pub fn rotate(&mut self, sample: f32, cycles: f32) -> f32 {
        let mut chains = [sample; 2];
        for (states, coefficients) in self.states.iter_mut().zip(&self.coefficients) {
            for chain in 0..2 {
                let output = coefficients[chain] * chains[chain] + states[chain];
                states[chain] = chains[chain] - coefficients[chain] * output;
                chains[chain] = output;
            }
        }
        let [lagging, leading] = chains;
        leading * cosine(cycles) - lagging * sine(cycles)
    }

    pub fn reset(&mut self) {
        self.states = Default::default();
    }

    #[inline(always)]
    pub(crate) fn flush(&mut self) {
        self.states = self.states.map(|states| states.map(flush_denormal));
    }
}

//! A feedback integrator network (Ho, "Feedback Integrator Networks"): leaky integrators, a random
//! mixing matrix, high-pass filters and clippers, in a loop.
//!
//! It oscillates by itself, so its output follows the voice's envelope, and a rest stays silent.

use std::array::from_fn;

use ovpack_runtime::dsp::random::Random;

use super::interface::Processor;
use super::one_pole::OnePole;

const SIZE: usize = 8;
/// Below this many hertz an integrator leaks, and the loop's high-pass cuts.
const LEAK_HERTZ: f32 = 150.0;
const HIGH_PASS_HERTZ: f32 = 60.0;
const ENVELOPE_HERTZ: f32 = 20.0;
/// The largest weight in the matrix, at the least amount and at the most.
const FEEDBACK: [f32; 2] = [1.0, 30.0];
/// Brings a usual voice to the clippers' level.
const DRIVE: f32 = 10.0;
/// Brings the sum of the clippers to about the voice's level.
const OUTPUT_GAIN: f32 = 0.5;

pub(super) struct Integrators {
    integrators: [OnePole; SIZE],
    matrix: [[f32; SIZE]; SIZE],
    high_passes: [OnePole; SIZE],
    clipped: [f32; SIZE],
    envelope: OnePole,
    dc_blocker: OnePole,
}

impl Integrators {
    pub(super) fn new(amount: f32, sample_rate: f32, mut random: Random) -> Self {
        let feedback = FEEDBACK[0] * (FEEDBACK[1] / FEEDBACK[0]).powf(amount);
        Self {
            integrators: [OnePole::new(LEAK_HERTZ, sample_rate); _],
            matrix: from_fn(|_| from_fn(|_| feedback * random.bipolar())),
            high_passes: [OnePole::new(HIGH_PASS_HERTZ, sample_rate); _],
            clipped: [0.0; _],
            envelope: OnePole::new(ENVELOPE_HERTZ, sample_rate),
            dc_blocker: OnePole::dc_blocker(sample_rate),
        }
    }
}

impl Processor for Integrators {
    fn reset(&mut self) {
        let filters = self.integrators.iter_mut().chain(&mut self.high_passes);
        filters.chain([&mut self.envelope, &mut self.dc_blocker]).for_each(OnePole::reset);
        self.clipped = [0.0; _];
    }

    fn next(&mut self, sample: f32, _: f32) -> f32 {
        let integrated: [f32; SIZE] =
            from_fn(|line| self.integrators[line].low_pass(DRIVE * sample + self.clipped[line]));
        self.clipped = from_fn(|line| {
            let mixed =
                self.matrix[line].iter().zip(&integrated).map(|(weight, it)| weight * it).sum();
            self.high_passes[line].high_pass(mixed).clamp(-1.0, 1.0)
        });
        let level = OUTPUT_GAIN * self.envelope.low_pass(sample.abs());
        self.dc_blocker.high_pass(level * self.clipped.iter().sum::<f32>())
    }
}

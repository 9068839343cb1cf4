//! A resonator on each of the lowest modes of an ideal circular membrane, which lie at the zeros
//! of the Bessel functions (Ho, "Circular Membrane Modes").

use ovpack_runtime::dsp::svf::{HIGHEST_FREQUENCY, Svf, SvfCoefficients};

use super::interface::Processor;

const MODES: usize = 16;
/// The zeros of J₀, J₁, J₂ and so on, in one rising order.
const BESSEL_ZEROS: [f32; MODES] = [
    2.404_826, 3.831_706, 5.135_622, 5.520_078, 6.380_162, 7.015_587, 7.588_342, 8.417_244,
    8.653_728, 8.771_484, 9.761_023, 9.936_11, 10.173_468, 11.064_709, 11.086_37, 11.619_841,
];
/// The time in which a mode falls by 60 dB, and the bandwidth in hertz that gives it.
const DECAY_SECONDS: f32 = 0.4;
const BANDWIDTH: f32 = 2.2 / DECAY_SECONDS;
/// A harmonic seldom meets so narrow a peak, so the peaks are high, and the voice is kept too.
const PEAK_GAIN: f32 = 5.0;
const DRY_GAIN: f32 = 0.5;

pub(super) struct Membrane {
    coefficients: SvfCoefficients<MODES>,
    resonators: Svf<MODES>,
    gains: [f32; MODES],
}

impl Membrane {
    pub(super) fn new(lowest_hertz: f32, sample_rate: f32) -> Self {
        let modes = BESSEL_ZEROS.map(|zero| lowest_hertz * zero / BESSEL_ZEROS[0]);
        let gain = |hertz: f32| {
            let is_in_band = hertz < HIGHEST_FREQUENCY * sample_rate;
            if is_in_band { 0.5 * PEAK_GAIN * BANDWIDTH / hertz } else { 0.0 }
        };
        let (centres, damping) =
            (modes.map(|hertz| hertz / sample_rate), modes.map(|hertz| BANDWIDTH / hertz));
        Self {
            coefficients: SvfCoefficients::new(centres, damping),
            resonators: Svf::AT_REST,
            gains: modes.map(gain),
        }
    }
}

impl Processor for Membrane {
    fn reset(&mut self) {
        self.resonators = Svf::AT_REST;
    }

    fn next(&mut self, sample: f32, _: f32) -> f32 {
        let [modes, _] = self.resonators.step(&self.coefficients, [sample; _]);
        let ringing: f32 = modes.iter().zip(&self.gains).map(|(mode, gain)| mode * gain).sum();
        DRY_GAIN * sample + ringing
    }

    fn tail_seconds(&self) -> f32 {
        DECAY_SECONDS
    }
}

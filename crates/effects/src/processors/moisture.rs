//! Dispersion and saturation (Ho, "Moisture Bass").
//!
//! The band-pass filters are spaced exponentially and summed with alternating signs, so the phase
//! turns half a cycle from each to the next. Low frequencies are then the most delayed, and a pulse
//! comes out as a falling chirp, which the saturation brings forward.

use std::array::from_fn;

use ovpack_runtime::dsp::svf::{HIGHEST_FREQUENCY, Svf, SvfCoefficients};

use super::interface::Processor;

const BANDS: usize = 32;
const CENTRES: [f32; 2] = [80.0, 12_000.0];
/// Brings the sum of the filters, which each give twice their output, to a gain of 1.
const BANK_GAIN: f32 = 0.76;
const HARDEST_DRIVE: f32 = 30.0;
/// The amplitude that saturation leaves as it is: a usual voice's.
const PIVOT: f32 = 0.12;

pub(super) struct Moisture {
    coefficients: SvfCoefficients<BANDS>,
    filters: Svf<BANDS>,
    weights: [f32; BANDS],
    drive: f32,
    make_up: f32,
}

impl Moisture {
    pub(super) fn new(amount: f32, sample_rate: f32) -> Self {
        let [lowest, highest] = CENTRES.map(|hertz| (hertz / sample_rate).min(HIGHEST_FREQUENCY));
        // Each filter is as wide as the distance to the next.
        let spacing = (highest / lowest).ln() / (BANDS - 1) as f32;
        let centres = from_fn(|band| lowest * (spacing * band as f32).exp());
        let drive = HARDEST_DRIVE.powf(amount);
        Self {
            coefficients: SvfCoefficients::new(centres, [spacing; _]),
            filters: Svf::AT_REST,
            weights: from_fn(|band| [1.0, -1.0][band % 2] * spacing * BANK_GAIN),
            drive,
            make_up: PIVOT / (drive * PIVOT).tanh(),
        }
    }
}

impl Processor for Moisture {
    fn reset(&mut self) {
        self.filters = Svf::AT_REST;
    }

    fn next(&mut self, sample: f32, _: f32) -> f32 {
        let [bands, _] = self.filters.step(&self.coefficients, [sample; _]);
        let chirp: f32 = bands.iter().zip(&self.weights).map(|(band, weight)| band * weight).sum();
        self.make_up * (self.drive * chirp).tanh()
    }
}

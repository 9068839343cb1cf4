//! Linear prediction: fits an all-pole filter to an envelope, by the autocorrelation method.

use std::f32::consts::TAU;

use ovpack_format::LpcFrame;

use crate::dsp::vector::{dot, vectorised};
use crate::spectral::envelope::{BIN_WIDTH, Envelope};

pub(crate) const ORDER: usize = LpcFrame::ORDER;
/// The bins up to 5.5 kHz, as far as ten poles can reach.
const BINS: usize = 128;
/// Short of 1, so that every filter is stable even once its coefficients are rounded.
const LARGEST_REFLECTION: f64 = 0.999;
/// White noise 55 dB down, so that rounding cannot make a correlation impossible.
const NOISE_FLOOR: f64 = 3e-6;

/// The filter `1 / (1 + a₁z⁻¹ + … + a₁₀z⁻¹⁰)`, in two forms.
pub(crate) struct AllPole {
    pub reflection: [f32; ORDER],
    /// From `a₁` on.
    pub polynomial: [f32; ORDER],
}

/// Fits filters that run at one rate, to the part of an envelope under half that rate.
pub(crate) struct Predictor {
    /// For each lag, what each bin adds to the autocorrelation.
    weights: [[f32; BINS]; ORDER + 1],
}

impl Predictor {
    /// Envelopes are first raised by 6 dB an octave above `pre_emphasis` hertz, if that is given.
    pub(crate) fn new(rate: f32, pre_emphasis: Option<f32>) -> Self {
        let mut weights = [[0.0; BINS]; ORDER + 1];
        let mut cosines = [0.0; BINS];
        for (bin, cosine) in cosines.iter_mut().enumerate() {
            let hertz = bin as f32 * BIN_WIDTH;
            let [low, high] = [hertz - BIN_WIDTH / 2.0, hertz + BIN_WIDTH / 2.0];
            let width_in_band = (high.min(rate / 2.0) - low.max(0.0)).max(0.0);
            *cosine = (TAU * hertz / rate).cos();
            weights[0][bin] =
                width_in_band * pre_emphasis.map_or(1.0, |corner| 1.0 + (hertz / corner).powi(2));
            weights[1][bin] = weights[0][bin] * *cosine;
        }
        // cos (n + 1)x = 2 cos x cos nx - cos (n - 1)x
        for lag in 2..=ORDER {
            weights[lag] = std::array::from_fn(|bin| {
                2.0 * cosines[bin] * weights[lag - 1][bin] - weights[lag - 2][bin]
            });
        }
        Self { weights }
    }

    pub(crate) fn fit(&self, envelope: &Envelope) -> AllPole {
        levinson_durbin(autocorrelation(&self.weights, envelope))
    }
}

vectorised! {
    fn autocorrelation(weights: &[[f32; BINS]; ORDER + 1], envelope: &Envelope) -> [f64; ORDER + 1] {
        let mut correlation = [0.0; ORDER + 1];
        for (correlation, weights) in correlation.iter_mut().zip(weights) {
            *correlation = f64::from(dot(weights, &envelope.power));
        }
        correlation
    }
}

fn levinson_durbin(correlation: [f64; ORDER + 1]) -> AllPole {
    let (mut reflection, mut polynomial) = ([0.0; ORDER], [0.0; ORDER]);
    let mut error = correlation[0] * (1.0 + NOISE_FLOOR) + f64::MIN_POSITIVE;
    for order in 0..ORDER {
        let predicted: f64 = (0..order).map(|lag| polynomial[lag] * correlation[order - lag]).sum();
        let next = (-(correlation[order + 1] + predicted) / error)
            .clamp(-LARGEST_REFLECTION, LARGEST_REFLECTION);
        let previous = polynomial;
        for lag in 0..order {
            polynomial[lag] += next * previous[order - 1 - lag];
        }
        (polynomial[order], reflection[order]) = (next, next as f32);
        error *= 1.0 - next * next;
    }
    AllPole { reflection, polynomial: polynomial.map(|coefficient| coefficient as f32) }
}

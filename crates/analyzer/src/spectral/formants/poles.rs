//! The resonances of an all-pole filter, by Durand and Kerner's method for all roots at once.

use std::f32::consts::TAU;

use crate::dsp::fft::Complex32;
use crate::dsp::vector::{LANES, fast_ln, sum_lanes, vectorised};
use crate::spectral::prediction::ORDER;

/// The most resonances that a filter can have.
pub(super) const MOST: usize = ORDER / 2;
/// Roots take a few steps; only coinciding ones take this many.
const MOST_STEPS: usize = 40;
/// Once the squares of the moves add to less, the next would be a hertz or so.
const SETTLED: f32 = 1e-4;
const NUDGE: f32 = 0.005;
/// Poles this close to either end of the band, in hertz, are the spectrum's tilt.
const MARGIN: f32 = 90.0;

/// A peak in a spectrum, in hertz.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Resonance {
    pub frequency: f32,
    pub bandwidth: f32,
}

/// The roots of one frame, from which those of the next are soon reached. Spare lanes idle at 0.
#[derive(Clone, Copy)]
pub(super) struct Poles {
    real: [f32; LANES],
    imaginary: [f32; LANES],
}

impl Poles {
    /// The poles of a uniform tube.
    pub(super) fn new() -> Self {
        let mut poles = Self { real: [0.0; LANES], imaginary: [0.0; LANES] };
        for root in 0..ORDER {
            let pole = Complex32::from_polar(0.9, (root as f32 + 0.45) * TAU / ORDER as f32);
            (poles.real[root], poles.imaginary[root]) = (pole.re, pole.im);
        }
        poles
    }

    /// The resonances of the next filter, which runs at `rate`, in no order.
    pub(super) fn resonances(
        &mut self,
        polynomial: &[f32; ORDER],
        rate: f32,
    ) -> [Option<Resonance>; MOST] {
        if !settle(self, polynomial) {
            *self = Self::new();
            settle(self, polynomial);
        }
        let roots = (0..ORDER).map(|root| Complex32::new(self.real[root], self.imaginary[root]));
        let mut found = roots.filter(|root| root.im > 0.0).filter_map(|root| {
            let frequency = root.arg() * rate / TAU;
            let bandwidth = (-fast_ln(root.norm_sqr()) * rate / TAU).max(1.0);
            let is_resonance = (MARGIN..rate / 2.0 - MARGIN).contains(&frequency);
            is_resonance.then_some(Resonance { frequency, bandwidth })
        });
        std::array::from_fn(|_| found.next())
    }
}

vectorised! {
    /// Moves the poles to the polynomial's roots, and says whether they arrived.
    fn settle(poles: &mut Poles, polynomial: &[f32; ORDER]) -> bool {
        let Poles { mut real, mut imaginary } = *poles;
        // A symmetric guess would stay symmetric, and so could never reach two real roots.
        for root in 0..ORDER {
            imaginary[root] += NUDGE * real[root];
        }
        let mut steps = 0;
        while steps < MOST_STEPS && !refine(polynomial, &mut real, &mut imaginary) {
            steps += 1;
        }
        *poles = Poles { real, imaginary };
        steps < MOST_STEPS
    }
}

/// Moves each root by the polynomial's value there over its distances to the others.
/// Says whether they have settled.
#[inline(always)]
fn refine(
    polynomial: &[f32; ORDER],
    real: &mut [f32; LANES],
    imaginary: &mut [f32; LANES],
) -> bool {
    let (others_real, others_imaginary) = (*real, *imaginary);
    let mut moves = [0.0; LANES];
    for lane in 0..LANES {
        let root = Complex32::new(real[lane], imaginary[lane]);
        let (mut value, mut distances) = (Complex32::ONE, Complex32::ONE);
        for other in 0..ORDER {
            value = value * root + polynomial[other];
            let mut distance = root - Complex32::new(others_real[other], others_imaginary[other]);
            distance.re += if other == lane { 1.0 } else { 0.0 };
            distances *= distance;
        }
        let weight = if lane < ORDER { 1.0 } else { 0.0 };
        let step = value * distances.conj() * (weight / (distances.norm_sqr() + 1e-20));
        real[lane] -= step.re;
        imaginary[lane] -= step.im;
        moves[lane] = step.norm_sqr();
    }
    sum_lanes(moves) < SETTLED
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_resonances_and_passes_over_real_poles() {
        let expected = [(300.0, 60.0), (420.0, 90.0), (2_500.0, 400.0), (4_100.0, 150.0)];
        let mut polynomial = vec![1.0, -0.3, -0.4];
        for (frequency, bandwidth) in expected {
            let radius = (-TAU / 2.0 * bandwidth / 10_000.0_f32).exp();
            let pair = [1.0, -2.0 * radius * (TAU * frequency / 10_000.0).cos(), radius * radius];
            let mut product = vec![0.0; polynomial.len() + 2];
            for (power, coefficient) in polynomial.iter().enumerate() {
                (0..3).for_each(|more| product[power + more] += coefficient * pair[more]);
            }
            polynomial = product;
        }
        let found = Poles::new().resonances(polynomial[1..].try_into().unwrap(), 10_000.0);
        assert_eq!(found.iter().flatten().count(), 4, "{found:?}");
        for (frequency, bandwidth) in expected {
            let matches = |found: &Resonance| {
                (found.frequency - frequency).abs() < 2.0
                    && (found.bandwidth - bandwidth).abs() < 4.0
            };
            assert!(found.iter().flatten().any(matches), "{frequency} Hz is not in {found:?}");
        }
    }
}

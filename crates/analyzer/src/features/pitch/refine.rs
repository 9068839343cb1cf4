//! Refines a pitch from its first harmonics. A 2-4-1 network places each between the bins of a
//! Hann-windowed spectrum.

use super::WINDOW;
use super::weights::{HIDDEN, OUTPUT, OUTPUT_BIAS};
use crate::dsp::fft::Complex32;
use crate::dsp::resample::NARROW_RATE;
use crate::dsp::vector::fast_exp;

const BIN_WIDTH: f32 = NARROW_RATE as f32 / WINDOW as f32;
const HARMONICS: usize = 8;
/// A harmonic found this many bins from where it was expected counts half.
const DOUBTFUL_DEVIATION: f32 = 0.7;

/// The pitch that best fits the harmonics near those of `hertz`.
#[inline(always)]
pub(super) fn refine(bins: &[Complex32], hertz: f32) -> f32 {
    let spacing = hertz / BIN_WIDTH;
    // A harmonic beyond the band keeps no power, and so has no weight.
    let mut powers = [[0.0; HARMONICS]; 3];
    let mut expected_offsets = [0.0; HARMONICS];
    for (index, expected_offset) in expected_offsets.iter_mut().enumerate() {
        let place = (index + 1) as f32 * spacing;
        let centre = ((place + 0.5) as usize).max(1);
        let Some(neighbours) = bins.get(centre - 1..centre + 2) else { break };
        for (powers, bin) in powers.iter_mut().zip(neighbours) {
            powers[index] = bin.norm_sqr();
        }
        *expected_offset = place - centre as f32;
    }

    let (mut corrections, mut weights) = ([0.0; HARMONICS], [0.0; HARMONICS]);
    for index in 0..HARMONICS {
        let number = (index + 1) as f32;
        let (below, above) = (powers[0][index].sqrt(), powers[2][index].sqrt());
        let centre = powers[1][index].max(f32::MIN_POSITIVE).sqrt();
        let deviation = network(below / centre, above / centre) - expected_offsets[index];
        // Loud and high harmonics tell the pitch most exactly.
        let certainty = (number * (below + 2.0 * centre + above)).powi(2);
        weights[index] = certainty / (1.0 + (deviation / DOUBTFUL_DEVIATION).powi(2));
        corrections[index] = weights[index] * deviation / number;
    }
    let correction = corrections.iter().sum::<f32>() / weights.iter().sum::<f32>();
    if correction.is_finite() { hertz + correction * BIN_WIDTH } else { hertz }
}

/// How many bins above the centre one a partial lies, from its neighbours' shares of that bin.
#[inline(always)]
fn network(below: f32, above: f32) -> f32 {
    let mut offset = OUTPUT_BIAS;
    for ([below_weight, above_weight, bias], output_weight) in HIDDEN.into_iter().zip(OUTPUT) {
        offset += output_weight * tanh(below_weight * below + above_weight * above + bias);
    }
    offset.clamp(-1.0, 1.0)
}

#[inline(always)]
fn tanh(value: f32) -> f32 {
    1.0 - 2.0 / (fast_exp(2.0 * value) + 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_network_places_a_steady_partial_between_bins() {
        // A Hann window's response, so many bins from a partial.
        let response = |distance: f32| {
            ((std::f32::consts::PI * distance).sin() / distance / (1.0 - distance * distance)).abs()
        };
        for offset in [-0.7, -0.5, -0.2, 0.01, 0.3, 0.5, 0.7] {
            let [below, centre, above] = [-1.0, 0.0, 1.0].map(|bin| response(bin - offset));
            let found = network(below / centre, above / centre);
            assert!((found - offset).abs() < 0.005, "{found} for {offset}");
        }
    }
}

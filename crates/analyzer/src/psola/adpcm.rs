//! Encodes the compact waveform.

use std::array;

use ovpack_format::compact::{BLOCK_SAMPLES, Block, COEFFICIENT_ONE, ORDER};

use crate::dsp::vector::{LANES, vectorised};

/// Encodes samples that are in steps of a 16-bit sample.
pub(crate) fn encode(samples: &[f32]) -> Vec<Block> {
    let encode = |chunk: &[f32]| {
        encode_block(&array::from_fn(|index| chunk.get(index).copied().unwrap_or(0.0)))
    };
    samples.chunks(BLOCK_SAMPLES).map(encode).collect()
}

vectorised! {
    /// Tries a step size in each lane, decoding as it goes, and keeps the one that errs least.
    fn encode_block(samples: &[f32; BLOCK_SAMPLES]) -> Block {
        let mut block = Block {
            first: array::from_fn(|index| samples[index].round() as i16),
            coefficients: best_predictor(samples),
            step: 0,
            codes: [0; _],
        };
        let weights = block.weights();
        let residual = |run: &[f32]| (run[2] - weights[0] * run[1] - weights[1] * run[0]).abs();
        let largest_residual = samples.windows(ORDER + 1).map(residual).fold(1.0, f32::max);
        // From a step that just spans the largest residual, an octave down and a little up.
        let spanning = (16.0 * (largest_residual / 7.5 / Block::step_size(0)).log2()) as i32;
        let steps: [u8; LANES] =
            array::from_fn(|lane| (spanning + 3 - lane as i32).clamp(0, 255) as u8);
        let sizes = steps.map(Block::step_size);

        let [mut older, mut newer] = block.first.map(|sample| [f32::from(sample); LANES]);
        let mut errors = [0.0; LANES];
        let mut codes = [[0.0; LANES]; BLOCK_SAMPLES - ORDER];
        for (codes, &sample) in codes.iter_mut().zip(&samples[ORDER..]) {
            for lane in 0..LANES {
                let predicted = weights[1] * older[lane] + weights[0] * newer[lane];
                codes[lane] = ((sample - predicted) / sizes[lane] + 8.0).floor().clamp(0.0, 15.0);
                let history = [newer[lane], older[lane]];
                let decoded = Block::next_sample(weights, history, sizes[lane], codes[lane]);
                errors[lane] += (decoded - sample) * (decoded - sample);
                (older[lane], newer[lane]) = (newer[lane], decoded);
            }
        }
        let best = (0..LANES).min_by(|&a, &b| errors[a].total_cmp(&errors[b])).unwrap_or(0);
        block.step = steps[best];
        let code = |index: usize| codes[index][best] as u8;
        block.codes = array::from_fn(|pair| code(2 * pair) | code(2 * pair + 1) << 4);
        block
    }
}

/// The least-squares predictor, rounded and kept stable.
#[inline(always)]
fn best_predictor(samples: &[f32; BLOCK_SAMPLES]) -> [i8; ORDER] {
    let lagged = |lag: usize| &samples[ORDER - lag..BLOCK_SAMPLES - lag];
    let product = |a, b| f64::from(crate::dsp::vector::dot(lagged(a), lagged(b)));
    // The ridge stands for the coder's own noise, which a sharp predictor would amplify.
    let ridge = 1.0 + 1e-5 * product(1, 1);
    let (newer, older, cross) = (product(1, 1) + ridge, product(2, 2) + ridge, product(1, 2));
    let one = f64::from(COEFFICIENT_ONE);
    let second = (newer * product(0, 2) - cross * product(0, 1)) / (newer * older - cross * cross);
    let second = (second * one).round().clamp(1.0 - one, one - 1.0);
    // Fitted again, to make up for the rounding of the other.
    let first = (product(0, 1) * one - second * cross) / newer;
    [first.round().clamp(second - one, one - second) as i8, second as i8]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dsp::statistics::{decibels, root_mean_square};
    use crate::test_vowel::{VOWELS, noise, vowel};

    fn signal_to_noise(signal: &[f32]) -> f32 {
        let scale = 30_000.0 / crate::features::rms::peak(signal);
        let signal: Vec<_> = signal.iter().map(|sample| sample * scale).collect();
        let decoded = encode(&signal).into_iter().flat_map(|block| {
            let mut samples = [0.0; BLOCK_SAMPLES];
            block.decode(&mut samples);
            samples
        });
        let error = root_mean_square(decoded.zip(&signal).map(|(got, wanted)| got - wanted));
        decibels(root_mean_square(signal) / error)
    }

    #[test]
    fn vowels_gain_from_prediction_and_noise_keeps_what_four_bits_allow() {
        assert!(VOWELS.iter().all(|formants| signal_to_noise(&vowel(formants, 150.0)) > 35.0));
        assert!(signal_to_noise(&noise()) > 18.0);
    }
}

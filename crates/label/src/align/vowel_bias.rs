//! In a very high or unusual voice the network hears one vowel nearly everywhere, which would then
//! swallow its neighbours. So each vowel's mean score over the whole voice is made the same.

use super::evidence::Evidence;
use super::scores::Scores;
use super::state::State;

/// The steps of voice from which half of the bias is believed. A few words may truly have one vowel.
const HALF_WEIGHT_STEPS: f32 = 40.0;

pub(super) fn remove(recordings: &mut [Evidence]) {
    let vowels: Vec<State> = State::all().filter(|state| state.phoneme().is_vowel()).collect();
    let (mut sums, mut steps) = (vec![0.0; vowels.len()], HALF_WEIGHT_STEPS);
    for Evidence { frames, scores, .. } in recordings.iter() {
        for (index, frame) in frames.iter().enumerate().filter(|(_, it)| it.sonorant > 0.5) {
            for (sum, &vowel) in sums.iter_mut().zip(&vowels) {
                *sum += frame.weight * scores.get(index, vowel);
            }
            steps += frame.weight;
        }
    }
    let mean = sums.iter().sum::<f32>() / sums.len() as f32;
    let biases = sums.iter().map(|sum| Scores::encode(((sum - mean) / steps).max(0.0)));
    let biases: Vec<(State, i8)> = vowels.into_iter().zip(biases).collect();
    for row in recordings.iter_mut().flat_map(|it| it.scores.bytes.chunks_mut(State::count())) {
        for &(vowel, bias) in &biases {
            row[vowel.index()] = row[vowel.index()].saturating_sub(bias);
        }
    }
}

//! Joins each frame's resonances into four continuous tracks, by the Viterbi algorithm.

use super::poles::{MOST, Resonance};
use crate::dsp::vector::fast_ln;

const TRACKS: usize = 4;
/// A stand-in for a missing resonance is this many hertz wide.
const STAND_IN_BANDWIDTH: f32 = 1_000.0;
/// Passing over a stand-in saves this much. It lies just where a formant is expected, so it must
/// outweigh how far from there a true one can be, as the second of a woman's /i/ is.
const STAND_IN_SAVING: f32 = 1.5;
/// A resonance wider than this many hertz is more likely the spectrum's tilt than a formant.
const WIDEST_FORMANT: f32 = 900.0;
/// The costs of each factor of e: by which a resonance that is passed over is narrower than
/// that; between a formant and its place in a uniform tube; and by which it moves between frames.
const PASSING_COST: f32 = 1.0;
const PLACE_COST: f32 = 0.5;
const JUMP_COST: f32 = 2.0;
/// The formants' places are this much higher than in a man's tube, halfway to a woman's.
const PLACE_RATIO: f32 = 1.08;

#[derive(Clone, Copy)]
struct FormantCandidate {
    resonance: Resonance,
    /// The cost of passing over it.
    omission_cost: f32,
}

pub(super) fn join(frames: &[[Option<Resonance>; MOST]], ceiling: f32) -> Vec<[Resonance; TRACKS]> {
    let tube: [f32; MOST] =
        std::array::from_fn(|index| (index as f32 + 0.5) * ceiling / MOST as f32);
    let frames: Vec<_> = frames.iter().map(|found| complete(found, &tube)).collect();
    let places = std::array::from_fn(|track| fast_ln(PLACE_RATIO * tube[track]));
    let path = viterbi(&frames, places);
    let choose =
        |(frame, left_out)| without(frame, left_out).map(|it: FormantCandidate| it.resonance);
    let chosen: Vec<_> = frames.iter().zip(path).map(choose).collect();
    (0..chosen.len()).map(|frame| median_around(&chosen, frame)).collect()
}

/// Sorts the resonances, adding any that are missing where the tube has one and the frame none.
fn complete(found: &[Option<Resonance>; MOST], tube: &[f32; MOST]) -> [FormantCandidate; MOST] {
    let mut all = *found;
    for index in 0..MOST {
        if all[index].is_none() {
            let room = |place: &f32| {
                let distances = all.iter().flatten().map(|other| (other.frequency - place).abs());
                distances.fold(f32::MAX, f32::min)
            };
            let emptiest = tube.iter().max_by(|left, right| room(left).total_cmp(&room(right)));
            all[index] =
                emptiest.map(|&frequency| Resonance { frequency, bandwidth: STAND_IN_BANDWIDTH });
        }
    }
    let mut all: [_; MOST] = std::array::from_fn(|index| FormantCandidate {
        resonance: all[index].unwrap_or_default(),
        omission_cost: found[index]
            .map_or(-STAND_IN_SAVING, |it| PASSING_COST * fast_ln(WIDEST_FORMANT / it.bandwidth)),
    });
    all.sort_unstable_by(|a, b| a.resonance.frequency.total_cmp(&b.resonance.frequency));
    all
}

fn without<T: Copy>(all: &[T; MOST], left_out: usize) -> [T; TRACKS] {
    std::array::from_fn(|track| all[track + usize::from(track >= left_out)])
}

fn distance(left: &[f32; TRACKS], right: &[f32; TRACKS]) -> f32 {
    left.iter().zip(right).map(|(left, right)| (left - right).abs()).sum()
}

/// Which resonance to leave out of each frame.
fn viterbi(frames: &[[FormantCandidate; MOST]], tube: [f32; TRACKS]) -> Vec<usize> {
    let cheapest = |costs: &[f32; MOST]| {
        (0..MOST).fold(0, |best, index| if costs[index] < costs[best] { index } else { best })
    };
    let mut costs = [0.0; MOST];
    let mut previous = [tube; MOST];
    let mut back_pointers = vec![[0; MOST]; frames.len()];
    for (frame, back_pointers) in frames.iter().zip(&mut back_pointers) {
        let logarithms = frame.map(|candidate| fast_ln(candidate.resonance.frequency));
        let mut omission_costs = frame.map(|candidate| candidate.omission_cost);
        // The highest is not passed over, only not reached.
        omission_costs[MOST - 1] = 0.0;
        let readings: [_; MOST] = std::array::from_fn(|left_out| without(&logarithms, left_out));
        let lowest = costs[cheapest(&costs)];
        costs = std::array::from_fn(|left_out| {
            let reading = &readings[left_out];
            let arrivals = std::array::from_fn(|origin| {
                costs[origin] - lowest + JUMP_COST * distance(&previous[origin], reading)
            });
            back_pointers[left_out] = cheapest(&arrivals);
            arrivals[back_pointers[left_out]]
                + omission_costs[left_out]
                + PLACE_COST * distance(reading, &tube)
        });
        previous = readings;
    }
    let mut state = cheapest(&costs);
    let mut path = vec![0; frames.len()];
    for (step, back_pointers) in path.iter_mut().zip(&back_pointers).rev() {
        (*step, state) = (state, back_pointers[state]);
    }
    path
}

/// The median of three frames removes a lone stray, and keeps both steps and the tracks' order.
fn median_around(frames: &[[Resonance; TRACKS]], frame: usize) -> [Resonance; TRACKS] {
    let around = [frame.saturating_sub(1), frame, (frame + 1).min(frames.len() - 1)];
    let median = |[before, now, after]: [f32; 3]| now.min(before.max(after)).max(before.min(after));
    std::array::from_fn(|track| Resonance {
        frequency: median(around.map(|frame| frames[frame][track].frequency)),
        bandwidth: median(around.map(|frame| frames[frame][track].bandwidth)),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tracked(frequencies: &[f32]) -> [f32; TRACKS] {
        let resonance = |&frequency| Resonance { frequency, bandwidth: 200.0 };
        let frame = std::array::from_fn(|index| frequencies.get(index).map(resonance));
        join(&[frame; 20], 5_000.0)[10].map(|formant| formant.frequency)
    }

    #[test]
    fn the_gap_in_a_womans_ee_is_not_filled_with_a_stand_in() {
        let formants = [400.0, 2_950.0, 3_450.0, 4_400.0];
        assert_eq!(tracked(&formants), formants);
    }

    #[test]
    fn a_stand_in_makes_up_for_too_few_resonances() {
        let formants = tracked(&[700.0, 1_200.0, 2_600.0]);
        assert_eq!(formants[..3], [700.0, 1_200.0, 2_600.0]);
        assert!((3_000.0..5_000.0).contains(&formants[3]), "{formants:?}");
    }
}

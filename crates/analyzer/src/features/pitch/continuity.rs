//! Chooses one candidate, or none, in each frame: the path with the most merit and the least
//! jumping, by the Viterbi algorithm.
//!
//! Taking the peak nearest the last pitch would hold on to an old note after a leap of an octave.
//! Here a leap is paid for once, and a wrong octave in every frame.

use std::array::from_fn;

use super::candidates::{Candidates, MOST_CANDIDATES};
use crate::dsp::resample::NARROW_RATE;
use crate::dsp::vector::fast_ln;

/// The merit that a jump costs, for each unit of its natural logarithm.
const JUMP_COST: f32 = 0.3;
/// The merit that starting or stopping the voice costs.
const SWITCH_COST: f32 = 0.4;

/// A frame's states are its candidates and then this one.
const UNVOICED: usize = MOST_CANDIDATES;
const STATES: usize = MOST_CANDIDATES + 1;

/// The best path so far to each state of the latest frame.
pub(super) struct Paths {
    totals: [f32; STATES],
    log_periods: [f32; STATES],
    steps: Vec<Step>,
}

/// For each state of one frame, its period and the state that its path came from.
struct Step {
    periods: [f32; STATES],
    origins: [u8; STATES],
}

impl Paths {
    pub(super) fn with_capacity(frames: usize) -> Self {
        let steps = Vec::with_capacity(frames);
        Self { totals: [0.0; STATES], log_periods: [0.0; STATES], steps }
    }

    #[inline(always)]
    pub(super) fn extend(&mut self, candidates: &Candidates) {
        let (mut periods, mut merits) = ([1.0; STATES], [f32::NEG_INFINITY; STATES]);
        for (state, candidate) in candidates.as_slice().iter().enumerate() {
            (periods[state], merits[state]) = (candidate.period, candidate.merit);
        }
        merits[UNVOICED] = 0.0;
        let log_periods: [f32; STATES] = from_fn(|state| fast_ln(periods[state]));

        let mut totals = [self.totals[UNVOICED] - SWITCH_COST; STATES];
        totals[UNVOICED] = self.totals[UNVOICED];
        let mut origins = [UNVOICED as u8; STATES];
        for from in 0..UNVOICED {
            for to in 0..STATES {
                let jump = JUMP_COST * (log_periods[to] - self.log_periods[from]).abs();
                let total = self.totals[from] - if to == UNVOICED { SWITCH_COST } else { jump };
                origins[to] = if total > totals[to] { from as u8 } else { origins[to] };
                totals[to] = totals[to].max(total);
            }
        }
        // A take may begin in mid-vowel, so the first frame is free to start in any state.
        if self.steps.is_empty() {
            totals = [0.0; STATES];
        }
        // Only differences matter, and small totals keep their precision in a long recording.
        self.totals = from_fn(|state| totals[state] + merits[state] - totals[UNVOICED]);
        self.log_periods = log_periods;
        self.steps.push(Step { periods, origins });
    }

    /// The pitch of each frame on the best path in hertz, or 0.
    pub(super) fn best(&self) -> Vec<f32> {
        let higher = |best: usize, state: usize| {
            if self.totals[state] > self.totals[best] { state } else { best }
        };
        let mut state = (0..UNVOICED).fold(UNVOICED, higher);
        let mut hertz = vec![0.0; self.steps.len()];
        for (hertz, step) in hertz.iter_mut().zip(&self.steps).rev() {
            if state != UNVOICED {
                *hertz = NARROW_RATE as f32 / step.periods[state];
            }
            state = step.origins[state].into();
        }
        hertz
    }
}

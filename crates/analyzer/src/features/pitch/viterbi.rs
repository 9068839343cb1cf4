//! Chooses one candidate, or none, in each frame: the path with the most strength and the least
//! jumping, by the Viterbi algorithm.
//!
//! Taking the peak nearest the last pitch would hold on to an old note after a leap of an octave.
//! Here a leap is paid for once, and a wrong octave in every frame.

use std::array::from_fn;

use super::candidates::{MOST_CANDIDATES, PeriodCandidates};
use crate::dsp::resample::NARROW_RATE;
use crate::dsp::vector::fast_ln;

/// The strength that a jump costs, for each unit of its natural logarithm.
const JUMP_COST: f32 = 0.3;
/// The strength that starting or stopping the voice costs.
const SWITCH_COST: f32 = 0.4;

/// A frame's states are its candidates and then this one.
const UNVOICED: usize = MOST_CANDIDATES;
const STATES: usize = MOST_CANDIDATES + 1;

/// The best path so far to each state of the latest frame.
pub(super) struct Trellis {
    totals: [f32; STATES],
    log_periods: [f32; STATES],
    columns: Vec<Column>,
}

/// For each state of one frame, its period and the state that its path came from.
struct Column {
    periods: [f32; STATES],
    back_pointers: [u8; STATES],
}

impl Trellis {
    pub(super) fn with_capacity(frames: usize) -> Self {
        let columns = Vec::with_capacity(frames);
        Self { totals: [0.0; STATES], log_periods: [0.0; STATES], columns }
    }

    #[inline(always)]
    pub(super) fn extend(&mut self, candidates: &PeriodCandidates) {
        let (mut periods, mut strengths) = ([1.0; STATES], [f32::NEG_INFINITY; STATES]);
        for (state, candidate) in candidates.as_slice().iter().enumerate() {
            (periods[state], strengths[state]) = (candidate.period, candidate.strength);
        }
        strengths[UNVOICED] = 0.0;
        let log_periods: [f32; STATES] = from_fn(|state| fast_ln(periods[state]));

        let mut totals = [self.totals[UNVOICED] - SWITCH_COST; STATES];
        totals[UNVOICED] = self.totals[UNVOICED];
        let mut back_pointers = [UNVOICED as u8; STATES];
        for from in 0..UNVOICED {
            for to in 0..STATES {
                let jump = JUMP_COST * (log_periods[to] - self.log_periods[from]).abs();
                let total = self.totals[from] - if to == UNVOICED { SWITCH_COST } else { jump };
                back_pointers[to] = if total > totals[to] { from as u8 } else { back_pointers[to] };
                totals[to] = totals[to].max(total);
            }
        }
        // A take may begin in mid-vowel, so the first frame is free to start in any state.
        if self.columns.is_empty() {
            totals = [0.0; STATES];
        }
        // Only differences matter, and small totals keep their precision in a long recording.
        self.totals = from_fn(|state| totals[state] + strengths[state] - totals[UNVOICED]);
        self.log_periods = log_periods;
        self.columns.push(Column { periods, back_pointers });
    }

    /// The pitch of each frame on the best path in hertz, or 0.
    pub(super) fn best(&self) -> Vec<f32> {
        let higher = |best: usize, state: usize| {
            if self.totals[state] > self.totals[best] { state } else { best }
        };
        let mut state = (0..UNVOICED).fold(UNVOICED, higher);
        let mut hertz = vec![0.0; self.columns.len()];
        for (hertz, column) in hertz.iter_mut().zip(&self.columns).rev() {
            if state != UNVOICED {
                *hertz = NARROW_RATE as f32 / column.periods[state];
            }
            state = column.back_pointers[state].into();
        }
        hertz
    }
}

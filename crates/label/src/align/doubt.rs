//! How likely it is that a phone, or a whole reading, is not what its prompt says: the goodness of
//! pronunciation (Witt and Young, 2000), through logistic curves.

use super::reading::{Reading, Segment};
use super::scores::Scores;
use super::state::State;

/// Sets the doubts of a reading and of its segments.
pub(super) fn judge(reading: &mut Reading, scores: &Scores) {
    let (mut sum, mut count) = (0.0, 0.0);
    for phone in reading.segments.chunk_by_mut(Segment::leads_to) {
        let fit = fit(phone, scores);
        phone.iter_mut().for_each(|segment| segment.doubt = logistic(-1.0 - 1.5 * fit));
        if phone[0].state != State::SILENCE {
            (sum, count) = (sum + fit, count + 1.0);
        }
    }
    reading.doubt = logistic(4.0 * (0.5 - sum / count));
}

/// The mean score of a phone's frames.
fn fit(phone: &[Segment], scores: &Scores) -> f32 {
    let states = State::of(phone[0].state.phoneme());
    let frames = phone[0].frames().start..phone[phone.len() - 1].frames().end;
    frames
        .clone()
        .map(|frame| scores.get(frame, states[0]).max(scores.get(frame, states[1])))
        .sum::<f32>()
        / frames.len().max(1) as f32
}

fn logistic(log_odds: f32) -> f32 {
    1.0 / (1.0 + (-log_odds).exp())
}

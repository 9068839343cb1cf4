//! How likely it is that a phone, or a whole reading, is not what its prompt says: the goodness of
//! pronunciation (Witt and Young, 2000), through logistic curves.

use super::reading::{Reading, Segment};
use super::scores::Scores;
use super::state::State;

/// Curves from a deficit to a doubt, fitted on right and wrong prompts for real recordings.
const PHONE: Logistic = Logistic { midpoint: 3.0, slope: 1.0 };
const READING: Logistic = Logistic { midpoint: 1.3, slope: 4.0 };
const USUAL_DEFICIT: f32 = 0.4;
/// A reading with more doubt than this is refused.
const MOST_DOUBT: f32 = 0.8;
/// So is one among readings with this much on average. Some prompt of a long list is like almost
/// any sound, so a wrong list shows only in many poor matches together.
const MOST_DOUBT_AROUND: f32 = 0.4;
const NEIGHBOURS: usize = 12;
/// If fewer of a recording's readings pass, they did so by chance.
const LEAST_SHARE_KEPT: f32 = 0.25;

struct Logistic {
    midpoint: f32,
    slope: f32,
}

impl Logistic {
    fn at(&self, x: f32) -> f32 {
        1.0 / (1.0 + (self.slope * (self.midpoint - x)).exp())
    }
}

/// Sets the doubts of a reading and of its segments.
pub(super) fn judge(reading: &mut Reading, scores: &Scores) {
    // One usual phone counts too, so that a lone mora is not refused for its consonant.
    let (mut sum, mut count) = (USUAL_DEFICIT, 1.0);
    for phone in reading.segments.chunk_by_mut(Segment::leads_to) {
        if phone[0].state != State::SILENCE {
            let deficit = deficit(phone, scores);
            phone.iter_mut().for_each(|segment| segment.doubt = PHONE.at(deficit));
            (sum, count) = (sum + deficit, count + 1.0);
        }
    }
    reading.doubt = READING.at(sum / count);
}

/// Drops the readings of a recording that are taken for other words.
pub(super) fn refuse(readings: &mut Vec<Reading>, prompts: usize) {
    let doubts: Vec<f32> = readings.iter().map(|reading| reading.doubt).collect();
    let mut verdicts = doubts.iter().enumerate().map(|(index, &own)| {
        let around =
            &doubts[index.saturating_sub(NEIGHBOURS)..doubts.len().min(index + NEIGHBOURS + 1)];
        let mean = around.iter().sum::<f32>() / around.len() as f32;
        own <= MOST_DOUBT && (prompts == 1 || mean <= MOST_DOUBT_AROUND)
    });
    readings.retain(|_| verdicts.next() == Some(true));
    if (readings.len() as f32) < LEAST_SHARE_KEPT * doubts.len() as f32 {
        readings.clear();
    }
}

/// By how much a phone's frames score below the best of all states, on average.
fn deficit(phone: &[Segment], scores: &Scores) -> f32 {
    let [first, last] = State::of(phone[0].state.phoneme());
    let frames = phone[0].frames().start..phone[phone.len() - 1].frames().end;
    let own = |frame| scores.get(frame, first).max(scores.get(frame, last));
    let sum: f32 = frames.clone().map(|frame| scores.best(frame) - own(frame)).sum();
    sum / frames.len().max(1) as f32
}

//! What the other labels of a recording say about a moment in it.

use ovpack_voicebank::Take;

/// No more labels than this begin between the start of one and a moment within it.
const MOST_OVERLAPPING: usize = 4;

pub(super) struct Neighbours<'a> {
    takes: &'a [Take],
    /// In order of time, those that mark just their unit. A UTAU label runs on into other sounds.
    exact: Vec<&'a Take>,
}

impl<'a> Neighbours<'a> {
    pub(super) fn new(takes: &'a [Take]) -> Self {
        let mut exact: Vec<_> = takes.iter().filter(|take| take.boundary.is_none()).collect();
        exact.sort_by(|a, b| a.recording.cmp(&b.recording).then(a.start.total_cmp(&b.start)));
        Self { takes, exact }
    }

    /// Whether a take, moved by `shift` seconds, would lie on a label that could neither come
    /// before it nor after it: as in a recording that was edited together from separate takes.
    pub(super) fn contradict(&self, take: usize, shift: f64) -> bool {
        let take = &self.takes[take];
        let time = take.start.midpoint(take.end) + shift;
        let begun =
            self.exact.partition_point(|it| (it.recording, it.start) <= (take.recording, time));
        self.exact[..begun].iter().rev().take(MOST_OVERLAPPING).any(|other| {
            let leads = |a: &Take, b: &Take| a.phonemes.last() == b.phonemes.first();
            let agrees =
                other.phonemes == take.phonemes || leads(other, take) || leads(take, other);
            other.recording == take.recording && time < other.end && !agrees
        })
    }
}

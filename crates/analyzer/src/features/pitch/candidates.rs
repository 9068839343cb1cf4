//! The periods that one frame may have.

/// Room for the highest cepstral peaks, and for fractions of the best of them.
pub(super) const MOST_CANDIDATES: usize = 7;

#[derive(Clone, Copy, Default)]
pub(super) struct PeriodCandidate {
    /// In narrowband samples.
    pub period: f32,
    /// The height of its cepstral peak.
    pub height: f32,
    /// How much likelier it is than no pitch at all; negative if it is less likely.
    pub strength: f32,
}

/// A short list that needs no allocation.
#[derive(Default)]
pub(super) struct PeriodCandidates {
    slots: [PeriodCandidate; MOST_CANDIDATES],
    count: usize,
}

impl PeriodCandidates {
    pub(super) fn push(&mut self, candidate: PeriodCandidate) {
        self.slots[self.count] = candidate;
        self.count += 1;
    }

    pub(super) fn as_slice(&self) -> &[PeriodCandidate] {
        &self.slots[..self.count]
    }

    pub(super) fn as_mut_slice(&mut self) -> &mut [PeriodCandidate] {
        &mut self.slots[..self.count]
    }
}

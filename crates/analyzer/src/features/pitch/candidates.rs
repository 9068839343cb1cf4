//! The periods that one frame may have.

/// Room for the highest cepstral peaks, and for fractions of the best of them.
pub(super) const MOST_CANDIDATES: usize = 7;

#[derive(Clone, Copy, Default)]
pub(super) struct Candidate {
    /// In narrowband samples.
    pub period: f32,
    /// The height of its cepstral peak.
    pub height: f32,
    /// How much likelier it is than no pitch at all; negative if it is less likely.
    pub merit: f32,
}

/// A short list that needs no allocation.
#[derive(Default)]
pub(super) struct Candidates {
    slots: [Candidate; MOST_CANDIDATES],
    count: usize,
}

impl Candidates {
    pub(super) fn push(&mut self, candidate: Candidate) {
        self.slots[self.count] = candidate;
        self.count += 1;
    }

    pub(super) fn as_slice(&self) -> &[Candidate] {
        &self.slots[..self.count]
    }

    pub(super) fn as_mut_slice(&mut self) -> &mut [Candidate] {
        &mut self.slots[..self.count]
    }
}

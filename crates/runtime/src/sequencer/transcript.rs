//! Which phoneme is being sung. All times are in seconds.

use ovpack_format::Phoneme;

use super::{fixed_vec::FixedVec, passage::Passage};

/// The phonemes that have been committed, each with its start, from the present one on.
#[derive(Debug, Default)]
pub(super) struct Transcript(FixedVec<(f64, Phoneme)>);

impl Transcript {
    /// Adds a passage, in place of whatever its cues cut off.
    pub(super) fn extend(&mut self, now: f64, passage: &Passage) {
        // Its first phone is the one that it leaves, which is here already.
        let Some(phones @ [first, ..]) = passage.phones.get(1..) else { return };
        let cut = passage.start().map_or(first.start, |start| start.min(first.start));
        let present = self.entry_at(now).map_or(now, |entry| entry.0);
        self.0.retain(|entry| (present..=cut).contains(&entry.0));
        phones.iter().for_each(|phone| self.0.push((phone.start, phone.phoneme)));
    }

    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    pub(super) fn phoneme_at(&self, time: f64) -> Phoneme {
        self.entry_at(time).map_or(Phoneme::SILENCE, |entry| entry.1)
    }

    fn entry_at(&self, time: f64) -> Option<&(f64, Phoneme)> {
        self.0.iter().take_while(|entry| entry.0 <= time).last()
    }
}

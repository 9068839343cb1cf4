//! Diphones: from within one phoneme to within the next.

use std::ops::Range;

use ovpack_format::Phoneme;

use super::points::{end_in, start_in};
use super::unit::Unit;
use crate::align::{Phone, Take};

/// Every pair in a take. `span` is that of the whole recording.
pub(crate) fn pairs(take: &Take, span: &Range<f64>) -> Vec<Unit> {
    let pair = |[first, second]: [&Phone; 2]| Unit {
        phonemes: vec![first.phoneme, second.phoneme],
        start: start_in(first),
        boundary: second.start,
        final_release: first
            .turn
            .filter(|_| first.phoneme.is_plosive() && second.phoneme == Phoneme::SILENCE),
        end: end_in(second),
        doubt: take.doubt.max(first.doubt).max(second.doubt).max(second.start_doubt),
    };
    let neighbours = take.phones.windows(2).map(|phones| [&phones[0], &phones[1]]);
    neighbours
        .filter(|phones| phones.iter().all(|phone| is_heard(phone, span)))
        .filter(|phones| phones.iter().any(|phone| phone.phoneme != Phoneme::SILENCE))
        .map(pair)
        .collect()
}

/// Where one line runs on into the next there is no silence, but the ends of a file count as such.
pub(super) fn is_heard(phone: &Phone, span: &Range<f64>) -> bool {
    phone.end > phone.start || phone.start <= span.start || phone.end >= span.end
}

//! Held vowels: their steady parts.

use super::points::start_in;
use super::unit::Unit;
use crate::align::{Phone, Take};

/// A vowel has shaken off the sound before it by then.
const SETTLING_SECONDS: f64 = 0.06;
const SHORTEST_SECONDS: f64 = 0.05;
const LONGEST_SECONDS: f64 = 4.0;

/// The steady part of each vowel of a take.
pub(crate) fn held_vowels(take: &Take) -> Vec<Unit> {
    let held = |phone: &Phone| {
        let start = phone.start + SETTLING_SECONDS.min((phone.end - phone.start) / 5.0);
        Unit {
            phonemes: vec![phone.phoneme],
            start,
            boundary: start,
            final_release: None,
            end: start_in(phone).min(start + LONGEST_SECONDS),
            doubt: take.doubt.max(phone.doubt),
        }
    };
    let vowels = take.phones.iter().filter(|phone| phone.phoneme.is_vowel());
    vowels.map(held).filter(|unit| unit.end - unit.start >= SHORTEST_SECONDS).collect()
}

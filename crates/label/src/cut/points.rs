//! Where a unit may start and end in a phoneme: where its sound changes least, so that units
//! from different recordings meet well.

use ovpack_format::Class;

use crate::align::Phone;

const SILENCE_SECONDS: f64 = 0.08;
/// Of a long vowel, a unit needs the end, in which it turns towards what follows,
const VOWEL_LEAD_SECONDS: f64 = 0.12;
/// and the start, in which it settles.
const VOWEL_TRAIL_SECONDS: f64 = 0.3;
const CONSONANT_SECONDS: f64 = 0.15;
/// The glide of a diphthong takes about this long when it is sung.
const GLIDE_SECONDS: f64 = 0.16;
const LONGEST_GLIDE_SECONDS: f64 = 0.35;

/// Where the unit that leads out of a phone starts.
pub(super) fn start_in(phone: &Phone) -> f64 {
    match phone.phoneme.class() {
        Class::Silence => phone.start.max(phone.end - SILENCE_SECONDS),
        Class::Vowel => middle(phone).max(phone.end - VOWEL_LEAD_SECONDS),
        Class::Diphthong => {
            let glide = phone.turn.map_or(0.0, |middle| 2.0 * (phone.end - middle));
            let third = phone.start + (phone.end - phone.start) / 3.0;
            third.max(phone.end - glide.clamp(GLIDE_SECONDS, LONGEST_GLIDE_SECONDS))
        }
        _ => middle(phone).max(phone.turn.unwrap_or(phone.end) - CONSONANT_SECONDS),
    }
}

/// Where the unit that leads into a phone ends.
pub(super) fn end_in(phone: &Phone) -> f64 {
    match phone.phoneme.class() {
        Class::Silence => phone.end.min(phone.start + SILENCE_SECONDS),
        Class::Vowel | Class::Diphthong => start_in(phone).min(phone.start + VOWEL_TRAIL_SECONDS),
        _ => middle(phone).min(phone.start + CONSONANT_SECONDS),
    }
}

/// That of a plosive is the middle of its closure, so that its burst is sung once.
fn middle(phone: &Phone) -> f64 {
    let release = phone.turn.filter(|_| phone.phoneme.is_plosive());
    phone.start.midpoint(release.unwrap_or(phone.end))
}

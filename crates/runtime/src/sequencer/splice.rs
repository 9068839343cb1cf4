//! Makes a missing unit from halves of two others, with nothing of their other phonemes.

use ovpack_format::{Class, Phoneme, Take};

use super::articulation::trail;

/// A half stops this many seconds short of its boundary, since grains and frames reach that far.
const GUARD: f32 = 0.02;
/// The most of a half that its guard may take.
const GUARD_SHARE: f32 = 0.5;

/// Whether a vowel bends towards the two phonemes alike, so that one's transition suits the other.
fn bends_alike(a: Phoneme, b: Phoneme) -> bool {
    let manner =
        |phoneme: Phoneme| (phoneme.is_consonant(), phoneme.is_vowel(), phoneme.is_sonorant());
    a.place() == b.place() && manner(a) == manner(b)
}

/// Whether the first half of `unit` is a better way towards `next` than the sound in hand. A
/// steady vowel is better held on than bent towards a phoneme that does not come.
pub(super) fn leads_to([first, second]: [Phoneme; 2], next: Phoneme) -> bool {
    match first.class() {
        Class::Silence => false,
        Class::Vowel => bends_alike(second, next),
        _ => true,
    }
}

/// The part of a take that is its first phoneme. Sung past its end, it holds that phoneme.
pub(super) fn first_half(take: Take) -> Take {
    let end = take.boundary - GUARD.min(GUARD_SHARE * (take.boundary - take.release));
    let steady = (end - GUARD).max(take.release);
    Take { unit: [take.unit[0]; 2], boundary: end, steady, end, ..take }
}

/// The part of a take that is its second phoneme, to be sung after `previous`.
pub(super) fn second_half(take: Take, previous: Phoneme) -> Take {
    let [first, second] = take.unit;
    let mut start = take.boundary + GUARD.min(GUARD_SHARE * trail(Some(&take)));
    if second.is_vowel() && first != Phoneme::SILENCE && !bends_alike(first, previous) {
        start = start.max(take.steady);
    }
    let steady = take.steady.max(start);
    Take { unit: [second; 2], start, release: start, boundary: start, steady, ..take }
}

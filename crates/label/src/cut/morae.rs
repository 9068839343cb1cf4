//! Japanese units as UTAU has them: a whole mora, alone (CV) or after the vowel before it (VCV).

use std::ops::Range;

use ovpack_format::Phoneme;

use super::pairs::is_heard;
use super::points::{end_in, start_in};
use super::unit::Unit;
use crate::align::{Phone, Take};

/// UTAU's resamplers stretch a unit's vowel, but need no more of it than this.
const LONGEST_VOWEL_SECONDS: f64 = 4.0;
/// What a CV unit takes in before its first sound.
const MARGIN_SECONDS: f64 = 0.01;

/// The morae of a take and its endings. A take of one mora gives one CV unit.
pub(crate) fn morae(take: &Take, span: &Range<f64>) -> Vec<Unit> {
    let phones = with_sokuon_as_silence(&take.phones);
    let is_alone = phones.iter().filter(|phone| phone.phoneme.is_vowel()).count() == 1;
    let mut units = Vec::new();
    for (index, last) in phones.iter().enumerate().skip(1) {
        let is_ending = last.phoneme == Phoneme::SILENCE && phones[index - 1].phoneme.is_vowel();
        if !last.phoneme.is_vowel() && (!is_ending || is_alone) {
            continue;
        }
        let consonants = phones[1..index].iter().rev().take_while(|it| it.phoneme.is_consonant());
        let onset = index - consonants.count();
        let sounds = &phones[onset - usize::from(!is_alone)..=index];
        if !sounds.iter().all(|phone| is_heard(phone, span)) {
            continue;
        }
        let vowel_end = start_in(last).min(last.start + LONGEST_VOWEL_SECONDS);
        let first = &sounds[0];
        units.push(Unit {
            phonemes: sounds.iter().map(|phone| phone.phoneme).collect(),
            start: if is_alone {
                span.start.max(first.start - MARGIN_SECONDS)
            } else {
                start_in(first)
            },
            boundary: last.start,
            final_release: None,
            end: if is_ending { end_in(last) } else { vowel_end },
            doubt: sounds
                .iter()
                .map(|it| it.doubt)
                .fold(take.doubt.max(last.start_doubt), f32::max),
        });
    }
    units
}

/// UTAU sings っ as a rest.
fn with_sokuon_as_silence(phones: &[Phone]) -> Vec<Phone> {
    let mut result: Vec<Phone> = Vec::new();
    for &phone in phones {
        let is_rest = phone.phoneme == Phoneme::SILENCE || phone.phoneme.name() == "?";
        match result.last_mut() {
            Some(rest) if is_rest && rest.phoneme == Phoneme::SILENCE => rest.end = phone.end,
            _ if is_rest => result.push(Phone { phoneme: Phoneme::SILENCE, ..phone }),
            _ => result.push(phone),
        }
    }
    result
}

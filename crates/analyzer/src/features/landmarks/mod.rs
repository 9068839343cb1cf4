//! Finds the moments of a take that timing depends on: where one phoneme gives way to the next,
//! where a closure bursts, and where a vowel is steady.
//!
//! OddVoices labels give none of these, and UTAU labels only the first.

mod boundary;
mod burst;
mod cluster;
mod steady;
mod stretches;
#[cfg(test)]
mod tests;

use ovpack_format::{Class, Phoneme, Take};

use crate::features::mel;
use crate::features::tracks::Tracks;
use crate::input::excerpt::{Excerpt, LONGEST_CONSONANT_TRAIL, LONGEST_LEAD, LONGEST_VOWEL_TRAIL};

/// The stretch at each end of a take that stands for its phoneme.
pub(crate) const END_SECONDS: f32 = 0.02;
/// The most that is kept of silence before a sound, or of a closure before its burst.
const LONGEST_SILENCE: f32 = 0.06;
/// A rise nearer than this to the end of an unvoiced plosive is the next sound, not the burst.
const SHORTEST_ASPIRATION: f32 = 0.015;
/// A label that was meant to start at a burst may miss it by this much.
const EARLY_BURST: f32 = 0.008;

/// Whether the end of a take that lies in this phoneme has a level and a spectrum to speak of.
/// A silence or a closure has neither.
pub fn is_sustained(phoneme: Phoneme) -> bool {
    phoneme != Phoneme::SILENCE && !phoneme.is_plosive()
}

/// The takes of an excerpt, in order, with times in the excerpt.
pub(crate) fn find(excerpt: &Excerpt, tracks: &Tracks) -> Vec<Take> {
    let label = &excerpt.label;
    let mut takes = match label.phonemes[..] {
        [first, middle, last] if last.is_vowel() && !first.is_consonant() => {
            split([first, middle, last], excerpt, tracks)
        }
        [_, _, _, ..] => chain(excerpt, tracks),
        [first, last] => {
            vec![pair([first, last], label.start, label.boundary, label.end, excerpt, tracks)]
        }
        [] => vec![take(
            [Phoneme::NONE; 2],
            [label.start, label.start, label.start, label.start, label.end],
        )],
        [Phoneme::SILENCE] => {
            let (start, end) = steady::audible_part(label.start, label.end, tracks);
            vec![take(Take::BREATH, [start, start, start, start, end])]
        }
        _ => {
            let (steady, end) = steady::find(label.phonemes[0], label.start, label.end, tracks);
            vec![take([label.phonemes[0], Phoneme::NONE], [steady, steady, steady, steady, end])]
        }
    };
    for take in &mut takes {
        let start = tracks.frames(take.start, take.start + END_SECONDS);
        let end = tracks.frames(take.end - END_SECONDS, take.end);
        take.timbres =
            [start, end].map(|frames| mel::pack(&mel::mean(&tracks.mel_spectra[frames])));
    }
    takes
}

fn take(unit: [Phoneme; 2], [start, release, boundary, steady, end]: [f32; 5]) -> Take {
    Take { unit, start, release, boundary, steady, end, ..bytemuck::Zeroable::zeroed() }
}

fn pair(
    unit: [Phoneme; 2],
    start: f32,
    labelled: Option<f32>,
    end: f32,
    excerpt: &Excerpt,
    tracks: &Tracks,
) -> Take {
    let [first, second] = unit;
    let aspiration = if first.is_voiced() { 0.0 } else { SHORTEST_ASPIRATION };
    let burst_by = labelled.filter(|_| second != Phoneme::SILENCE).unwrap_or(end) - aspiration;
    let burst = first.is_plosive().then(|| burst::find(excerpt, start - EARLY_BURST, burst_by));
    let burst = burst.flatten().map(|burst| burst.max(start));
    let release = burst.unwrap_or(start);
    let boundary = boundary::find(unit, release, labelled, end, tracks).clamp(release, end);

    let (steady, end) = if second.is_vowel() {
        steady::find(second, boundary, end.min(boundary + LONGEST_VOWEL_TRAIL), tracks)
    } else {
        let mut end = end.min(boundary + LONGEST_CONSONANT_TRAIL);
        if second.is_plosive() {
            // The burst is sung from the take that leaves the plosive, and must not come twice.
            end =
                burst::find(excerpt, boundary, end).map_or(end, burst::closed_until).max(boundary);
        }
        ((end - END_SECONDS).max(boundary), end)
    };
    let earliest = match (first.class(), burst) {
        (Class::Silence, _) => boundary - LONGEST_SILENCE,
        (_, Some(burst)) => burst - LONGEST_SILENCE,
        (Class::Vowel | Class::Diphthong, _) => {
            steady::voiced_part(start.max(boundary - LONGEST_LEAD), boundary, tracks).0
        }
        _ => boundary - LONGEST_LEAD,
    };
    let start = start.max(earliest);
    take(unit, [start, release.max(start), boundary, steady, end])
}

/// A take for each pair of a label that holds a cluster. Neighbours meet within their consonant.
fn chain(excerpt: &Excerpt, tracks: &Tracks) -> Vec<Take> {
    let phones = cluster::segment(&excerpt.label, tracks);
    let pair = |(index, phones): (usize, &[cluster::Phone])| {
        let start = if index == 0 { phones[0].start } else { phones[0].middle };
        let is_last = index + 2 == excerpt.label.phonemes.len();
        let end = if is_last { phones[1].end } else { phones[1].middle };
        let unit = [phones[0].phoneme, phones[1].phoneme];
        pair(unit, start, Some(phones[1].start), end, excerpt, tracks)
    };
    phones.windows(2).enumerate().map(pair).collect()
}

/// Two takes that meet in the middle of the consonant of a vowel-consonant-vowel label.
fn split(phonemes: [Phoneme; 3], excerpt: &Excerpt, tracks: &Tracks) -> Vec<Take> {
    let ([first, middle, last], label) = (phonemes, &excerpt.label);
    let vowel_start = label.boundary.unwrap_or(0.5 * (label.start + label.end));
    let closing = boundary::find([first, middle], label.start, None, vowel_start, tracks);
    let closing = closing.clamp(label.start, vowel_start);
    let burst = middle.is_plosive().then(|| burst::find(excerpt, closing, vowel_start)).flatten();
    let cut = 0.5 * (closing + burst.unwrap_or(vowel_start));

    let start = label.start.max(closing - LONGEST_LEAD);
    let before = take([first, middle], [start, start, closing, cut, cut]);
    let (steady, end) = steady::find(last, vowel_start, label.end, tracks);
    vec![before, take([middle, last], [cut, burst.unwrap_or(cut), vowel_start, steady, end])]
}

//! Keeps only the best few takes of each held vowel. Every syllable has one, and they are long, so
//! all of them would double the pack.

use std::collections::{HashMap, HashSet};

use ovpack_voicebank::record::{Label, Reading};

const TAKES_A_VOWEL: usize = 4;

/// `vowel` names the vowel that a label holds, if it is such a label.
pub(crate) fn keep_longest_vowels(
    added: &mut [&mut Reading],
    existing: &[&Label],
    vowel: impl Fn(&Label) -> Option<&'static str>,
) {
    let old = existing.iter().map(|&label| (label, 0.0, None));
    let new = added.iter().enumerate().flat_map(|(reading, it)| {
        (0..).zip(&it.labels).map(move |(at, (label, doubt))| (label, *doubt, Some((reading, at))))
    });
    let mut held: Vec<_> = old.chain(new).filter(|(label, ..)| vowel(label).is_some()).collect();
    let worth = |label: &Label, doubt: f32| {
        label.end.saturating_sub(label.start) as f32 * (1.0 - doubt).powi(2)
    };
    held.sort_by(|a, b| worth(b.0, b.1).total_cmp(&worth(a.0, a.1)));

    let mut counts = HashMap::<_, usize>::new();
    let mut dropped = HashSet::new();
    for (label, _, place) in held {
        let count = counts.entry(vowel(label)).or_default();
        *count += 1;
        dropped.extend(place.filter(|_| *count > TAKES_A_VOWEL));
    }
    for (index, reading) in added.iter_mut().enumerate() {
        let mut places = (0..).map(|at| (index, at));
        reading.labels.retain(|_| places.next().is_some_and(|place| !dropped.contains(&place)));
    }
}

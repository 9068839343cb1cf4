//! Which of a note's words are sung, on each time through.

use std::collections::BTreeSet;

use super::measure::Note;
use crate::lexicon::Link;

pub(super) fn verses_in(notes: &[Note]) -> BTreeSet<u32> {
    notes.iter().flat_map(|note| &note.verses).map(|words| words.verse).collect()
}

/// For each note of one of the `bars`, the verse whose words it sings when that bar sings `verse`.
///
/// A refrain is written once, as the first verse. Where it starts in the bar in which the verses
/// end, or ends in the one in which they start, the notes that belong to it have no other words.
pub(super) fn by_note(bars: &[&[Note]], index: usize, verse: u32) -> Vec<u32> {
    let notes = bars[index];
    let mut chosen = vec![verse; notes.len()];
    let own = |note: &Note| note.verses.iter().find(|words| words.verse == verse).cloned();
    let (Some(first), Some(last)) = (
        notes.iter().position(|it| own(it).is_some()),
        notes.iter().rposition(|it| own(it).is_some()),
    ) else {
        return chosen;
    };
    let refrain = |beside: Option<&&[Note]>| {
        let verses = verses_in(beside?);
        verses.first().copied().filter(|&only| verses.len() == 1 && only != verse)
    };
    let is_worded = |bar: &&&[Note]| bar.iter().any(|note| !note.verses.is_empty());
    if let Some(refrain) = refrain(bars[..index].iter().rfind(is_worded)) {
        chosen[..first].fill(refrain);
    }
    if let Some(refrain) = refrain(bars[index + 1..].iter().find(is_worded)) {
        // The verse's last syllable may be held while the first verse ends a word, or goes on.
        let is_extended = own(&notes[last]).is_some_and(|words| words.is_extended);
        let starts = |note: &Note| {
            !note.is_under_slur
                && note.verses.iter().any(|it| it.verse == refrain && it.link != Link::Joined)
        };
        let is_held = |at: usize| is_extended && at == last + 1;
        let pickup = (last + 1..notes.len()).find(|&at| !is_held(at) && starts(&notes[at]));
        chosen[pickup.unwrap_or(notes.len())..].fill(refrain);
    }
    chosen
}

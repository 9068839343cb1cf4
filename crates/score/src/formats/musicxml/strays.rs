//! Bars of a tune that were entered in another voice.

use super::measure::Note;
use crate::draft::TIME_EPSILON;

/// A voice that sings more of its words than this against the tune's is a part of its own.
const MOST_OVERLAP: f64 = 0.2;

/// Takes into `tune` the worded passages of the `other` voice that lie where it has no words.
pub(super) fn adopt(tune: &mut Vec<Note>, other: &[Note]) {
    let is_worded = |note: &Note| !note.verses.is_empty();
    let in_bar = |bar: usize| {
        let from = tune.partition_point(|note| note.bar < bar);
        &tune[from..tune.partition_point(|note| note.bar <= bar)]
    };
    let is_free = |note: &&Note| {
        let own = in_bar(note.bar);
        !own.iter().any(is_worded) || !own.iter().any(|it| overlap(it, note))
    };
    let bars = other.chunk_by(|a, b| a.bar == b.bar);
    let passages = bars.flat_map(|bar| bar.iter().skip_while(|note| !is_worded(note)));
    let strays: Vec<Note> = passages.filter(is_free).cloned().collect();
    let [adopted, all] =
        [&strays[..], other].map(|notes| notes.iter().filter(|it| is_worded(it)).count());
    if adopted == 0 || (all - adopted) as f64 > MOST_OVERLAP * all as f64 {
        return;
    }
    let is_replaced = |note: &Note| {
        let near = strays[strays.partition_point(|it| it.bar < note.bar)..].iter();
        near.take_while(|it| it.bar == note.bar).any(|it| overlap(it, note))
    };
    tune.retain(|note| !is_replaced(note));
    tune.extend(strays);
    tune.sort_by(|a, b| a.bar.cmp(&b.bar).then(a.start.total_cmp(&b.start)));
}

/// Of two notes in one bar.
fn overlap(a: &Note, b: &Note) -> bool {
    a.start.max(b.start) + TIME_EPSILON < (a.start + a.length).min(b.start + b.length)
}

//! What every score keeps to. The fuzz target checks the same.

use ovpack_score::Score;

pub(crate) fn assert_valid(score: &Score) {
    assert!(score.notes[0].syllable.is_some());
    let mut end = 0.0;
    for note in &score.notes {
        assert!(note.start >= end - 1e-9 && note.length > 0.0, "{note:?}");
        assert!((0.0..=127.0).contains(&note.pitch) && (0.0..=1.0).contains(&note.velocity));
        end = note.start + note.length;
    }
    assert!(end <= 7200.001 && score.changes.is_sorted_by_key(|change| change.time));
}

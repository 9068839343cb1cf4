//! Decides which labels of one recording stay, go and come. Only an automatic label that nobody
//! has touched is ever removed, and only when it no longer fits.

use std::collections::HashSet;

use ovpack_voicebank::record::{Label, Reading};

use crate::files::Mark;

/// What has become of a reading since it was labelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fate {
    Unchanged,
    /// Its sound is there, but the prompts no longer ask for it.
    OtherPrompt,
    OtherSound,
}

#[derive(Debug, Default)]
pub(crate) struct Edit {
    pub(crate) removed: Vec<Mark>,
    /// The user's labels on sound that has changed.
    pub(crate) stranded: Vec<Mark>,
    pub(crate) kept: Vec<Reading>,
    /// Those that the user has labelled have no labels of ours.
    pub(crate) added: Vec<Reading>,
}

pub(crate) fn merge(marks: &[Mark], earlier: Vec<(Reading, Fate)>, found: Vec<Reading>) -> Edit {
    let mut edit = Edit::default();
    // A deleted label stays deleted, but to delete all of them is to ask for new ones.
    let has_labels = marks.iter().any(|mark| !mark.is_remark);
    let is_kept = |fate: Fate| has_labels && fate == Fate::Unchanged;
    let labels = |kept: bool| -> HashSet<&Label> {
        let readings = earlier.iter().filter(|(_, fate)| is_kept(*fate) == kept);
        readings.flat_map(|(reading, _)| &reading.labels).map(|(label, _)| label).collect()
    };
    let (current, stale) = (labels(true), labels(false));

    let mut users = Vec::new();
    for mark in marks.iter().filter(|mark| !current.contains(&mark.label)) {
        let mut fates = earlier.iter().filter(|(it, _)| holds(it, &mark.label)).map(|it| it.1);
        if stale.contains(&mark.label) || mark.is_remark && !fates.clone().any(is_kept) {
            edit.removed.push(mark.clone());
        } else if !mark.is_remark && fates.any(|fate| fate == Fate::OtherSound) {
            edit.stranded.push(mark.clone());
        } else if !mark.is_remark {
            users.push(&mark.label);
        }
    }
    edit.kept = earlier.into_iter().filter(|(_, fate)| is_kept(*fate)).map(|it| it.0).collect();
    for mut reading in found {
        if users.iter().any(|label| holds(&reading, label)) {
            reading.labels.clear();
        }
        if !edit.kept.iter().any(|kept| are_mostly_one(kept, &reading)) {
            edit.added.push(reading);
        }
    }
    edit
}

/// Whether a label lies on the sound of a reading.
fn holds(reading: &Reading, label: &Label) -> bool {
    let anchor = label.boundary.unwrap_or(label.start.midpoint(label.end));
    (reading.start..=reading.end).contains(&anchor)
}

fn are_mostly_one(a: &Reading, b: &Reading) -> bool {
    let shared = a.end.min(b.end) - a.start.max(b.start);
    2 * shared > (a.end - a.start).min(b.end - b.start)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn label(start: i64) -> Label {
        Label { name: "A".into(), start, end: start + 100, ..Label::default() }
    }

    /// A second of sound, with two labels.
    fn reading(start: i64) -> Reading {
        let (text, sounds, contour) = Default::default();
        let labels = vec![(label(start), 0.0), (label(start + 500), 0.0)];
        Reading { prompt: None, text, sounds, start, end: start + 1000, contour, labels }
    }

    /// The starts of the labels that are removed, stranded and added.
    fn merged(marks: &[i64], earlier: &[(i64, Fate)], found: &[i64]) -> [Vec<i64>; 3] {
        let mark = |&start: &i64| Mark { label: label(start), lines: vec![0], is_remark: false };
        let earlier = earlier.iter().map(|&(start, fate)| (reading(start), fate)).collect();
        let found = found.iter().map(|&start| reading(start)).collect();
        let edit = merge(&Vec::from_iter(marks.iter().map(mark)), earlier, found);
        let starts = |marks: &[Mark]| marks.iter().map(|mark| mark.label.start).collect();
        let added = edit.added.iter().flat_map(|it| &it.labels).map(|it| it.0.start).collect();
        [starts(&edit.removed), starts(&edit.stranded), added]
    }

    #[test]
    fn only_new_sound_gets_labels_and_a_deleted_one_stays_deleted() {
        let edit = merged(&[0], &[(0, Fate::Unchanged)], &[5, 2000]);
        assert_eq!(edit, [vec![], vec![], vec![2000, 2500]]);
    }

    #[test]
    fn sound_that_the_user_labelled_gets_none() {
        assert_eq!(merged(&[300], &[], &[0, 2000]), [vec![], vec![], vec![2000, 2500]]);
    }

    #[test]
    fn a_retake_replaces_untouched_labels_and_strands_edited_ones() {
        let edit = merged(&[0, 520], &[(0, Fate::OtherSound)], &[200]);
        assert_eq!(edit, [vec![0], vec![520], vec![200, 700]]);
    }

    #[test]
    fn with_all_labels_deleted_it_starts_again() {
        assert_eq!(merged(&[], &[(0, Fate::Unchanged)], &[0]), [vec![], vec![], vec![0, 500]]);
    }
}

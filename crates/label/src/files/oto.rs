//! `oto.ini`: `file=alias,offset,consonant,cutoff,preutterance,overlap`, in milliseconds.

use std::collections::HashMap;

use ovpack_text::alias::Style;
use ovpack_text::number;
use ovpack_voicebank::record::{Label, Reading, milliseconds};

use super::mark::Mark;
use crate::cut::Unit;
use crate::recordings::key;

/// UTAU's tools pass over a line without an equals sign.
pub(super) const HEADING: &str =
    "#Automatic labels by ovpack, listed in automatic-labels.json. A line that you edit is yours.";
/// UTAU stretches what follows the fixed part, so that must take in the start of the last sound.
const FIXED_MILLISECONDS: i64 = 60;
/// What is crossfaded at the start of a held vowel.
const HELD_OVERLAP_MILLISECONDS: i64 = 30;

/// `None` if the style has no alias for it.
pub(super) fn label(unit: &Unit, style: Style) -> Option<Label> {
    // UTAU puts the preutterance at the end of the note, which is when a final stop is released.
    let preutterance = unit.final_release.unwrap_or(unit.boundary);
    let [start, boundary, end] = [unit.start, preutterance, unit.end].map(milliseconds);
    let lead = boundary - start;
    // A crossfade must be over before a burst, and before the consonant of a VCV unit.
    let overlap = match unit.phonemes[..] {
        [_] if lead == 0 => HELD_OVERLAP_MILLISECONDS.min((end - start) / 2),
        [first, ..] if first.is_plosive() => lead / 4,
        [_, _, _] => lead / 3,
        _ => lead / 2,
    };
    Some(Label {
        name: style.spell(&unit.phonemes)?,
        start,
        end,
        boundary: Some(boundary),
        overlap: Some(start + overlap),
        fixed_end: Some(boundary + FIXED_MILLISECONDS.min((end - boundary) / 2)),
    })
}

pub(super) fn lines(file: &str, reading: &Reading) -> Vec<String> {
    let line = |(label, _): &(Label, f32)| {
        let Label { name, start, end, .. } = label;
        let [fixed, preutterance, overlap] =
            [label.fixed_end, label.boundary, label.overlap].map(|it| it.unwrap_or(*start) - start);
        format!("{file}={name},{start},{fixed},{},{preutterance},{overlap}", start - end)
    };
    reading.labels.iter().map(line).collect()
}

/// By the key of their recording.
pub(super) fn marks(text: &str) -> HashMap<String, Vec<Mark>> {
    let mark = |(index, line): (usize, &str)| {
        let (file, values) = line.trim_start_matches('\u{feff}').split_once('=')?;
        let mut fields = values.split(',').map(str::trim);
        let name = fields.next()?.to_owned();
        let [start, fixed, cutoff, preutterance, overlap] =
            [(); 5].map(|()| fields.next().and_then(number::parse).unwrap_or(0.0).round() as i64);
        let label = Label {
            name,
            start,
            // A positive cutoff counts from the end of the file.
            end: if cutoff < 0 { start.saturating_sub(cutoff) } else { i64::MAX },
            boundary: Some(start.saturating_add(preutterance)),
            overlap: Some(start.saturating_add(overlap)),
            fixed_end: Some(start.saturating_add(fixed)),
        };
        Some((key(file), Mark { label, lines: vec![index], is_remark: false }))
    };
    let mut marks = HashMap::<_, Vec<_>>::new();
    for (recording, mark) in text.lines().enumerate().filter_map(mark) {
        marks.entry(recording).or_default().push(mark);
    }
    marks
}

//! UTAU sequence text.

mod block;
mod tuning;

use self::block::{Block, blocks};
use super::parts;
use super::utau_lyric::LyricReader;
use crate::draft::{Draft, DraftNote};
use crate::error::Result;
use crate::lexicon::Link;
use crate::options::Options;
use crate::tempo::{DEFAULT_BPM, TempoMap};

pub(super) const TICKS_PER_BEAT: f64 = 480.0;
/// UTAU is known to save a header tempo above this, or of 0, in error.
const FASTEST_BPM: f64 = 1000.0;
const FULL_INTENSITY: f64 = 100.0;

pub(super) fn read(text: &str, options: &Options) -> Result<Draft> {
    parts::require_only(options)?;
    let mut draft = Draft::default();
    let (notes, others): (Vec<_>, Vec<_>) =
        blocks(text, &mut draft)?.into_iter().partition(Block::is_note);
    if !others.iter().any(|block| block.name.eq_ignore_ascii_case("TRACKEND")) {
        draft.warn("there is no [#TRACKEND], so the file may be cut short");
    }
    let spans = spans(&notes)?;
    let header = others.iter().find(|block| block.name.eq_ignore_ascii_case("SETTING"));
    let tempo = tempo_map(header, &notes, &spans, &mut draft);
    if !options.ignore_tuning {
        tuning::read(header, &notes, &spans, &tempo, &mut draft);
    }
    let mut intensity =
        |block: &Block| draft.or_warn(block.number("Intensity")).unwrap_or(FULL_INTENSITY).max(0.0);
    let intensities: Vec<_> = notes.iter().map(&mut intensity).collect();
    let lyrics = notes.iter().filter_map(|block| block.text("Lyric"));
    let mut reader = LyricReader::new(lyrics, None, Link::ApartIfWord);
    let loudest = intensities.iter().copied().fold(FULL_INTENSITY, f64::max);
    for ((block, (start, end)), intensity) in notes.iter().zip(spans).zip(intensities) {
        // A rest needs no pitch; a sung note without one is refused below.
        let pitch = block.number("NoteNum")?;
        let note = DraftNote {
            velocity: (intensity / loudest) as f32,
            line: Some(block.line),
            ..DraftNote::new(tempo.seconds(start), tempo.seconds(end), pitch.unwrap_or_default())
        };
        let count = draft.notes.len();
        reader.add(&mut draft, note, block.text("Lyric").unwrap_or_default())?;
        if draft.notes.len() > count && pitch.is_none() {
            return Err(block.lacks("NoteNum"));
        }
    }
    reader.finish(&mut draft);
    Ok(draft)
}

/// The beats at which each note starts and ends.
fn spans(notes: &[Block]) -> Result<Vec<(f64, f64)>> {
    let (mut start, mut end) = (0.0, 0.0);
    let mut spans = Vec::new();
    for block in notes {
        // Version 2.0 counts from the start of the note before.
        (start, end) = match (block.ticks("Delta")?, block.ticks("Duration")?) {
            (Some(delta), Some(duration)) => (start + delta, start + delta + duration),
            _ => (end, end + block.ticks("Length")?.ok_or_else(|| block.lacks("Length"))?),
        };
        spans.push((start / TICKS_PER_BEAT, end / TICKS_PER_BEAT));
    }
    Ok(spans)
}

fn tempo_map(
    header: Option<&Block>,
    notes: &[Block],
    spans: &[(f64, f64)],
    draft: &mut Draft,
) -> TempoMap {
    let is_valid = |bpm: &f64| *bpm > 0.0 && *bpm <= FASTEST_BPM;
    let mut changes = Vec::new();
    for (block, span) in notes.iter().zip(spans) {
        let bpm = draft.or_warn(block.checked("Tempo", is_valid, "beats a minute, up to 1000"));
        changes.extend(bpm.map(|bpm| (span.0, bpm)));
    }
    let header_bpm = header.and_then(|block| draft.or_warn(block.number("Tempo")));
    match header_bpm.filter(is_valid).or(changes.first().map(|change| change.1)) {
        Some(bpm) => changes.insert(0, (0.0, bpm)),
        None => draft.warn(format!("there is no usable Tempo, so {DEFAULT_BPM} is taken")),
    }
    TempoMap::new(changes)
}

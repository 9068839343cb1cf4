//! One voice as it is sung: repeats written out, ties joined and grace notes given time.

use std::collections::BTreeSet;

use ovpack_text::message::counted;

use super::measure::{Bar, Note};
use super::verses::{self, verses_in};
use super::{expression, form};
use crate::draft::{Draft, DraftNote, Lyric, TIME_EPSILON};
use crate::error::Result;
use crate::lexicon::Link;
use crate::limits;
use crate::tempo::{DEFAULT_BPM, TempoMap};

/// What a grace note takes from the start of the next note: a thirty-second.
const GRACE_BEATS: f64 = 0.125;
/// How far back the start of a tie is sought, which is more than any chord has notes.
const TIE_REACH: usize = 16;

pub(super) fn perform(notes: &[Note], bars: &[Bar], draft: &mut Draft) -> Result<()> {
    let verses = Vec::from_iter(verses_in(notes));
    let mut unsung: BTreeSet<_> = verses.iter().copied().collect();
    let mut visits = vec![0; bars.len()];
    // Until the tempos are all known, these notes are timed in beats.
    let (mut sung, mut tempos, mut marks) = (Vec::new(), Vec::new(), Vec::new());
    let (mut beat, mut steps) = (0.0, 0);
    let first_of = |index: usize| notes.partition_point(|note| note.bar < index);
    let by_bar: Vec<_> = (0..bars.len()).map(|it| &notes[first_of(it)..first_of(it + 1)]).collect();
    for index in form::order(bars)? {
        let (bar, notes) = (&bars[index], by_bar[index]);
        steps += bar.tempos.len() + notes.iter().map(size).sum::<usize>().max(bar.marks.len());
        limits::check_count(steps, "notes and syllables, with their repeats,")?;
        // Each time through takes the next verse, or the first where there is only a refrain.
        let here = verses_in(notes);
        let verse = verses.get(visits[index]).filter(|verse| here.contains(verse)).or(here.first());
        if let Some(verse) = verse {
            unsung.remove(verse);
        }
        visits[index] += 1;
        let chosen = verse.map(|&verse| verses::by_note(&by_bar, index, verse)).unwrap_or_default();
        for (place, note) in notes.iter().enumerate() {
            let is_slurred = verses.is_empty() && note.is_under_slur;
            let lyric = lyric(note, chosen.get(place)).unwrap_or(if is_slurred {
                Lyric::Hold
            } else {
                Lyric::Next
            });
            add(&mut sung, note, beat, lyric);
        }
        tempos.extend(bar.tempos.iter().map(|&(time, bpm)| (beat + time, bpm)));
        marks.extend(bar.marks.iter().map(|mark| mark.delayed(beat)));
        beat += bar.length();
    }
    if !unsung.is_empty() {
        let count = verses.len();
        draft.warn(format!(
            "singing {} of {count}, as no repeat leads to the rest",
            counted(count - unsung.len(), "verse")
        ));
    }
    if tempos.is_empty() {
        let term = bars.iter().find_map(|bar| bar.term);
        let bpm = term.map_or(DEFAULT_BPM, |(_, bpm)| bpm);
        let but = term.map(|(term, _)| format!(" but \"{term}\"")).unwrap_or_default();
        draft.warn(format!("no tempo was found{but}, so {bpm} is taken"));
        tempos.push((0.0, bpm));
    }
    give_graces_time(&mut sung);
    let tempo = TempoMap::new(tempos);
    draft.tuning = expression::follow(marks, beat, &tempo);
    let timed = |note: DraftNote| DraftNote {
        start: tempo.seconds(note.start),
        end: tempo.seconds(note.end),
        ..note
    };
    sung.into_iter().try_for_each(|note| draft.add(timed(note)))
}

/// What a note counts towards the limit, so that repeats cannot multiply a long text.
fn size(note: &Note) -> usize {
    note.verses
        .iter()
        .map(|words| 1 + words.text.len() / limits::WORD_LETTERS)
        .sum::<usize>()
        .max(1)
}

fn lyric(note: &Note, verse: Option<&u32>) -> Option<Lyric> {
    let mut all = note.verses.iter().filter(|words| Some(&words.verse) == verse);
    let first = all.next()?;
    let text = all.fold(first.text.clone(), |text, more| {
        text + if more.link == Link::Joined { "-" } else { " " } + &more.text
    });
    Some(Lyric::Text(text, first.link))
}

fn add(sung: &mut Vec<DraftNote>, note: &Note, bar_start: f64, lyric: Lyric) {
    let start = bar_start + note.start;
    // A tie gives way to a verse that has a syllable on its second note.
    let is_tied = note.ends_tie && !matches!(lyric, Lyric::Text(..));
    let leads_here = |before: &&mut DraftNote| {
        before.pitch == note.pitch && (before.end - start).abs() < TIME_EPSILON
    };
    match sung.iter_mut().rev().take(TIE_REACH).find(leads_here).filter(|_| is_tied) {
        Some(before) => before.end = start + note.length,
        None => sung.push(DraftNote {
            lyric,
            line: Some(note.line),
            ..DraftNote::new(start, start + note.length, note.pitch)
        }),
    }
}

/// Grace notes start on the beat, take up to half of their note, and begin its syllable.
fn give_graces_time(sung: &mut [DraftNote]) {
    for group in sung.chunk_by_mut(|a, b| (a.start - b.start).abs() < TIME_EPSILON) {
        let count = group.iter().take_while(|note| note.end == note.start).count();
        let (graces, mains) = group.split_at_mut(count);
        let Some(main) = mains.first_mut().filter(|_| count > 0) else { continue };
        let (start, each) =
            (main.start, GRACE_BEATS.min((main.end - main.start) / 2.0 / count as f64));
        let syllable = graces
            .iter()
            .all(|grace| !matches!(grace.lyric, Lyric::Text(..)))
            .then(|| std::mem::replace(&mut main.lyric, Lyric::Hold));
        for (index, grace) in graces.iter_mut().enumerate() {
            (grace.start, grace.end) =
                (start + each * index as f64, start + each * (index + 1) as f64);
            if let Some(syllable) = &syllable {
                grace.lyric = if index == 0 { syllable.clone() } else { Lyric::Hold };
            }
        }
        mains.iter_mut().for_each(|note| note.start = (start + each * count as f64).min(note.end));
    }
}

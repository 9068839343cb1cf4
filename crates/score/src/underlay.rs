//! Puts syllables under notes.

use std::collections::VecDeque;

use ovpack_text::message::{counted, quoted};

use crate::draft::{Draft, DraftNote, Lyric};
use crate::error::{Error, Result};
use crate::lexicon::{Lexicon, Slot, Tokens};
use crate::options::Options;
use crate::score::{Consonants, Note};

/// More syllables than this on one note are a mistake, not an elision.
const MOST_ON_A_NOTE: usize = 4;
/// What a note gives up at its end for each further syllable, as in a one-note さん.
const TAIL_SECONDS: f64 = 0.2;

/// For each note, the syllables that start on it.
type Underlay = Vec<Vec<Slot>>;

pub(crate) fn lay(draft: &mut Draft, options: &Options) -> Result<Vec<Note>> {
    let Draft { notes, warnings, text, .. } = draft;
    let lexicon = &options.lexicon;
    let mut underlay = if let Some(text) = options.lyrics.as_ref().or(text.as_ref()) {
        let placed = |error: Error| match options.lyrics {
            Some(_) => error.in_given_lyrics(text),
            None => error.in_lyrics(),
        };
        let mut unsung = Vec::new();
        let sung = lexicon.sing(text, &mut unsung).map_err(placed)?;
        warnings.extend(unsung.into_iter().map(placed));
        let open = notes_open_to(sung.len(), notes, lexicon);
        lay_text(sung, &open, warnings)
    } else {
        lay_note_by_note(notes, lexicon, warnings)?
    };
    fill_wordless_opening(&mut underlay, notes, lexicon, warnings)?;
    Ok(notes.iter().zip(underlay).flat_map(|(note, sung)| divide(note, sung)).collect())
}

/// Which notes take a syllable of a text. The score's melismas stand, unless the text has
/// a syllable for every note.
fn notes_open_to(syllables: usize, notes: &[DraftNote], lexicon: &Lexicon) -> Vec<bool> {
    if syllables == notes.len() {
        return vec![true; notes.len()];
    }
    let has_words = notes.iter().any(|note| matches!(note.lyric, Lyric::Text(..)));
    match lay_note_by_note(notes, lexicon, &mut Vec::new()) {
        Ok(own) if has_words => own.iter().map(|sung| !sung.is_empty()).collect(),
        _ => notes.iter().map(|note| note.lyric != Lyric::Hold).collect(),
    }
}

fn lay_text(sung: Vec<Slot>, open: &[bool], warnings: &mut Vec<Error>) -> Underlay {
    let (syllables, notes) = (sung.len(), open.iter().filter(|&&open| open).count());
    if syllables != notes && syllables > 0 {
        let outcome = match sung.get(notes) {
            Some(_) => format!("the words from {} on are not sung", word_at(&sung, notes)),
            None => "the last vowel is held".into(),
        };
        warnings.push(mismatch(syllables, notes, &outcome));
    }
    let mut sung = sung.into_iter();
    let mut next = || sung.next().filter(|sung| sung.syllable.is_some());
    open.iter().map(|&open| open.then(&mut next).flatten().into_iter().collect()).collect()
}

/// The warning that syllables and notes differ in number.
pub(crate) fn mismatch(syllables: usize, notes: usize, outcome: &str) -> Error {
    let (syllables, notes) = (counted(syllables, "syllable"), counted(notes, "note"));
    Error::new(format!("the lyrics have {syllables} for {notes}; {outcome}"))
}

fn word_at(sung: &[Slot], index: usize) -> String {
    let word = sung[..=index].iter().rev().find(|sung| !sung.lyric.is_empty());
    quoted(word.map_or("", |sung| &sung.lyric))
}

/// Gives each note's text to it and to the notes without text that follow.
fn lay_note_by_note(
    notes: &[DraftNote],
    lexicon: &Lexicon,
    warnings: &mut Vec<Error>,
) -> Result<Underlay> {
    let mut tokens = Tokens::default();
    for (index, note) in notes.iter().enumerate() {
        if let Lyric::Text(text, link) = &note.lyric {
            tokens.push(text, *link, index).map_err(|cause| note.error(cause))?;
            let following =
                notes[index + 1..].iter().take_while(|next| !matches!(next.lyric, Lyric::Text(..)));
            tokens.set_room(index, 1 + following.filter(|next| next.lyric == Lyric::Next).count());
        }
    }
    warnings.extend(tokens.unsung().map(|(index, cause)| notes[index].error(cause)));
    warnings.extend(lexicon.language_warning(&tokens));
    let sung = lexicon.pronounce(tokens).map_err(|(index, cause)| notes[index].error(cause))?;
    let mut waiting = VecDeque::from(sung);
    let mut underlay = vec![Vec::new(); notes.len()];
    while let Some(first) = waiting.front().map(|sung| sung.origin) {
        let count = waiting.iter().take_while(|sung| sung.origin == first).count();
        let end = waiting.get(count).map_or(notes.len(), |sung| sung.origin);
        let open: Vec<_> =
            (first..end).filter(|&index| notes[index].lyric != Lyric::Hold).collect();
        let room = open.len() - 1 + MOST_ON_A_NOTE;
        let text: Vec<_> = waiting.drain(..count).collect();
        if count > open.len() + 1 {
            let outcome = match text.get(room) {
                Some(_) => format!("the words from {} on are not sung", word_at(&text, room)),
                None => "the last note is divided".into(),
            };
            warnings.push(notes[first].error(mismatch(count, open.len(), &outcome)));
        }
        for (place, sung) in text.into_iter().take(room).enumerate() {
            if sung.syllable.is_some() {
                underlay[open[place.min(open.len() - 1)]].push(sung);
            }
        }
    }
    Ok(underlay)
}

/// Notes before the first word have no vowel to hold.
fn fill_wordless_opening(
    underlay: &mut Underlay,
    notes: &[DraftNote],
    lexicon: &Lexicon,
    warnings: &mut Vec<Error>,
) -> Result<()> {
    let wordless = underlay.iter().take_while(|sung| sung.is_empty()).count();
    if wordless == 0 {
        return Ok(());
    }
    let word = lexicon.wordless();
    warnings.push(Error::new(if wordless == notes.len() {
        format!("there are no lyrics, so \"{word}\" is sung; give some with --lyrics")
    } else {
        format!("\"{word}\" is sung on {} before the first word", counted(wordless, "note"))
    }));
    let filler = lexicon.sing(word, warnings)?;
    for (index, note) in notes[..wordless].iter().enumerate() {
        if index == 0 || note.lyric != Lyric::Hold {
            underlay[index].clone_from(&filler);
        }
    }
    Ok(())
}

/// One note for each syllable, or a single one in a melisma.
fn divide(note: &DraftNote, sung: Vec<Slot>) -> impl Iterator<Item = Note> {
    let count = sung.len().max(1);
    let tail = TAIL_SECONDS.min((note.end - note.start) / count as f64);
    let edge =
        move |index| if index == 0 { note.start } else { note.end - tail * (count - index) as f64 };
    let mut sung = sung.into_iter();
    (0..count).map(move |index| {
        let (lyric, syllable) =
            sung.next().map(|sung| (sung.lyric, sung.syllable)).unwrap_or_default();
        Note {
            start: edge(index),
            length: edge(index + 1) - edge(index),
            pitch: note.pitch as f32,
            velocity: note.velocity,
            lyric,
            syllable,
            glide: note.glide,
            colour: note.colour.clone(),
            onset: Consonants::default(),
            coda: Consonants::default(),
        }
    })
}

//! The `recording-list.txt` of `ovpack new`: a number, the words, `/sounds/`, and labels.

use std::path::Path;

use ovpack_format::Phoneme;
use ovpack_score::Lexicon;
use ovpack_text::message::quoted;
use ovpack_voicebank::Problem;

use super::lines::lines;
use super::prompt::{Prompt, is_kana, morae};
use crate::align::{Transcript, Word};
use crate::text;

pub(super) fn parse(text: &str, path: &Path) -> Vec<Result<Prompt, Problem>> {
    let lexicon = Lexicon::default();
    let prompt = |(line, text): (usize, &str)| {
        let place = text::place(path, Some(line));
        let fault = |cause: String| Problem::fault(place.clone(), cause);
        let expected = || format!("expected a number, words and /sounds/, found {}", quoted(text));
        let (number, words, sounds) = columns(text).ok_or_else(|| fault(expected()))?;
        let transcripts = vec![transcript(words, sounds, &lexicon).map_err(fault)?];
        Ok(Prompt { number, text: words.to_owned(), file: None, place, transcripts })
    };
    lines(text).map(prompt).collect()
}

fn columns(line: &str) -> Option<(usize, &str, &str)> {
    let (number, rest) = text::unquoted(line).split_once(char::is_whitespace)?;
    let (words, rest) = rest.split_once('/')?;
    let (sounds, _) = rest.split_once('/').filter(|(sounds, _)| !sounds.trim().is_empty())?;
    Some((number.parse().ok()?, words.trim(), sounds))
}

/// The sounds are what the singer was asked for. The words only tell where a pause may fall, and
/// whether `tS` is one phoneme or two.
fn transcript(words: &str, sounds: &str, lexicon: &Lexicon) -> Result<Transcript, String> {
    let phonemes =
        Phoneme::parse_all(sounds).map_err(|error| format!("{}: {error}", quoted(sounds)))?;
    Ok(if is_kana(words) {
        morae(&phonemes).collect()
    } else {
        split_by_words(words, sounds, lexicon)
            .unwrap_or(Transcript { words: vec![phonemes.into()] })
    })
}

/// `None` if no pronunciations of the words spell the sounds.
fn split_by_words(words: &str, sounds: &str, lexicon: &Lexicon) -> Option<Transcript> {
    let sounds = sounds.replace(' ', "");
    let mut rest = sounds.as_str();
    let mut split = Vec::new();
    for word in lexicon.words(words).ok()? {
        let spelt = |way: &[Phoneme]| way.iter().map(|it| it.name()).collect::<String>();
        let way = word.pronunciations.into_iter().find(|way| rest.starts_with(&spelt(way)))?;
        rest = &rest[spelt(&way).len()..];
        split.push(Word::from(way));
    }
    rest.is_empty().then_some(Transcript { words: split })
}

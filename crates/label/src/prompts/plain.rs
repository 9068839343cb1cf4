//! `prompts.txt`: a prompt a line, in the notation of lyrics, after any file name and a tab.

use std::path::Path;

use ovpack_score::Lexicon;
use ovpack_text::kana;
use ovpack_text::message::quoted;
use ovpack_voicebank::Problem;

use super::lines::{lines, split_file_name};
use super::prompt::{Prompt, transcribe};
use crate::text::{self, unquoted};

pub(super) fn parse(text: &str, path: &Path) -> Vec<Result<Prompt, Problem>> {
    let rows: Vec<_> = lines(text).map(|(line, text)| (line, split(text))).collect();
    let mut lexicon = Lexicon::default();
    lexicon.prefer_romaji(is_romaji(rows.iter().map(|(_, (_, words))| *words)));
    let prompt = |(number, &(line, (file, words))): (usize, &(usize, (Option<&str>, &str)))| {
        let place = text::place(path, Some(line));
        let fault = |cause: String| Problem::fault(place.clone(), cause);
        let transcripts = transcribe(words, &lexicon).map_err(fault)?;
        if transcripts.is_empty() {
            return Err(fault(format!("{} has no words to sing", quoted(file.unwrap_or(words)))));
        }
        let (text, file) = (words.to_owned(), file.map(str::to_owned));
        Ok(Prompt { number, text, file, place, transcripts })
    };
    (1..).zip(&rows).map(prompt).collect()
}

fn split(line: &str) -> (Option<&str>, &str) {
    match split_file_name(line).or_else(|| line.split_once('\t')) {
        Some((file, words)) => (Some(unquoted(file)), unquoted(words)),
        None => (None, unquoted(line)),
    }
}

/// Many an English word could be romaji, but hardly all the words of a list.
fn is_romaji<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    const FEWEST_WORDS: usize = 6;
    let plain = lines.filter(|line| !line.contains('/'));
    let words = plain.flat_map(|line| line.split(|symbol: char| !symbol.is_alphabetic()));
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    words.len() >= FEWEST_WORDS && words.iter().all(|word| kana::morae(word).is_some())
}

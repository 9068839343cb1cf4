//! Says which prompts a recording may hold.

use std::collections::HashMap;

use super::find::{AudioFile, Folder, key};
use crate::align::Transcript;
use crate::prompts::file_name::Alphabet;
use crate::prompts::{Prompt, usual_phonemes};

/// A numbered file that is longer than this is a sitting, as in `day2.wav`, and not one prompt.
const LONGEST_PROMPT_SECONDS: f64 = 30.0;
const SECONDS_A_PHONEME: f64 = 0.3;

/// What a recording should say.
#[derive(Clone, Debug, Default, Hash)]
pub(crate) struct Script {
    pub(crate) transcripts: Vec<Transcript>,
    /// For each transcript, the prompt that it is or is a part of.
    pub(crate) lines: Vec<Line>,
}

#[derive(Clone, Debug, Hash)]
pub(crate) struct Line {
    pub(crate) number: Option<usize>,
    pub(crate) text: String,
    /// The usual sounds of the transcript, in X-SAMPA.
    pub(crate) sounds: String,
}

impl Line {
    fn new(number: Option<usize>, text: &str, transcript: &Transcript) -> Self {
        let names: Vec<_> = usual_phonemes(transcript).map(|phoneme| phoneme.name()).collect();
        Self { number, text: text.to_owned(), sounds: names.join(" ") }
    }
}

impl Script {
    fn of<'a>(prompts: impl IntoIterator<Item = &'a Prompt>) -> Self {
        let mut script = Self::default();
        for prompt in prompts {
            let line = |transcript| Line::new(Some(prompt.number), &prompt.text, transcript);
            script.lines.extend(prompt.transcripts.iter().map(line));
            script.transcripts.extend_from_slice(&prompt.transcripts);
        }
        script
    }

    /// Whether it is a single prompt, or a part of one.
    pub(crate) fn is_one_prompt(&self) -> bool {
        self.lines.iter().all(|line| line.number == self.lines[0].number)
    }
}

/// Matches the recordings of one folder to prompts.
pub(crate) struct Assigner<'a> {
    /// For a recording that may hold any of the list.
    pub(crate) whole_list: Script,
    by_file: HashMap<String, Vec<&'a Prompt>>,
    by_text: HashMap<String, &'a Prompt>,
    by_number: HashMap<usize, &'a Prompt>,
    /// What a list that lies higher up puts before the names of this folder's files.
    prefix: &'a str,
    /// Some makers count files from 0.
    first_number: usize,
    alphabet: Alphabet,
    has_several_files: bool,
}

impl<'a> Assigner<'a> {
    pub(crate) fn new(folder: &'a Folder, prompts: &'a [Prompt]) -> Self {
        let mut by_file = HashMap::<_, Vec<_>>::new();
        for (file, prompt) in prompts.iter().filter_map(|it| Some((it.file.as_ref()?, it))) {
            by_file.entry(key(file)).or_default().push(prompt);
        }
        let unnamed = || prompts.iter().filter(|prompt| prompt.file.is_none());
        let stems: Vec<_> = folder.files.iter().map(AudioFile::stem).collect();
        let whole_list = Script::of(unnamed());
        let has_list = !whole_list.lines.is_empty();
        let has_zero = stems.iter().any(|stem| number(stem) == Some(0));
        Self {
            whole_list,
            by_file,
            by_text: unnamed().rev().map(|prompt| (letters(&prompt.text), prompt)).collect(),
            by_number: unnamed().map(|prompt| (prompt.number, prompt)).collect(),
            prefix: &folder.prefix,
            first_number: usize::from(!has_zero),
            alphabet: if has_list { Alphabet::Kana } else { Alphabet::detect(&stems) },
            has_several_files: stems.len() > 1,
        }
    }

    /// The name of a take of a prompt, without its extension. `take` counts from 1.
    pub(crate) fn stem(&self, prompt: &Prompt, take: usize) -> String {
        let stem = match &prompt.file {
            Some(file) => file.rsplit_once('.').map_or(&**file, |(stem, _)| stem).to_owned(),
            None => format!("{:03}", (prompt.number + self.first_number).saturating_sub(1)),
        };
        if take == 1 { stem } else { format!("{stem} ({take})") }
    }

    /// The script of a file whose name tells what it holds. `seconds` is its length, if known.
    pub(crate) fn by_name(&self, file: &AudioFile, seconds: Option<f64>) -> Option<Script> {
        let names = [format!("{}{}", self.prefix, file.name), file.name.clone()];
        let names = [names.clone(), names.map(|name| first_take(&name))].concat();
        if let Some(prompts) = names.iter().find_map(|name| self.by_file.get(&key(name))) {
            return Some(Script::of(prompts.iter().copied()));
        }
        let stem = file.stem();
        if stem.eq_ignore_ascii_case("audio") {
            return None;
        }
        let fits = |prompt: &&Prompt| {
            let phonemes = prompt.transcripts.iter().flat_map(usual_phonemes).count() as f64;
            seconds.is_none_or(|it| it <= LONGEST_PROMPT_SECONDS + SECONDS_A_PHONEME * phonemes)
        };
        let is_numbered =
            self.has_several_files || stem.starts_with(|it: char| it.is_ascii_digit());
        let number = number(stem).filter(|_| is_numbered);
        let numbered = number.and_then(|it| self.by_number.get(&(it + 1 - self.first_number)));
        let worded =
            self.by_text.get(&letters(stem)).filter(|_| stem.contains(char::is_alphabetic));
        match worded.or(numbered) {
            Some(prompt) => Some(*prompt).filter(fits).map(|prompt| Script::of([prompt])),
            None => self.alphabet.read(stem).map(|transcript| Script {
                lines: vec![Line::new(None, stem, &transcript)],
                transcripts: vec![transcript],
            }),
        }
    }
}

/// `cat (2).wav` is a further take of `cat.wav`.
fn first_take(name: &str) -> String {
    let without_count = || {
        let (stem, rest) = name.rsplit_once(" (")?;
        let (count, extension) = rest.split_once(").")?;
        count.parse::<u32>().is_ok().then(|| format!("{stem}.{extension}"))
    };
    without_count().unwrap_or_else(|| name.to_owned())
}

/// The number that a name starts with, as in `012 joys (2)`, or else ends with, as in `take-12`.
fn number(stem: &str) -> Option<usize> {
    let mut runs = stem.split(|symbol: char| !symbol.is_ascii_digit());
    let first = runs.next().filter(|digits| !digits.is_empty());
    first.or(runs.next_back())?.parse::<u32>().ok().map(|number| number as usize)
}

fn letters(text: &str) -> String {
    key(text).replace(|symbol: char| !symbol.is_alphabetic(), "")
}

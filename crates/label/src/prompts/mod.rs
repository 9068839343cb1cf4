//! What the singer was asked to sing: from a list, or from the names of the recordings.

pub(crate) mod file_name;
mod index;
mod lines;
mod list;
mod plain;
mod prompt;

use std::path::Path;

use ovpack_voicebank::{Error, Problem};

pub use self::prompt::Prompt;
pub(crate) use self::prompt::usual_phonemes;
use crate::text;

/// Reads a list's text, with a result for each line that is not blank or a remark.
type Parser = fn(&str, &Path) -> Vec<Result<Prompt, Problem>>;

const PLAIN: &str = "prompts.txt";
const RECORDING_LIST: &str = "recording-list.txt";
const INDEX: &str = "index.csv";
pub(crate) const FILES: [&str; 3] = [PLAIN, RECORDING_LIST, INDEX];

/// The prompts of a folder.
#[derive(Default)]
pub(crate) struct List {
    pub(crate) prompts: Vec<Prompt>,
    /// The lines that could not be read.
    pub(crate) problems: Vec<Problem>,
}

/// The prompts in a voice's `prompts.txt`, `recording-list.txt` or `index.csv`, without any line
/// that cannot be read. Empty if it has none of those files.
pub fn prompts(folder: &Path) -> Result<Vec<Prompt>, Error> {
    Ok(read(folder, None)?.prompts)
}

/// The user's `prompts.txt` replaces the recording list, unless it only names further files.
pub(crate) fn read(folder: &Path, encoding: Option<&str>) -> Result<List, Problem> {
    let read = |name: &str, parse: Parser| -> Result<List, Problem> {
        let mut list = List::default();
        let Some(path) = text::find(folder, name) else { return Ok(list) };
        let bytes = text::read_bytes(&path)?.unwrap_or_default();
        for line in parse(&text::decode(&path, &bytes, encoding, None)?, &path) {
            match line {
                Ok(prompt) => list.prompts.push(prompt),
                Err(problem) => list.problems.push(problem),
            }
        }
        Ok(list)
    };
    let mut list = read(PLAIN, plain::parse)?;
    if list.prompts.iter().all(|prompt| prompt.file.is_some()) {
        let own = std::mem::replace(&mut list, read(RECORDING_LIST, list::parse)?);
        list.append(own);
        list.append(read(INDEX, index::parse)?);
    }
    Ok(list)
}

impl List {
    fn append(&mut self, mut other: Self) {
        let last = self.prompts.iter().map(|prompt| prompt.number).max().unwrap_or(0);
        other.prompts.iter_mut().for_each(|prompt| prompt.number += last);
        self.prompts.append(&mut other.prompts);
        self.problems.append(&mut other.problems);
    }
}

//! Arpasing's `index.csv`: `file,ph_ph_ph`.

use std::path::Path;

use ovpack_text::message::quoted;
use ovpack_voicebank::Problem;

use super::file_name::read_arpabet;
use super::lines::{lines, split_file_name};
use super::prompt::Prompt;
use crate::text::{self, unquoted};

pub(super) fn parse(text: &str, path: &Path) -> Vec<Result<Prompt, Problem>> {
    let prompt = |(number, (line, text)): (usize, (usize, &str))| {
        let place = text::place(path, Some(line));
        let (file, sounds) = columns(text);
        let Some(transcript) = read_arpabet(sounds) else {
            let expected = "expected a file name, a comma and ARPAbet such as k_ae_t";
            return Err(Problem::fault(place, format!("{expected}, found {}", quoted(text))));
        };
        let (text, file) = (sounds.to_owned(), Some(file.to_owned()));
        Ok(Prompt { number, text, file, place, transcripts: vec![transcript] })
    };
    (1..).zip(lines(text)).map(prompt).collect()
}

/// Any further columns are remarks.
fn columns(line: &str) -> (&str, &str) {
    const SEPARATORS: [char; 3] = [',', ';', '\t'];
    let (file, rest) = split_file_name(line).or(line.split_once(SEPARATORS)).unwrap_or((line, ""));
    (unquoted(file), unquoted(rest.split(SEPARATORS).next().unwrap_or(rest)))
}

//! Why a score, lyrics or pronunciations could not be read.

use std::fmt;

use ovpack_text::message::{is_unprintable, quoted};

/// A cause, with its file and line where it has them. Shown as `file:line: cause`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
// Parsers quote the file, and a terminal would obey its control characters.
#[error("{}{}", self.place(), message.replace(is_unprintable, " "))]
pub struct Error {
    file: Option<String>,
    line: Option<usize>,
    message: String,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// A result whose error is a bare cause, to which the caller adds the place.
pub(crate) type Unplaced<T> = std::result::Result<T, String>;

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { file: None, line: None, message: message.into() }
    }

    /// What is wrong, without the place.
    pub fn cause(&self) -> &str {
        &self.message
    }

    /// Names the line, unless one is named already.
    pub(crate) fn on_line(self, line: impl Into<Option<usize>>) -> Self {
        Self { line: self.line.or(line.into()), ..self }
    }

    pub(crate) fn with_advice(self, advice: &str) -> Self {
        Self { message: format!("{}; {advice}", self.message), ..self }
    }

    /// For lyrics inside a score, whose lines are not the file's.
    pub(crate) fn in_lyrics(self) -> Self {
        Self::new(format!("in the lyrics: {}", self.message))
    }

    /// For `lyrics` that the caller gave, which are in no file.
    pub(crate) fn in_given_lyrics(self, lyrics: &str) -> Self {
        let place = match self.line.filter(|_| lyrics.trim_end().contains('\n')) {
            Some(line) => format!("in line {line} of the lyrics"),
            None => "in the lyrics".into(),
        };
        Self::new(self.message).in_file(place)
    }

    /// Names the file, unless one is named already.
    pub(crate) fn in_file(self, file: impl fmt::Display) -> Self {
        Self { file: self.file.or_else(|| Some(file.to_string())), ..self }
    }

    fn place(&self) -> String {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => format!("{file}:{line}: "),
            (Some(file), None) => format!("{file}: "),
            (None, Some(line)) => format!("line {line}: "),
            (None, None) => String::new(),
        }
    }
}

impl From<ovpack_text::DecodeError> for Error {
    fn from(error: ovpack_text::DecodeError) -> Self {
        Self::new(error.to_string()).on_line(error.line())
    }
}

/// The error for a field whose value is not of its kind.
pub(crate) fn unexpected_text(field: &str, value: &str, expected: &str) -> Error {
    Error::new(format!("{field} is {}; expected {expected}", quoted(value)))
}

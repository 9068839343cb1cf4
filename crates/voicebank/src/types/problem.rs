//! What is wrong with a voicebank, and where.

use std::fmt;
use std::path::PathBuf;

use ovpack_text::message::printable;

/// A file, and perhaps a line of it.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    /// The path to show the user. Inside a zip it continues the path of the zip.
    pub file: String,
    /// Counted from 1.
    pub line: Option<usize>,
}

impl Place {
    pub(crate) fn whole(file: impl fmt::Display) -> Self {
        Self { file: printable(&file.to_string()), line: None }
    }

    pub(crate) fn at(&self, line: usize) -> Self {
        Self { file: self.file.clone(), line: Some(line) }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}", self.file),
            None => f.write_str(&self.file),
        }
    }
}

/// How much a problem matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// Something meant for the voice is lost. A strict build fails.
    Fault,
    /// Worth knowing, but usual in sound voicebanks.
    Notice,
}

/// Something that does not stop the rest of the voicebank from being read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}: {}", printable(.message))]
pub struct Problem {
    /// Where it is.
    pub place: Place,
    /// How much it matters.
    pub severity: Severity,
    /// The cause, with the value at fault.
    pub message: String,
}

impl Problem {
    /// A problem on which a strict build fails.
    pub fn fault(place: Place, message: impl Into<String>) -> Self {
        Self { place, severity: Severity::Fault, message: message.into() }
    }

    /// A problem that a strict build accepts.
    pub fn notice(place: Place, message: impl Into<String>) -> Self {
        Self { place, severity: Severity::Notice, message: message.into() }
    }
}

/// Why nothing could be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}: {}{}", printable(.message), listed(.problems))]
#[non_exhaustive]
pub struct Error {
    /// Where it is.
    pub place: Place,
    /// The cause, with the value at fault.
    pub message: String,
    /// The problems met on the way. `Display` lists the first of them.
    pub problems: Vec<Problem>,
    /// The files on disk that were read on the way.
    pub files: Vec<PathBuf>,
}

impl Error {
    pub(crate) fn new(place: Place, message: impl fmt::Display) -> Self {
        Self { place, message: message.to_string(), problems: Vec::new(), files: Vec::new() }
    }
}

impl From<Problem> for Error {
    fn from(problem: Problem) -> Self {
        Self::new(problem.place, problem.message)
    }
}

/// The first problems, each on a line of its own.
fn listed(problems: &[Problem]) -> String {
    const LISTED: usize = 20;
    let first = problems.iter().take(LISTED).map(|problem| format!("\n  {problem}"));
    let rest = problems.len().saturating_sub(LISTED);
    first.chain((rest > 0).then(|| format!("\n  and {rest} more"))).collect()
}

//! Changes one label in its file, and leaves every other byte as it was.

mod audacity;
mod lines;
mod oto;
mod patch;
#[cfg(test)]
mod tests;
mod times;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use ovpack_voicebank::{Problem, Take};

use self::lines::Lines;
use self::patch::Hunk;
pub use self::patch::Patch;
pub use self::times::Times;
use crate::text;

/// A `labels.txt` or an `oto.ini`, as it was when it was opened. Lines count from 1.
pub struct Editor {
    path: PathBuf,
    bytes: Vec<u8>,
    lines: Lines,
    is_oto: bool,
}

impl Editor {
    /// Reads the file.
    pub fn open(path: &Path) -> Result<Self, Problem> {
        let bytes = text::read_bytes(path)?.unwrap_or_default();
        let is_oto = !path.file_name().is_some_and(|it| it.eq_ignore_ascii_case("labels.txt"));
        Ok(Self { path: path.into(), lines: Lines::new(path, &bytes)?, bytes, is_oto })
    }

    /// Moves the label of a take that was read from this file, on a recording of `seconds`.
    pub fn moved(&self, take: &Take, seconds: f64, to: Times) -> Result<Patch, Problem> {
        self.patch(take.place.line.unwrap_or(0), |index, line| match self.is_oto {
            true => Some(vec![Hunk::new(index, line, oto::moved(line, take, seconds, to)?)]),
            false => audacity::moved(&self.lines.text, index, take, to),
        })
    }

    /// Puts a `#` on a line, where the programs that read the file allow one.
    pub fn left_out(&self, line: usize) -> Result<Patch, Problem> {
        self.patch(line, |index, line| {
            let (before, after) = line.split_at(self.mark_offset(line)?);
            Some(vec![Hunk::new(index, line, format!("{before}#{after}"))])
        })
    }

    /// Takes the `#` away again.
    pub fn put_back(&self, line: usize) -> Result<Patch, Problem> {
        self.patch(line, |index, line| {
            let (before, after) = line.split_at(self.mark_offset(line)?);
            Some(vec![Hunk::new(index, line, format!("{before}{}", after.strip_prefix('#')?))])
        })
    }

    /// The number and the label of each line that is left out.
    pub fn lines_left_out(&self) -> Vec<(usize, String)> {
        let text = ovpack_text::decode(&self.bytes, None).unwrap_or_default();
        let label = |(number, line): (usize, &str)| {
            let rest = line[self.mark_offset(line)?..].strip_prefix('#')?;
            Some((
                number,
                if self.is_oto { oto::alias(rest)? } else { text::unquoted(rest) }.into(),
            ))
        };
        (1..).zip(text.lines()).filter_map(label).collect()
    }

    /// Writes the file with a patch, unless the patched lines or the file have changed meanwhile.
    pub fn save(mut self, patch: &Patch) -> Result<(), Problem> {
        const CHANGED: &str = "it was changed elsewhere in the meantime, and is left as it is";
        patch.apply(&mut self.lines.text).ok_or_else(|| text::fault(&self.path, CHANGED))?;
        let written = ovpack_replace::replace(&self.path, |out| {
            out.write_all(&self.lines.to_bytes())?;
            let is_unchanged = std::fs::read(&self.path)? == self.bytes;
            is_unchanged.then_some(()).ok_or_else(|| io::Error::other(CHANGED))
        });
        written.map_err(|error| text::fault(&self.path, format!("cannot write: {error}")))
    }

    fn mark_offset(&self, line: &str) -> Option<usize> {
        if self.is_oto { line.contains('=').then_some(0) } else { audacity::label_offset(line) }
    }

    fn patch(
        &self,
        line: usize,
        hunks: impl FnOnce(usize, &str) -> Option<Vec<Hunk>>,
    ) -> Result<Patch, Problem> {
        let index = line.wrapping_sub(1);
        let hunks = self.lines.text.get(index).and_then(|line| hunks(index, line));
        let message = "this line cannot be changed here; mend it in a text editor";
        hunks.map(Patch).ok_or_else(|| Problem::fault(text::place(&self.path, Some(line)), message))
    }
}

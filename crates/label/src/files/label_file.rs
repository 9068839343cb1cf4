//! A `labels.txt` or an `oto.ini`.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::{ErrorKind, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use ovpack_format::Phoneme;
use ovpack_text::alias::Style;
use ovpack_text::arpabet;
use ovpack_voicebank::Problem;
use ovpack_voicebank::record::{Label, Reading};

use super::mark::Mark;
use super::text_file::TextFile;
use super::{audacity, oto};
use crate::align::Take;
use crate::cut::{self, Unit};
use crate::recordings::key;
use crate::text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Audacity,
    Oto(Style),
}

impl Format {
    /// The units that the format has labels for. `span` is that of the whole recording.
    pub(crate) fn cut(self, take: &Take, span: &Range<f64>) -> Vec<Unit> {
        if self == Self::Oto(Style::Japanese) {
            return cut::morae(take, span);
        }
        let mut units = cut::pairs(take, span);
        units.extend(cut::held_vowels(take));
        units.sort_by(|a, b| a.boundary.total_cmp(&b.boundary));
        units
    }

    /// The vowel that a label holds, if it is such a label.
    pub(crate) fn held_vowel(self, label: &Label) -> Option<&'static str> {
        let name = label.name.trim_end_matches(|symbol: char| symbol.is_ascii_digit());
        let phoneme = match self {
            Self::Audacity => Phoneme::named(&label.name),
            Self::Oto(Style::Arpasing) => arpabet::phoneme(name),
            Self::Oto(_) => None,
        };
        phoneme.filter(|phoneme| phoneme.is_vowel()).map(Phoneme::name)
    }

    /// `None` if the format cannot spell the unit.
    pub(crate) fn label(self, unit: &Unit) -> Option<Label> {
        match self {
            Self::Audacity => Some(audacity::label(unit)),
            Self::Oto(style) => oto::label(unit, style),
        }
    }
}

/// A reading to be added, and the name of its recording.
pub(crate) type Addition<'a> = (&'a str, &'a Reading);

pub(crate) struct LabelFile {
    pub(crate) path: PathBuf,
    pub(crate) format: Format,
    /// By the key of the recording, which in `labels.txt` is empty.
    marks: HashMap<String, Vec<Mark>>,
    bytes: Vec<u8>,
    file: TextFile,
}

impl LabelFile {
    /// Reads the folder's file of a format. One that does not exist is empty.
    pub(crate) fn read(
        folder: &Path,
        format: Format,
        encoding: Option<&str>,
    ) -> Result<Self, Problem> {
        let name = if format == Format::Audacity { "labels.txt" } else { "oto.ini" };
        let of_utau_synth = || text::find(folder, "oto_ini.txt").filter(|_| name == "oto.ini");
        let path =
            text::find(folder, name).or_else(of_utau_synth).unwrap_or_else(|| folder.join(name));
        let bytes = text::read_bytes(&path)?.unwrap_or_default();
        let file = TextFile::new(&path, &bytes, encoding)?;
        let marks = match format {
            Format::Audacity => HashMap::from([(String::new(), audacity::marks(&file.text))]),
            Format::Oto(_) => oto::marks(&file.text),
        };
        Ok(Self { path, format, marks, bytes, file })
    }

    /// The marks on the recording of a name.
    pub(crate) fn marks_of(&self, name: &str) -> &[Mark] {
        let key = if self.format == Format::Audacity { String::new() } else { key(name) };
        self.marks.get(&key).map_or(&[], Vec::as_slice)
    }

    /// The labels on all recordings, in no order.
    pub(crate) fn labels(&self) -> impl Iterator<Item = &Mark> {
        self.marks.values().flatten().filter(|mark| !mark.is_remark)
    }

    /// Keeps a copy under the first free name such as `labels.backup-1.txt`.
    pub(crate) fn back_up(&self) -> Result<PathBuf, Problem> {
        let extension = self.path.extension().unwrap_or_default().display();
        let mut number = 0;
        loop {
            number += 1;
            let path = self.path.with_extension(format!("backup-{number}.{extension}"));
            let copy = |mut file: File| file.write_all(&self.bytes).and(file.sync_all());
            match File::create_new(&path).and_then(copy) {
                Ok(()) => return Ok(path),
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                Err(error) => return Err(text::fault(&path, format!("cannot write: {error}"))),
            }
        }
    }

    /// Writes the file without the lines of some indices, and with more readings.
    pub(crate) fn save(&self, removed: &HashSet<usize>, added: &[Addition]) -> Result<(), Problem> {
        let is_for_utau = self.format != Format::Audacity;
        let mut lines = Vec::new();
        if is_for_utau && !added.is_empty() && !self.file.text.contains(oto::HEADING) {
            lines.push(oto::HEADING.to_owned());
        }
        for (file, reading) in added {
            lines.extend(if is_for_utau {
                oto::lines(file, reading)
            } else {
                audacity::lines(reading)
            });
        }
        let fault = |cause| text::fault(&self.path, cause);
        let bytes = self.file.edited(removed, &lines, is_for_utau).map_err(fault)?;
        ovpack_replace::replace(&self.path, |out| out.write_all(&bytes))
            .map_err(|error| fault(format!("cannot write: {error}")))
    }
}

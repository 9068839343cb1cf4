//! What the steps of one run share.

use std::borrow::Cow;
use std::path::Path;

use ovpack_voicebank::Problem;
use ovpack_voicebank::record::Record;

use crate::files::{Format, LabelFile};
use crate::options::Options;
use crate::recordings::{AudioFile, Script};
use crate::report::Report;

pub(super) struct Run<'a> {
    pub(super) options: &'a Options,
    /// Whether the user asked for labels, and not for a build.
    pub(super) is_asked_for: bool,
    /// The one recording to label, for a singer who is waiting.
    pub(super) only: Option<&'a Path>,
    pub(super) record: Record,
    pub(super) report: Report,
    /// Whether any folder so far has labels, old or new.
    pub(super) has_labels: bool,
}

/// A recording, and what is to be done with it.
pub(super) struct Job<'a> {
    pub(super) file: &'a AudioFile,
    /// Its path within the voice.
    pub(super) name: String,
    pub(super) format: Format,
    pub(super) script: Cow<'a, Script>,
    pub(super) hash: String,
    /// If not, it has its labels, or was refused before.
    pub(super) is_due: bool,
}

impl<'a> Run<'a> {
    pub(super) fn new(options: &'a Options, is_asked_for: bool) -> Self {
        let (record, report) = Default::default();
        Self { options, is_asked_for, only: None, record, report, has_labels: false }
    }

    pub(super) fn label_file(&self, folder: &Path, format: Format) -> Result<LabelFile, Problem> {
        LabelFile::read(folder, format, self.options.encoding.as_deref())
    }

    /// The numbers of the prompts that a recording holds.
    pub(super) fn found_in(&self, job: &Job) -> Vec<usize> {
        match self.record.recordings.get(&job.name) {
            Some(labelled) => labelled.readings.iter().filter_map(|it| it.prompt).collect(),
            None if job.is_due => Vec::new(),
            // The user labelled it, and is taken at their word.
            None => job.script.lines.iter().filter_map(|line| line.number).collect(),
        }
    }
}

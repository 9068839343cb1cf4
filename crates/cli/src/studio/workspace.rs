//! The voice that the studio is open on: its latest contents, and the right to write to it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use anyhow::{Result, ensure};
use ovpack_label::edit::Patch;
use ovpack_label::{OUTTAKES, is_input};
use ovpack_voicebank::is_known_name;
use ovpack_voicebank::record::Record;
use walkdir::WalkDir;

use super::contents::Contents;
use crate::snapshot::Snapshot;
use crate::{label, messages, voice};

/// What the studio writes by name, apart from new takes and the pack.
const WRITTEN: [&str; 5] = ["labels.txt", "oto.ini", "oto_ini.txt", Record::FILE, OUTTAKES];

/// Each edit so far, with its file.
pub(super) type History = Vec<(PathBuf, Patch)>;

pub(super) struct Workspace {
    pub source: voice::Args,
    latest: Mutex<Option<(Snapshot, Arc<Contents>)>>,
    history: Mutex<History>,
}

impl Workspace {
    pub(super) fn new(path: &Path) -> Self {
        Self { source: voice::Args::of(path), latest: Mutex::default(), history: Mutex::default() }
    }

    pub(super) fn path(&self) -> &Path {
        &self.source.path
    }

    pub(super) fn is_zip(&self) -> bool {
        self.path().is_file()
    }

    /// The voice as its files are now.
    pub(super) fn contents(&self) -> Arc<Contents> {
        let mut latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        if latest.is_none() {
            self.label_new_recordings();
        }
        let now = Snapshot::take(self.path(), &BTreeSet::new());
        let revision = match &*latest {
            Some((then, contents)) if !then.changes(&now).any(|path| self.is_source(path)) => {
                return contents.clone();
            }
            Some((_, contents)) => contents.revision + 1,
            None => 0,
        };
        latest.insert((now, Arc::new(Contents::read(&self.source, revision)))).1.clone()
    }

    /// Writers take turns. It fails for a zip, and where a link would lead a write out of the voice.
    pub(super) fn writing(&self) -> Result<MutexGuard<'_, History>> {
        ensure!(!self.is_zip(), "a zip is read-only; unpack it to change the voice");
        self.refuse_outward_links()?;
        Ok(self.history.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// As a build does. Only on opening, since later a recording may be half exported.
    fn label_new_recordings(&self) {
        match self.refuse_outward_links().and_then(|()| label::if_needed(self.path(), None)) {
            Ok(problems) => problems.iter().for_each(messages::warn),
            Err(error) => messages::warn(format_args!("{error:#}")),
        }
    }

    fn is_source(&self, path: &Path) -> bool {
        let is_read = is_input(path) || is_known_name(path) || path.ends_with(Record::FILE);
        path == self.path() || is_read && !path.starts_with(self.path().join(OUTTAKES))
    }

    fn refuse_outward_links(&self) -> Result<()> {
        let Ok(root) = self.path().canonicalize() else { return Ok(()) };
        for entry in WalkDir::new(self.path()).min_depth(1).into_iter().flatten() {
            let is_written =
                WRITTEN.iter().any(|name| entry.file_name().eq_ignore_ascii_case(name))
                    || entry.path().extension().is_some_and(|extension| extension == "ovpack");
            let is_within = || entry.path().canonicalize().is_ok_and(|it| it.starts_with(&root));
            ensure!(
                !(is_written && entry.path_is_symlink()) || is_within(),
                "{}: this link leads out of the voice, where the studio does not write",
                entry.path().display()
            );
        }
        Ok(())
    }
}

//! The state of a voice's files at one time.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::stamp::Stamp;

pub(crate) struct Snapshot(BTreeMap<PathBuf, Stamp>);

impl Snapshot {
    /// Of the `sources`, and of each file in the voice that is not hidden. Links are followed.
    pub(crate) fn take(voice: &Path, sources: &BTreeSet<PathBuf>) -> Self {
        let is_shown = |entry: &DirEntry| {
            entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
        };
        let walk = WalkDir::new(voice).follow_links(true).into_iter().filter_entry(is_shown);
        let mut paths: BTreeSet<_> = walk.flatten().map(DirEntry::into_path).collect();
        paths.extend(sources.iter().cloned());
        let stamped = |path: PathBuf| {
            let file = path.metadata().ok().filter(|file| file.is_file())?;
            Some((path, file.into()))
        };
        Self(paths.into_iter().filter_map(stamped).collect())
    }

    pub(crate) fn has(&self, path: &Path) -> bool {
        self.0.contains_key(path)
    }

    /// The files that have come, changed or gone by a `later` time.
    pub(crate) fn changes<'a>(&'a self, later: &'a Self) -> impl Iterator<Item = &'a PathBuf> {
        let differing = later.0.iter().filter(|&(path, stamp)| self.0.get(path) != Some(stamp));
        differing.map(|(path, _)| path).chain(self.0.keys().filter(|path| !later.has(path)))
    }

    /// Takes the `later` state of the files for which that is `wanted`.
    pub(crate) fn refresh(&mut self, later: Self, wanted: impl Fn(&Path) -> bool) {
        let changed: Vec<_> = self.changes(&later).filter(|path| wanted(path)).cloned().collect();
        for path in changed {
            match later.0.get(&path) {
                Some(&stamp) => self.0.insert(path, stamp),
                None => self.0.remove(&path),
            };
        }
    }
}

//! What a folder or a zip holds.

use std::path::PathBuf;

use super::names::split_name;
use crate::types::Problem;

#[derive(Default)]
pub(super) struct Listing {
    pub(super) entries: Vec<Entry>,
    pub(super) problems: Vec<Problem>,
}

pub(crate) struct Entry {
    /// The path from the top of the voicebank, with `/`, in NFC.
    pub(crate) name: String,
    /// Its path on disk, with no link followed; `None` in a zip.
    pub(crate) path: Option<PathBuf>,
    pub(super) storage: Storage,
}

/// Where the bytes of a file are.
pub(super) enum Storage {
    Disk(PathBuf),
    /// The one long recording of the OddVoices layout, which often lives on another disk.
    Outside(PathBuf),
    /// An index in the zip.
    Zipped(usize),
    /// Why it is not read.
    Refused(&'static str),
}

impl Entry {
    /// The folder that holds it; empty at the top.
    pub(crate) fn folder(&self) -> &str {
        split_name(&self.name).0
    }

    pub(super) fn is_named(&self, file_name: &str) -> bool {
        split_name(&self.name).1.eq_ignore_ascii_case(file_name)
    }
}

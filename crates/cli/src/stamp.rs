//! Tells whether a file has changed, without reading it.

use std::fs::Metadata;
use std::time::SystemTime;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Stamp {
    length: u64,
    modified: Option<SystemTime>,
    /// Tells apart a file that has taken another's place, with its length and time.
    identity: u64,
}

impl From<Metadata> for Stamp {
    fn from(file: Metadata) -> Self {
        #[cfg(unix)]
        let identity = std::os::unix::fs::MetadataExt::ino(&file);
        #[cfg(not(unix))]
        let identity = 0;
        Self { length: file.len(), modified: file.modified().ok(), identity }
    }
}

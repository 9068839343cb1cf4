//! What a run did, and what it could not do.

use std::path::PathBuf;

use ovpack_voicebank::Problem;

/// What a run of the labeller did.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// The label files that changed.
    pub written: Vec<Written>,
    /// How many labels were added.
    pub labels: usize,
    /// How many of those are more likely wrong than right.
    pub doubtful: usize,
    /// How many readings of prompts they come from, repeats included.
    pub readings: usize,
    /// How many automatic labels were removed, because their sound has changed or is gone.
    pub removed: usize,
    /// Prompts that were not found, recordings that were refused, and the like.
    pub problems: Vec<Problem>,
    /// The recordings that were labelled, and whose format is lossy.
    pub lossy: Vec<PathBuf>,
}

/// A label file that changed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// The `labels.txt` or `oto.ini`.
    pub path: PathBuf,
    /// The copy that was kept of it, when labelling was forced.
    pub backup: Option<PathBuf>,
}

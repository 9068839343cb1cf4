//! Checks on the paths that a user gives.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use crate::suggest::nearest;

/// Fails if there is nothing at `path`, naming the neighbour that is most like it.
pub(crate) fn require_existing(path: &Path) -> Result<()> {
    if path.try_exists().unwrap_or(true) {
        return Ok(());
    }
    let hint = nearest_neighbour(path).map(|near| format!("; did you mean {}?", near.display()));
    bail!("{}: no such file or folder{}", path.display(), hint.unwrap_or_default())
}

fn nearest_neighbour(path: &Path) -> Option<PathBuf> {
    let folder = Path::new(".").join(path.parent()?);
    let names =
        folder.read_dir().ok()?.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
    nearest(path.file_name()?.to_str()?, names).map(|name| path.with_file_name(name))
}

//! Reads and writes whole files, with their paths in the errors.

use std::fs;
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};

pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).with_context(|| format!("cannot read {}", path.display()))
}

/// By renaming, since a running host may have the old file mapped.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    ovpack_replace::replace(path, |out| out.write_all(bytes))
        .with_context(|| format!("cannot write {}", path.display()))
}

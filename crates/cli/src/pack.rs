//! Opens a pack, for each command that takes one.

use std::path::Path;

use anyhow::{Result, anyhow};
use ovpack_runtime::{Error, Pack};

use crate::files;

pub(crate) fn open(path: &Path) -> Result<Pack<'static>> {
    files::require_existing(path)?;
    Pack::open(path).map_err(|error| match error {
        Error::Io(..) if path.is_dir() => {
            anyhow!(
                "{}: a folder, not a pack; `ovpack build` makes a pack of a voicebank",
                path.display()
            )
        }
        Error::Io(..) => error.into(),
        _ => anyhow!("{}: {error}", path.display()),
    })
}

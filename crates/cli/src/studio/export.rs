//! Writes the pack that `ovpack build` would, in the voice's folder.

use anyhow::{Context, Result};
use serde::Serialize;

use super::preview::in_own_pool;
use super::sound;
use super::workspace::Workspace;
use crate::messages;
use crate::output::{self, Kind};

#[derive(Serialize)]
pub(super) struct WrittenPack {
    path: String,
    size: String,
    /// For the browser to save, where the voice is a zip.
    bytes: Option<String>,
}

pub(super) fn write_pack(workspace: &Workspace) -> Result<WrittenPack> {
    let contents = workspace.contents();
    let name = output::named_after(workspace.path(), "ovpack");
    in_own_pool(|| {
        let voice = workspace.source.analyse(contents.voicebank()?, Default::default())?;
        if workspace.is_zip() {
            let mut bytes = Vec::new();
            let size = messages::size(voice.write(&mut bytes)?);
            let (path, bytes) = (name.display().to_string(), Some(sound::encode(&bytes)));
            return Ok(WrittenPack { path, size, bytes });
        }
        drop(workspace.writing()?);
        let path = output::choose(&workspace.path().join(&name), Kind::Pack)?;
        let length =
            voice.save(&path).with_context(|| format!("cannot write {}", path.display()))?;
        Ok(WrittenPack {
            path: path.display().to_string(),
            size: messages::size(length),
            bytes: None,
        })
    })?
}

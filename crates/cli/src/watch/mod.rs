//! Runs a build whenever a file of the voice changes.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use anyhow::{Context, Result};
use notify::{Event, RecursiveMode, Watcher};

use crate::{files, messages};

/// An editor saves in several writes; the build waits until they have stopped for this long.
const QUIET: Duration = Duration::from_millis(150);

/// Builds now and after each change, until interrupted. A build that fails, as one of a
/// half-saved file may, is reported and leaves the earlier pack; the rest of the save
/// starts another.
pub(crate) fn run(voice: &Path, outputs: &[PathBuf], build: impl Fn() -> Result<()>) -> Result<()> {
    files::require_existing(voice)?;
    let whole_path = voice.canonicalize()?;
    let (sender, events) = mpsc::channel();
    let cannot_watch = || format!("cannot watch {}", voice.display());
    let mut watcher = notify::recommended_watcher(sender).with_context(cannot_watch)?;
    // A zip is saved by replacing it, which only its folder sees.
    match whole_path.parent().filter(|_| whole_path.is_file()) {
        Some(folder) => watcher.watch(folder, RecursiveMode::NonRecursive),
        None => watcher.watch(&whole_path, RecursiveMode::Recursive),
    }
    .with_context(cannot_watch)?;
    loop {
        build().unwrap_or_else(|error| messages::error(&error));
        messages::tell(format_args!("Watching {}; Ctrl-C stops", voice.display()));
        let outputs: Vec<_> = outputs.iter().filter_map(|path| path.canonicalize().ok()).collect();
        wait_for_save(&events, |path| path.starts_with(&whole_path) && is_source(path, &outputs))?;
    }
}

fn wait_for_save(
    events: &Receiver<notify::Result<Event>>,
    matters: impl Fn(&Path) -> bool,
) -> Result<()> {
    // An error means that events were lost, and any of them may have mattered.
    let is_change = |event: notify::Result<Event>| {
        event.map_or(true, |event| {
            event.need_rescan()
                || !event.kind.is_access() && event.paths.iter().any(|path| matters(path))
        })
    };
    while !is_change(events.recv()?) {}
    let mut quiet_from = std::time::Instant::now();
    while let Ok(event) = events.recv_timeout(QUIET.saturating_sub(quiet_from.elapsed())) {
        if is_change(event) {
            quiet_from = std::time::Instant::now();
        }
    }
    Ok(())
}

/// Whether a file is neither the build's own, nor an editor's scratch file.
fn is_source(path: &Path, outputs: &[PathBuf]) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let is_scratch = name.starts_with('.')
        || ["~", ".ovcache", "-wal", "-shm"].iter().any(|end| name.ends_with(end));
    !is_scratch && !outputs.iter().any(|output| output == path)
}

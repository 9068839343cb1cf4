//! Runs a build once for each save of a file that it reads.
//!
//! The files are polled. A system's events are tied to the folders that were there at the start,
//! so they miss a folder that is replaced, a link's target, and a network drive.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;
use ovpack_label::is_input;
use ovpack_text::message::counted;
use ovpack_voicebank::Voicebank;

use crate::output::{self, Kind};
use crate::snapshot::Snapshot;
use crate::{files, messages, voice};

/// An editor saves in several writes; the build waits until they have stopped for this long.
const QUIET: Duration = Duration::from_millis(200);
const POLL: Duration = Duration::from_millis(100);
/// A large voice is polled less often, so as to take this share of a core, but once a second.
const POLLING_SHARE: f32 = 0.03;

/// The files that a voicebank is read from, or why it does not open.
type Reading = std::result::Result<BTreeSet<PathBuf>, String>;

struct Watcher<'a> {
    voice: &'a voice::Args,
    reading: Reading,
    /// What the build reads, or read when the voicebank last opened.
    sources: BTreeSet<PathBuf>,
    seen: Snapshot,
    /// Whether opening the voice labels any recordings that are new.
    is_automatic: bool,
}

/// Builds now and after each change, until interrupted. A build that fails, as one of a
/// half-saved file may, is reported and leaves the earlier pack; the rest of the save
/// starts another.
pub(crate) fn run(voice: &voice::Args, build: impl Fn(&Voicebank) -> Result<()>) -> Result<()> {
    files::require_existing(&voice.path)?;
    let sources = BTreeSet::new();
    let seen = Snapshot::take(&voice.path, &sources);
    let mut watcher =
        Watcher { voice, reading: Ok(BTreeSet::new()), sources, seen, is_automatic: false };
    loop {
        messages::only_new_warnings(|| {
            let built = watcher.open().and_then(|voicebank| build(&voicebank));
            built.inspect_err(messages::error).is_ok()
        });
        messages::tell(format_args!("Watching {}; Ctrl-C stops", voice.path.display()));
        let changed = watcher.wait_for_save();
        let more = match changed.len() {
            0 | 1 => String::new(),
            count => format!(" and {}", counted(count - 1, "other file")),
        };
        messages::tell(format_args!("Changed: {}{more}", changed[0].display()));
    }
}

impl Watcher<'_> {
    fn open(&mut self) -> Result<Voicebank> {
        let voicebank = self.voice.open();
        self.is_automatic = ovpack_label::is_automatic(&self.voice.path);
        self.reading = reading(&voicebank);
        if let Ok(files) = &self.reading {
            self.sources.clone_from(files);
            self.sources.insert(self.voice.demo());
        }
        // Opening may have written labels, which are no save. A recording saved meanwhile is one.
        let is_written = |path: &Path| self.is_automatic && !is_input(path);
        self.seen.refresh(Snapshot::take(&self.voice.path, &self.sources), is_written);
        voicebank
    }

    /// Returns the files that were saved, of which there is at least one.
    fn wait_for_save(&mut self) -> Vec<PathBuf> {
        loop {
            let started = Instant::now();
            let mut now = Snapshot::take(&self.voice.path, &self.sources);
            let pause = started.elapsed().div_f32(POLLING_SHARE).clamp(POLL, 10 * POLL);
            if self.candidates(&now).is_empty() {
                self.seen = now;
                thread::sleep(pause);
                continue;
            }
            loop {
                thread::sleep(QUIET);
                let earlier =
                    std::mem::replace(&mut now, Snapshot::take(&self.voice.path, &self.sources));
                if !earlier.changes(&now).any(|path| self.is_source(path) || is_input(path)) {
                    break;
                }
            }
            let saved = self.saved(self.candidates(&now));
            self.seen = now;
            if !saved.is_empty() {
                return saved;
            }
        }
    }

    /// The changes that may matter. A file that was there and was not read still is not, such
    /// as a log, unless it was unreadable.
    fn candidates(&self, now: &Snapshot) -> Vec<PathBuf> {
        let may_matter = |path: &&PathBuf| {
            let may_be_read = !self.seen.has(path) || self.reading.is_err() || is_input(path);
            (self.sources.contains(*path) || may_be_read) && !output::is_ours(path, Kind::Demo)
        };
        self.seen.changes(now).filter(may_matter).cloned().collect()
    }

    fn is_source(&self, path: &Path) -> bool {
        self.sources.contains(path) || is_input(path) && self.is_automatic
    }

    /// Only the voicebank's reader knows whether it would read a new file.
    fn saved(&self, mut candidates: Vec<PathBuf>) -> Vec<PathBuf> {
        if candidates.iter().any(|path| self.is_source(path)) {
            candidates.retain(|path| self.is_source(path));
            return candidates;
        }
        match reading(&self.voice.read()) {
            same if same == self.reading => candidates.clear(),
            Ok(files) => candidates.retain(|path| files.contains(path) || self.reading.is_err()),
            Err(_) => {}
        }
        candidates
    }
}

fn reading(voicebank: &Result<Voicebank>) -> Reading {
    match voicebank {
        Ok(voicebank) => Ok(voicebank.files().iter().cloned().collect()),
        Err(error) => Err(error.to_string()),
    }
}

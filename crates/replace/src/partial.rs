//! A file that is being written beside the one that it will replace.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use same_file::Handle;

/// Leaves room for our additions within the 255 bytes of a name, at four a character.
const LONGEST_NAME: usize = 56;

/// This process's partial files, or `None` once they are discarded.
static IN_PROGRESS: Mutex<Option<Vec<PathBuf>>> = Mutex::new(Some(Vec::new()));

/// Removes the partial file of every [`replace`](crate::replace) in progress, for a program that
/// is about to exit on Ctrl-C. From then on `replace` waits for that exit.
///
/// It takes a lock, so call it from a thread, and not from within a signal handler.
pub fn discard_partial_files() {
    let paths = IN_PROGRESS.lock().unwrap_or_else(PoisonError::into_inner).take();
    for path in paths.into_iter().flatten() {
        let _ = fs::remove_file(path);
    }
}

fn in_progress() -> MutexGuard<'static, Option<Vec<PathBuf>>> {
    let paths = IN_PROGRESS.lock().unwrap_or_else(PoisonError::into_inner);
    if paths.is_some() {
        return paths;
    }
    drop(paths);
    loop {
        thread::park();
    }
}

/// Is removed when dropped, unless it has been renamed.
pub(super) struct PartialFile {
    path: PathBuf,
    /// Locked, which tells other processes that it is not abandoned.
    pub file: File,
    is_renamed: bool,
}

impl PartialFile {
    /// Takes the place of one that a killed process left, so that they do not pile up.
    pub(super) fn beside(target: &Path) -> io::Result<Self> {
        let name = target.file_name().ok_or(io::ErrorKind::InvalidFilename)?.to_string_lossy();
        let name: String = name.chars().take(LONGEST_NAME).collect();
        let mut paths = in_progress();
        for attempt in 0..u16::MAX {
            let path = target.with_file_name(format!(".{name}.{attempt}.partial"));
            remove_if_abandoned(&path);
            let file = match File::options().read(true).write(true).create_new(true).open(&path) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => continue,
                file => file?,
            };
            // Until it is locked, another process may take it for abandoned.
            if !matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock)) && is_at(&file, &path)
            {
                paths.iter_mut().for_each(|paths| paths.push(path.clone()));
                return Ok(Self { path, file, is_renamed: false });
            }
        }
        Err(io::ErrorKind::ResourceBusy.into())
    }

    pub(super) fn rename(mut self, target: &Path) -> io::Result<()> {
        let mut paths = in_progress();
        fs::rename(&self.path, target)?;
        paths.iter_mut().for_each(|paths| paths.retain(|path| *path != self.path));
        self.is_renamed = true;
        Ok(())
    }
}

impl Drop for PartialFile {
    fn drop(&mut self) {
        if !self.is_renamed {
            let mut paths = in_progress();
            let _ = fs::remove_file(&self.path);
            paths.iter_mut().for_each(|paths| paths.retain(|path| *path != self.path));
        }
    }
}

fn remove_if_abandoned(path: &Path) {
    if path.is_file()
        && let Ok(file) = File::open(path)
        && file.try_lock().is_ok()
        // Its owner may have renamed it between our opening and our locking.
        && is_at(&file, path)
    {
        let _ = fs::remove_file(path);
    }
}

/// Whether the path still names this file.
fn is_at(file: &File, path: &Path) -> bool {
    let open = file.try_clone().and_then(Handle::from_file);
    open.is_ok_and(|open| Handle::from_path(path).is_ok_and(|named| named == open))
}

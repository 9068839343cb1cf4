//! Replaces a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};

/// Large enough that writing costs few system calls. Linux caches a larger write in larger pages,
/// each of which a singer would then map whole.
const BUFFER_BYTES: usize = 1 << 18;

/// Writes a file beside `path` and renames it into place, making the folder if need be.
///
/// If `write` fails or the process is killed, the earlier file is untouched, and a program
/// that has it mapped keeps its bytes. A device such as `/dev/null` is written directly.
pub fn replace<T>(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<File>) -> io::Result<T>,
) -> io::Result<T> {
    let fill = |file: File| {
        let mut out = BufWriter::with_capacity(BUFFER_BYTES, file);
        let value = write(&mut out)?;
        io::Result::Ok((value, out.into_inner()?))
    };
    if path.metadata().is_ok_and(|file| !file.is_file()) {
        return fill(File::options().write(true).open(path)?).map(|(value, _)| value);
    }
    // Through a link, so that the link stays one.
    let path = &path.canonicalize().unwrap_or_else(|_| path.into());
    path.parent().map(fs::create_dir_all).transpose()?;
    let (partial, file) = claim_partial(path)?;
    let outcome =
        fill(file).and_then(|(value, _locked)| fs::rename(&partial, path).map(|()| value));
    if outcome.is_err() {
        let _ = fs::remove_file(&partial);
    }
    outcome
}

/// Allocates a file's blocks in one call. Otherwise ext4 does so within the rename, and waits
/// there while it starts to write them, for a quarter of a rebuild's time.
#[cfg(target_os = "linux")]
pub(crate) fn reserve(file: &File, length: u64) {
    // Only a hint: if there is no room, the writing says so.
    let _ = rustix::fs::fallocate(file, rustix::fs::FallocateFlags::KEEP_SIZE, 0, length);
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn reserve(_: &File, _: u64) {}

/// A file beside `path` that no running process is writing. One that a killed process left is
/// used again, so they do not pile up.
fn claim_partial(path: &Path) -> io::Result<(PathBuf, File)> {
    let name = path.file_name().ok_or(io::ErrorKind::InvalidFilename)?.to_string_lossy();
    for attempt in 0.. {
        let partial = path.with_file_name(format!(".{name}.{attempt}.partial"));
        let open = || File::options().write(true).create(true).truncate(false).open(&partial);
        let file = open()?;
        match file.try_lock() {
            Err(fs::TryLockError::WouldBlock) => continue,
            // Its last owner may have renamed it between our opening and our locking.
            _ if !is_at(&file, &partial) => continue,
            _ if file.metadata()?.len() == 0 => return Ok((partial, file)),
            _ => return file.set_len(0).map(|()| (partial, file)),
        }
    }
    Err(io::ErrorKind::ResourceBusy.into())
}

#[cfg(unix)]
fn is_at(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity = |file: io::Result<fs::Metadata>| file.ok().map(|file| (file.dev(), file.ino()));
    identity(file.metadata()) == identity(path.metadata())
}

#[cfg(not(unix))]
fn is_at(_: &File, path: &Path) -> bool {
    path.exists()
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_failed_write_leaves_the_earlier_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new folder/voice.ovpack");
        replace(&path, |out| out.write_all(b"earlier")).unwrap();
        let full = replace(&path, |out| {
            out.write_all(&[0; 2 * BUFFER_BYTES])?;
            Err::<(), _>(io::ErrorKind::StorageFull.into())
        });
        assert_eq!(full.unwrap_err().kind(), io::ErrorKind::StorageFull);
        assert_eq!(fs::read(&path).unwrap(), b"earlier");
        assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
    }

    #[test]
    fn writers_do_not_share_a_partial_file_but_reuse_an_abandoned_one() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("voice.ovpack");
        fs::write(folder.path().join(".voice.ovpack.0.partial"), "left by a killed build").unwrap();
        replace(&path, |outer| {
            replace(&path, |inner| inner.write_all(b"inner"))?;
            outer.write_all(b"outer")
        })
        .unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"outer");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}

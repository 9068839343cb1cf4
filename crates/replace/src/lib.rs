//! Replaces a file whole or not at all.
//!
//! ```
//! use std::io::Write;
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("labels.txt");
//! ovpack_replace::replace(&path, |out| out.write_all(b"0.5\t0.9\tA\n"))?;
//! # assert_eq!(std::fs::read(&path)?.len(), 10);
//! # Ok::<(), std::io::Error>(())
//! ```
//!
//! `tempfile` was passed over: its random names pile up where a process is killed.

mod partial;

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};

use crate::partial::PartialFile;
pub use crate::partial::discard_partial_files;

/// Large enough that writing costs few system calls. Linux caches a larger write in larger pages,
/// each of which a singer would then map whole.
const BUFFER_BYTES: usize = 1 << 18;
/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// Writes a file beside `path` and renames it into place, making the folder if need be.
///
/// If `write` fails or the process is killed, the earlier file is untouched, and a program
/// that has it mapped keeps its bytes. The new file has the earlier one's permissions, and a link
/// stays a link. A device such as `/dev/null` is written directly. For Ctrl-C, see
/// [`discard_partial_files`].
pub fn replace<T>(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<File>) -> io::Result<T>,
) -> io::Result<T> {
    let fill = |file: File| {
        let mut out = BufWriter::with_capacity(BUFFER_BYTES, file);
        let value = write(&mut out)?;
        out.into_inner()?;
        io::Result::Ok(value)
    };
    let earlier = path.metadata().ok();
    if earlier.as_ref().is_some_and(|earlier| !earlier.is_file()) {
        return fill(File::options().write(true).open(path)?);
    }
    let path = follow_links(path)?;
    path.parent().map(fs::create_dir_all).transpose()?;
    let partial = PartialFile::beside(&path)?;
    if let Some(earlier) = earlier {
        copy_access(&earlier, &partial.file);
    }
    let value = fill(partial.file.try_clone()?)?;
    partial.rename(&path)?;
    Ok(value)
}

/// The path at the end of any links, where there need be no file yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..=MOST_LINKS {
        let Ok(target) = path.read_link() else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("its links go round in a circle"))
}

/// As far as the system allows: FAT has no permissions, and only root may give a file away.
fn copy_access(earlier: &Metadata, file: &File) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(file, None, Some(earlier.gid()));
        let _ = fchown(file, Some(earlier.uid()), None);
    }
    let _ = file.set_permissions(earlier.permissions());
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_failed_write_leaves_the_earlier_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new folder").join("long ".repeat(50) + ".wav");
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
    fn writers_do_not_share_a_partial_file_but_clear_an_abandoned_one() {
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

    #[cfg(unix)]
    #[test]
    fn permissions_are_kept_from_the_first_byte() {
        use std::os::unix::fs::PermissionsExt;
        let file = tempfile::NamedTempFile::new().unwrap();
        let mode = |file: io::Result<Metadata>| file.unwrap().permissions().mode() & 0o777;
        for wanted in [0o600, 0o664, 0o444] {
            fs::set_permissions(&file, fs::Permissions::from_mode(wanted)).unwrap();
            let partial = replace(file.path(), |out| Ok(mode(out.get_ref().metadata()))).unwrap();
            assert_eq!([partial, mode(file.path().metadata())], [wanted; 2]);
        }
    }

    #[cfg(unix)]
    #[test]
    fn a_link_stays_a_link_even_to_a_file_that_is_not_there_yet() {
        use std::os::unix::fs::symlink;
        let folder = tempfile::tempdir().unwrap();
        let [link, middle, file, circle] =
            ["link", "middle", "songs/song.wav", "circle"].map(|name| folder.path().join(name));
        symlink("middle", &link).unwrap();
        symlink(&file, &middle).unwrap();
        for text in ["first", "second"] {
            replace(&link, |out| out.write_all(text.as_bytes())).unwrap();
            assert_eq!(fs::read_to_string(&file).unwrap(), text);
            assert!(link.is_symlink() && middle.is_symlink());
        }
        symlink("circle", &circle).unwrap();
        assert!(replace(&circle, |_| Ok(())).is_err() && circle.is_symlink());
    }
}

//! Opens a pack, for each command that takes one.
//!
//! A pack is mapped, so that a song starts at once, and another program may write into it
//! meanwhile. That can show as a bus error, a panic or wrong samples; each ends in one message.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, Once};
use std::{io, panic};

use anyhow::{Result, anyhow};
use ovpack_runtime::{Error, Pack};

use crate::stamp::Stamp;
use crate::{files, messages};

const CHANGED: &str = "the pack was overwritten while it was in use; run the command again";

/// The pack that was opened last, and how it was then.
static MAPPED: Mutex<Option<(PathBuf, File, Stamp)>> = Mutex::new(None);

pub(crate) fn open(path: &Path) -> Result<Pack<'static>> {
    files::require_existing(path)?;
    if path.is_file() {
        guard(path);
    }
    Pack::open(path).map_err(|error| explain(error, path))
}

/// A copy in memory, for playing live, which nothing on the disk can delay or change.
#[cfg(feature = "play")]
pub(crate) fn load(path: &Path) -> Result<Pack<'static>> {
    open(path)?;
    let bytes = std::fs::read(path).map_err(|error| Error::Io(path.into(), error))?;
    require_unchanged()?;
    MAPPED.lock().map(|mut mapped| mapped.take()).ok();
    Pack::from_bytes(bytes.leak()).map_err(|error| explain(error, path))
}

fn explain(error: Error, path: &Path) -> anyhow::Error {
    match error {
        Error::Io(..) if path.is_dir() => {
            anyhow!(
                "{}: a folder, not a pack; `ovpack build` makes a pack of a voicebank",
                path.display()
            )
        }
        Error::Io(..) => error.into(),
        _ => anyhow!("{}: {error}", path.display()),
    }
}

/// Fails if the mapped pack has been written into. One that is renamed over does no harm.
pub(crate) fn require_unchanged() -> io::Result<()> {
    match MAPPED.lock().as_deref() {
        Ok(Some((path, file, stamp)))
            if file.metadata().is_ok_and(|now| Stamp::from(now) != *stamp) =>
        {
            Err(io::Error::other(format!("{}: {CHANGED}", path.display())))
        }
        _ => Ok(()),
    }
}

fn guard(path: &Path) {
    let stamped = File::open(path).and_then(|file| Ok((file.metadata()?.into(), file)));
    if let Ok(mut mapped) = MAPPED.lock() {
        *mapped = stamped.ok().map(|(stamp, file)| (path.into(), file, stamp));
    }
    static HANDLERS: Once = Once::new();
    HANDLERS.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| match require_unchanged() {
            Ok(()) => usual(panic),
            Err(error) => give_up(error),
        }));
        #[cfg(unix)]
        catch_bus_errors();
    });
}

fn give_up(error: io::Error) -> ! {
    ovpack_replace::discard_partial_files();
    messages::error(&error.into());
    std::process::exit(1)
}

/// Windows does not let a mapped file shrink.
#[cfg(unix)]
#[allow(unsafe_code)]
fn catch_bus_errors() {
    extern "C" fn handle(_: libc::c_int) {
        let unreadable =
            || io::Error::other("the pack could not be read to its end; was it overwritten?");
        give_up(require_unchanged().err().unwrap_or_else(unreadable));
    }
    // SAFETY: this signal is raised by the read of a mapped page, in the thread that reads it. No
    // lock is held there and no allocation is under way, so the handler may do either. It never
    // returns to the read.
    unsafe { libc::signal(libc::SIGBUS, handle as extern "C" fn(_) as libc::sighandler_t) };
}

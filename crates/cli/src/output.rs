//! Where a command may write, so that no file of the user's is ever lost.
//!
//! No output replaces an input. One that no argument names replaces only what ovpack wrote.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::audio::wav;
use crate::messages;

pub(crate) const TIMINGS_OPENING: &str = r#"{"timings": ["#;

/// What ovpack can tell that it wrote.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Pack,
    Song,
    Demo,
    Report,
    Timings,
}

/// Fails if writing `output` would destroy one of the inputs, by whatever path or link.
pub(crate) fn refuse_to_replace(
    output: &Path,
    inputs: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<()> {
    let length = |path: &Path| path.metadata().ok().filter(|it| it.is_file()).map(|it| it.len());
    let Some(wanted) = length(output) else { return Ok(()) };
    let is_output = |input: &Path| {
        let is_same_path = || input.canonicalize().ok() == output.canonicalize().ok();
        length(input) == Some(wanted)
            && same_file::is_same_file(input, output).unwrap_or_else(|_| is_same_path())
    };
    let is_input = inputs.into_iter().any(|input| is_output(input.as_ref()));
    ensure!(!is_input, "{}: this is an input, and writing it would destroy it", output.display());
    Ok(())
}

/// A path that is safe to write: `wanted`, or else the first of `NAME-2`, `NAME-3` and so on.
pub(crate) fn choose(wanted: &Path, kind: Kind) -> Result<PathBuf> {
    for number in 1.. {
        let path = numbered(wanted, number);
        if path.symlink_metadata().is_err() || is_ours(&path, kind) {
            if number > 1 {
                let (wanted, path) = (wanted.display(), path.display());
                messages::warn(format_args!(
                    "{wanted} may be your own, so {path} is written instead"
                ));
            }
            return Ok(path);
        }
        if kind == Kind::Demo
            && number == 1
            && path.is_file()
            && wav::resembles_unsigned_demo(&path)
        {
            return keep_copy(&path).map(|()| path);
        }
    }
    unreachable!("a folder has fewer files than there are numbers")
}

pub(crate) fn is_ours(path: &Path, kind: Kind) -> bool {
    let opening = || {
        let mut bytes = Vec::new();
        let _ = File::open(path).and_then(|file| file.take(1024).read_to_end(&mut bytes));
        String::from_utf8_lossy(&bytes).into_owned()
    };
    path.is_file()
        && match kind {
            Kind::Pack => opening().starts_with("OVPACK\r\n"),
            Kind::Song | Kind::Demo => wav::is_signed(path),
            Kind::Report => opening().contains("<title>ovpack report</title>"),
            Kind::Timings => opening().starts_with(TIMINGS_OPENING),
        }
}

fn numbered(path: &Path, number: u32) -> PathBuf {
    if number == 1 {
        return path.into();
    }
    let mut name = OsString::from(path.file_stem().unwrap_or_default());
    name.push(format!("-{number}."));
    name.push(path.extension().unwrap_or_default());
    path.with_file_name(name)
}

/// The copy's name ends in `.bak`, so that a voice does not take it for a recording.
fn keep_copy(path: &Path) -> Result<()> {
    let mut name = OsString::from(path);
    name.push(".bak");
    let mut copies = (1..).map(|number| numbered(Path::new(&name), number));
    let copy = copies.find(|copy| copy.symlink_metadata().is_err()).unwrap_or_default();
    let kept = ovpack_replace::replace(&copy, |out| std::io::copy(&mut File::open(path)?, out));
    (kept.and_then(|_| fs::set_permissions(&copy, path.metadata()?.permissions())))
        .with_context(|| format!("cannot keep a copy of {}", path.display()))?;
    let (path, copy) = (path.display(), copy.display());
    messages::warn(format_args!("{path} may be your own, so a copy is kept as {copy}"));
    Ok(())
}

/// A name in the working folder, from that of a file or folder.
pub(crate) fn named_after(source: &Path, extension: &str) -> PathBuf {
    let whole = source
        .file_name()
        .map_or_else(|| source.canonicalize().unwrap_or_default(), |_| source.into());
    let stem = if whole.is_dir() { whole.file_name() } else { whole.file_stem() };
    let mut name = OsString::from(stem.unwrap_or("voice".as_ref()));
    name.push(format!(".{extension}"));
    name.into()
}

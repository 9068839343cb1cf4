//! Reads the user's text files, and names places in them.

use std::path::{Path, PathBuf};
use std::{fs, io};

use ovpack_text::message::printable;
use ovpack_voicebank::{Place, Problem};

/// Far more than the labels of twelve hours.
const MOST_BYTES: u64 = 64 << 20;

pub(crate) fn place(path: &Path, line: Option<usize>) -> Place {
    Place { file: printable(&path.display().to_string()), line }
}

/// A problem with a whole file, through which something is lost.
pub(crate) fn fault(path: &Path, message: impl ToString) -> Problem {
    Problem::fault(place(path, None), message.to_string())
}

pub(crate) fn notice(path: &Path, message: impl ToString) -> Problem {
    Problem::notice(place(path, None), message.to_string())
}

/// `None` if there is no such file.
pub(crate) fn read_bytes(path: &Path) -> Result<Option<Vec<u8>>, Problem> {
    match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Ok(found) if !found.is_file() => Err(fault(path, "not an ordinary file")),
        Ok(found) if found.len() > MOST_BYTES => {
            Err(fault(path, format!("over the limit of {} MiB for text", MOST_BYTES >> 20)))
        }
        _ => fs::read(path).map(Some).map_err(|error| fault(path, error)),
    }
}

/// `forced` is the user's choice of encoding, and `declared` the file's own.
pub(crate) fn decode(
    path: &Path,
    bytes: &[u8],
    forced: Option<&str>,
    declared: Option<&str>,
) -> Result<String, Problem> {
    ovpack_text::decode(bytes, forced.or(declared)).map_err(|error| {
        let message = format!("{error}, or name its encoding with --encoding");
        Problem::fault(place(path, error.line()), message)
    })
}

/// A field without the quotes that a spreadsheet puts round it.
pub(crate) fn unquoted(field: &str) -> &str {
    let field = field.trim_start_matches('\u{feff}').trim();
    field.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(field).trim()
}

/// The file of a name in a folder, in any letter case.
pub(crate) fn find(folder: &Path, name: &str) -> Option<PathBuf> {
    let exact = folder.join(name);
    if exact.exists() {
        return Some(exact);
    }
    let mut entries = folder.read_dir().ok()?.flatten();
    entries.find(|entry| entry.file_name().eq_ignore_ascii_case(name)).map(|entry| entry.path())
}

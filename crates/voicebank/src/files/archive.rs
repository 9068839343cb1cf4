//! Lists a voicebank that is a zip, and unpacks the files that are asked for.
//!
//! They go end to end into one temporary file, so no name from the zip ever reaches the disk.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;

use ovpack_text::message::quoted;
use zip::ZipArchive;
use zip::result::ZipError;

use super::error::FileError;
use super::listing::{Entry, Listing, Storage};
use super::names::{is_system_file, join_name};
use super::source::{Source, Span};
use super::spool::Spool;
use crate::types::{Place, Problem, limits};

pub(super) struct Archive {
    zip: RefCell<ZipArchive<BufReader<File>>>,
    unpacked: RefCell<Spool>,
}

pub(super) fn list(path: &Path, encoding: Option<&str>) -> Result<(Listing, Archive), FileError> {
    let not_a_zip = |error: ZipError| FileError::NotZip(error.to_string());
    if !path.is_file() {
        return Err(FileError::NotZip("not an ordinary file".into()));
    }
    let zip = ZipArchive::new(BufReader::new(File::open(path)?)).map_err(not_a_zip)?;
    if zip.len() > limits::FILES {
        return Err(FileError::TooManyFiles);
    }
    let members = (0..zip.len())
        .map(|index| zip.by_index_data(index))
        .collect::<Result<Vec<_>, _>>()
        .map_err(not_a_zip)?;
    let unzipped_bytes = members.iter().fold(0, |sum, member| member.size().saturating_add(sum));
    check_size(unzipped_bytes, path.metadata()?.len())?;

    let mut listing = Listing::default();
    let names =
        decode_names(&members.iter().map(|member| member.name_raw()).collect::<Vec<_>>(), encoding);
    for (index, (member, written)) in members.iter().zip(names).enumerate() {
        let mut refuse = |cause: &str| {
            let message = format!("{} {cause}; not read", quoted(&written));
            listing.problems.push(Problem::fault(Place::whole(path.display()), message));
        };
        let Some(name) = join_name("", &written) else {
            if !written.ends_with('/') {
                refuse("leads outside the zip");
            }
            continue;
        };
        let mut parts = name.rsplit('/').enumerate();
        if written.ends_with(['/', '\\']) || parts.any(|(up, part)| is_system_file(part, up > 0)) {
            continue;
        }
        if name.matches('/').count() > limits::FOLDER_DEPTH {
            refuse(&format!("is more than {} folders deep", limits::FOLDER_DEPTH));
            continue;
        }
        let storage = if member.is_symlink() {
            Storage::Refused("a link in a zip is not followed")
        } else if member.encrypted() {
            Storage::Refused("the file has a password; unzip the voicebank first")
        } else {
            Storage::Zipped(index)
        };
        listing.entries.push(Entry { name, path: None, storage });
    }
    Ok((listing, Archive { zip: RefCell::new(zip), unpacked: RefCell::default() }))
}

fn check_size(bytes: u64, zipped: u64) -> Result<(), FileError> {
    let limit = (zipped.saturating_mul(limits::ZIP_RATIO))
        .clamp(limits::ZIP_RATIO_FROM_BYTES, limits::UNZIPPED_BYTES);
    if bytes <= limit { Ok(()) } else { Err(FileError::LargeZip { bytes, limit }) }
}

/// Decodes the names that are not UTF-8 together, since one alone may be too short to tell.
fn decode_names(names: &[&[u8]], encoding: Option<&str>) -> Vec<String> {
    let is_legacy =
        |name: &[u8]| str::from_utf8(name).is_err() && !name.iter().any(u8::is_ascii_control);
    let legacy: Vec<_> = names.iter().copied().filter(|name| is_legacy(name)).collect();
    let decoded = match ovpack_text::decode(&legacy.join(&b'\n'), encoding) {
        Ok(text) | Err(ovpack_text::DecodeError::Malformed { salvaged: text, .. }) => text,
        Err(_) => String::new(),
    };
    let mut decoded = decoded.lines();
    let decode = |name: &&[u8]| match is_legacy(name).then(|| decoded.next()).flatten() {
        Some(name) => name.to_owned(),
        None => String::from_utf8_lossy(name).into_owned(),
    };
    names.iter().map(decode).collect()
}

impl Archive {
    pub(super) fn unpack(&self, index: usize) -> Result<Source, FileError> {
        self.append(index).map(Source::from).map_err(FileError::Unzip)
    }

    fn append(&self, index: usize) -> io::Result<Span> {
        let mut zip = self.zip.borrow_mut();
        let member = zip.by_index(index)?;
        let size = member.size();
        self.unpacked.borrow_mut().append(|writer| {
            // Asking for one byte more reaches the checksum, and catches a size that lies.
            if io::copy(&mut member.take(size + 1), writer)? == size {
                Ok(())
            } else {
                Err(io::Error::other(format!("it is not the {size} bytes that the zip says")))
            }
        })
    }
}

//! The files of a voicebank, in a folder or a zip, and the one resolver of their names.
//!
//! A name is only ever looked up in the list made at the start, never given to the
//! operating system, so no name that a voicebank holds can lead outside it.

mod archive;
mod folder;
mod source;
mod top;

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use ovpack_text::message::quoted;
use unicode_normalization::UnicodeNormalization;

use crate::limits;
use crate::problem::{Error, Place, Problem, encoding_hint};
use archive::Archive;
pub(crate) use source::{Source, Span};
use top::{seen_from, top_folder};

pub(crate) struct Entry {
    /// The path from the top of the voicebank, with `/`, in NFC.
    pub(crate) name: String,
    location: Location,
}

enum Location {
    Disk(PathBuf),
    /// The one long recording of the OddVoices layout, which often lives on another disk.
    Outside(PathBuf),
    /// An index in the zip.
    Zipped(usize),
    /// Why it is not read.
    Refused(&'static str),
}

#[derive(Default)]
struct Listing {
    entries: Vec<Entry>,
    problems: Vec<Problem>,
    archive: Option<Archive>,
}

pub(crate) struct Files {
    root: PathBuf,
    folder_name: String,
    encoding: Option<String>,
    listing: Listing,
    by_lower_case: HashMap<String, usize>,
}

impl Entry {
    /// The folder that holds it; empty at the top.
    pub(crate) fn folder(&self) -> &str {
        split_name(&self.name).0
    }

    fn is_named(&self, file_name: &str) -> bool {
        split_name(&self.name).1.eq_ignore_ascii_case(file_name)
    }
}

impl Files {
    pub(crate) fn open(path: &Path, encoding: Option<&str>) -> Result<Self, Error> {
        let error = |message: String| Error::new(Place::whole(path.display()), message);
        if let Some(encoding) = encoding {
            ovpack_text::decode_as(b"", encoding).map_err(|cause| error(cause.to_string()))?;
        }
        let real_path = path.canonicalize().map_err(|cause| error(cause.to_string()))?;
        let (listing, own_name) = if real_path.is_dir() {
            (folder::list(path, &real_path, encoding), real_path.file_name())
        } else {
            (archive::list(path, encoding), path.file_stem())
        };
        let mut listing = listing.map_err(|cause| error(cause.to_string()))?;
        let top = top_folder(&listing.entries).map_err(error)?;
        let mut folder_name = own_name.unwrap_or_default().to_string_lossy().into_owned();
        let mut root = path.to_owned();
        if !top.is_empty() {
            listing
                .entries
                .retain_mut(|entry| seen_from(&top, entry).map(|name| entry.name = name).is_some());
            folder_name = split_name(&top).1.to_owned();
            root.push(top);
        }
        listing.entries.sort_by(|a, b| a.name.cmp(&b.name));
        let names = listing.entries.iter().map(|entry| entry.name.to_lowercase());
        let by_lower_case = names.zip(0..).collect();
        Ok(Self {
            root,
            folder_name,
            encoding: encoding.map(str::to_owned),
            listing,
            by_lower_case,
        })
    }

    pub(crate) fn root(&self) -> Place {
        Place::whole(self.root.display())
    }

    pub(crate) fn place(&self, entry: &Entry) -> Place {
        Place::whole(self.root.join(&entry.name).display())
    }

    pub(crate) fn folder_name(&self) -> &str {
        &self.folder_name
    }

    /// The encoding that the user named.
    pub(crate) fn encoding(&self) -> Option<&str> {
        self.encoding.as_deref()
    }

    pub(crate) fn problems(&self) -> &[Problem] {
        &self.listing.problems
    }

    /// The files of one name, in every folder.
    pub(crate) fn named(&self, file_name: &str) -> impl Iterator<Item = &Entry> {
        self.listing.entries.iter().filter(move |entry| entry.is_named(file_name))
    }

    /// The file of a tidy name, or else one that differs only in letter case.
    pub(crate) fn find(&self, name: &str) -> Option<&Entry> {
        let entries = &self.listing.entries;
        let exact = entries.binary_search_by(|entry| entry.name.as_str().cmp(name)).ok();
        let index = exact.or_else(|| self.by_lower_case.get(&name.to_lowercase()).copied())?;
        Some(&entries[index])
    }

    /// The recording that a file in `folder` names.
    pub(crate) fn resolve(&self, folder: &str, written: &str) -> Result<&Entry, String> {
        let outside = || format!("{} leads outside the voicebank", quoted(written));
        let name = tidy(folder, written).ok_or_else(outside)?;
        // Banks are converted to save space, and their oto.ini is left as it was.
        let stem = name.rsplit_once('.').map_or(name.as_str(), |(stem, _)| stem);
        let converted = |extension| self.find(&format!("{stem}.{extension}"));
        match self.find(&name).or_else(|| ["flac", "aiff", "aif"].into_iter().find_map(converted)) {
            Some(Entry { location: Location::Outside(_), .. }) => Err(outside()),
            Some(entry) => Ok(entry),
            None => Err(format!("{} is missing{}", quoted(written), encoding_hint(written))),
        }
    }

    pub(crate) fn source(&self, entry: &Entry) -> io::Result<Source> {
        match (&entry.location, &self.listing.archive) {
            (Location::Disk(path) | Location::Outside(path), _) => Source::open(path),
            (Location::Zipped(index), Some(archive)) => archive.unpack(*index),
            (Location::Zipped(_), None) => Err(io::ErrorKind::NotFound.into()),
            (Location::Refused(reason), _) => Err(io::Error::other(*reason)),
        }
    }

    /// All bytes of a text file.
    pub(crate) fn read_small(&self, entry: &Entry) -> io::Result<Vec<u8>> {
        let span = self.source(entry)?.span()?;
        if span.len() > limits::TEXT_BYTES {
            let (length, limit) = (span.len(), limits::TEXT_BYTES >> 20);
            let message = format!("{length} bytes is over the limit of {limit} MiB for text");
            return Err(io::Error::other(message));
        }
        let mut bytes = vec![0; span.len() as usize];
        span.read_exact_at(&mut bytes, 0)?;
        Ok(bytes)
    }
}

/// Joins a path as written to a folder. `None` if it is absolute or climbs out.
fn tidy(folder: &str, written: &str) -> Option<String> {
    let has_drive =
        matches!(written.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic());
    if has_drive || written.starts_with(['/', '\\']) {
        return None;
    }
    let mut parts = Vec::new();
    // Japanese systems show the backslash as a yen sign, and some converters make it one.
    for part in folder.split('/').chain(written.split(['/', '\\', '¥'])) {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop()?,
            _ => parts.push(part),
        }
    }
    let name = parts.join("/");
    Some(if name.is_ascii() { name } else { name.nfc().collect() })
}

/// Whether a file or folder was left by a system or a tool.
fn is_litter(name: &str, is_folder: bool) -> bool {
    if is_folder { name.starts_with('.') || name == "__MACOSX" } else { name.starts_with("._") }
}

/// The folder, which is empty at the top, and the last part.
fn split_name(name: &str) -> (&str, &str) {
    name.rsplit_once('/').unwrap_or(("", name))
}

fn too_many_files() -> io::Error {
    io::Error::other(format!("holds more than {} files", limits::FILES))
}

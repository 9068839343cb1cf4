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
use super::names::{CHARACTER_YAML, is_known_name, is_system_file, join_name};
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
    if let Some(kind) = other_kind(path)? {
        return Err(FileError::OtherKind(kind));
    }
    let mut zip = ZipArchive::new(BufReader::new(File::open(path)?)).map_err(not_a_zip)?;
    if zip.len() > limits::FILES {
        return Err(FileError::TooManyFiles);
    }
    let declared = declared_encoding(&mut zip);
    let members = (0..zip.len())
        .map(|index| zip.by_index_data(index))
        .collect::<Result<Vec<_>, _>>()
        .map_err(not_a_zip)?;
    let unzipped_bytes = members.iter().fold(0, |sum, member| member.size().saturating_add(sum));
    check_size(unzipped_bytes, path.metadata()?.len())?;

    let mut listing = Listing::default();
    let raw_names: Vec<_> = members.iter().map(|member| member.name_raw()).collect();
    let names = decode_names(&raw_names, encoding, declared.as_deref());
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

/// What users give in place of a voicebank, by how it begins.
fn other_kind(path: &Path) -> io::Result<Option<&'static str>> {
    const RECORDING: &str = "a recording; give the folder that holds it";
    const KINDS: [(&[u8], &str); 7] = [
        (b"Rar!", "a RAR archive; unpack it first"),
        (b"7z\xBC\xAF", "a 7-Zip archive; unpack it first"),
        (b"\x1F\x8B", "a gzip archive; unpack it first"),
        (b"OVPACK\r\n", "a pack, which is built already; `ovpack sing` takes it"),
        (b"RIFF", RECORDING),
        (b"fLaC", RECORDING),
        (b"FORM", RECORDING),
    ];
    let mut opening = Vec::new();
    File::open(path)?.take(8).read_to_end(&mut opening)?;
    let kind = KINDS.iter().find(|(magic, _)| opening.starts_with(magic)).map(|kind| kind.1);
    Ok(kind.or(is_known_name(path).then_some("one file of a voicebank; give its folder")))
}

/// The `text_file_encoding` of `character.yaml`, which is needed before any name can be read.
fn declared_encoding(zip: &mut ZipArchive<BufReader<File>>) -> Option<String> {
    let is_character = |&index: &usize| {
        zip.by_index_data(index).is_ok_and(|it| it.name_raw().ends_with(CHARACTER_YAML.as_bytes()))
    };
    let index = (0..zip.len()).find(is_character)?;
    let mut bytes = Vec::new();
    zip.by_index(index).ok()?.take(limits::TEXT_BYTES).read_to_end(&mut bytes).ok()?;
    let text = ovpack_text::decode(&bytes, None).ok()?;
    let value = text.lines().find_map(|line| line.strip_prefix("text_file_encoding:"))?;
    Some(value.trim().trim_matches(['"', '\'']).to_owned())
}

fn check_size(bytes: u64, zipped: u64) -> Result<(), FileError> {
    let limit = (zipped.saturating_mul(limits::ZIP_RATIO))
        .clamp(limits::ZIP_RATIO_FROM_BYTES, limits::UNZIPPED_BYTES);
    if bytes <= limit { Ok(()) } else { Err(FileError::LargeZip { bytes, limit }) }
}

/// Decodes the names that are not UTF-8 together, since one alone may be too short to tell.
fn decode_names(names: &[&[u8]], encoding: Option<&str>, declared: Option<&str>) -> Vec<String> {
    let is_legacy =
        |name: &[u8]| str::from_utf8(name).is_err() && !name.iter().any(u8::is_ascii_control);
    let legacy: Vec<_> = names.iter().copied().filter(|name| is_legacy(name)).collect();
    let joined = legacy.join(&b'\n');
    let decoded = ovpack_text::decode(&joined, encoding.or(declared));
    let decoded = match decoded.or_else(|_| ovpack_text::decode(&joined, encoding)) {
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

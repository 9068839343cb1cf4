//! Lists a voicebank that is a folder.

use std::io;
use std::path::Path;

use unicode_normalization::UnicodeNormalization;
use walkdir::{DirEntry, WalkDir};

use super::error::FileError;
use super::listing::{Entry, Listing, Storage};
use super::names::{self, is_system_file};
use crate::types::{Place, Problem, limits};

/// `real_root` is `root` with its links followed.
pub(super) fn list(
    root: &Path,
    real_root: &Path,
    encoding: Option<&str>,
) -> Result<Listing, FileError> {
    let mut listing = Listing::default();
    let is_wanted = |found: &DirEntry| {
        found.depth() == 0
            || !is_system_file(&found.file_name().to_string_lossy(), found.file_type().is_dir())
    };
    let walk = WalkDir::new(root).max_depth(limits::FOLDER_DEPTH + 1);
    for (count, found) in walk.into_iter().filter_entry(is_wanted).enumerate() {
        if count > limits::FILES {
            return Err(FileError::TooManyFiles);
        }
        let found = match found {
            Ok(found) => found,
            Err(error) if error.depth() == 0 => return Err(io::Error::from(error).into()),
            Err(error) => {
                let place = Place::whole(error.path().unwrap_or(root).display());
                listing
                    .problems
                    .push(Problem::fault(place, io::Error::from(error).kind().to_string()));
                continue;
            }
        };
        let place = || Place::whole(found.path().display());
        if found.file_type().is_dir() || found.depth() == 0 {
            if found.depth() > limits::FOLDER_DEPTH {
                let message = format!("more than {} folders deep; not read", limits::FOLDER_DEPTH);
                listing.problems.push(Problem::fault(place(), message));
            }
        } else if found.path_is_symlink() && found.path().is_dir() {
            listing.problems.push(Problem::notice(place(), "a link to a folder is not followed"));
        } else {
            let name = name(found.path().strip_prefix(root).unwrap_or(found.path()), encoding);
            let storage = locate(&found, &name, real_root);
            listing.entries.push(Entry { name, path: Some(found.into_path()), storage });
        }
    }
    Ok(listing)
}

/// A zip unpacked on Unix keeps its Shift-JIS names.
fn name(path: &Path, encoding: Option<&str>) -> String {
    let parts = path.iter().map(|part| {
        (part.to_str().map(str::to_owned))
            .or_else(|| ovpack_text::decode(part.as_encoded_bytes(), encoding).ok())
            .unwrap_or_else(|| part.to_string_lossy().into_owned())
    });
    parts.collect::<Vec<_>>().join("/").nfc().collect()
}

fn locate(found: &DirEntry, name: &str, real_root: &Path) -> Storage {
    if found.file_type().is_file() {
        return Storage::Disk(found.path().to_owned());
    }
    match found.path().canonicalize() {
        Err(_) => Storage::Refused("the link leads nowhere"),
        Ok(target) if !target.is_file() => Storage::Refused("not an ordinary file"),
        Ok(target) if target.starts_with(real_root) => Storage::Disk(target),
        Ok(target) if names::AUDIO.contains(&name) => Storage::Outside(target),
        Ok(_) => Storage::Refused("the link leads outside the voicebank"),
    }
}

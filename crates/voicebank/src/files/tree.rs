//! The one resolver of the names in a voicebank.
//!
//! A name is only ever looked up in the list made at the start, never given to the
//! operating system, so no name that a voicebank holds can lead outside it.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use ovpack_text::garbling;

use super::archive::{self, Archive};
use super::error::FileError;
use super::folder;
use super::listing::{Entry, Listing, Storage};
use super::names::{OTO, OTO_TEXT, audio_extensions, join_name, split_name, without_extension};
use super::source::Source;
use super::top::{seen_from, top_folder};
use crate::types::{Place, Problem, limits};

pub(crate) struct Files {
    root: PathBuf,
    folder_name: String,
    encoding: Option<String>,
    listing: Listing,
    archive: Option<Archive>,
    by_lower_case: HashMap<String, usize>,
    /// The files on disk that have been asked for.
    used: RefCell<BTreeSet<PathBuf>>,
}

impl Files {
    pub(crate) fn open(path: &Path, encoding: Option<&str>) -> Result<Self, FileError> {
        if let Some(encoding) = encoding {
            ovpack_text::decode_as(b"", encoding)?;
        }
        let real_path = path.canonicalize()?;
        let (mut listing, archive, own_name) = if real_path.is_dir() {
            (folder::list(path, &real_path, encoding)?, None, real_path.file_name())
        } else {
            let (listing, archive) = archive::list(path, encoding)?;
            (listing, Some(archive), path.file_stem())
        };
        let top = top_folder(&listing.entries).map_err(|[first, second]| {
            let advice = if archive.is_some() { "unzip it, and give" } else { "give" };
            FileError::SeveralVoicebanks { first, second, advice }
        })?;
        let mut folder_name = own_name.unwrap_or_default().to_string_lossy().into_owned();
        let mut root = path.to_owned();
        if !top.is_empty() {
            listing
                .entries
                .retain_mut(|entry| seen_from(&top, entry).map(|name| entry.name = name).is_some());
            folder_name = split_name(&top).1.to_owned();
            root.extend(top.split('/'));
        }
        listing.entries.sort_by(|a, b| a.name.cmp(&b.name));
        let names = listing.entries.iter().map(|entry| entry.name.to_lowercase());
        let by_lower_case = names.zip(0..).collect();
        Ok(Self {
            root,
            folder_name,
            encoding: encoding.map(str::to_owned),
            used: RefCell::new(archive.iter().map(|_| path.to_owned()).collect()),
            listing,
            archive,
            by_lower_case,
        })
    }

    pub(crate) fn root(&self) -> Place {
        Place::whole(self.root.display())
    }

    pub(crate) fn place(&self, entry: &Entry) -> Place {
        Place::whole(self.root.join(PathBuf::from_iter(entry.name.split('/'))).display())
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

    /// The files on disk that have been found by name or read.
    pub(crate) fn used(&self) -> Vec<PathBuf> {
        self.used.borrow().iter().cloned().collect()
    }

    fn mark_used(&self, entry: &Entry) {
        self.used.borrow_mut().extend(entry.path.clone());
    }

    /// Whether the name of any file passes a test.
    pub(crate) fn any(&self, test: impl Fn(&str) -> bool) -> bool {
        self.listing.entries.iter().any(|entry| test(&entry.name))
    }

    /// Every file, in the order of their names.
    pub(crate) fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.listing.entries.iter()
    }

    /// Each folder's `oto.ini`, or else its `oto_ini.txt`.
    pub(crate) fn otos(&self) -> impl Iterator<Item = &Entry> {
        let has_oto = |folder| {
            join_name(folder, OTO)
                .is_some_and(|it| self.by_lower_case.contains_key(&it.to_lowercase()))
        };
        self.entries()
            .filter(move |it| it.is_named(OTO) || it.is_named(OTO_TEXT) && !has_oto(it.folder()))
    }

    /// The file of a name, or else one that differs only in letter case.
    pub(crate) fn find(&self, name: &str) -> Option<&Entry> {
        let entries = &self.listing.entries;
        let exact = entries.binary_search_by(|entry| entry.name.as_str().cmp(name)).ok();
        let index = exact.or_else(|| self.by_lower_case.get(&name.to_lowercase()).copied())?;
        self.mark_used(&entries[index]);
        Some(&entries[index])
    }

    /// The recording that a file in `folder` names.
    pub(crate) fn resolve(&self, folder: &str, written: &str) -> Result<&Entry, FileError> {
        let outside = || FileError::Outside(written.to_owned());
        let name = join_name(folder, written).ok_or_else(outside)?;
        let garbled =
            || garbling::forms(written).find_map(|it| self.find_audio(&join_name(folder, &it)?));
        match self.find_audio(&name).or_else(garbled) {
            Some(Entry { storage: Storage::Outside(_), .. }) => Err(outside()),
            Some(entry) => Ok(entry),
            None => Err(FileError::Missing(written.to_owned())),
        }
    }

    /// Banks are converted to save space, and their `oto.ini` is left as it was.
    fn find_audio(&self, name: &str) -> Option<&Entry> {
        let converted = |extension| self.find(&format!("{}.{extension}", without_extension(name)));
        self.find(name).or_else(|| audio_extensions().find_map(converted))
    }

    pub(crate) fn source(&self, entry: &Entry) -> Result<Source, FileError> {
        self.mark_used(entry);
        match (&entry.storage, &self.archive) {
            (Storage::Disk(path) | Storage::Outside(path), _) => Ok(Source::open(path)?),
            (Storage::Zipped(index), Some(archive)) => archive.unpack(*index),
            (Storage::Zipped(_), None) => Err(FileError::Missing(entry.name.clone())),
            (Storage::Refused(reason), _) => Err(FileError::Refused(reason)),
        }
    }

    /// All bytes of a text file.
    pub(crate) fn read_small(&self, entry: &Entry) -> Result<Vec<u8>, FileError> {
        let span = self.source(entry)?.span()?;
        if span.len() > limits::TEXT_BYTES {
            return Err(FileError::LongText(span.len()));
        }
        let mut bytes = vec![0; span.len() as usize];
        span.read_exact_at(&mut bytes, 0)?;
        Ok(bytes)
    }
}

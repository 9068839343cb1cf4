//! Finds the audio files of a voice, folder by folder.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use ovpack_voicebank::{AudioName, LONG_RECORDINGS, Problem, audio_name};
use unicode_normalization::UnicodeNormalization;
use walkdir::{DirEntry, WalkDir};

use crate::text;

const GUIDE_TONE: &str = "guide-tone.wav";
/// The folder in which `ovpack studio` keeps spoilt takes, which are no part of the voice.
pub const OUTTAKES: &str = "ovpack-outtakes";
/// Deeper than any voicebank, and it bounds a walk of the wrong folder.
const DEPTH: usize = 5;

/// The recordings that lie together, and so share a pitch and an `oto.ini`.
#[derive(Default)]
pub(crate) struct Folder {
    pub(crate) path: PathBuf,
    /// Its path within the voice, with a slash at the end; empty at the top.
    pub(crate) prefix: String,
    pub(crate) files: Vec<AudioFile>,
    /// Audio that must be converted first.
    pub(crate) unread: Vec<Problem>,
}

pub(crate) struct AudioFile {
    pub(crate) path: PathBuf,
    /// Its name in the folder.
    pub(crate) name: String,
}

impl AudioFile {
    pub(crate) fn stem(&self) -> &str {
        self.name.rsplit_once('.').map_or(&self.name, |(stem, _)| stem)
    }

    /// Whether it is the song that `build --demo` writes beside a pack.
    pub(crate) fn is_demo(&self) -> bool {
        self.name.ends_with(".wav") && self.path.with_extension("ovpack").exists()
    }
}

/// A name as lists and label files are matched to recordings: whatever the letter case, the
/// Unicode form or the format that the audio has since been converted to.
pub(crate) fn key(name: &str) -> String {
    let name = name.trim().trim_start_matches("./").replace('\\', "/");
    let stem = name.rsplit_once('.').filter(|_| audio_name(name.as_ref()).is_some());
    stem.map_or(name.as_str(), |(stem, _)| stem).nfc().flat_map(char::to_lowercase).collect()
}

pub(crate) fn is_recording(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    audio_name(path).is_some() && !name.starts_with('.') && name != GUIDE_TONE
}

/// The top folder, and those below it that hold audio.
pub(crate) fn find_folders(voice: &Path) -> Result<Vec<Folder>, Problem> {
    let mut folders = BTreeMap::new();
    folders.insert(String::new(), Folder { path: voice.to_owned(), ..Folder::default() });
    let walk = WalkDir::new(voice).max_depth(DEPTH).sort_by_file_name();
    for entry in walk.into_iter().filter_entry(|entry| entry.depth() == 0 || !is_hidden(entry)) {
        let path = match entry {
            Ok(entry) => entry.into_path(),
            Err(error) if error.depth() == 0 => return Err(text::fault(voice, error)),
            Err(_) => continue,
        };
        if !is_recording(&path) || !path.is_file() {
            continue;
        }
        let mut parts: Vec<_> =
            path.strip_prefix(voice).unwrap_or(&path).iter().map(name).collect();
        let name = parts.pop().unwrap_or_default();
        let prefix: String = parts.iter().map(|part| format!("{part}/")).collect();
        let parent = path.parent().unwrap_or(voice).to_owned();
        let new = || Folder { path: parent, prefix: prefix.clone(), ..Folder::default() };
        let folder = folders.entry(prefix.clone()).or_insert_with(new);
        if let Some(AudioName::NotRead { format, advice }) = audio_name(&path) {
            folder.unread.push(text::fault(&path, format!("{format} is not read; {advice}")));
        } else {
            folder.files.push(AudioFile { path, name });
        }
    }
    folders.values_mut().for_each(Folder::drop_copies);
    Ok(folders.into_values().collect())
}

impl Folder {
    /// Of files that differ only in format, keeps the one that a voicebank reads.
    fn drop_copies(&mut self) {
        let rank = |file: &AudioFile| {
            let name = Path::new("audio").with_extension(file.path.extension().unwrap_or_default());
            let is_same = |known: &&str| name.as_os_str().eq_ignore_ascii_case(known);
            LONG_RECORDINGS.iter().position(is_same).unwrap_or(LONG_RECORDINGS.len())
        };
        self.files.sort_by_cached_key(|file| (key(&file.name), rank(file)));
        self.files.dedup_by(|copy, kept| key(&copy.name) == key(&kept.name));
    }
}

/// Systems keep their own files in such folders, and Audacity a project's audio.
fn is_hidden(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    name.starts_with('.') || name == "__MACOSX" || name == OUTTAKES || name.ends_with("_data")
}

/// A zip unpacked on Unix keeps its Shift-JIS names.
fn name(part: &std::ffi::OsStr) -> String {
    let decoded = ovpack_text::decode(part.as_encoded_bytes(), None);
    decoded.unwrap_or_else(|_| part.to_string_lossy().into_owned()).nfc().collect()
}

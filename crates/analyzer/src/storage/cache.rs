//! Keeps analyses between builds, by the content of each take and the settings that affect it.
//!
//! The file is a row of bincode records: a header, then a clip. A build adds its new ones when it
//! ends. Nothing here can fail a build: a record that cannot be read or written only costs time.

use std::collections::HashMap;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use bincode::config::standard;
use bincode::serde::{borrow_decode_from_slice, encode_to_vec};
use bytemuck::cast_slice;
use ovpack_replace::replace;
use serde::{Deserialize, Serialize};
use twox_hash::{XxHash3_64, XxHash3_128};

use crate::clip::AnalysedClip;
use crate::input::excerpt::Excerpt;
use crate::options::AnalysisSettings;

/// Stale records may take this many times the room of the present ones, so that
/// switching between two settings, or undoing an edit, finds its analyses still there.
const STALE_SHARE: u64 = 2;
/// The most that the caches of other voices may take, in the same folder.
const OTHERS_BYTES: u64 = 1 << 30;

pub(crate) type Key = [u8; 16];

/// Its numbers are arrays, so that bincode gives it a fixed length.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Header {
    key: Key,
    checksum: [u8; 8],
    clip_length: [u8; 4],
}

impl Header {
    const LENGTH: usize = size_of::<Self>();

    fn new(key: &Key, clip: &[u8]) -> Self {
        let checksum = XxHash3_64::oneshot_with_seed(XxHash3_64::oneshot(key), clip).to_le_bytes();
        Self { key: *key, checksum, clip_length: (clip.len() as u32).to_le_bytes() }
    }

    fn clip_length(&self) -> u64 {
        u32::from_le_bytes(self.clip_length).into()
    }
}

pub(crate) fn key(excerpt: &Excerpt, settings: &AnalysisSettings) -> Key {
    let (label, pitch_range) = (&excerpt.label, excerpt.pitch_range);
    let numbers = [
        label.start,
        label.end,
        label.boundary.unwrap_or(-1.0),
        pitch_range.lowest,
        pitch_range.highest,
    ];
    let mut hasher = DefaultHasher::new();
    (env!("SOURCE_FINGERPRINT"), env!("CARGO_PKG_VERSION"), settings).hash(&mut hasher);
    (&label.phonemes, numbers.map(f32::to_bits), excerpt.sample_rate).hash(&mut hasher);
    XxHash3_128::oneshot_with_seed(hasher.finish(), cast_slice(&excerpt.samples)).to_le_bytes()
}

/// A clip of the finished build.
pub(crate) struct Entry<'a> {
    pub key: &'a Key,
    pub clip: &'a AnalysedClip,
    pub is_new: bool,
}

pub(crate) struct Cache {
    path: PathBuf,
    /// Where each record's clip starts, and its header.
    index: HashMap<Key, (u64, Header)>,
    /// Whether the file ends with a whole record, so that more can follow.
    is_whole: bool,
}

impl Cache {
    pub(crate) fn open(path: &Path) -> Self {
        let mut cache = Self { path: path.into(), index: HashMap::new(), is_whole: false };
        cache.is_whole = cache.read_index().is_some();
        cache
    }

    fn read_index(&mut self) -> Option<()> {
        let mut file = File::open(&self.path).ok()?;
        let (mut offset, length) = (0, file.metadata().ok()?.len());
        while offset < length {
            let mut bytes = [0; Header::LENGTH];
            file.seek(SeekFrom::Start(offset)).and_then(|_| file.read_exact(&mut bytes)).ok()?;
            let (header, _) = borrow_decode_from_slice::<Header, _>(&bytes, standard()).ok()?;
            let start = offset + Header::LENGTH as u64;
            offset =
                Some(start + header.clip_length()).filter(|&end| start < end && end <= length)?;
            self.index.insert(header.key, (start, header));
        }
        Some(())
    }

    pub(crate) fn get(&self, key: &Key) -> Option<AnalysedClip> {
        let &(start, header) = self.index.get(key)?;
        // Each thread needs a position of its own in the file.
        let mut file = File::open(&self.path).ok()?;
        let mut bytes = vec![0; header.clip_length() as usize];
        file.seek(SeekFrom::Start(start)).and_then(|_| file.read_exact(&mut bytes)).ok()?;
        if Header::new(key, &bytes).checksum != header.checksum {
            return None;
        }
        borrow_decode_from_slice(&bytes, standard()).ok().map(|(clip, _)| clip)
    }

    /// Adds what is new, and keeps the cache within bounds.
    pub(crate) fn close(self, entries: &[Entry]) {
        if !self.append(entries).unwrap_or(false) {
            let _ =
                replace(&self.path, |out| entries.iter().try_for_each(|entry| write(entry, out)));
        }
        let _ = remove_oldest_neighbours(&self.path);
    }

    /// Says whether the file is then fit to keep.
    fn append(&self, entries: &[Entry]) -> io::Result<bool> {
        if !self.is_whole {
            return Ok(false);
        }
        let mut out = BufWriter::new(File::options().append(true).open(&self.path)?);
        let before = out.get_ref().metadata()?.len();
        let (new, old): (Vec<_>, Vec<_>) = entries.iter().partition(|entry| entry.is_new);
        new.into_iter().try_for_each(|entry| write(entry, &mut out))?;
        let file = out.into_inner()?;
        let _ = file.set_modified(SystemTime::now());

        let after = file.metadata()?.len();
        let old = old.iter().filter_map(|entry| self.index.get(entry.key));
        let kept: u64 = old.map(|(_, header)| Header::LENGTH as u64 + header.clip_length()).sum();
        Ok(after <= (kept + after.saturating_sub(before)) * (1 + STALE_SHARE))
    }
}

fn write(entry: &Entry, out: &mut impl Write) -> io::Result<()> {
    let clip = encode_to_vec(entry.clip, standard()).map_err(io::Error::other)?;
    let header =
        encode_to_vec(Header::new(entry.key, &clip), standard()).map_err(io::Error::other)?;
    out.write_all(&header)?;
    out.write_all(&clip)
}

/// Removes the least recently used of the files that have the same extension.
fn remove_oldest_neighbours(path: &Path) -> io::Result<()> {
    let mut others = Vec::new();
    for entry in fs::read_dir(path.parent().unwrap_or(Path::new(".")))? {
        let (other, file) = entry.and_then(|entry| Ok((entry.path(), entry.metadata()?)))?;
        if other != path && other.extension().is_some() && other.extension() == path.extension() {
            others.push((file.modified()?, file.len(), other));
        }
    }
    others.sort();
    let mut total = 0;
    for (_, length, other) in others.into_iter().rev() {
        total += length;
        if total > OTHERS_BYTES {
            fs::remove_file(other)?;
        }
    }
    Ok(())
}

//! Keeps analyses between builds, by the content of each take and the settings that affect it.
//!
//! The file is a log of records, each with its key, length and checksum. New ones are appended,
//! so a rebuild writes only what changed. Nothing here can fail a build: a record that cannot be
//! read or written only costs time.

use std::collections::HashMap;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use bytemuck::{Pod, Zeroable, bytes_of, cast_slice, pod_collect_to_vec, pod_read_unaligned};
use memmap2::Mmap;
use ovpack_replace::replace;
use twox_hash::{XxHash3_64, XxHash3_128};

use crate::clip::{AnalysedClip, ClipSummary};
use crate::input::excerpt::Excerpt;
use crate::options::AnalysisSettings;
use crate::spectral::engine_frames::EngineFrames;
use crate::storage::append_log::AppendLog;
use crate::storage::bulk::Bulk;

/// Stale records may take this many times the room of the present ones, so that
/// switching between two settings, or undoing an edit, finds its analyses still there.
const STALE_SHARE: u64 = 2;
/// The most that the caches of other voices may take, in the same folder.
const OTHERS_BYTES: u64 = 1 << 30;
const ARRAYS: usize = 9;

pub(crate) type Key = [u8; 16];

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Header {
    key: Key,
    checksum: u64,
    /// In bytes.
    lengths: [u32; ARRAYS],
    reserved: u32,
}

impl Header {
    fn record_length(&self) -> u64 {
        size_of::<Self>() as u64 + self.lengths.iter().map(|&length| u64::from(length)).sum::<u64>()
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

pub(crate) struct Cache {
    path: PathBuf,
    /// The file as it was when opened.
    map: Option<Arc<Mmap>>,
    /// Where each record's arrays start, and its header.
    index: HashMap<Key, (usize, Header)>,
    log: Option<AppendLog>,
}

impl Cache {
    pub(crate) fn open(path: &Path) -> Self {
        let mut cache = Self { path: path.into(), map: None, index: HashMap::new(), log: None };
        cache.log = cache.read_index().ok().map(AppendLog::new);
        cache
    }

    /// Indexes the whole records, drops whatever follows them, and returns the file to append to.
    #[allow(unsafe_code)]
    fn read_index(&mut self) -> io::Result<File> {
        self.path.parent().map(fs::create_dir_all).transpose()?;
        let open = || File::options().read(true).append(true).create(true).open(&self.path);
        let file = open()?;
        // SAFETY: a map is sound while its bytes stay as they are. Builds only append to this
        // file, or rename another over it.
        let map = self.map.insert(Arc::new(unsafe { Mmap::map(&file) }?));
        let mut offset = 0;
        while let Some(header) =
            map[offset..].get(..size_of::<Header>()).map(pod_read_unaligned::<Header>)
            && header.lengths[0] as usize == size_of::<ClipSummary>()
            && header.record_length() <= (map.len() - offset) as u64
        {
            self.index.insert(header.key, (offset + size_of::<Header>(), header));
            offset += header.record_length() as usize;
        }
        if offset == map.len() {
            return Ok(file);
        }
        replace(&self.path, |out| out.write_all(&map[..offset]))?;
        open()
    }

    pub(crate) fn get(&self, key: &Key) -> Option<AnalysedClip> {
        let (offset, header) = self.index.get(key)?;
        Some(read_clip(self.map.as_ref()?, *offset, header))
            .filter(|clip| checksum(key, clip) == header.checksum)
    }

    pub(crate) fn put(&self, key: &Key, clip: &AnalysedClip) {
        if let Some(log) = &self.log {
            log.append(record(key, clip));
        }
    }

    /// Keeps the cache within bounds, given the clips of the finished build.
    pub(crate) fn close<'a>(
        self,
        present: impl Iterator<Item = (&'a Key, &'a AnalysedClip)> + Clone,
    ) {
        let Some(log) = self.log.map(AppendLog::finish) else { return };
        let needed: u64 =
            present.clone().map(|(key, clip)| header(key, clip, 0).record_length()).sum();
        if log.metadata().is_ok_and(|file| file.len() > needed * (1 + STALE_SHARE)) {
            let _ = replace(&self.path, |out| {
                present.into_iter().try_for_each(|(key, clip)| out.write_all(&record(key, clip)))
            });
        }
        let _ = log.set_modified(SystemTime::now());
        let _ = remove_oldest_neighbours(&self.path);
    }
}

fn arrays(clip: &AnalysedClip) -> [&[u8]; ARRAYS] {
    [
        bytes_of(&clip.summary),
        cast_slice(&clip.takes),
        cast_slice(&clip.frames),
        cast_slice(&clip.marks),
        cast_slice(&clip.samples),
        cast_slice(&clip.blocks),
        cast_slice(&clip.engines.packets),
        cast_slice(&clip.engines.lpc),
        cast_slice(&clip.engines.formants),
    ]
}

fn checksum(key: &Key, clip: &AnalysedClip) -> u64 {
    let seed = XxHash3_64::oneshot(key);
    arrays(clip).iter().fold(seed, |seed, array| XxHash3_64::oneshot_with_seed(seed, array))
}

fn header(key: &Key, clip: &AnalysedClip, checksum: u64) -> Header {
    Header {
        key: *key,
        checksum,
        lengths: arrays(clip).map(|array| array.len() as u32),
        reserved: 0,
    }
}

fn record(key: &Key, clip: &AnalysedClip) -> Vec<u8> {
    let header = header(key, clip, checksum(key, clip));
    [&[bytes_of(&header)][..], &arrays(clip)].concat().concat()
}

fn read_clip(map: &Arc<Mmap>, mut offset: usize, header: &Header) -> AnalysedClip {
    let ranges = header.lengths.map(|length| {
        offset += length as usize;
        offset - length as usize..offset
    });
    let [summary, takes, frames, marks, samples, blocks, packets, lpc, formants] = ranges;
    AnalysedClip {
        summary: pod_read_unaligned(&map[summary]),
        takes: pod_collect_to_vec(&map[takes]),
        frames: pod_collect_to_vec(&map[frames]),
        marks: pod_collect_to_vec(&map[marks]),
        samples: Bulk::Mapped(map.clone(), samples),
        blocks: pod_collect_to_vec(&map[blocks]),
        engines: EngineFrames {
            packets: Bulk::Mapped(map.clone(), packets),
            lpc: pod_collect_to_vec(&map[lpc]),
            formants: pod_collect_to_vec(&map[formants]),
        },
    }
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

//! A score being sung.

use std::ffi::{CString, c_char, c_void};
use std::mem::MaybeUninit;
use std::ptr;

use ovpack_song::{Error, Options, Pack, Phoneme, Song, Timing};

use super::options::{OvpackSongOptions, or_default};
use crate::boundary::{
    Failure, OvpackStatus, block, borrowed, c_string, guard, nth, required, text,
};
use crate::{OvpackPack, names};

/// A score and its singer or choir, from beat 0 until the last note has died away. A frame is a
/// sample for each channel.
pub struct OvpackSong {
    song: Song<'static>,
    /// These two hold what has been lent to C.
    timings: Option<Vec<OvpackTiming>>,
    warnings: Vec<CString>,
}

/// One phoneme of a song, or a rest.
#[repr(C)]
pub struct OvpackTiming {
    /// In seconds from the song's first frame, to the millisecond.
    pub start: f64,
    /// The start of the next, or the end of the song.
    pub end: f64,
    /// In X-SAMPA, or "_" for a rest.
    pub phoneme: *const c_char,
    /// As `ovpack_mouth_shape`.
    pub mouth: *const c_char,
    /// Which part of a choir sings it, from 0.
    pub part: usize,
}

impl From<Timing> for OvpackTiming {
    fn from(Timing { part, phoneme, start, end, .. }: Timing) -> Self {
        let (phoneme, mouth) = (names::of_phoneme(phoneme), names::of_mouth_shape(phoneme));
        Self { start, end, phoneme, mouth, part }
    }
}

fn make(
    pack: Option<&OvpackPack>,
    options: Option<&OvpackSongOptions>,
    result: Option<&mut MaybeUninit<Box<OvpackSong>>>,
    read: impl FnOnce(&Pack<'static>, &Options) -> Result<Song<'static>, Error>,
) -> Result<(), Failure> {
    let result = required(result, "song")?;
    let song = read(&required(pack, "pack")?.pack, &or_default(options))?;
    result.write(Box::new(OvpackSong { song, timings: None, warnings: Vec::new() }));
    Ok(())
}

/// Reads a score file: OddVoices JSON, MIDI, UST, USTX or MusicXML.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ovpack_song_open(
    pack: Option<&OvpackPack>,
    path: *const c_char,
    options: Option<&OvpackSongOptions>,
    song: Option<&mut MaybeUninit<Box<OvpackSong>>>,
) -> OvpackStatus {
    guard(|| {
        // SAFETY: the header asks for a string that ends in zero.
        let path = unsafe { text(path, "path") }?;
        make(pack, options, song, |pack, options| Song::open(pack, path, options))
    })
}

/// Reads a score file that is in memory, and that need not stay there. `name` is for messages.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ovpack_song_from_bytes(
    pack: Option<&OvpackPack>,
    bytes: *const c_void,
    length: usize,
    name: *const c_char,
    options: Option<&OvpackSongOptions>,
    song: Option<&mut MaybeUninit<Box<OvpackSong>>>,
) -> OvpackStatus {
    guard(|| {
        // SAFETY: the header asks for `length` bytes, and a string that ends in zero.
        let (bytes, name) = unsafe { (borrowed(bytes, length)?, text(name, "name")?) };
        make(pack, options, song, |pack, options| Song::parse(pack, bytes, name, options))
    })
}

/// Sets words to a simple tune in the voice's range.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ovpack_song_from_lyrics(
    pack: Option<&OvpackPack>,
    words: *const c_char,
    options: Option<&OvpackSongOptions>,
    song: Option<&mut MaybeUninit<Box<OvpackSong>>>,
) -> OvpackStatus {
    guard(|| {
        // SAFETY: the header asks for a string that ends in zero.
        let words = unsafe { text(words, "words") }?;
        make(pack, options, song, |pack, options| Song::from_lyrics(pack, words, options))
    })
}

/// Writes the next `count` samples, with a choir's left and right in turn, and silence after the
/// end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ovpack_song_render(
    song: Option<&mut OvpackSong>,
    samples: *mut f32,
    count: usize,
) -> OvpackStatus {
    guard(|| {
        // SAFETY: the caller has room there for `count` floats.
        let samples = unsafe { block(samples, count) }?;
        required(song, "song")?.song.render(samples);
        Ok(())
    })
}

/// Goes to a frame, or to the end. It runs through the score from its start without making sound,
/// so its time grows with `frame`.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_song_seek(song: Option<&mut OvpackSong>, frame: u64) -> OvpackStatus {
    guard(|| {
        required(song, "song")?.song.seek(frame);
        Ok(())
    })
}

/// 1, or 2 for a choir.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_song_channels(song: Option<&OvpackSong>) -> u32 {
    song.map_or(0, |song| song.song.channels().into())
}

/// Frames a second.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_song_sample_rate(song: Option<&OvpackSong>) -> u32 {
    song.map_or(0, |song| song.song.sample_rate())
}

/// In frames.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_song_length(song: Option<&OvpackSong>) -> u64 {
    song.map_or(0, |song| song.song.length())
}

/// The frame that is next, which at the end is the length.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_song_position(song: Option<&OvpackSong>) -> u64 {
    song.map_or(0, |song| song.song.position())
}

/// As `ovpack_singer_phoneme`, for the first part.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_song_phoneme(song: Option<&OvpackSong>) -> *const c_char {
    names::of_phoneme(song.map_or(Phoneme::SILENCE, |song| song.song.phoneme()))
}

/// Every phoneme and rest of the whole song, part by part. The first call allocates. Any thread
/// may read the list, until the song is freed.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_song_timings(
    song: Option<&mut OvpackSong>,
    timings: Option<&mut MaybeUninit<*const OvpackTiming>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> OvpackStatus {
    guard(|| {
        let (timings, count) = (required(timings, "timings")?, required(count, "count")?);
        let OvpackSong { song, timings: lent, .. } = required(song, "song")?;
        let list = lent.get_or_insert_with(|| song.timings().into_iter().map(Into::into).collect());
        timings.write(list.as_ptr());
        count.write(list.len());
        Ok(())
    })
}

/// Each thing to tell the user, valid until the next call. The last may list the units that the
/// voice lacks, and grows as the song is sung. This allocates.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_song_warning(
    song: Option<&mut OvpackSong>,
    index: usize,
) -> *const c_char {
    let Some(OvpackSong { song, warnings, .. }) = song else { return ptr::null() };
    *warnings = song.warnings().iter().map(c_string).collect();
    nth(warnings, index)
}

/// Frees a song.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_song_free(song: Option<Box<OvpackSong>>) {
    drop(song);
}

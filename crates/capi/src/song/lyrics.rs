//! Words, for a conductor.

use std::ffi::{CString, c_char};
use std::mem::MaybeUninit;
use std::ptr;

use ovpack_song::{Lyrics, Syllable};

use super::options::{OvpackSongOptions, or_default};
use crate::boundary::{Failure, OvpackStatus, c_string, guard, nth, required, text};
use crate::{OvpackConductor, OvpackPack};

/// Words that have been pronounced: a syllable for each note.
pub struct OvpackSongLyrics {
    syllables: Vec<Syllable>,
    /// For each syllable.
    words: Vec<CString>,
    warnings: Vec<CString>,
}

/// Pronounces English, kana and /X-SAMPA/ for a voice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ovpack_song_lyrics_new(
    pack: Option<&OvpackPack>,
    words: *const c_char,
    options: Option<&OvpackSongOptions>,
    lyrics: Option<&mut MaybeUninit<Box<OvpackSongLyrics>>>,
) -> OvpackStatus {
    guard(|| {
        // SAFETY: the header asks for a string that ends in zero.
        let words = unsafe { text(words, "words") }?;
        let read = Lyrics::new(&required(pack, "pack")?.pack, words, &or_default(options))?;
        required(lyrics, "lyrics")?.write(Box::new(OvpackSongLyrics {
            syllables: read.syllables().into(),
            words: (0..read.syllables().len()).map(|index| c_string(read.word(index))).collect(),
            warnings: read.warnings().iter().map(c_string).collect(),
        }));
        Ok(())
    })
}

/// How many syllables they have, which may be none.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_song_lyrics_count(lyrics: Option<&OvpackSongLyrics>) -> usize {
    lyrics.map_or(0, |lyrics| lyrics.syllables.len())
}

/// Adds one syllable, counted from 0, to what a conductor's notes will sing.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_song_lyrics_queue(
    lyrics: Option<&OvpackSongLyrics>,
    syllable: usize,
    conductor: Option<&mut OvpackConductor>,
) -> OvpackStatus {
    guard(|| {
        let absent = || Failure::argument(format_args!("the lyrics have no syllable {syllable}"));
        let &syllable = required(lyrics, "lyrics")?.syllables.get(syllable).ok_or_else(absent)?;
        Ok(required(conductor, "conductor")?.0.queue_syllable(syllable)?)
    })
}

/// The word that each syllable belongs to, valid until the lyrics are freed.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_song_lyrics_word(
    lyrics: Option<&OvpackSongLyrics>,
    index: usize,
) -> *const c_char {
    lyrics.map_or(ptr::null(), |lyrics| nth(&lyrics.words, index))
}

/// Each thing that was guessed or left out, valid until the lyrics are freed.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_song_lyrics_warning(
    lyrics: Option<&OvpackSongLyrics>,
    index: usize,
) -> *const c_char {
    lyrics.map_or(ptr::null(), |lyrics| nth(&lyrics.warnings, index))
}

/// Frees lyrics. What was queued is still sung.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_song_lyrics_free(lyrics: Option<Box<OvpackSongLyrics>>) {
    drop(lyrics);
}

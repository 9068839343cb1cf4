//! The calls, and the state that an instance keeps between them.
//!
//! Times are frames of the audio context, as doubles, which JavaScript passes without a `BigInt`.
#![allow(unsafe_code, reason = "exports are not mangled")]

use std::cell::RefCell;

use ovpack_song::Pack;
use serde_json::Value;

use crate::boundary::{answer, take_bytes, take_json};
use crate::live::{Live, NoteRequest};
use crate::{Result, lyrics, options, voice};

/// The most that one call renders.
const BLOCK_SAMPLES: usize = 16_384;

thread_local! {
    static PACK: RefCell<Option<Pack<'static>>> = const { RefCell::new(None) };
    static LIVE: RefCell<Option<Live>> = const { RefCell::new(None) };
    /// On the heap, or its zeros would be in the file. Asking where it is makes it.
    static BLOCK: RefCell<Vec<f32>> = RefCell::new(vec![0.0; BLOCK_SAMPLES]);
}

fn pack() -> Result<Pack<'static>> {
    Ok(PACK.with_borrow(Clone::clone).ok_or("no pack is open")?)
}

fn conduct(call: impl FnOnce(&mut Live) -> Result<()>) -> bool {
    answer(|| {
        LIVE.with_borrow_mut(|live| call(live.as_mut().ok_or("there is no singer")?))?;
        Ok(Value::Null)
    })
}

/// Where the samples are rendered.
#[unsafe(no_mangle)]
extern "C" fn block() -> *const f32 {
    BLOCK.with_borrow(|block| block.as_ptr())
}

/// Takes a pack's bytes, for as long as the instance lives.
#[unsafe(no_mangle)]
extern "C" fn pack_open() -> bool {
    answer(|| {
        PACK.set(Some(Pack::from_bytes(take_bytes().unwrap_or_default().leak())?));
        Ok(Value::Null)
    })
}

/// Checks every byte of the pack, and says what it holds.
#[unsafe(no_mangle)]
extern "C" fn pack_describe() -> bool {
    answer(|| {
        pack()?.verify()?;
        Ok(voice::describe(&pack()?))
    })
}

/// Takes X-SAMPA, as a JSON string.
#[unsafe(no_mangle)]
extern "C" fn lyrics_parse() -> bool {
    answer(|| Ok(lyrics::to_json(&lyrics::parse(options::text("the phonemes", &take_json()?)?)?)))
}

/// Takes options. `frame` is the next that the context will render.
#[unsafe(no_mangle)]
extern "C" fn singer_open(frame: f64) -> bool {
    answer(|| {
        let options = options::parse(&take_json()?, options::FOR_SINGERS)?;
        let live = Live::new(pack()?, options, frame as u64)?;
        let description = live.describe();
        LIVE.set(Some(live));
        Ok(description)
    })
}

#[unsafe(no_mangle)]
extern "C" fn singer_set_lyrics() -> bool {
    conduct(|live| {
        live.set_lyrics(lyrics::from_json(&take_json()?)?);
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn singer_set_engine() -> bool {
    conduct(|live| live.set_engine(options::engine(&take_json()?)?))
}

#[unsafe(no_mangle)]
extern "C" fn singer_set_colour() -> bool {
    conduct(|live| live.set_colour(take_json()?.as_str()))
}

#[unsafe(no_mangle)]
extern "C" fn singer_set_transpose(semitones: f32) -> bool {
    conduct(|live| {
        live.set_transpose(semitones);
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn singer_set_next_syllable(index: usize) -> bool {
    conduct(|live| {
        live.set_next_syllable(index);
        Ok(())
    })
}

/// A negative `length` is none.
#[unsafe(no_mangle)]
extern "C" fn singer_note(
    frame: f64,
    pitch: f32,
    length: f64,
    velocity: f32,
    melisma: u32,
) -> bool {
    let length = (length >= 0.0).then_some(length as u64);
    let note = NoteRequest { pitch, length, velocity, is_melisma: melisma != 0 };
    conduct(|live| live.note(frame as u64, &note))
}

#[unsafe(no_mangle)]
extern "C" fn singer_release(frame: f64) -> bool {
    conduct(|live| live.release(frame as u64))
}

#[unsafe(no_mangle)]
extern "C" fn singer_midi(frame: f64, length: usize, status: u8, first: u8, second: u8) -> bool {
    let bytes = [status, first, second];
    conduct(|live| live.midi(frame as u64, bytes.get(..length).unwrap_or_default()))
}

/// `control` is an index into the description's list.
#[unsafe(no_mangle)]
extern "C" fn singer_set(frame: f64, control: usize, value: f32) -> bool {
    conduct(|live| {
        let control = ovpack_song::Control::ALL.get(control).ok_or("there is no such control")?;
        live.set(frame as u64, *control, value)
    })
}

#[unsafe(no_mangle)]
extern "C" fn singer_reset() -> bool {
    conduct(|live| {
        live.reset();
        Ok(())
    })
}

/// Renders so many samples into the [`block`], and leaves the reply alone.
#[unsafe(no_mangle)]
extern "C" fn singer_render(frame: f64, count: usize) {
    LIVE.with_borrow_mut(|live| {
        let Some(live) = live else { return };
        BLOCK.with_borrow_mut(|it| live.render(frame as u64, &mut it[..count.min(BLOCK_SAMPLES)]));
    });
}

/// An index into the description's list.
#[unsafe(no_mangle)]
extern "C" fn singer_phoneme() -> usize {
    LIVE.with_borrow(|live| live.as_ref().map_or(0, |live| live.phoneme().index()))
}

#[unsafe(no_mangle)]
extern "C" fn singer_next_syllable() -> usize {
    LIVE.with_borrow(|live| live.as_ref().map_or(0, Live::next_syllable))
}

#[cfg(feature = "reader")]
mod reader {
    use ovpack_song::{Lyrics, Song};

    use super::*;
    use crate::song;

    thread_local! {
        static SONG: RefCell<Option<Song<'static>>> = const { RefCell::new(None) };
    }

    /// Takes words, as a JSON string, and options.
    #[unsafe(no_mangle)]
    extern "C" fn lyrics_pronounce() -> bool {
        answer(|| {
            let text = take_json()?;
            let options = options::parse(&take_json()?, options::FOR_LYRICS)?;
            let text = options::text("the lyrics", &text)?;
            Ok(lyrics::to_json(&Lyrics::new(&pack()?, text, &options)?))
        })
    }

    /// Takes options; and then, unless the lyrics are to get a tune, a score's name and bytes.
    #[unsafe(no_mangle)]
    extern "C" fn song_open() -> bool {
        answer(|| {
            let options = options::parse(&take_json()?, options::FOR_SONGS)?;
            let song = song::open(&pack()?, take_bytes().zip(take_bytes()), &options)?;
            let format = song::format(&song);
            SONG.set(Some(song));
            Ok(format)
        })
    }

    /// Renders into the [`block`], interleaved, and returns how many samples: none at the end.
    #[unsafe(no_mangle)]
    extern "C" fn song_render() -> usize {
        SONG.with_borrow_mut(|song| {
            song.as_mut().map_or(0, |song| BLOCK.with_borrow_mut(|block| song.render(block)))
        })
    }

    /// The notes, timings and warnings, once it has been rendered.
    #[unsafe(no_mangle)]
    extern "C" fn song_describe() -> bool {
        answer(|| SONG.with_borrow(|it| Ok(song::describe(it.as_ref().ok_or("no song is open")?))))
    }
}

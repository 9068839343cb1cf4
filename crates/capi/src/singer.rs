//! Singers.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use ovpack_runtime::{EngineKind, Phoneme, Settings, Singer};

use crate::boundary::{OvpackStatus, block, guard, named, required};
use crate::{OvpackConductor, OvpackPack, names};

/// One voice, singing one note at a time. It belongs on the audio thread.
pub struct OvpackSinger(Singer<'static>);

/// Makes a singer and its conductor. `engine` is a name such as "lpc", or null for "psola".
/// The same `seed` and events give the same samples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ovpack_singer_new(
    pack: Option<&OvpackPack>,
    sample_rate: u32,
    engine: *const c_char,
    seed: u64,
    singer: Option<&mut MaybeUninit<Box<OvpackSinger>>>,
    conductor: Option<&mut MaybeUninit<Box<OvpackConductor>>>,
) -> OvpackStatus {
    guard(|| {
        let (singer, conductor) = (required(singer, "singer")?, required(conductor, "conductor")?);
        let mut settings = Settings::new(sample_rate).with_seed(seed);
        if !engine.is_null() {
            // SAFETY: the header asks for a string that ends in zero.
            settings = settings.with_engine(unsafe { named(engine, "engine", EngineKind::named) }?);
        }
        let made = Singer::new(&required(pack, "pack")?.pack, &settings)?;
        singer.write(Box::new(OvpackSinger(made.0)));
        conductor.write(Box::new(OvpackConductor(made.1)));
        Ok(())
    })
}

/// Writes the next `count` mono samples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ovpack_singer_render(
    singer: Option<&mut OvpackSinger>,
    samples: *mut f32,
    count: usize,
) -> OvpackStatus {
    guard(|| {
        // SAFETY: the caller has room there for `count` floats.
        let samples = unsafe { block(samples, count) }?;
        required(singer, "singer")?.0.render(samples);
        Ok(())
    })
}

/// Whether the last note has died away and no other is waiting.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_singer_is_finished(singer: Option<&OvpackSinger>) -> bool {
    singer.is_none_or(|singer| singer.0.is_finished())
}

/// Makes it as it was made: silent at once, at time 0, with default controls, and with no lyrics,
/// notes or events waiting.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_singer_reset(singer: Option<&mut OvpackSinger>) {
    if let Some(singer) = singer {
        singer.0.reset();
    }
}

/// How long before its time to send a note with a length, for its vowel to land on that time.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_singer_look_ahead(singer: Option<&OvpackSinger>) -> u64 {
    singer.map_or(0, |singer| singer.0.look_ahead())
}

/// The phoneme that is being sung, in X-SAMPA, or "_" in a rest. See `ovpack_mouth_shape`.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_singer_phoneme(singer: Option<&OvpackSinger>) -> *const c_char {
    names::of_phoneme(singer.map_or(Phoneme::SILENCE, |singer| singer.0.phoneme()))
}

/// Each pair of phonemes so far that the pack lacks, and that was made from others. `second` is
/// empty for a held vowel. False past the last.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_singer_missing_unit(
    singer: Option<&OvpackSinger>,
    index: usize,
    first: Option<&mut MaybeUninit<*const c_char>>,
    second: Option<&mut MaybeUninit<*const c_char>>,
) -> bool {
    let unit = singer.and_then(|singer| singer.0.missing_units().nth(index));
    let (Some(unit), Some(first), Some(second)) = (unit, first, second) else { return false };
    for (result, phoneme) in [first, second].into_iter().zip(unit) {
        result.write(names::of_phoneme(phoneme));
    }
    true
}

/// Frees a singer.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_singer_free(singer: Option<Box<OvpackSinger>>) {
    drop(singer);
}

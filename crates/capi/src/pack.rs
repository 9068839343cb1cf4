//! Packs.

use std::ffi::{CString, c_char, c_void};
use std::mem::MaybeUninit;
use std::ptr;

use ovpack_runtime::{EngineKind, Pack};

use crate::boundary::{OvpackStatus, borrowed, c_string, guard, named, nth, required, text};
use crate::names;

/// A voice. Any number of threads and singers may share one.
pub struct OvpackPack {
    pub(crate) pack: Pack<'static>,
    texts: [(&'static str, CString); 3],
    colours: Vec<CString>,
}

impl OvpackPack {
    fn new(pack: Pack<'static>) -> Box<Self> {
        let metadata = pack.metadata();
        let texts =
            [("name", &metadata.name), ("credit", &metadata.credit), ("terms", &metadata.terms)]
                .map(|(key, text)| (key, c_string(text)));
        let colours = metadata.colours.iter().map(c_string).collect();
        names::prepare();
        Box::new(Self { pack, texts, colours })
    }
}

/// Maps a file. It may be replaced by renaming while it is open, but not overwritten in place.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ovpack_pack_open(
    path: *const c_char,
    pack: Option<&mut MaybeUninit<Box<OvpackPack>>>,
) -> OvpackStatus {
    guard(|| {
        // SAFETY: the header asks for a string that ends in zero.
        let path = unsafe { text(path, "path") }?;
        required(pack, "pack")?.write(OvpackPack::new(Pack::open(path)?));
        Ok(())
    })
}

/// As `ovpack_pack_open`, but copies the file into memory, so that whatever becomes of it does no
/// harm.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ovpack_pack_read(
    path: *const c_char,
    pack: Option<&mut MaybeUninit<Box<OvpackPack>>>,
) -> OvpackStatus {
    guard(|| {
        // SAFETY: the header asks for a string that ends in zero.
        let path = unsafe { text(path, "path") }?;
        required(pack, "pack")?.write(OvpackPack::new(Pack::read(path)?));
        Ok(())
    })
}

/// Borrows a pack from memory, which must not change until the pack, its singers and its
/// songs are freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ovpack_pack_from_bytes(
    bytes: *const c_void,
    length: usize,
    pack: Option<&mut MaybeUninit<Box<OvpackPack>>>,
) -> OvpackStatus {
    guard(|| {
        // SAFETY: the caller keeps `length` bytes there for as long as is needed.
        let bytes = unsafe { borrowed(bytes, length) }?;
        required(pack, "pack")?.write(OvpackPack::new(Pack::from_bytes(bytes)?));
        Ok(())
    })
}

/// Checks every byte against its checksum. This reads the whole file, and allocates if it fails.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_pack_verify(pack: Option<&OvpackPack>) -> OvpackStatus {
    guard(|| Ok(required(pack, "pack")?.pack.verify()?))
}

/// Brings every page into memory, so that live singing does not wait for the disk.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_pack_prefault(pack: Option<&OvpackPack>) {
    pack.inspect(|pack| pack.pack.prefault());
}

/// The MIDI note at which most of the voice was recorded.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_pack_pitch(pack: Option<&OvpackPack>) -> f32 {
    pack.map_or(0.0, |pack| pack.pack.pitch())
}

/// The voice's "name", "credit" or "terms", valid until the pack is freed; null for another key.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ovpack_pack_text(
    pack: Option<&OvpackPack>,
    key: *const c_char,
) -> *const c_char {
    // SAFETY: the header asks for a string that ends in zero.
    let key = unsafe { text(key, "key") }.ok();
    let found = pack.and_then(|pack| pack.texts.iter().find(|text| Some(text.0) == key));
    found.map_or(ptr::null(), |text| text.1.as_ptr())
}

/// Whether the pack was built with an engine's data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ovpack_pack_has_engine(
    pack: Option<&OvpackPack>,
    engine: *const c_char,
) -> bool {
    // SAFETY: the header asks for a string that ends in zero.
    let engine = unsafe { named(engine, "engine", EngineKind::named) }.ok();
    pack.zip(engine).is_some_and(|(pack, engine)| engine.is_in(&pack.pack))
}

/// The name of each colour, valid until the pack is freed. The first is the ordinary voice, and
/// may be empty.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_pack_colour(pack: Option<&OvpackPack>, index: usize) -> *const c_char {
    pack.map_or(ptr::null(), |pack| nth(&pack.colours, index))
}

/// Frees a pack. Its singers and songs may sing on.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_pack_free(pack: Option<Box<OvpackPack>>) {
    drop(pack);
}

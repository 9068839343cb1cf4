//! The engines, controls, phonemes and mouth shapes, by name.

use std::ffi::{CString, c_char};
use std::mem::MaybeUninit;
use std::ptr;
use std::sync::LazyLock;

use ovpack_runtime::{Control, EngineKind, MouthShape, Phoneme};

use crate::boundary::{OvpackStatus, c_string, guard, named, nth, required};

/// Rust's names, with the zero that C needs.
struct Names {
    engines: Vec<CString>,
    controls: Vec<CString>,
    /// For each control.
    helps: Vec<CString>,
    phonemes: Vec<CString>,
    /// For each phoneme.
    mouth_shapes: Vec<CString>,
}

static NAMES: LazyLock<Names> = LazyLock::new(|| Names {
    engines: EngineKind::ALL.iter().map(c_string).collect(),
    controls: Control::ALL.iter().map(c_string).collect(),
    helps: Control::ALL.iter().map(|control| c_string(control.help())).collect(),
    phonemes: Phoneme::all().map(|phoneme| c_string(phoneme.name())).collect(),
    mouth_shapes: Phoneme::all().map(MouthShape::of).map(c_string).collect(),
});

/// Called when a pack opens, so that the audio thread is never the first to need a name.
pub(crate) fn prepare() {
    LazyLock::force(&NAMES);
}

/// Empty for [`Phoneme::NONE`].
pub(crate) fn of_phoneme(phoneme: Phoneme) -> *const c_char {
    NAMES.phonemes.get(phoneme.index()).map_or(c"".as_ptr(), |name| name.as_ptr())
}

pub(crate) fn of_mouth_shape(phoneme: Phoneme) -> *const c_char {
    nth(&NAMES.mouth_shapes, phoneme.index())
}

/// The name of each engine.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_engine_name(index: usize) -> *const c_char {
    nth(&NAMES.engines, index)
}

/// The name of each control.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_control_name(index: usize) -> *const c_char {
    nth(&NAMES.controls, index)
}

/// What a control does, in a line; null if there is no such control.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ovpack_control_help(control: *const c_char) -> *const c_char {
    // SAFETY: the header asks for a string that ends in zero.
    let control = unsafe { named(control, "control", Control::named) };
    control.map_or(ptr::null(), |control| nth(&NAMES.helps, control as usize))
}

/// The values that a control can take, and the one that a new singer has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ovpack_control_range(
    control: *const c_char,
    lowest: Option<&mut MaybeUninit<f32>>,
    highest: Option<&mut MaybeUninit<f32>>,
    initial: Option<&mut MaybeUninit<f32>>,
) -> OvpackStatus {
    guard(|| {
        // SAFETY: the header asks for a string that ends in zero.
        let control = unsafe { named(control, "control", Control::named) }?;
        let (lowest, highest) = (required(lowest, "lowest")?, required(highest, "highest")?);
        required(initial, "initial")?.write(control.default_value());
        lowest.write(*control.range().start());
        highest.write(*control.range().end());
        Ok(())
    })
}

/// Whether a control can change the sound of an engine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ovpack_control_affects(
    control: *const c_char,
    engine: *const c_char,
) -> bool {
    // SAFETY: the header asks for strings that end in zero.
    let pair = unsafe {
        (named(control, "control", Control::named), named(engine, "engine", EngineKind::named))
    };
    matches!(pair, (Ok(control), Ok(engine)) if control.affects(engine))
}

/// What a phoneme looks like: "sil", "PP", "FF", "TH", "DD", "kk", "CH", "SS", "nn", "RR", "aa",
/// "E", "ih", "oh" or "ou". Null if there is no such phoneme.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ovpack_mouth_shape(phoneme: *const c_char) -> *const c_char {
    // SAFETY: the header asks for a string that ends in zero.
    unsafe { named(phoneme, "phoneme", Phoneme::named) }.map_or(ptr::null(), of_mouth_shape)
}

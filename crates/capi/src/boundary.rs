//! What crosses between C and Rust: pointers and strings in, statuses and messages out.

use std::cell::Cell;
use std::ffi::{CStr, CString, c_char, c_void};
use std::fmt::Display;
use std::io::Write;
use std::panic::{self, AssertUnwindSafe};
use std::{ptr, slice};

use ovpack_runtime::Error;

/// `OVPACK_OK`, or why a call did nothing. Later versions may add statuses.
pub type OvpackStatus = i32;
/// The call succeeded.
pub const OVPACK_OK: OvpackStatus = 0;
/// A pointer is null, or a name, number or phoneme is not one that the call takes.
pub const OVPACK_INVALID_ARGUMENT: OvpackStatus = 1;
/// The file could not be read.
pub const OVPACK_UNREADABLE: OvpackStatus = 2;
/// The bytes are not a usable pack.
pub const OVPACK_BAD_PACK: OvpackStatus = 3;
/// The pack was built without the engine's data.
pub const OVPACK_ENGINE_LEFT_OUT: OvpackStatus = 4;
/// The singer's queue is full; try again once it has rendered.
pub const OVPACK_QUEUE_FULL: OvpackStatus = 5;
/// A bug in ovpack was caught at the boundary.
pub const OVPACK_INTERNAL_ERROR: OvpackStatus = 6;
/// A score, lyrics or pronunciations could not be read.
pub const OVPACK_BAD_SCORE: OvpackStatus = 7;

const MESSAGE_BYTES: usize = 512;

thread_local! {
    /// An array, so that failing on an audio thread does not allocate.
    static MESSAGE: Cell<[u8; MESSAGE_BYTES]> = const { Cell::new([0; MESSAGE_BYTES]) };
}

/// Why this thread's last failed call failed. The text is valid until its next failure.
#[unsafe(no_mangle)]
pub extern "C" fn ovpack_last_error() -> *const c_char {
    MESSAGE.with(|message| message.as_ptr().cast())
}

/// A status whose message has been recorded.
pub(crate) struct Failure(OvpackStatus);

impl Failure {
    pub(crate) fn new(status: OvpackStatus, cause: impl Display) -> Self {
        let mut message = [0; MESSAGE_BYTES];
        // A message that is too long is cut, at a whole character, and still ends in zero.
        let _ = write!(&mut message[..MESSAGE_BYTES - 1], "{cause}");
        if let Err(cut) = str::from_utf8(&message) {
            message[cut.valid_up_to()] = 0;
        }
        MESSAGE.set(message);
        Self(status)
    }

    pub(crate) fn argument(cause: impl Display) -> Self {
        Self::new(OVPACK_INVALID_ARGUMENT, cause)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error {
            Error::Io(..) => OVPACK_UNREADABLE,
            Error::Format(_) => OVPACK_BAD_PACK,
            Error::EngineLeftOut(_) => OVPACK_ENGINE_LEFT_OUT,
            Error::QueueFull => OVPACK_QUEUE_FULL,
            _ => OVPACK_INVALID_ARGUMENT,
        };
        Self::new(status, error)
    }
}

/// Runs the body of an exported function, so that no panic unwinds into C.
pub(crate) fn guard(body: impl FnOnce() -> Result<(), Failure>) -> OvpackStatus {
    let outcome = panic::catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|_| {
        Err(Failure::new(OVPACK_INTERNAL_ERROR, "a bug in ovpack; please report it"))
    });
    outcome.map_or_else(|failure| failure.0, |()| OVPACK_OK)
}

/// A pointer that C may have left null.
pub(crate) fn required<T>(pointer: Option<T>, name: &str) -> Result<T, Failure> {
    pointer.ok_or_else(|| Failure::argument(format_args!("{name} is null")))
}

/// `pointer` must be null, or a string that ends in zero and outlives `'a`.
pub(crate) unsafe fn text<'a>(pointer: *const c_char, name: &str) -> Result<&'a str, Failure> {
    required((!pointer.is_null()).then_some(()), name)?;
    // SAFETY: it is not null, and the caller vouches for the rest.
    let text = unsafe { CStr::from_ptr(pointer) };
    text.to_str().map_err(|_| Failure::argument(format_args!("{name} is not UTF-8")))
}

/// Looks up one of a `kind` of things, such as an engine. `pointer` is as for [`text`].
pub(crate) unsafe fn named<T>(
    pointer: *const c_char,
    kind: &str,
    look_up: fn(&str) -> Option<T>,
) -> Result<T, Failure> {
    // SAFETY: the caller vouches for it.
    let name = unsafe { text(pointer, kind) }?;
    look_up(name).ok_or_else(|| Failure::argument(format_args!("no {kind} is named {name:?}")))
}

/// `pointer` must be null, or lead to `length` bytes that do not change during `'a`.
pub(crate) unsafe fn borrowed<'a>(
    pointer: *const c_void,
    length: usize,
) -> Result<&'a [u8], Failure> {
    required((!pointer.is_null()).then_some(()), "bytes")?;
    // SAFETY: it is not null, and the caller vouches for the rest.
    Ok(unsafe { slice::from_raw_parts(pointer.cast(), length) })
}

/// `pointer` must be null, or have room for `count` floats that nothing else uses during `'a`.
pub(crate) unsafe fn block<'a>(pointer: *mut f32, count: usize) -> Result<&'a mut [f32], Failure> {
    required((!pointer.is_null()).then_some(()), "samples")?;
    // SAFETY: it is not null, and the caller vouches for the room. The floats are cleared first,
    // since a slice may not hold uninitialised ones.
    unsafe {
        ptr::write_bytes(pointer, 0, count);
        Ok(slice::from_raw_parts_mut(pointer, count))
    }
}

/// A zero within the text would end it early, so it becomes a space.
pub(crate) fn c_string(text: impl Display) -> CString {
    CString::new(text.to_string().replace('\0', " ")).unwrap_or_default()
}

/// One of some strings, or null past the last.
pub(crate) fn nth(strings: &[CString], index: usize) -> *const c_char {
    strings.get(index).map_or(ptr::null(), |string| string.as_ptr())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn message() -> String {
        // SAFETY: the message always ends in zero, and is copied before the next failure.
        unsafe { CStr::from_ptr(ovpack_last_error()) }.to_str().unwrap().into()
    }

    #[test]
    fn a_panic_becomes_a_status() {
        assert_eq!(guard(|| panic!("planted")), OVPACK_INTERNAL_ERROR);
        assert!(message().contains("bug"));
    }

    #[test]
    fn a_long_message_is_cut_at_a_whole_character() {
        Failure::argument("é".repeat(MESSAGE_BYTES));
        assert_eq!(message(), "é".repeat(MESSAGE_BYTES / 2 - 1));
    }
}

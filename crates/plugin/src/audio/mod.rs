//! The audio thread. Once made, nothing here allocates, frees, locks, does I/O or panics.

// `processor` turns the host's events into calls on `performer`, which asks `playhead` where the
// song is and `timeline` which syllable falls there, and plays it on `voice`.

mod cursor;
mod format;
mod midi;
mod performer;
mod playhead;
mod processor;
mod rate_converter;
mod throttle;
mod timeline;
mod voice;

pub(crate) use cursor::Cursor;
pub(crate) use format::Format;
pub(crate) use performer::Material;

pub(crate) use processor::{Processor, flush};
pub(crate) use timeline::{MOST_MARKS, Mark, Recording, Timeline};
pub(crate) use voice::Voice;

//! The bytes of an `.ovpack` singing voice, and its phoneme vocabulary.
//!
//! `docs/format.md` specifies the bytes. Programs that sing use `ovpack-runtime`.

#[cfg(target_endian = "big")]
compile_error!("packs are little-endian and are read in place");

pub mod compact;
mod container;
mod engine_data;
mod error;
mod layout;
#[doc(hidden)]
pub mod mdct;
mod metadata;
mod phoneme;
mod phonetics;
#[doc(hidden)]
pub mod quantised;
#[doc(hidden)]
pub mod recent;
mod records;
#[doc(hidden)]
pub mod simd;
mod syllable;
mod tag;
mod temperament;
mod view;
mod vocabulary;
mod waveform;
mod writer;

pub use container::Section;
pub use engine_data::{Formant, FormantFrame, LpcFrame, Packet, Share};
pub use error::Error;
pub use layout::Layout;
pub use metadata::Metadata;
pub use phoneme::{Phoneme, UnknownPhoneme};
pub use phonetics::{Class, PlaceOfArticulation, PlaceOfArticulation as Place};
pub use records::{
    Clip, FRAME_RATE, Frame, MEL_BANDS, Mark, MelSpectrum, Subbank, TIMBRE_BANDS, Take, Timbre,
};
pub use syllable::{Syllable, SyllableError};
pub use tag::{Tag, VERSION};
pub use temperament::{hertz_to_note, note_to_hertz};
pub use view::{ClipView, PackView};
pub use waveform::Waveform;
pub use writer::PackWriter;

//! The records of format version 2, each no finer than can be heard. Any bytes are a valid record.

mod envelope;
mod minifloat;
mod records;

pub use self::envelope::{PacketDecoder, PacketEnvelope};
pub use self::records::{QuantisedFormants, QuantisedFrame, QuantisedLpc, QuantisedMark};

/// The quantised arrays of a pack, or of one clip.
#[derive(Clone, Copy, Debug, Default)]
#[allow(missing_docs)]
pub struct Arrays<'a> {
    pub frames: &'a [QuantisedFrame],
    pub marks: &'a [QuantisedMark],
    pub envelopes: &'a [PacketEnvelope],
    pub lpc: &'a [QuantisedLpc],
    pub formants: &'a [QuantisedFormants],
}

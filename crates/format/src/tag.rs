//! The format's version, and the names of its sections.

use std::fmt;

use bytemuck::{Pod, Zeroable};

/// The format version that is written, and the latest that is read.
pub const VERSION: u32 = 1;

/// The four-letter name of a section.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Tag(pub [u8; 4]);

impl Tag {
    /// [`Metadata`](crate::Metadata).
    pub const METADATA: Self = Self(*b"META");
    /// [`Subbank`](crate::Subbank) records.
    pub const SUBBANKS: Self = Self(*b"BANK");
    /// [`Take`](crate::Take) records, sorted by unit.
    pub const TAKES: Self = Self(*b"TAKE");
    /// [`Clip`](crate::Clip) records.
    pub const CLIPS: Self = Self(*b"CLIP");
    /// [`Frame`](crate::Frame) records.
    pub const FRAMES: Self = Self(*b"FRAM");
    /// [`Mark`](crate::Mark) records.
    pub const MARKS: Self = Self(*b"MARK");
    /// The waveform as 16-bit samples.
    pub const WAVEFORM: Self = Self(*b"WAVE");
    /// The waveform as [`compact::Block`](crate::compact::Block) records.
    pub const COMPACT_WAVEFORM: Self = Self(*b"WAVC");
    /// A [`Packet`](crate::Packet) for each frame.
    pub const PACKETS: Self = Self(*b"PCKT");
    /// An [`LpcFrame`](crate::LpcFrame) for each frame.
    pub const LPC: Self = Self(*b"LPCF");
    /// A [`FormantFrame`](crate::FormantFrame) for each frame.
    pub const FORMANTS: Self = Self(*b"FMNT");
}

impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.escape_ascii().to_string())
    }
}

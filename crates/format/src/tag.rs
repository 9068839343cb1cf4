//! The format's version, and the names of its sections.

use std::fmt;

use bytemuck::{Pod, Zeroable};

/// The latest format version. A pack is written in the earliest that has all its sections.
pub const VERSION: u32 = 2;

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

    /// [`Self::FRAMES`], quantised.
    pub const QUANTISED_FRAMES: Self = Self(*b"FRMQ");
    /// [`Self::MARKS`], quantised.
    pub const QUANTISED_MARKS: Self = Self(*b"MRKQ");
    /// The waveform as blocks of coded spectra.
    pub const CODED_WAVEFORM: Self = Self(*b"MDCT");
    /// Where each of those blocks starts.
    pub const BLOCK_OFFSETS: Self = Self(*b"MDCO");
    /// [`Self::PACKETS`], as spectral envelopes.
    pub const PACKET_ENVELOPES: Self = Self(*b"PCKQ");
    /// [`Self::LPC`], quantised.
    pub const QUANTISED_LPC: Self = Self(*b"LPCQ");
    /// [`Self::FORMANTS`], quantised.
    pub const QUANTISED_FORMANTS: Self = Self(*b"FMNQ");

    /// The sections of version 2, each after one of version 1 that it stands in for.
    pub(crate) const SUCCESSORS: [[Self; 2]; 7] = [
        [Self::FRAMES, Self::QUANTISED_FRAMES],
        [Self::MARKS, Self::QUANTISED_MARKS],
        [Self::WAVEFORM, Self::CODED_WAVEFORM],
        [Self::COMPACT_WAVEFORM, Self::BLOCK_OFFSETS],
        [Self::PACKETS, Self::PACKET_ENVELOPES],
        [Self::LPC, Self::QUANTISED_LPC],
        [Self::FORMANTS, Self::QUANTISED_FORMANTS],
    ];

    /// The earliest version of a pack that may have this section.
    pub(crate) fn version(self) -> u32 {
        if Self::SUCCESSORS.iter().any(|pair| pair[1] == self) { 2 } else { 1 }
    }
}

impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.escape_ascii().to_string())
    }
}

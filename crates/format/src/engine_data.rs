//! The frames of the engines other than PSOLA, laid out as they are stored.
//!
//! They hold the shape of the sound; its loudness is [`Frame::level`](crate::Frame::level).
//! Every field is an integer, so that no bytes can spell an infinity.

use std::f64::consts::PI;

use bytemuck::{Pod, Zeroable};

/// An RMS amplitude as a share of its frame's level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Share(u16);

impl Share {
    /// The nearest share to an amplitude from 0 to 1.
    #[inline]
    pub fn new(amplitude: f32) -> Self {
        Self((amplitude * f32::from(u16::MAX) + 0.5) as u16)
    }

    /// The amplitude, from 0 to 1.
    #[inline]
    pub fn amplitude(self) -> f32 {
        f32::from(self.0) * (1.0 / f32::from(u16::MAX))
    }
}

/// A phase-bashed packet: the pulse that has the frame's spectrum and a phase of zero.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Packet {
    /// The frequency in hertz above which the sound is noise; 0 if it is unvoiced.
    pub voiced_up_to: u16,
    /// The packet from its centre outwards, as it is symmetric. All have about the same energy.
    pub samples: [i16; Packet::LENGTH],
}

impl Packet {
    /// The packet's samples a second.
    pub const RATE: f32 = 22_050.0;
    /// The stored samples: 7 ms, by when a formant has rung out.
    pub const LENGTH: usize = 160;

    /// The weight of a sample. The end fades, as a cut would fill the spectrum's valleys.
    #[doc(hidden)]
    pub fn fade(index: usize) -> f32 {
        const FADE: usize = 64;
        let past = index.saturating_sub(Self::LENGTH - FADE);
        (0.5 - 0.5 * (PI * (FADE + past) as f64 / FADE as f64).cos()) as f32
    }
}

/// An all-pole filter and its excitation.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct LpcFrame {
    /// Reflection coefficients in steps of 1/32768, negative first for a falling spectrum.
    pub reflection: [i16; LpcFrame::ORDER],
    /// The level that pulses should have once filtered.
    pub pulse: Share,
    /// The level that white noise should have once filtered.
    pub noise: Share,
}

impl LpcFrame {
    /// The filter's samples a second: the faster of the speech chips' two clocks.
    pub const RATE: f32 = 10_000.0;
    /// The number of poles.
    pub const ORDER: usize = 10;
    /// The filter of a voiced frame expects pulses that fall by 6 dB an octave from here, in hertz.
    pub const PULSE_CORNER: f32 = 400.0;
}

/// One resonance of the voice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Formant {
    /// Its centre in hertz.
    pub frequency: u16,
    /// Its width in hertz, 3 dB down.
    pub bandwidth: u16,
    /// The level of the harmonics that are nearer to it than to another formant.
    pub level: Share,
}

/// The voiced part of a frame as formants, and the rest as bands of noise.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct FormantFrame {
    /// The harmonics well below the first formant.
    pub voice_bar: Formant,
    /// The first four formants, lowest first.
    pub formants: [Formant; 4],
    /// The level of the noise between each two of [`Self::NOISE_EDGES`].
    pub noise: [Share; FormantFrame::NOISE_BANDS],
}

impl FormantFrame {
    /// The number of bands of noise.
    pub const NOISE_BANDS: usize = 16;
    /// The bands' edges in hertz: closest where bursts and fricatives differ.
    pub const NOISE_EDGES: [f32; Self::NOISE_BANDS + 1] = [
        80.0, 350.0, 650.0, 950.0, 1_250.0, 1_600.0, 2_000.0, 2_450.0, 2_950.0, 3_500.0, 4_150.0,
        4_900.0, 5_750.0, 6_750.0, 7_900.0, 9_300.0, 11_000.0,
    ];
}

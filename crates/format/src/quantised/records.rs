//! Levels, marks, LPC and formants, to and from their plain records.

use bytemuck::{Pod, Zeroable};

use super::minifloat::Minifloat;
use crate::{
    engine_data::{Formant, FormantFrame, LpcFrame, Share},
    records::{Frame, Mark},
};

/// Coarser steps of level would be heard as shimmer, since each grain and tick is set by them.
const FRAME_LEVEL: Minifloat = Minifloat { bits: 16, mantissa_bits: 10, ceiling: 32 };
const MARK_LEVEL: Minifloat = Minifloat { bits: 12, mantissa_bits: 7, ceiling: 8 };
const PERIOD: Minifloat = Minifloat { bits: 12, mantissa_bits: 8, ceiling: 16 };
const POSITION_BITS: u32 = 24;
const POSITIONS_A_SAMPLE: f32 = 16.0;
/// Up to 2, so that a whole share is exact.
pub(super) const AMPLITUDE: Minifloat = Minifloat { bits: 8, mantissa_bits: 4, ceiling: 1 };
const FREQUENCY: Minifloat = Minifloat { bits: 8, mantissa_bits: 5, ceiling: 13 };
const BANDWIDTH: Minifloat = Minifloat { bits: 8, mantissa_bits: 4, ceiling: 16 };

/// A [`Frame`] in 4 bytes.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(transparent)]
pub struct QuantisedFrame([u16; 2]);

impl From<Frame> for QuantisedFrame {
    fn from(frame: Frame) -> Self {
        Self([frame.level, frame.gain].map(|value| FRAME_LEVEL.encode(value) as u16))
    }
}

impl From<QuantisedFrame> for Frame {
    #[inline(always)]
    fn from(QuantisedFrame([level, gain]): QuantisedFrame) -> Self {
        Self { level: FRAME_LEVEL.decode(level.into()), gain: FRAME_LEVEL.decode(gain.into()) }
    }
}

/// A [`Mark`] in 6 bytes.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(transparent)]
pub struct QuantisedMark([u8; 6]);

impl From<Mark> for QuantisedMark {
    fn from(mark: Mark) -> Self {
        let position = (mark.position * POSITIONS_A_SAMPLE + 0.5) as u32;
        let [a, b, c, _] = position.min((1 << POSITION_BITS) - 1).to_le_bytes();
        let rest = PERIOD.encode(mark.period) | MARK_LEVEL.encode(mark.level) << PERIOD.bits;
        let [d, e, f, _] = rest.to_le_bytes();
        Self([a, b, c, d, e, f])
    }
}

impl From<QuantisedMark> for Mark {
    #[inline(always)]
    fn from(QuantisedMark([a, b, c, d, e, f]): QuantisedMark) -> Self {
        let rest = u32::from_le_bytes([d, e, f, 0]);
        Self {
            position: u32::from_le_bytes([a, b, c, 0]) as f32 / POSITIONS_A_SAMPLE,
            period: PERIOD.decode(rest & ((1 << PERIOD.bits) - 1)),
            level: MARK_LEVEL.decode(rest >> PERIOD.bits),
        }
    }
}

/// An [`LpcFrame`] in 12 bytes.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct QuantisedLpc {
    /// Companded, since the filter is most sensitive to a coefficient that is near ±1.
    reflection: [i8; LpcFrame::ORDER],
    pulse: u8,
    noise: u8,
}

impl From<LpcFrame> for QuantisedLpc {
    fn from(frame: LpcFrame) -> Self {
        let compress = |coefficient: i16| {
            let distance = 1.0 - f32::from(coefficient.unsigned_abs()) / 32_768.0;
            (128.0 * (1.0 - distance.sqrt())).copysign(coefficient.into()).round() as i8
        };
        Self {
            reflection: frame.reflection.map(compress),
            pulse: encode_share(frame.pulse),
            noise: encode_share(frame.noise),
        }
    }
}

impl From<QuantisedLpc> for LpcFrame {
    #[inline(always)]
    fn from(frame: QuantisedLpc) -> Self {
        let expand = |code: i8| 2 * i16::from(code) * (256 - i16::from(code).abs());
        Self {
            reflection: frame.reflection.map(expand),
            pulse: decode_share(frame.pulse),
            noise: decode_share(frame.noise),
        }
    }
}

/// A [`FormantFrame`] in 31 bytes.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct QuantisedFormants {
    voice_bar: [u8; 3],
    formants: [[u8; 3]; 4],
    noise: [u8; FormantFrame::NOISE_BANDS],
}

impl From<FormantFrame> for QuantisedFormants {
    fn from(frame: FormantFrame) -> Self {
        let encode = |formant: Formant| {
            let frequency = FREQUENCY.encode(formant.frequency.into()) as u8;
            let bandwidth = BANDWIDTH.encode(formant.bandwidth.into()) as u8;
            [frequency, bandwidth, encode_share(formant.level)]
        };
        Self {
            voice_bar: encode(frame.voice_bar),
            formants: frame.formants.map(encode),
            noise: frame.noise.map(encode_share),
        }
    }
}

impl From<QuantisedFormants> for FormantFrame {
    #[inline(always)]
    fn from(frame: QuantisedFormants) -> Self {
        let decode = |[frequency, bandwidth, level]: [u8; 3]| Formant {
            frequency: FREQUENCIES[usize::from(frequency)],
            bandwidth: BANDWIDTHS[usize::from(bandwidth)],
            level: decode_share(level),
        };
        Self {
            voice_bar: decode(frame.voice_bar),
            formants: frame.formants.map(decode),
            noise: frame.noise.map(decode_share),
        }
    }
}

static FREQUENCIES: [u16; 256] = FREQUENCY.table(1.0);
static BANDWIDTHS: [u16; 256] = BANDWIDTH.table(1.0);
static SHARES: [u16; 256] = AMPLITUDE.table(u16::MAX as f32);

fn encode_share(share: Share) -> u8 {
    AMPLITUDE.encode(share.amplitude()) as u8
}

#[inline(always)]
fn decode_share(code: u8) -> Share {
    bytemuck::cast(SHARES[usize::from(code)])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_within(found: impl Into<f32>, wanted: impl Into<f32>, share: f32) {
        let (found, wanted) = (found.into(), wanted.into());
        assert!((found - wanted).abs() <= share * wanted, "{found} for {wanted}");
    }

    #[test]
    fn levels_and_marks_keep_their_stated_precision() {
        for step in 0..2_000 {
            let (level, period) = (1e-6 * 1.007_f32.powi(step), 8.0 * 1.003_f32.powi(step));
            let frame = Frame::from(QuantisedFrame::from(Frame { level, gain: 0.1 / level }));
            assert_within(frame.level * frame.gain, 0.1, 0.001);
            let position = 101.37 * step as f32;
            let mark = Mark::from(QuantisedMark::from(Mark { position, period, level }));
            assert!((mark.position - position).abs() <= 1.0 / 32.0);
            assert_within(mark.period, period, 0.002);
            assert_within(mark.level, level, 0.004);
        }
        assert_eq!(Mark::from(QuantisedMark::from(Mark::zeroed())), Mark::zeroed());
    }

    #[test]
    fn formants_keep_their_stated_precision() {
        for hertz in 100..6_000 {
            let level = Share::new(f32::from(hertz) / 6_000.0);
            let voice_bar = Formant { frequency: hertz, bandwidth: hertz, level };
            let plain = FormantFrame { voice_bar, ..FormantFrame::zeroed() };
            let found = FormantFrame::from(QuantisedFormants::from(plain)).voice_bar;
            assert_within(found.frequency, hertz, 0.016);
            assert_within(found.bandwidth, hertz, 0.032);
            assert_within(found.level.amplitude(), level.amplitude(), 0.032);
        }
    }

    #[test]
    fn a_reflection_coefficient_is_finest_near_one() {
        for coefficient in i16::MIN..=i16::MAX {
            let plain = LpcFrame { reflection: [coefficient; _], ..LpcFrame::zeroed() };
            let error =
                LpcFrame::from(QuantisedLpc::from(plain)).reflection[0].abs_diff(coefficient);
            assert!(error <= if coefficient.unsigned_abs() > 32_400 { 28 } else { 256 });
        }
    }
}

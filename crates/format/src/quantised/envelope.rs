//! A packet as its magnitude spectrum at a few points, which is all that it has.

use std::{array::from_fn, f64::consts::PI};

use bytemuck::{Pod, Zeroable};

use super::records::AMPLITUDE;
use crate::{
    engine_data::Packet,
    simd::{ROUNDER, dot, vectorised},
};

const POINTS: usize = 47;
const NYQUIST: f32 = Packet::RATE / 2.0;
/// The points are evenly spaced well below this many hertz, and evenly in pitch well above.
const CORNER: f64 = 1_500.0;
const VOICING_STEP: f32 = NYQUIST / u8::MAX as f32;

/// A [`Packet`] in 48 bytes.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct PacketEnvelope {
    voiced_up_to: u8,
    magnitudes: [u8; POINTS],
}

impl PacketEnvelope {
    /// The number of points.
    pub const POINTS: usize = POINTS;

    /// The frequency of each point, as a share of the highest that a packet holds.
    pub fn points() -> [f64; POINTS] {
        let corner = CORNER / f64::from(NYQUIST);
        let ratio = 1.0 + 1.0 / corner;
        from_fn(|point| corner * (ratio.powf(point as f64 / (POINTS - 1) as f64) - 1.0))
    }

    /// From the magnitude at each point, on any scale.
    pub fn new(magnitudes: [f32; POINTS], voiced_up_to: f32) -> Self {
        let scale = 1.0 / magnitudes.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
        Self {
            voiced_up_to: (voiced_up_to / VOICING_STEP).round() as u8,
            magnitudes: magnitudes.map(|magnitude| AMPLITUDE.encode(magnitude * scale) as u8),
        }
    }
}

/// Turns envelopes into packets. The spectrum is straight between the points, and so is a sum of
/// triangles, whose transforms are worked out once.
#[derive(Clone, Debug)]
pub struct PacketDecoder {
    triangles: Vec<[f32; Packet::LENGTH]>,
}

impl Default for PacketDecoder {
    fn default() -> Self {
        let angles = PacketEnvelope::points().map(|share| PI * share);
        // The integral of a triangle times a cosine is the difference of this for its two sides.
        let side = |lower: usize, time: f64| match angles.get(lower..) {
            Some(&[low, high, ..]) if time == 0.0 => -0.5 * (low + high),
            Some(&[low, high, ..]) => {
                ((high * time).cos() - (low * time).cos()) / ((high - low) * time * time)
            }
            _ if time == 0.0 && lower == POINTS - 1 => -PI,
            _ => 0.0,
        };
        let triangle = |point: usize| {
            from_fn(|index| {
                let area = side(point.wrapping_sub(1), index as f64) - side(point, index as f64);
                area as f32 * Packet::fade(index)
            })
        };
        Self { triangles: (0..POINTS).map(triangle).collect() }
    }
}

impl PacketDecoder {
    /// The packet of an envelope.
    pub fn decode(&self, envelope: &PacketEnvelope) -> Packet {
        vectorised(
            #[inline(always)]
            || self.sum_triangles(envelope),
        )
    }

    #[inline(always)]
    fn sum_triangles(&self, envelope: &PacketEnvelope) -> Packet {
        /// As many sums as stay in registers.
        const RUN: usize = Packet::LENGTH / 2;
        let magnitudes = envelope.magnitudes.map(|code| AMPLITUDE.decode(code.into()));
        let mut half = [0.0; Packet::LENGTH];
        for (run, out) in half.as_chunks_mut::<RUN>().0.iter_mut().enumerate() {
            let mut sums = [0.0; RUN];
            for (triangle, magnitude) in self.triangles.iter().zip(&magnitudes) {
                for (sum, sample) in sums.iter_mut().zip(&triangle.as_chunks::<RUN>().0[run]) {
                    *sum += magnitude * sample;
                }
            }
            *out = sums;
        }
        let energy = 2.0 * dot(&half, &half) - half[0] * half[0];
        let scale = f32::from(i16::MAX) / energy.max(1e-30).sqrt();
        let voiced_up_to = (f32::from(envelope.voiced_up_to) * VOICING_STEP + 0.5) as u16;
        let mut packet = Packet { voiced_up_to, samples: [0; _] };
        for (out, sample) in packet.samples.iter_mut().zip(&half) {
            *out = (sample * scale + ROUNDER).to_bits() as i16;
        }
        packet
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flat_envelope_is_an_impulse_and_no_envelope_is_silence() {
        let decoder = PacketDecoder::default();
        let packet = decoder.decode(&PacketEnvelope::new([0.3; _], NYQUIST));
        assert_eq!(packet.samples, from_fn(|index| if index == 0 { i16::MAX } else { 0 }));
        assert_eq!(packet.voiced_up_to, 11_025);
        assert_eq!(decoder.decode(&PacketEnvelope::zeroed()), Packet::zeroed());
    }
}

//! The packet that one sampler plays: a linear mix of stored packets, read at four points.

use ovpack_format::{Packet, simd::ROUNDER};

use crate::{
    dsp::{
        fast_math::{hann, round, sine},
        vector::{REGISTER, dot},
    },
    engines::blend::Blend,
};

/// The whole packet lies in the middle, with room for the low-pass to spread it.
const SIZE: usize = 384;
const CENTRE: usize = SIZE / 2;
/// The taps on either side of the low-pass for packets that are read too fast.
const LOW_PASS_HALF_LENGTH: usize = 16;

/// A windowed packet.
pub(super) struct Table {
    samples: [f32; SIZE],
    /// The packet's samples for each output sample.
    stride: f32,
    gain: f32,
    /// The mean that is left when the window is longer than the table.
    offset: f32,
}

impl Table {
    pub(super) const SILENT: Self =
        Self { samples: [0.0; SIZE], stride: 1.0, gain: 0.0, offset: 0.0 };

    /// Mixes packets under a window of two periods over `narrowing`. Repeated every `period` output
    /// samples, the result has no offset and an RMS amplitude of 1.
    #[inline(always)]
    pub(super) fn fill(
        &mut self,
        packets: &Blend<Packet>,
        stride: f32,
        period: f32,
        narrowing: f32,
    ) {
        let period = period * stride;
        let (before, after) = self.samples.split_at_mut(CENTRE);
        after.fill(0.0);
        for (packet, share) in packets.parts() {
            for (sample, &stored) in after.iter_mut().zip(&packet.samples) {
                *sample += share * f32::from(stored);
            }
        }
        // A window of only a few samples would alias, and could not be levelled.
        apply_window(after, (period / narrowing).max(2.0 * stride.max(1.0)).min(period));
        before[0] = 0.0;
        before[1..].copy_from_slice(&after[1..]);
        before[1..].reverse();
        if stride > 1.0 {
            self.low_pass(0.5 / stride);
        }

        let overlapping = self.samples.get((period + 0.5) as usize..).unwrap_or_default();
        let energy = dot(&self.samples, &self.samples);
        let power = (energy + 2.0 * dot(&self.samples, overlapping)).max(0.25 * energy) / period;
        (self.stride, self.gain) = (stride, 1.0 / power.max(1.0).sqrt());
        self.offset = dot(&self.samples, &[1.0; SIZE]) / period;
    }

    /// Removes what would alias, with a windowed sinc. `cutoff` is in cycles per sample.
    #[inline(always)]
    fn low_pass(&mut self, cutoff: f32) {
        let whole = std::mem::replace(&mut self.samples, [0.0; SIZE]);
        for tap in 0..=2 * LOW_PASS_HALF_LENGTH {
            let distance = (tap as f32 - LOW_PASS_HALF_LENGTH as f32).abs().max(1e-3);
            let weight =
                sine(cutoff * distance) / distance * hann(distance / LOW_PASS_HALF_LENGTH as f32);
            for (sample, source) in
                self.samples[LOW_PASS_HALF_LENGTH..].iter_mut().zip(&whole[tap..])
            {
                *sample += weight * source;
            }
        }
    }

    /// Adds the packet, from `first` output samples after its centre, to at most a tick.
    #[inline(always)]
    pub(super) fn add(&self, first: f32, period: f32, lookups: &mut Lookups, out: &mut [f32]) {
        const LAST: f32 = (CENTRE - 3) as f32;
        let Lookups { distances, points } = lookups;
        let count = out.len().next_multiple_of(REGISTER);
        let (distances, points) = (&mut distances[..count], &mut points[..count]);
        // Three passes, since only fetching the points cannot be vectorised.
        for (index, distance) in distances.iter_mut().enumerate() {
            *distance = ((first + index as i32 as f32).abs() * self.stride).min(LAST);
        }
        for (points, distance) in points.iter_mut().zip(&*distances) {
            // The low bits of this sum are the whole number, which a cast takes longer to find.
            let whole = (distance - 0.5 + ROUNDER).to_bits() as u8;
            points.copy_from_slice(&self.samples[CENTRE - 1 + usize::from(whole)..][..4]);
        }
        for (index, (distance, points)) in distances.iter_mut().zip(&*points).enumerate() {
            let nearness = 1.0 - (first + index as i32 as f32).abs() * (1.0 / period);
            let sample = cubic(*points, *distance - round(*distance - 0.5));
            *distance = self.gain * (sample - self.offset * nearness);
        }
        for (out, sample) in out.iter_mut().zip(distances) {
            *out += *sample;
        }
    }
}

/// Room for the lookups of one tick.
pub(super) struct Lookups {
    distances: Vec<f32>,
    points: Vec<[f32; 4]>,
}

impl Lookups {
    pub(super) fn new(tick_samples: usize) -> Self {
        let length = tick_samples.next_multiple_of(REGISTER);
        Self { distances: vec![0.0; length], points: vec![[0.0; 4]; length] }
    }
}

/// Takes the mean from half a packet, and windows it. A mean would thump as the level changed.
#[inline(always)]
fn apply_window(half: &mut [f32], half_window: f32) {
    let mut window = [0.0; CENTRE];
    for (index, weight) in window.iter_mut().enumerate() {
        *weight = hann(index as i32 as f32 * (1.0 / half_window));
    }
    let mean = (2.0 * dot(&window, half) - half[0]) / half_window;
    for (sample, weight) in half.iter_mut().zip(&window) {
        *sample = (*sample - mean) * weight;
    }
}

/// Lagrange's cubic through four points, at `part` of the way from the second to the third.
#[inline(always)]
fn cubic([before, here, next, after]: [f32; 4], part: f32) -> f32 {
    let rise = next - here;
    let bend = (after - before - 3.0 * rise) * part + (after + 2.0 * before - 3.0 * here);
    here + part * (rise - (1.0 - part) * bend * (1.0 / 6.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn four_points_give_back_a_cubic() {
        let curve = |x: f32| 1.0 + x * (0.5 + x * (-0.2 + x * 0.03));
        for part in [0.0, 0.3, 0.5, 1.0] {
            assert!((cubic([-1.0, 0.0, 1.0, 2.0].map(curve), part) - curve(part)).abs() < 1e-6);
        }
    }
}

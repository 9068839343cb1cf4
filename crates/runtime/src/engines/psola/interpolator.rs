//! Band-limited interpolation (Smith and Gossett, 1984): reads a waveform between its samples,
//! and at its own speed or faster, through a windowed sinc.

use std::{array::from_fn, f32::consts::PI, hint::black_box};

use bytemuck::cast_slice_mut;
use ovpack_format::{Waveform, mdct::BlockCache};

use crate::dsp::vector::{CHUNK, Chunk, REGISTER, index, sum_eight};

const TAPS: usize = REGISTER;
/// The taps before the one at the position read.
const LEAD: usize = TAPS / 2 - 1;
/// Positions are rounded to this share of a sample, which leaves errors below -60 dB in the voice's band.
const PHASES: usize = 256;
/// The samples read from the pack at a time.
const SPAN: usize = 2048;
/// At rates from here up, what a fast read folds back is too high and faint to matter.
const ALIAS_FREE_RATE: f32 = 44_100.0;

pub(super) struct Interpolator {
    /// The kernel for each fraction of a sample, from 0 to 1 inclusive.
    kernels: Box<[[f32; TAPS]; PHASES + 1]>,
    /// The stride above which the kernel is widened to filter out aliases.
    fastest_unfiltered: f32,
    /// With room for a kernel at its last sample, so that no read needs a bounds check.
    span: Box<[f32; SPAN + TAPS]>,
    decoded: Box<BlockCache>,
}

impl Interpolator {
    pub(super) fn new(sample_rate: f32) -> Self {
        let kernels = Box::new(from_fn(|phase| kernel(phase as f32 / PHASES as f32)));
        let fastest_unfiltered = if sample_rate >= ALIAS_FREE_RATE { 1.5 } else { 1.0 };
        Self { kernels, fastest_unfiltered, span: Box::new([0.0; _]), decoded: Box::default() }
    }

    /// Adds to `out` the waveform from position `first` on, `stride` samples apart.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        waveform: &Waveform,
        mut first: f32,
        stride: f32,
        amplitude: f32,
        out: &mut [Chunk],
    ) {
        let width = if stride > self.fastest_unfiltered { stride } else { 1.0 };
        let margin = index(width * (TAPS / 2) as f32) + 1;
        let samples_per_chunk = index(stride * CHUNK as f32) + 1;
        let chunks_per_span = (SPAN - 2 * margin - 2) / samples_per_chunk;
        for out in out.chunks_mut(chunks_per_span.max(1)) {
            // A damaged mark can put `first` anywhere.
            let whole = first.floor().clamp(-1e9, 1e9);
            let fraction = if first - whole < 1.0 { (first - whole).max(0.0) } else { 0.0 };
            let length = index((out.len() * CHUNK) as f32 * stride) + 2 * margin + 2;
            let span = &mut self.span[..length.next_multiple_of(CHUNK).min(SPAN)];
            waveform.read_through(&mut self.decoded, whole as i64 - margin as i64, span);
            if stride == 1.0 && fraction == 0.0 {
                self.add_unshifted(margin, amplitude, out);
            } else if stride == 1.0 {
                self.add_shifted(margin - LEAD, fraction, amplitude, cast_slice_mut(out));
            } else if width == 1.0 {
                self.add_strided((margin - LEAD) as f32 + fraction, stride, amplitude, out);
            } else {
                self.add_decimated(
                    margin as f32 + fraction,
                    stride,
                    amplitude,
                    cast_slice_mut(out),
                );
            }
            first += (out.len() * CHUNK) as f32 * stride;
        }
    }

    #[inline(always)]
    fn add_unshifted(&self, first: usize, amplitude: f32, out: &mut [Chunk]) {
        for (Chunk(out), samples) in out.iter_mut().zip(self.span[first..].as_chunks::<CHUNK>().0) {
            *out = from_fn(|lane| out[lane] + amplitude * samples[lane]);
        }
    }

    /// At the recorded speed, one kernel serves every sample.
    #[inline(always)]
    fn add_shifted(&self, first_tap: usize, fraction: f32, amplitude: f32, out: &mut [f32]) {
        let kernel = &self.kernels[index(fraction * PHASES as f32 + 0.5)];
        let kernel: [f32; TAPS] = from_fn(|tap| kernel[tap] * amplitude);
        let samples = &self.span[first_tap..][..out.len() + TAPS];
        for (out, near) in out.iter_mut().zip(samples.windows(TAPS)) {
            *out += sum_eight(from_fn(|tap| near[tap] * kernel[tap]));
        }
    }

    /// At another speed, each sample has a kernel of its own.
    #[inline(always)]
    fn add_strided(&self, first_tap: f32, stride: f32, amplitude: f32, out: &mut [Chunk]) {
        const ONE: f32 = (1_u64 << 32) as f32;
        let mut position = ((first_tap + 0.5 / PHASES as f32) * ONE) as u64;
        let step = (stride * ONE) as u64;
        for Chunk(out) in out {
            let mut partial_sums = [[0.0; 4]; CHUNK];
            for sums in &mut partial_sums {
                let kernel = &self.kernels[(position as u32 >> (32 - PHASES.ilog2())) as usize];
                let near = &self.span[(position >> 32) as usize % SPAN..][..TAPS];
                *sums = from_fn(|tap| near[tap] * kernel[tap] + near[tap + 4] * kernel[tap + 4]);
                position += step;
            }
            // Kept apart, the first pass is vectorised across taps and this one across samples.
            for (out, [a, b, c, d]) in out.iter_mut().zip(black_box(&partial_sums)) {
                *out += amplitude * ((a + c) + (b + d));
            }
        }
    }

    /// Spreads each sample over the outputs near it, which lowers the cutoff by the stride.
    #[inline(always)]
    fn add_decimated(&self, first: f32, stride: f32, amplitude: f32, out: &mut [f32]) {
        let (gain, step) = (amplitude / stride, 1.0 / stride);
        for (index, sample) in self.span.iter().enumerate() {
            // Counted from `TAPS` outputs before the first, to stay positive.
            let place = (index as f32 - first) * step + TAPS as f32;
            let kernel = &self.kernels[(place.fract().abs() * PHASES as f32 + 0.5) as usize];
            let lowest = place as isize - (TAPS + LEAD) as isize;
            if lowest >= out.len() as isize {
                break;
            }
            for (target, tap) in (lowest..).zip(kernel) {
                if let Some(out) = out.get_mut(target as usize) {
                    *out += gain * sample * tap;
                }
            }
        }
    }
}

/// The weights of the samples around a position `fraction` past one of them. They sum to 1.
fn kernel(fraction: f32) -> [f32; TAPS] {
    let taps: [f32; TAPS] = from_fn(|tap| {
        let angle = PI * (tap as f32 - LEAD as f32 - fraction);
        let sinc = if angle == 0.0 { 1.0 } else { angle.sin() / angle };
        sinc * (angle / TAPS as f32).cos().powi(2)
    });
    let sum = sum_eight(taps);
    taps.map(|tap| tap / sum)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Pack;

    /// The fixture's vowels have nothing near half their sample rate, so a long sinc is the truth.
    #[test]
    fn each_way_of_reading_agrees_with_a_long_sinc_over_several_spans() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/version1.ovpack");
        let pack = Pack::open(path).unwrap();
        let view = pack.view();
        let vowel = view.takes.iter().find(|take| take.unit[1] == crate::Phoneme::NONE).unwrap();
        let waveform = view.clip(vowel.clip).waveform;
        let mut recorded = vec![0.0; 3 * SPAN];
        waveform.read(0, &mut recorded);
        let exact = |position: f32| -> f32 {
            let near = (position as usize - 99..=position as usize + 100).map(|index| {
                let angle = PI * (index as f32 - position);
                let sinc = if angle == 0.0 { 1.0 } else { angle.sin() / angle };
                recorded[index] * sinc * (angle / 200.0).cos().powi(2)
            });
            near.sum()
        };
        for (first, stride) in [(200.0, 1.0), (200.3, 1.0), (200.3, 1.25)] {
            let mut out = vec![Chunk::default(); (SPAN + 300) / CHUNK];
            Interpolator::new(16_000.0).add(&waveform, first, stride, 0.5, &mut out);
            let (mut signal, mut error) = (0.0, 0.0);
            for (index, got) in cast_slice_mut::<_, f32>(&mut out).iter().enumerate() {
                let wanted = 0.5 * exact(first + index as f32 * stride);
                (signal, error) = (signal + wanted * wanted, error + (got - wanted).powi(2));
            }
            // A faster read is low-passed, which takes a little from the top of the vowel.
            let allowed = if stride > 1.0 { 1e-3 } else { 1e-4 };
            assert!(error < allowed * signal, "{} from {first} by {stride}", error / signal);
        }
    }
}

//! Cuts one grain of PSOLA (Moulines and Charpentier, 1990) from up to two takes, windows it and
//! sets its level.

use std::{array::from_fn, mem};

use bytemuck::cast_slice;
use ovpack_format::Waveform;

use super::interpolator::Interpolator;
use crate::dsp::{
    vector::{CHUNK, Chunk, dot, index, sum_lanes},
    window::Hann,
};

/// The most by which a grain is raised or lowered to reach its level: 12 dB.
const LARGEST_CORRECTION: f32 = 4.0;

/// One take's part in a grain. Positions are in the pack's samples.
#[derive(Clone, Copy)]
pub(super) struct Excerpt<'a> {
    pub waveform: Waveform<'a>,
    pub centre: f32,
    /// 0 where unvoiced.
    pub period: f32,
    pub amplitude: f32,
    /// What it should add to the RMS amplitude of the output.
    pub level: f32,
}

/// A grain to make. Positions are in samples of the mix.
pub(super) struct Grain<'a> {
    pub excerpts: [Option<Excerpt<'a>>; 2],
    pub centre: f32,
    /// The distances to the grain before and the grain after.
    pub hops: [f32; 2],
    /// The pack's samples for each of the mix's: 1 or more.
    pub stride: f32,
}

pub(super) struct Granulator {
    interpolator: Interpolator,
    /// Silent between grains.
    samples: Vec<Chunk>,
    window: Vec<Chunk>,
}

impl Granulator {
    pub(super) fn new(longest_grain: usize, mix_rate: f32) -> Self {
        let silence = vec![Chunk::default(); longest_grain / CHUNK];
        Self {
            interpolator: Interpolator::new(mix_rate),
            samples: silence.clone(),
            window: silence,
        }
    }

    /// Adds the grain to `mix`, and returns where it ends.
    #[inline(always)]
    pub(super) fn add(&mut self, grain: &Grain, mix: &mut [f32]) -> usize {
        let excerpts = || grain.excerpts.iter().flatten();
        let stride = grain.stride;
        let recorded_period = excerpts().map(|excerpt| excerpt.period / stride).fold(0.0, f32::max);
        let voiced = recorded_period > 0.0;
        // A window that reached past the neighbouring pulses would keep the recorded pitch.
        let [rise, fall] =
            grain.hops.map(|hop| if voiced { hop.min(recorded_period).max(1.0) } else { hop });

        let start = index((grain.centre - rise).ceil()).min(mix.len());
        let mix = mix[start..].as_chunks_mut::<CHUNK>().0;
        // The window is zero beyond its end, so the grain can be rounded up to whole chunks.
        let length = index((grain.centre + fall).ceil()).saturating_sub(start);
        let chunks = length.div_ceil(CHUNK).min(mix.len()).min(self.samples.len());
        let (samples, window) = (&mut self.samples[..chunks], &mut self.window[..chunks]);
        let offset = start as f32 - grain.centre;

        for excerpt in excerpts() {
            let first = excerpt.centre + offset * stride;
            // Noise has no pulse to place, so it is read from a whole sample.
            let first = if excerpt.period > 0.0 { first } else { first.floor() };
            self.interpolator.add(&excerpt.waveform, first, stride, excerpt.amplitude, samples);
        }
        let mut hann = Hann::new(offset, rise, fall);
        window.iter_mut().for_each(|chunk| *chunk = Chunk(hann.next_chunk()));
        // Less than two whole periods have a mean of their own, which would thump.
        let mean = if voiced {
            dot(cast_slice(samples), cast_slice(window)) / (0.5 * (rise + fall))
        } else {
            0.0
        };
        let energy = apply_window(window, mean, samples);
        let gain = if voiced {
            let power = power_when_repeated(cast_slice(samples), energy, grain.hops[1]);
            correction(power, excerpts().map(|excerpt| excerpt.level).sum())
        } else {
            1.0
        };
        for (mix, Chunk(samples)) in mix.iter_mut().zip(samples.iter_mut().map(mem::take)) {
            *mix = from_fn(|lane| mix[lane] + samples[lane] * gain);
        }
        start + chunks * CHUNK
    }
}

/// Takes out the mean and applies the window. Returns the energy that is left.
#[inline(always)]
fn apply_window(window: &[Chunk], mean: f32, samples: &mut [Chunk]) -> f32 {
    let mut sums = [0.0; CHUNK];
    for (Chunk(window), Chunk(samples)) in window.iter().zip(samples) {
        *samples = from_fn(|lane| (samples[lane] - mean) * window[lane]);
        sums = from_fn(|lane| sums[lane] + samples[lane] * samples[lane]);
    }
    sum_lanes(sums)
}

/// The mean square of a train of these grains, which add or cancel where they overlap.
#[inline(always)]
fn power_when_repeated(grain: &[f32], energy: f32, period: f32) -> f32 {
    let overlapping = grain.get(index(period + 0.5)..).unwrap_or_default();
    // What is rounded off is the window's faint edge.
    let overlapping = &overlapping[..overlapping.len() / CHUNK * CHUNK];
    (energy + 2.0 * dot(grain, overlapping)) / period
}

/// The gain that brings a power to the RMS amplitude `level`. Without it, loudness would depend
/// on where the new harmonics fall among the formants.
#[inline(always)]
fn correction(power: f32, level: f32) -> f32 {
    let gain = level / power.max(f32::MIN_POSITIVE).sqrt();
    if gain.is_nan() { 0.0 } else { gain.clamp(1.0 / LARGEST_CORRECTION, LARGEST_CORRECTION) }
}

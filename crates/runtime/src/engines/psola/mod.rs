//! Time-domain pitch-synchronous overlap-add (Moulines and Charpentier, 1990).
//!
//! Each grain is two periods of a take around a pitch mark. Grains are laid one
//! sung period apart, so the pitch changes and the formants stay. Unvoiced sound
//! is read where it lies, at uneven hops, so that it stays noise.
//!
//! Grains are mixed at the lowest rate that holds their band, and the mix is then resampled. So
//! neither an image nor a window's sidebands can lie above that band. Formants are lowered by
//! slowing that rate, and raised by reading the grains faster.

mod grain;
mod interpolator;

use ovpack_format::{Mark, PackView};

use self::grain::{Excerpt, Grain, Granulator};
use super::interface::{Engine, LOWEST_PITCH, Parameters, Setup, Source, TICK_SECONDS};
use crate::{
    Control,
    dsp::{
        random::Random,
        resampler::{HISTORY, LOOKAHEAD, Resampler},
        vector::{CHUNK, index, vectorised},
    },
};

/// The range of hops between unvoiced grains: uneven enough to have no pitch.
const NOISE_HOP_SECONDS: [f32; 2] = [0.002, 0.005];
/// How far grains of slowed noise are scattered, so that they do not echo each other.
const NOISE_SCATTER_SECONDS: f32 = 0.004;
/// A source with less weight is not worth reading.
const INAUDIBLE: f32 = 0.002;

pub(super) struct Psola {
    sample_rate: f32,
    pack_rate: f32,
    random: Random,
    granulator: Granulator,
    resampler: Resampler,

    sources: [Source; 2],
    pitch: f32,
    formant_shift: f32,
    since_update: usize,

    /// The sum of the grains so far, with room for several. Up to `ready`, it is complete.
    mix: Vec<f32>,
    ready: usize,
    /// How many samples of `mix` are in use.
    filled: usize,
    /// The centre of the next grain, in samples after the ready ones.
    centre: f32,
    /// The hop that leads to the next grain, and the rate of the mix over that hop.
    hop: f32,
    mix_rate: f32,
}

impl Psola {
    pub(super) fn new(setup: Setup) -> Self {
        let mix_rate = setup.pack_rate.min(setup.sample_rate);
        let longest_grain = 2 * (mix_rate / LOWEST_PITCH) as usize + 2 * CHUNK;
        Self {
            sample_rate: setup.sample_rate,
            pack_rate: setup.pack_rate,
            random: setup.random,
            granulator: Granulator::new(longest_grain, mix_rate),
            resampler: Resampler::new(),
            sources: Default::default(),
            pitch: LOWEST_PITCH,
            formant_shift: 1.0,
            since_update: 0,
            mix: vec![0.0; 2 * (longest_grain + HISTORY + LOOKAHEAD)],
            ready: HISTORY,
            filled: HISTORY,
            centre: 0.0,
            hop: 0.0,
            mix_rate,
        }
    }

    /// The rate at which to mix with the present formant shift.
    fn wanted_mix_rate(&self) -> f32 {
        (self.pack_rate * self.formant_shift.min(1.0)).min(self.sample_rate)
    }

    /// Adds a grain, which completes the samples up to its centre.
    #[inline(always)]
    fn add_grain(&mut self, pack: &PackView) {
        if self.ready > self.mix.len() / 2 {
            self.drop_played();
        }

        self.resampler.set_rates(self.mix_rate, self.sample_rate);
        let unplayed = self.ready as f32 - self.resampler.position() + self.centre;
        let ahead = self.since_update as f32 / self.sample_rate + unplayed / self.mix_rate;
        self.mix_rate = self.wanted_mix_rate();
        let excerpts = [self.excerpt(pack, 0, ahead), self.excerpt(pack, 1, ahead)];
        let voiced = excerpts.iter().flatten().any(|excerpt| excerpt.period > 0.0);
        let [shortest, longest] = NOISE_HOP_SECONDS;
        let next_hop = if voiced {
            self.mix_rate / self.pitch
        } else {
            self.random.between(shortest, longest) * self.mix_rate
        };
        let grain = Grain {
            excerpts,
            centre: self.centre,
            hops: [self.hop, next_hop],
            stride: self.pack_rate * self.formant_shift / self.mix_rate,
        };
        let end = self.granulator.add(&grain, &mut self.mix[self.ready..]);

        let completed = index(self.centre.ceil()).clamp(1, self.mix.len() - self.ready);
        self.filled = self.filled.max(self.ready + end.max(completed));
        self.ready += completed;
        self.centre += next_hop - completed as f32;
        self.hop = next_hop;
    }

    fn drop_played(&mut self) {
        let played = self.resampler.rewind();
        self.mix.copy_within(played..self.filled, 0);
        let kept = self.filled - played;
        self.mix[kept..self.filled].fill(0.0);
        (self.ready, self.filled) = (self.ready - played, kept);
    }

    /// Where to read a source for a grain whose centre sounds `ahead` seconds after the last update.
    #[inline(always)]
    fn excerpt<'a>(&mut self, pack: &PackView<'a>, side: usize, ahead: f32) -> Option<Excerpt<'a>> {
        let source = &self.sources[side];
        if source.weight < INAUDIBLE {
            return None;
        }
        let clip = pack.clip(source.clip);
        let time = (source.time + source.speed * ahead).max(source.bounds[0]).min(source.bounds[1]);
        let mark = match clip.marks {
            [] => nearest_mark(clip.quantised.marks, time * self.pack_rate)?,
            marks => nearest_mark(marks, time * self.pack_rate)?,
        };
        let (centre, period, weight) = if mark.period > 0.0 {
            (mark.position, mark.period, source.weight)
        } else {
            let slowness = (1.0 - source.speed).clamp(0.0, 1.0);
            let scatter = slowness * NOISE_SCATTER_SECONDS * self.random.bipolar();
            // Unrelated noises add in power, not in amplitude.
            let total = self.sources[0].weight + self.sources[1].weight;
            ((time + scatter) * self.pack_rate, 0.0, (source.weight * total).sqrt())
        };
        Some(Excerpt {
            waveform: clip.waveform,
            centre,
            period,
            amplitude: weight * source.gain * clip.scale,
            level: source.weight * source.gain * mark.level,
        })
    }
}

#[inline(always)]
fn nearest_mark<M: Copy + Into<Mark>>(marks: &[M], position: f32) -> Option<Mark> {
    // Marks are nearly evenly spaced, so a guess by proportion is seldom far out.
    const NEAR: usize = 4;
    let read = |mark: &M| (*mark).into();
    let is_before = |mark: &M| read(mark).position < position;
    let guess = index(position / read(marks.last()?).position * marks.len() as f32);
    let first = guess.min(marks.len()).saturating_sub(NEAR);
    let near = &marks[first..marks.len().min(first + 2 * NEAR)];
    let after = match near.iter().filter(|mark| is_before(mark)).count() {
        count if count > 0 && count < near.len() => first + count,
        _ => marks.partition_point(is_before),
    };
    match (marks.get(after.wrapping_sub(1)).map(read), marks.get(after).map(read)) {
        (Some(before), Some(after)) if position - before.position < after.position - position => {
            Some(before)
        }
        (before, after) => after.or(before),
    }
}

impl Engine for Psola {
    fn reset(&mut self) {
        self.random.reset();
        self.mix_rate = self.pack_rate.min(self.sample_rate);
    }

    fn update(&mut self, _: &PackView, parameters: &Parameters) {
        self.sources = parameters.sources;
        self.pitch = parameters.pitch;
        self.formant_shift = parameters.controls[Control::FormantShift];
        self.since_update = 0;
        if parameters.attack {
            self.mix[..self.filled].fill(0.0);
            (self.ready, self.filled) = (HISTORY, HISTORY);
            self.resampler.reset();
            self.mix_rate = self.wanted_mix_rate();
            self.hop = NOISE_HOP_SECONDS[0] * self.mix_rate;
            self.centre = self.hop;
        }
    }

    /// A grain is laid a period early, and sets the period that follows it.
    fn pitch_latency(&self, hertz: f32) -> f32 {
        0.5 * TICK_SECONDS + 1.5 / hertz + LOOKAHEAD as f32 / self.mix_rate
    }

    fn render(&mut self, pack: &PackView, mut out: &mut [f32]) {
        loop {
            let count = self.resampler.read(&self.mix[..self.ready], out);
            self.since_update += count;
            out = &mut out[count..];
            if out.is_empty() {
                return;
            }
            vectorised(
                #[inline(always)]
                || self.add_grain(pack),
            );
        }
    }
}

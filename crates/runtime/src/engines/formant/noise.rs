//! Shaped noise: the unvoiced consonants, and the breath above the formants.
//!
//! A stretch of noise is filtered for each band at set-up. Every tick starts a grain, two ticks
//! long, that mixes the bands from a random place in their stretches.

use std::array::from_fn;

use ovpack_format::{FormantFrame, Share};

use crate::{
    Control,
    control::Controls,
    engines::{
        Setup,
        blend::Blend,
        filters::{BandPasses, HIGHEST},
        wave::sine,
    },
    random::Random,
    vector::{LANES, dot},
};

const BANDS: usize = FormantFrame::NOISE_BANDS;
/// The length of a stretch in ticks: long enough that grains seldom resemble each other.
const STRETCH_TICKS: usize = 48;
/// The samples whose sums stay in registers while the bands are mixed.
const BATCH: usize = 7 * LANES;

pub(super) struct Noise {
    random: Random,
    /// Each has an RMS amplitude of 1.
    stretches: [Vec<f32>; BANDS],
    formant_shift: f32,
    /// For each band, the shares of its power that the formant shift moves into each band.
    moves: [[f32; BANDS]; BANDS],
    /// Half a sine, since unrelated noises add in power.
    window: Vec<f32>,
    /// The grain that is rising, and the one that is falling.
    grains: [Vec<f32>; 2],
}

impl Noise {
    pub(super) fn new(mut setup: Setup) -> Self {
        let length = 2 * setup.tick_samples;
        let mut stretches: [Vec<f32>; BANDS] = Default::default();
        for (group, stretches) in stretches.chunks_mut(LANES).enumerate() {
            filter_noise(&FormantFrame::NOISE_EDGES[group * LANES..], &mut setup, stretches);
        }
        Self {
            random: setup.random,
            stretches,
            formant_shift: 1.0,
            moves: moves(1.0),
            window: (0..length).map(|index| sine(0.5 * index as f32 / length as f32)).collect(),
            grains: from_fn(|_| vec![0.0; length.next_multiple_of(BATCH)]),
        }
    }

    #[inline(always)]
    pub(super) fn add(
        &mut self,
        blend: &Blend<FormantFrame>,
        controls: &Controls,
        out: &mut [f32],
    ) {
        let level = blend.level * controls[Control::NoiseLevel];
        let powers = self.powers(blend, controls[Control::FormantShift]);
        self.grains.swap(0, 1);
        let [rising, falling] = &mut self.grains;
        let latest = self.stretches[0].len() - rising.len();
        let start = self.random.between(0.0, latest as f32) as usize;
        let gains: [f32; BANDS] = from_fn(|band| level * powers[band].sqrt());
        for (index, batch) in rising.as_chunks_mut::<BATCH>().0.iter_mut().enumerate() {
            let mut sums = [0.0; BATCH];
            for (stretch, gain) in self.stretches.iter().zip(&gains).filter(|band| *band.1 > 0.0) {
                for (sum, noise) in sums.iter_mut().zip(&stretch[start + index * BATCH..][..BATCH])
                {
                    *sum += gain * noise;
                }
            }
            *batch = sums;
        }
        for (grain, from) in [(rising, 0), (falling, out.len())] {
            for ((out, sample), weight) in
                out.iter_mut().zip(&grain[from..]).zip(&self.window[from..])
            {
                *out += sample * weight;
            }
        }
    }

    #[inline(always)]
    fn powers(&mut self, blend: &Blend<FormantFrame>, formant_shift: f32) -> [f32; BANDS] {
        if self.formant_shift != formant_shift {
            (self.formant_shift, self.moves) = (formant_shift, moves(formant_shift));
        }
        let shares = blend.mean(
            #[inline(always)]
            |frame| from_fn::<_, BANDS, _>(|band| Share::amplitude(frame.noise[band])),
        );
        let mut powers = [0.0; BANDS];
        for (share, moves) in shares.iter().zip(&self.moves).filter(|band| *band.0 > 0.0) {
            for (power, moved) in powers.iter_mut().zip(moves) {
                *power += share * share * moved;
            }
        }
        powers
    }
}

/// Fills each stretch with a noise of its own, from between two of the edges.
fn filter_noise(edges: &[f32], setup: &mut Setup, stretches: &mut [Vec<f32>]) {
    let centres = from_fn(|lane| edges[lane].midpoint(edges[lane + 1]) / setup.sample_rate);
    let mut filters = BandPasses::new();
    filters.tune(centres, from_fn(|lane| (edges[lane + 1] - edges[lane]) / setup.sample_rate));
    for _ in 0..STRETCH_TICKS * setup.tick_samples {
        let samples = filters.step(from_fn(|_| setup.random.bipolar()));
        stretches.iter_mut().zip(samples).for_each(|(stretch, sample)| stretch.push(sample));
    }
    for (stretch, centre) in stretches.iter_mut().zip(centres) {
        let level = (dot(stretch, stretch) / stretch.len() as f32).sqrt();
        let gain = if centre < HIGHEST { 1.0 / level } else { 0.0 };
        stretch.iter_mut().for_each(|sample| *sample *= gain);
    }
}

fn moves(formant_shift: f32) -> [[f32; BANDS]; BANDS] {
    let edges = FormantFrame::NOISE_EDGES;
    from_fn(|from| {
        let [low, high] = [edges[from] * formant_shift, edges[from + 1] * formant_shift];
        from_fn(|to| (high.min(edges[to + 1]) - low.max(edges[to])).max(0.0) / (high - low))
    })
}

//! Shaped noise, as in a channel vocoder (Dudley, 1939): the unvoiced consonants, and the breath
//! above the formants.
//!
//! A table of noise is filtered for each band at set-up. Every tick starts a grain, two ticks
//! long, that mixes the bands from a random place in their tables.

use std::array::from_fn;

use ovpack_format::{FormantFrame, Share};

use crate::{
    Control,
    control::Controls,
    dsp::{
        fast_math::sine,
        random::Random,
        svf::{BandPasses, HIGHEST_FREQUENCY},
        vector::{REGISTER, dot},
    },
    engines::{blend::Blend, interface::Setup},
};

const BANDS: usize = FormantFrame::NOISE_BANDS;
/// The length of a table in ticks: long enough that grains seldom resemble each other.
const TABLE_TICKS: usize = 48;
/// The samples whose sums stay in registers while the bands are mixed.
const BATCH: usize = 7 * REGISTER;

pub(super) struct Noise {
    random: Random,
    /// Each has an RMS amplitude of 1.
    tables: [Vec<f32>; BANDS],
    formant_shift: f32,
    /// For each band, the shares of its power that the formant shift moves into each band.
    shift_matrix: [[f32; BANDS]; BANDS],
    /// Half a sine, since unrelated noises add in power.
    window: Vec<f32>,
    /// The grain that is rising, and the one that is falling.
    grains: [Vec<f32>; 2],
}

impl Noise {
    pub(super) fn new(mut setup: Setup) -> Self {
        let length = 2 * setup.tick_samples;
        let mut tables: [Vec<f32>; BANDS] = Default::default();
        for (group, tables) in tables.chunks_mut(REGISTER).enumerate() {
            filter_noise(&FormantFrame::NOISE_EDGES[group * REGISTER..], &mut setup, tables);
        }
        Self {
            random: setup.random.remainder(),
            tables,
            formant_shift: 1.0,
            shift_matrix: shift_matrix(1.0),
            window: (0..length).map(|index| sine(0.5 * index as f32 / length as f32)).collect(),
            grains: from_fn(|_| vec![0.0; length.next_multiple_of(BATCH)]),
        }
    }

    pub(super) fn reset(&mut self) {
        self.random.reset();
        self.grains.iter_mut().for_each(|grain| grain.fill(0.0));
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
        let latest = self.tables[0].len() - rising.len();
        let start = self.random.between(0.0, latest as f32) as usize;
        let gains: [f32; BANDS] = from_fn(|band| level * powers[band].sqrt());
        for (index, batch) in rising.as_chunks_mut::<BATCH>().0.iter_mut().enumerate() {
            let mut sums = [0.0; BATCH];
            for (table, gain) in self.tables.iter().zip(&gains).filter(|band| *band.1 > 0.0) {
                for (sum, noise) in sums.iter_mut().zip(&table[start + index * BATCH..][..BATCH]) {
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
            (self.formant_shift, self.shift_matrix) = (formant_shift, shift_matrix(formant_shift));
        }
        let shares = blend.mean(
            #[inline(always)]
            |frame| from_fn::<_, BANDS, _>(|band| Share::amplitude(frame.noise[band])),
        );
        let mut powers = [0.0; BANDS];
        for (share, shift_matrix) in
            shares.iter().zip(&self.shift_matrix).filter(|band| *band.0 > 0.0)
        {
            for (power, moved) in powers.iter_mut().zip(shift_matrix) {
                *power += share * share * moved;
            }
        }
        powers
    }
}

/// Fills each table with a noise of its own, from between two of the edges.
fn filter_noise(edges: &[f32], setup: &mut Setup, tables: &mut [Vec<f32>]) {
    let centres = from_fn(|lane| edges[lane].midpoint(edges[lane + 1]) / setup.sample_rate);
    let mut filters = BandPasses::new();
    filters.tune(centres, from_fn(|lane| (edges[lane + 1] - edges[lane]) / setup.sample_rate));
    for _ in 0..TABLE_TICKS * setup.tick_samples {
        let samples = filters.step(from_fn(|_| setup.random.bipolar()));
        tables.iter_mut().zip(samples).for_each(|(table, sample)| table.push(sample));
    }
    for (table, centre) in tables.iter_mut().zip(centres) {
        let level = (dot(table, table) / table.len() as f32).sqrt();
        let gain = if centre < HIGHEST_FREQUENCY { 1.0 / level } else { 0.0 };
        table.iter_mut().for_each(|sample| *sample *= gain);
    }
}

fn shift_matrix(formant_shift: f32) -> [[f32; BANDS]; BANDS] {
    let edges = FormantFrame::NOISE_EDGES;
    from_fn(|from| {
        let [low, high] = [edges[from] * formant_shift, edges[from + 1] * formant_shift];
        from_fn(|to| (high.min(edges[to + 1]) - low.max(edges[to])).max(0.0) / (high - low))
    })
}

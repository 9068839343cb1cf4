//! Linear prediction (Atal and Hanauer, 1971) as in the speech chips: chirps and noise
//! into a lattice filter.
//!
//! The chip has a clock of its own, and each of its samples is held until the next. A faster
//! clock raises the formants; the pitch is counted against the clock, and so stays.

mod chirp;
mod lattice;

use ovpack_format::{LpcFrame, PackView};

use self::{chirp::Chirps, lattice::Lattice};
use super::{
    blend::Blend,
    interface::{Parameters, Setup},
    ticked::TickEngine,
};
use crate::{
    Control,
    dsp::{ramp::Ramp, random::Random},
};

/// Gives uniform noise an RMS amplitude of 1.
const NOISE_GAIN: f32 = 1.732_05;

pub(super) struct Lpc {
    sample_rate: f32,
    random: Random,
    chirps: Chirps,
    lattice: Lattice,
    pulse_gain: Ramp,
    noise_gain: Ramp,
    /// When the clock next strikes, in output samples from the start of the tick.
    next_edge: f32,
    held: f32,
    /// The difference from each output sample to the next, as far as the edges so far have made it.
    differences: Vec<f32>,
}

/// The output samples over which the rise of one edge is spread.
const EDGE: usize = 3;

impl TickEngine for Lpc {
    fn new(setup: Setup) -> Self {
        Self {
            sample_rate: setup.sample_rate,
            random: setup.random,
            chirps: Chirps::new(),
            lattice: Lattice::default(),
            pulse_gain: Ramp::default(),
            noise_gain: Ramp::default(),
            next_edge: 0.0,
            held: 0.0,
            differences: vec![0.0; setup.tick_samples + EDGE - 1],
        }
    }

    fn reset(&mut self) {
        self.random.reset();
        self.chirps.reset();
        (self.lattice, self.pulse_gain, self.noise_gain) = Default::default();
        (self.next_edge, self.held) = (0.0, 0.0);
        self.differences.fill(0.0);
    }

    #[inline(always)]
    fn render_tick(&mut self, pack: &PackView, parameters: &Parameters, out: &mut [f32]) {
        let clock = LpcFrame::RATE * parameters.controls[Control::FormantShift];
        let step = parameters.pitch / clock;
        let blend = Blend::new(pack, &parameters.sources, |_, clip, at| clip.lpc_frame(at));
        self.retarget(&blend, parameters, step);

        // Starting each tick from the held sample keeps rounding errors from adding up.
        let mut sum = self.held - self.differences[..EDGE - 1].iter().sum::<f32>();
        let length = out.len() as f32;
        while self.next_edge < length {
            let sample = self.chip_sample(step, self.next_edge / length);
            add_edge(&mut self.differences, self.next_edge, sample - self.held);
            self.held = sample;
            self.next_edge += self.sample_rate / clock;
        }
        self.next_edge -= length;
        for (out, difference) in out.iter_mut().zip(&self.differences) {
            sum += difference;
            *out = sum;
        }
        self.differences.copy_within(out.len().., 0);
        self.differences[EDGE - 1..].fill(0.0);
    }
}

impl Lpc {
    #[inline(always)]
    fn retarget(&mut self, blend: &Blend<LpcFrame>, parameters: &Parameters, step: f32) {
        self.lattice.tune(blend.mean(|frame| frame.reflection.map(|it| f32::from(it) / 32_768.0)));
        let [pulse, noise] = blend.mean(|frame| [frame.pulse.amplitude(), frame.noise.amplitude()]);
        let power = if pulse > 0.0 { chirp::power_through(&self.lattice, step) } else { 1.0 };
        self.pulse_gain.retarget(blend.level * pulse / power.sqrt());
        self.noise_gain
            .retarget(blend.level * noise * NOISE_GAIN * parameters.controls[Control::NoiseLevel]);
    }

    #[inline(always)]
    fn chip_sample(&mut self, step: f32, progress: f32) -> f32 {
        let pulses = self.pulse_gain.at(progress) * self.chirps.next(step);
        let noise = self.noise_gain.at(progress) * self.random.bipolar();
        self.lattice.step(pulses + noise)
    }
}

/// Adds an edge between samples as a polyBLEP (Välimäki and Huovilainen, 2007): two parabolas.
#[inline(always)]
fn add_edge(differences: &mut [f32], time: f32, height: f32) {
    let index = time as i32;
    let late = time - index as f32;
    let (first, last) = (0.5 * (1.0 - late) * (1.0 - late), 0.5 * late * late);
    for (difference, share) in
        differences.iter_mut().skip(index as usize).zip([first, 1.0 - first - last, last])
    {
        *difference += height * share;
    }
}

//! Puckette's shaker takes the pitch out of a sound: it multiplies delayed copies by slow noises.
//!
//! A low-pass filter keeps the pitched part, and a high-pass filter feeds the shaker. Both
//! cutoffs come down to where the recording itself turns to noise.

use std::f32::consts::SQRT_2;

use ovpack_format::Packet;

use super::frames::{NYQUIST, centre, voicing};
use crate::{
    Control,
    control::Controls,
    dsp::{
        fast_math::flush_denormal,
        ramp::Ramp,
        random::Random,
        svf::{Svf, SvfCoefficients},
    },
    engines::{blend::Blend, interface::Setup},
};

/// The delays of the copies, in seconds, with no common measure.
const DELAYS: [f32; 4] = [0.0, 0.001_13, 0.002_71, 0.004_39];
/// All-pass loops of these delays smear each packet first, so that noise does not crackle.
const DIFFUSER_DELAYS: [f32; 2] = [0.000_41, 0.000_67];
const DIFFUSER_FEEDBACK: f32 = 0.6;
/// Lines between uniform random points have a power of 2/9. This gives the four a power of 1.
const NOISE_GAIN: f32 = 1.060_66;
/// A filter fades out of use as its cutoff crosses this last share of the packet's band.
const LAST_OF_BAND: f32 = 0.25;
/// The ticks after its input has ended by which the shaker has fallen by 120 dB.
const RINGING_TICKS: usize = 10;

pub(super) struct Shaker {
    sample_rate: f32,
    random: Random,
    crossover: Svf<2>,
    gains: Gains,
    ringing: usize,
    diffusers: [Delay; 2],
    copies: Delay,
    noisy: Vec<f32>,
    /// Each copy's noise is on a line between two random points, at this fraction of the way.
    noises: [(Ramp, f32); 4],
}

/// Voiced sound is played whole or low-passed, and shaken high-passed. Unvoiced sound is shaken.
#[derive(Default)]
struct Gains {
    whole: Ramp,
    low: Ramp,
    high: Ramp,
    unvoiced: Ramp,
}

/// The last `length` samples, and room for a tick after them.
struct Delay {
    samples: Vec<f32>,
    length: usize,
}

impl Delay {
    fn new(seconds: f32, setup: &Setup) -> Self {
        let length = (seconds * setup.sample_rate) as usize;
        Self { samples: vec![0.0; length + setup.tick_samples], length }
    }

    #[inline(always)]
    fn end_tick(&mut self) {
        let start = self.samples.len() - self.length;
        self.samples.copy_within(start.., 0);
    }

    /// An all-pass (Schroeder and Logan, 1961), a delay's length at a time so that it vectorises.
    #[inline(always)]
    fn diffuse(&mut self, samples: &mut [f32]) {
        for (index, part) in samples.chunks_mut(self.length).enumerate() {
            let (past, present) = self.samples[index * self.length..].split_at_mut(self.length);
            for ((sample, past), present) in part.iter_mut().zip(past).zip(present) {
                *present = flush_denormal(*sample + DIFFUSER_FEEDBACK * *past);
                *sample = *past - DIFFUSER_FEEDBACK * *present;
            }
        }
        self.end_tick();
    }
}

fn staggered_noises() -> [(Ramp, f32); 4] {
    [0.0, 0.25, 0.5, 0.75].map(|fraction| (Ramp::default(), fraction))
}

impl Shaker {
    pub(super) fn new(setup: Setup) -> Self {
        Self {
            sample_rate: setup.sample_rate,
            crossover: Svf::AT_REST,
            gains: Gains::default(),
            ringing: 0,
            diffusers: DIFFUSER_DELAYS.map(|seconds| Delay::new(seconds, &setup)),
            copies: Delay::new(DELAYS[3], &setup),
            noisy: vec![0.0; setup.tick_samples],
            noises: staggered_noises(),
            random: setup.random.remainder(),
        }
    }

    pub(super) fn reset(&mut self) {
        self.random.reset();
        (self.ringing, self.noises) = (0, staggered_noises());
        for delay in self.diffusers.iter_mut().chain([&mut self.copies]) {
            delay.samples.fill(0.0);
        }
    }

    /// The next tick fades in from silence.
    pub(super) fn restart(&mut self) {
        (self.crossover, self.gains) = (Svf::AT_REST, Gains::default());
    }

    /// Shakes a tick of samples whose RMS amplitude is 1, and gives them the packets' level.
    #[inline(always)]
    pub(super) fn process(
        &mut self,
        packets: &Blend<Packet>,
        controls: &Controls,
        progress: &[f32],
        samples: &mut [f32],
    ) {
        self.split(packets, controls, progress, samples);
        let is_fed = !(self.gains.high.is_zero() && self.gains.unvoiced.is_zero());
        self.ringing = if is_fed { RINGING_TICKS } else { self.ringing.saturating_sub(1) };
        if self.ringing == 0 {
            return;
        }
        for diffuser in &mut self.diffusers {
            diffuser.diffuse(&mut self.noisy);
        }
        self.copies.samples[self.copies.length..].copy_from_slice(&self.noisy);
        let step = 2.0 * controls[Control::ShakerRate] / self.sample_rate;
        for copy in 0..DELAYS.len() {
            self.add_copy(copy, step, samples);
        }
        self.copies.end_tick();
    }

    /// Leaves the pitched part in `samples`, and puts the rest in `noisy`.
    #[inline(always)]
    fn split(
        &mut self,
        packets: &Blend<Packet>,
        controls: &Controls,
        progress: &[f32],
        samples: &mut [f32],
    ) {
        let (voiced, edge) = voicing(packets);
        let cutoffs = [Control::ShakerPitchedCutoff, Control::ShakerNoiseCutoff]
            .map(|cutoff| controls[cutoff].min(edge * centre(controls)));
        // At the top of the packet's band, a filter would only dull the sound or leak formants.
        let [filtered, shaken] = cutoffs.map(|cutoff| {
            ((1.0 - cutoff / (NYQUIST * centre(controls))) / LAST_OF_BAND).clamp(0.0, 1.0)
        });
        let (level, balance) = (packets.level * voiced, controls[Control::ShakerBalance]);
        let pitched = level * (2.0 - 2.0 * balance).min(1.0);
        let whole = self.gains.whole.retarget(pitched * (1.0 - filtered));
        let low = self.gains.low.retarget(pitched * filtered);
        let high = self.gains.high.retarget(level * (2.0 * balance).min(1.0) * shaken);
        let unvoiced =
            self.gains.unvoiced.retarget((packets.level - level) * controls[Control::NoiseLevel]);

        let each = samples.iter_mut().zip(&mut self.noisy).zip(progress);
        if low.is_zero() && high.is_zero() {
            self.crossover = Svf::AT_REST;
            for ((sample, noisy), &progress) in each {
                (*sample, *noisy) = (whole.at(progress) * *sample, unvoiced.at(progress) * *sample);
            }
            return;
        }
        let coefficients =
            SvfCoefficients::new(cutoffs.map(|hertz| hertz / self.sample_rate), [SQRT_2; 2]);
        let mut crossover = self.crossover;
        for ((sample, noisy), &progress) in each {
            let [bands, lows] = crossover.step(&coefficients, [0.5 * *sample; 2]);
            let above = *sample - SQRT_2 * bands[1] - lows[1];
            *noisy = high.at(progress) * above + unvoiced.at(progress) * *sample;
            *sample = low.at(progress) * lows[0] + whole.at(progress) * *sample;
        }
        self.crossover = crossover;
        self.crossover.flush();
    }

    /// Adds one delayed copy, times a noise that covers `step` of a line with each sample.
    #[inline(always)]
    fn add_copy(&mut self, copy: usize, step: f32, samples: &mut [f32]) {
        let delay = (DELAYS[copy] * self.sample_rate) as usize;
        let delayed = &self.copies.samples[self.copies.length - delay..];
        let (noise, fraction) = &mut self.noises[copy];
        let mut done = 0;
        while done < samples.len() {
            if *fraction >= 1.0 {
                *fraction = fraction.fract();
                noise.retarget(NOISE_GAIN * self.random.bipolar());
            }
            let count = (((1.0 - *fraction) / step) as usize + 1).min(samples.len() - done);
            let pairs = samples[done..done + count].iter_mut().zip(&delayed[done..]);
            for ((sample, delayed), index) in pairs.zip(0_i32..) {
                *sample += delayed * noise.at(*fraction + step * index as f32);
            }
            *fraction += step * count as f32;
            done += count;
        }
    }
}

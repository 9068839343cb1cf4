//! What the formant engines share: the tracks, one phasor, and noise for what is not voiced.
//!
//! Each engine is a [`Synth`]: a way to turn formants into harmonics.

mod filter;
mod fm;
mod noise;
mod pulsar;
mod sam;
mod synth;

use ovpack_format::{FormantFrame, PackView};

pub(super) use self::{filter::Filter, fm::Fm, pulsar::Pulsar, sam::Sam};
use self::{
    noise::Noise,
    synth::{FORMANTS, Phasor, Resonance, Synth},
};
use super::{
    blend::Blend,
    interface::{Parameters, Setup},
    ticked::TickEngine,
};
use crate::{
    Control,
    dsp::{
        fast_math::round,
        ramp::{self, Ramp},
        svf::HIGHEST_FREQUENCY,
    },
};

/// The bandwidths, in hertz, that a vocal tract has. Wider ones are the tracker's guesses.
const BANDWIDTHS: [f32; 2] = [50.0, 400.0];
/// A formant fades out over this many cycles per sample as it nears half the sample rate.
const FADE: f32 = 0.05;

pub(super) struct FormantEngine<V> {
    sample_rate: f32,
    synth: V,
    noise: Noise,
    phase: f32,
    step: Ramp,
    phases: Vec<f32>,
    progress: Vec<f32>,
    voiced: Vec<f32>,
}

impl<V: Synth> TickEngine for FormantEngine<V> {
    fn new(setup: Setup) -> Self {
        let progress = ramp::progress(setup.tick_samples);
        Self {
            sample_rate: setup.sample_rate,
            synth: V::default(),
            noise: Noise::new(setup),
            phase: 0.0,
            step: Ramp::default(),
            phases: vec![0.0; progress.len()],
            voiced: vec![0.0; progress.len()],
            progress,
        }
    }

    fn reset(&mut self) {
        self.synth = V::default();
        self.noise.reset();
    }

    #[inline(always)]
    fn render_tick(&mut self, pack: &PackView, parameters: &Parameters, out: &mut [f32]) {
        let blend = Blend::new(pack, &parameters.sources, |_, clip, at| clip.formant_frame(at));
        let step = parameters.pitch / self.sample_rate;
        if parameters.attack {
            (self.phase, self.step.to) = (0.0, step);
        }
        self.advance(step, out.len());
        let (phases, progress) = (&self.phases, &self.progress);
        let phasor = Phasor { phases, progress, step: self.step, length: out.len() };
        self.voiced.fill(0.0);
        let formants = formants(&blend, parameters, step);
        self.synth.render_tick(&phasor, formants, parameters.controls, &mut self.voiced);
        out.copy_from_slice(&self.voiced[..out.len()]);
        self.noise.add(&blend, parameters.controls, out);
    }
}

impl<V> FormantEngine<V> {
    /// Fills in the phases of a tick over which the pitch glides to `step`.
    #[inline(always)]
    fn advance(&mut self, step: f32, length: usize) {
        let (start, step) = (self.phase, self.step.retarget(step));
        let phase_at = |progress: f32| {
            let cycles = start + length as f32 * progress * step.at(0.5 * progress);
            cycles - round(cycles - 0.5)
        };
        for (phase, &progress) in self.phases.iter_mut().zip(&self.progress) {
            *phase = phase_at(progress);
        }
        self.phase = phase_at(1.0);
    }
}

#[inline(always)]
fn formants(
    blend: &Blend<FormantFrame>,
    parameters: &Parameters,
    step: f32,
) -> [Resonance; FORMANTS] {
    let harmonics_per_hertz = parameters.controls[Control::FormantShift] / parameters.pitch;
    let mut formants = [Resonance::default(); FORMANTS];
    for (index, formant) in formants.iter_mut().enumerate() {
        // A frame in which a formant is silent has next to no weight in where it lies.
        let [level, weight, frequency, bandwidth] = blend.mean(|frame| {
            let stored = index.checked_sub(1).map_or(frame.voice_bar, |it| frame.formants[it]);
            let level = stored.level.amplitude();
            let weight = level + 1e-6;
            [
                level,
                weight,
                weight * f32::from(stored.frequency),
                weight * f32::from(stored.bandwidth),
            ]
        });
        let weight = weight.max(f32::MIN_POSITIVE);
        let centre =
            (frequency / weight * harmonics_per_hertz).min(HIGHEST_FREQUENCY / step).max(1.0);
        *formant = Resonance {
            centre,
            width: (bandwidth / weight).clamp(BANDWIDTHS[0], BANDWIDTHS[1]) * harmonics_per_hertz,
            level: blend.level
                * level
                * ((HIGHEST_FREQUENCY - centre * step) / FADE).clamp(0.0, 1.0),
        };
    }
    // On the same harmonic, these two would add in amplitude and not in power.
    let [voice_bar, first, ..] = &mut formants;
    first.absorb(voice_bar, (1.0 - (first.centre - voice_bar.centre).abs()).max(0.0));
    formants
}

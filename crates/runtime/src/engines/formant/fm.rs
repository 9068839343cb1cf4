//! Glitch-free FM vocal synthesis (Chafe, 2013), with its AM cousin and an IXA carrier.
//!
//! A formant lies between two harmonics, one even and one odd. Each has a carrier, and the two
//! are crossfaded, so a carrier changes its harmonic only while it is silent. The carriers and
//! the modulator all read one phasor, so their sidebands meet in the same phase every time.

use std::f32::consts::TAU;

use super::synth::{FORMANTS, Phasor, Resonance, Synth};
use crate::{
    Control,
    control::Controls,
    dsp::{
        fast_math::{cosine, flush_denormal, round, triangle, wrap},
        ramp::Ramp,
    },
};

/// The index, in radians, for each harmonic of a formant's width.
const INDEX_PER_HARMONIC: f32 = 1.5;
/// Nearer to 2.4 the carrier fades, and the formant would split in two.
const LARGEST_INDEX: f32 = 1.5;
/// The most index for each harmonic under the formant, so that few sidebands fold at 0 Hz.
const INDEX_PER_LOWER_HARMONIC: f32 = 0.7;
/// IXA is brighter than FM at the same index.
const IXA_INDEX: f32 = 0.4;
/// Sidebands can fall on 0 Hz. What lies under this share of the pitch is removed.
const LOWEST: f32 = 0.1;
/// Two harmonics at half amplitude have half the power of one. This makes it up, to 0.2 dB.
const CROSSFADE_GAIN: f32 = 1.6;

#[derive(Default)]
pub(in crate::engines) struct Fm {
    formants: [Carriers; FORMANTS],
    offset: f32,
}

/// The two carriers of one formant.
#[derive(Clone, Copy, Default)]
struct Carriers {
    level: Ramp,
    centre: Ramp,
    index: Ramp,
    /// The amplitudes as FM, as AM and as IXA.
    amplitudes: [Ramp; 3],
}

impl Synth for Fm {
    #[inline(always)]
    fn render_tick(
        &mut self,
        phasor: &Phasor,
        formants: [Resonance; FORMANTS],
        controls: &Controls,
        out: &mut [f32],
    ) {
        let (am, ixa) = (controls[Control::FmAm], controls[Control::FmIxa]);
        for (carriers, formant) in self.formants.iter_mut().zip(formants) {
            let index = (INDEX_PER_HARMONIC * formant.width)
                .min(INDEX_PER_LOWER_HARMONIC * (formant.centre - 1.0))
                .min(LARGEST_INDEX);
            let level = carriers.level.retarget(formant.level);
            carriers.centre.follow(formant.centre, level);
            carriers.index.follow(index * controls[Control::FmIndex], level);
            carriers.add::<PhaseModulated>((1.0 - ixa) * (1.0 - am), phasor, out);
            carriers.add::<AmplitudeModulated>((1.0 - ixa) * am, phasor, out);
            carriers.add::<Ixa>(ixa, phasor, out);
        }
        let (rate, mut offset) = (TAU * LOWEST * phasor.step.to, self.offset);
        for sample in out.iter_mut().take(phasor.length) {
            (*sample, offset) = (*sample - offset, (1.0 - rate) * offset + rate * *sample);
        }
        self.offset = flush_denormal(offset);
    }
}

impl Carriers {
    #[inline(always)]
    fn add<C: Carrier>(&mut self, share: f32, phasor: &Phasor, out: &mut [f32]) {
        let Self { level, centre, index, .. } = *self;
        let power = C::power(wrap(centre.to).abs(), index.to);
        let amplitude = self.amplitudes[C::SLOT].retarget(share * level.to / power.sqrt());
        if amplitude.is_zero() {
            return;
        }
        phasor.add(
            out,
            #[inline(always)]
            |phase, progress| {
                let (centre, index) = (centre.at(progress), index.at(progress));
                let even = 2.0 * round(0.5 * centre);
                let odd = even + 1.0_f32.copysign(centre - even);
                let odd_share = (centre - even).abs();
                // A cosine gives sidebands that lean neither up nor down as the two are mixed.
                let modulator = cosine(phase);
                let even = C::sample(even * phase, index, modulator);
                let odd = C::sample(odd * phase, index, modulator);
                let gain = 1.0 + CROSSFADE_GAIN * odd_share * (1.0 - odd_share);
                gain * amplitude.at(progress) * (even + odd_share * (odd - even))
            },
        );
    }
}

/// A sinusoid at index 0, which grows sidebands as the index rises.
trait Carrier {
    /// Its place among the amplitudes.
    const SLOT: usize;

    fn sample(phase: f32, index: f32, modulator: f32) -> f32;

    /// The power of a pair, of which one has this share of the crossfade.
    #[inline(always)]
    fn power(_share: f32, _index: f32) -> f32 {
        0.5
    }
}

struct PhaseModulated;

impl Carrier for PhaseModulated {
    const SLOT: usize = 0;

    #[inline(always)]
    fn sample(phase: f32, index: f32, modulator: f32) -> f32 {
        cosine(phase + index * modulator * (1.0 / TAU))
    }
}

struct AmplitudeModulated;

impl Carrier for AmplitudeModulated {
    const SLOT: usize = 1;

    #[inline(always)]
    fn sample(phase: f32, index: f32, modulator: f32) -> f32 {
        cosine(phase) * (1.0 + index * modulator)
    }

    #[inline(always)]
    fn power(share: f32, index: f32) -> f32 {
        // Each carrier's sideband falls on the other carrier, and adds to it.
        let overlap = 2.0 * share * (1.0 - share);
        0.5 * (1.0 + 0.5 * index * index + index * overlap / (1.0 - overlap))
    }
}

/// Casio's carrier, as Nathan Ho describes it: a triangle wave whose phase is bent into a sine's.
struct Ixa;

impl Carrier for Ixa {
    const SLOT: usize = 2;

    #[inline(always)]
    fn sample(phase: f32, index: f32, modulator: f32) -> f32 {
        let is_rising = wrap(phase) < 0.0;
        let bent = if is_rising { cosine(phase) } else { 2.0 - cosine(phase) };
        4.0 * triangle(0.25 * (bent + IXA_INDEX * index * modulator))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ixa_is_a_sine_at_index_0_and_is_not_above_it() {
        let furthest_from_a_sine = |index: f32| {
            let phases = (0..1_000).map(|step| step as f32 / 1_000.0);
            let error = |phase: f32| Ixa::sample(phase, index, cosine(phase)) - (TAU * phase).cos();
            phases.map(|phase| error(phase).abs()).fold(0.0, f32::max)
        };
        assert!(furthest_from_a_sine(0.0) < 1e-4);
        assert!(furthest_from_a_sine(1.0) > 0.3);
    }
}

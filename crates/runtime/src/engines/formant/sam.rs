//! The voice of SAM, the Software Automatic Mouth (Barton, 1982): three sines under a falling ramp.
//!
//! The sines start again with each period. Their phases are multiples of the phasor's, so they
//! start between samples just where it does.

use std::f32::consts::TAU;

use super::synth::{FORMANTS, Phasor, Resonance, Synth};
use crate::{
    control::Controls,
    dsp::{
        fast_math::{sine, wrap},
        ramp::Ramp,
    },
};

/// A sine under the ramp has a sixth of the power of its peak. The signs alternate so that
/// neighbours add, and do not cancel, in the valley between them.
const GAINS: [f32; 3] = [2.449_49, -2.449_49, 2.449_49];

#[derive(Default)]
pub(in crate::engines) struct Sam {
    centres: [Ramp; 3],
    amplitudes: [Ramp; 3],
}

impl Synth for Sam {
    #[inline(always)]
    fn render_tick(
        &mut self,
        phasor: &Phasor,
        formants: [Resonance; FORMANTS],
        _: &Controls,
        out: &mut [f32],
    ) {
        let [mut voice_bar, mut first, second, mut third, mut fourth] = formants;
        first.absorb(&mut voice_bar, 1.0);
        third.absorb(&mut fourth, 1.0);
        for (index, formant) in [first, second, third].into_iter().enumerate() {
            let amplitude = self.amplitudes[index].retarget(GAINS[index] * formant.level);
            let centre = self.centres[index].follow(formant.centre, amplitude);
            phasor.add(
                out,
                #[inline(always)]
                |phase, progress| {
                    let step = phasor.step.at(progress);
                    amplitude.at(progress) * ramped_sine(phase, step, centre.at(progress))
                },
            );
        }
    }
}

/// The ramp jumps where the sine starts from 0, so the jump is heard as a corner. It is
/// band-limited by the integral of the polyBLEP, over a sample on either side.
#[inline(always)]
fn ramped_sine(phase: f32, step: f32, centre: f32) -> f32 {
    let nearness = (1.0 - wrap(phase).abs() / step).max(0.0);
    let rounding = TAU * centre * step * nearness * nearness * nearness * (1.0 / 6.0);
    let mean = 1.0 / (TAU * centre);
    (1.0 - phase) * sine(centre * phase) + rounding - mean
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engines::tests::measure::{RATE, Spectrum};

    #[test]
    fn aliases_far_less_than_a_plain_ramp_or_a_reset_on_the_sample() {
        let (pitch, centre) = (441.7, 5.3);
        let step = pitch / RATE;
        let aliasing = |wave: &dyn Fn(f32) -> f32| {
            let phases = (0..16_384).map(|index| (f64::from(index) * f64::from(step)).fract());
            let samples: Vec<_> = phases.map(|phase| wave(phase as f32)).collect();
            let between = |hertz: f32| hertz < 10_000.0 && wrap(hertz / pitch).abs() > 0.1;
            Spectrum::of(&samples).decibels_where(between)
        };
        let plain = |phase: f32| (1.0 - phase) * sine(centre * phase);
        let ours = aliasing(&|phase| ramped_sine(phase, step, centre));
        assert!(ours < aliasing(&plain) - 15.0, "{ours} dB against {}", aliasing(&plain));
        assert!(ours < aliasing(&|phase| plain((phase / step).floor() * step)) - 40.0);
    }
}

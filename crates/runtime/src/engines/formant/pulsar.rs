//! Pulsar synthesis (Roads, 2001): in each period, a pulsaret for each formant, and then silence.
//!
//! A pulsaret is a few cycles of a sine under a Hann window. The formant sets its width, and the
//! pitch only how often it comes. Wide ones overlap their neighbours, up to two periods.

use super::synth::{FORMANTS, Phasor, Resonance, Synth};
use crate::{
    Control,
    control::Controls,
    dsp::{
        fast_math::{cosine, hann},
        ramp::Ramp,
    },
};

#[derive(Default)]
pub(in crate::engines) struct Pulsar {
    pulsarets: [Pulsaret; FORMANTS],
}

#[derive(Clone, Copy, Default)]
struct Pulsaret {
    centre: Ramp,
    /// One over half the width in periods.
    inverse_half_width: Ramp,
    amplitude: Ramp,
}

impl Synth for Pulsar {
    #[inline(always)]
    fn render_tick(
        &mut self,
        phasor: &Phasor,
        formants: [Resonance; FORMANTS],
        controls: &Controls,
        out: &mut [f32],
    ) {
        for (pulsaret, formant) in self.pulsarets.iter_mut().zip(formants) {
            let half_width = (0.5 * controls[Control::PulsarCycles] / formant.centre).min(1.0);
            let amplitude = pulsaret
                .amplitude
                .retarget(formant.level / power(formant.centre, half_width).sqrt());
            let centre = pulsaret.centre.follow(formant.centre, amplitude);
            let inverse_half_width =
                pulsaret.inverse_half_width.follow(1.0 / half_width, amplitude);
            phasor.add(
                out,
                #[inline(always)]
                |phase, progress| {
                    let (centre, inverse_half_width) =
                        (centre.at(progress), inverse_half_width.at(progress));
                    let last = hann(phase * inverse_half_width) * cosine(phase * centre - 0.25);
                    let next = hann((phase - 1.0) * inverse_half_width)
                        * cosine((phase - 1.0) * centre - 0.25);
                    amplitude.at(progress) * (last + next)
                },
            );
        }
    }
}

/// The power of a train of pulsarets that reach this many periods on either side.
#[inline(always)]
fn power(centre: f32, half_width: f32) -> f32 {
    // Neighbours add or cancel where they overlap. The fourth power fits their windows' product.
    let overlap = (2.0 - 1.0 / half_width).max(0.0);
    let squared = overlap * overlap;
    half_width * (0.375 + 0.125 * squared * squared * cosine(centre))
}

//! A band-limited impulse train (Stilson and Smith, 1996) into a band-pass filter for each
//! formant: a parallel formant synthesiser (Klatt, 1980).

use std::array::from_fn;

use super::synth::{FORMANTS, Phasor, Resonance, Synth};
use crate::{
    Control,
    control::Controls,
    dsp::{
        fast_math::{cosine, round, sine, wrap},
        svf::{BandPasses, HIGHEST_FREQUENCY},
        vector::{REGISTER, sum_eight},
    },
};

/// A filter's width against its formant's. At full width, the skirts would bury the weak formants.
const NARROWING: f32 = 0.62;
/// The widths of the filters, in harmonics. A narrower one would flare as harmonics crossed it.
const WIDTHS: [f32; 2] = [0.6, 8.0];
/// This many harmonics on either side of its centre make up a filter's output.
const SIDE_HARMONICS: i8 = 4;

pub(in crate::engines) struct Filter {
    filters: BandPasses,
    gains: [f32; REGISTER],
}

impl Default for Filter {
    fn default() -> Self {
        Self { filters: BandPasses::new(), gains: [0.0; REGISTER] }
    }
}

impl Synth for Filter {
    #[inline(always)]
    fn render_tick(
        &mut self,
        phasor: &Phasor,
        formants: [Resonance; FORMANTS],
        controls: &Controls,
        out: &mut [f32],
    ) {
        let from = self.gains;
        self.tune(formants, phasor.step.to, NARROWING * controls[Control::FilterBandwidth]);
        phasor.add(
            out,
            #[inline(always)]
            |phase, progress| pulse(phase, HIGHEST_FREQUENCY / phasor.step.at(progress)),
        );
        let Self { mut filters, gains } = *self;
        for (sample, progress) in out.iter_mut().zip(phasor.progress).take(phasor.length) {
            let input =
                from_fn(|lane| *sample * (from[lane] + (gains[lane] - from[lane]) * progress));
            *sample = sum_eight(filters.step(input));
        }
        self.filters = filters;
    }
}

impl Filter {
    /// Sets the gains so that each formant has its level wherever the harmonics fall.
    #[inline(always)]
    fn tune(&mut self, formants: [Resonance; FORMANTS], step: f32, scale: f32) {
        let (mut centres, mut widths, mut levels) =
            ([1.0; REGISTER], [1.0; REGISTER], [0.0; REGISTER]);
        for (lane, formant) in formants.into_iter().enumerate() {
            (centres[lane], levels[lane]) = (formant.centre, formant.level);
            widths[lane] = (scale * formant.width).clamp(WIDTHS[0], WIDTHS[1]);
        }
        self.filters.tune(centres.map(|it| it * step), widths.map(|it| it * step));
        let mut powers = [0.0; REGISTER];
        for offset in -SIDE_HARMONICS..=SIDE_HARMONICS {
            for lane in 0..REGISTER {
                let harmonic = (round(centres[lane]) + f32::from(offset)).max(1e-3);
                let detuning = (harmonic - centres[lane] * centres[lane] / harmonic) / widths[lane];
                let amplitude = 1.0 / (1.0 + detuning * detuning);
                powers[lane] += 0.5 * amplitude * amplitude;
            }
        }
        self.gains = from_fn(|lane| levels[lane] * self.filters.scale[lane] / powers[lane].sqrt());
    }
}

/// The sum of `count` harmonics of amplitude 1, in closed form. The last fades with the fraction.
#[inline(always)]
fn pulse(phase: f32, count: f32) -> f32 {
    let (phase, whole) = (wrap(phase).abs().max(1e-9), round(count - 0.5));
    0.5 * sine((whole - 0.5) * phase) / sine(0.5 * phase) - 0.5
        + (count - whole) * cosine(whole * phase)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pulse_is_the_sum_of_its_harmonics() {
        for phase in (0..=100).map(|step| step as f32 / 100.0) {
            let whole: f32 = (1..20_u8).map(|harmonic| cosine(f32::from(harmonic) * phase)).sum();
            let expected = whole + 0.25 * cosine(20.0 * phase);
            assert!((pulse(phase, 20.25) - expected).abs() < 1e-3, "at {phase}");
        }
    }
}

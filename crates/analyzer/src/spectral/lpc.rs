//! LPC frames as the speech chips had them: ten reflection coefficients and two energies.

use ovpack_format::{LpcFrame, Share};

use crate::spectral::envelope::{Envelope, TOP};
use crate::spectral::prediction::Predictor;

/// Most of an /s/ lies above the filter's band. This much of that power is sung within the band,
/// so that the sound is neither lost nor turned into a loud /S/.
const KEPT_FROM_ABOVE: f32 = 0.1;

pub(crate) fn analyse(envelopes: &[Envelope]) -> Vec<LpcFrame> {
    let for_pulses = Predictor::new(LpcFrame::RATE, Some(LpcFrame::PULSE_CORNER));
    let for_noise = Predictor::new(LpcFrame::RATE, None);
    let band = LpcFrame::RATE / 2.0;
    let frame = |envelope: &Envelope| {
        let predictor = if envelope.pitch > 0.0 { &for_pulses } else { &for_noise };
        let edge = envelope.voiced_up_to.min(band);
        let noise = envelope.power_between(edge, band)
            + KEPT_FROM_ABOVE * envelope.power_between(band.max(envelope.voiced_up_to), TOP);
        LpcFrame {
            reflection: predictor.fit(envelope).reflection.map(|value| (value * 32_768.0) as i16),
            pulse: Share::new(envelope.power_between(0.0, edge).sqrt()),
            noise: Share::new(noise.sqrt()),
        }
    };
    envelopes.iter().map(frame).collect()
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use realfft::num_complex::Complex;

    use super::*;
    use crate::test_vowel::{self, VOWELS, noise, response, shape_error, vowel};

    fn frames(samples: &[f32], pitch: f64) -> Vec<LpcFrame> {
        test_vowel::analyse(samples, pitch, |_, envelopes| analyse(envelopes))
    }

    /// The magnitude of the lattice's response to the pulses that it expects.
    fn magnitude(frame: &LpcFrame, hertz: f64) -> f64 {
        let delay = Complex::cis(-TAU * hertz / f64::from(LpcFrame::RATE));
        let (mut forward, mut backward) = (Complex::ONE, Complex::ONE);
        for reflection in frame.reflection.map(|step| f64::from(step) / 32_768.0) {
            let delayed: Complex<f64> = backward * delay;
            (forward, backward) = (forward + reflection * delayed, delayed + reflection * forward);
        }
        1.0 / (forward.norm() * (hertz / f64::from(LpcFrame::PULSE_CORNER)).hypot(1.0))
    }

    #[test]
    fn the_filter_has_the_spectrum_of_the_vowel() {
        for formants in &VOWELS {
            let frame = frames(&vowel(formants, 110.0), 110.0)[5];
            let harmonics = (2..40).map(|harmonic| f64::from(harmonic) * 110.0);
            let error = shape_error(
                harmonics.map(|hertz| (magnitude(&frame, hertz), response(formants, hertz).norm())),
            );
            assert!(error < 2.0, "{error} dB for {formants:?}");
            assert!(frame.pulse.amplitude() > 0.99 && frame.noise.amplitude() < 0.05);
        }
    }

    #[test]
    fn noise_has_no_pulses() {
        let frame = frames(&noise(), 0.0)[5];
        assert!(frame.pulse.amplitude() == 0.0 && frame.noise.amplitude() > 0.5, "{frame:?}");
    }

    #[test]
    fn the_filter_is_stable_whatever_it_is_given() {
        let wave = |shape: fn(f32) -> f32| (0..8_820).map(|index| shape(index as f32)).collect();
        let extremes: [Vec<f32>; 5] = [
            wave(|_| 0.0),
            wave(|_| 1.0),
            wave(|index| (0.01 * index).sin()),
            wave(|index| (0.71 * index).sin()),
            wave(|index| f32::from(index == 4_410.0)),
        ];
        for (samples, pitch) in
            extremes.iter().flat_map(|samples| [(samples, 0.0), (samples, 70.0)])
        {
            let mut steps = frames(samples, pitch).into_iter().flat_map(|frame| frame.reflection);
            assert!(steps.all(|step| step.unsigned_abs() < 32_750));
        }
    }
}

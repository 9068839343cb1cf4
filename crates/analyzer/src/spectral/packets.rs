//! Phase bashing, after Miller Puckette's "Phase-bashed packet synthesis: a musical test".
//!
//! Each frame keeps its magnitudes and loses its phases, so that any two packets can be mixed or
//! overlapped without cancelling.

use std::array::from_fn;
use std::sync::LazyLock;

use ovpack_format::Packet;

use crate::dsp::fft::{Complex32, with_fft};
use crate::dsp::vector::dot;
use crate::spectral::envelope::{BINS, Envelope};

pub(crate) fn analyse(envelopes: &[Envelope]) -> Vec<Packet> {
    static FADE: LazyLock<[f32; Packet::LENGTH]> = LazyLock::new(|| from_fn(Packet::fade));
    with_fft(2 * BINS, |fft| {
        let bash = |envelope: &Envelope| {
            let bins = fft.bins();
            bins[BINS] = Complex32::ZERO;
            for (bin, power) in bins.iter_mut().zip(&envelope.power) {
                *bin = Complex32::new(power.sqrt(), 0.0);
            }
            let half = &mut fft.inverse()[..Packet::LENGTH];
            for (sample, weight) in half.iter_mut().zip(&*FADE) {
                *sample *= weight;
            }
            Packet { voiced_up_to: envelope.voiced_up_to as u16, samples: quantise(half) }
        };
        envelopes.iter().map(bash).collect()
    })
}

/// Gives the whole packet the energy of one full-scale sample, so that none can overflow.
fn quantise(half: &[f32]) -> [i16; Packet::LENGTH] {
    let energy = 2.0 * dot(half, half) - half[0] * half[0];
    let scale = f32::from(i16::MAX) / energy.sqrt();
    from_fn(|index| (half[index] * scale + 0.5_f32.copysign(half[index])) as i16)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::test_vowel::{self, VOWELS, response, shape_error, transform, vowel};

    #[test]
    fn packets_keep_the_magnitudes_and_align_the_phases() {
        assert_keeps_vowels(analyse, 1.0);
    }

    #[test]
    fn thinned_envelopes_give_nearly_the_same_packets() {
        let decoder = ovpack_format::quantised::PacketDecoder::default();
        assert_keeps_vowels(
            |envelopes| {
                crate::spectral::thinning::thin(envelopes)
                    .iter()
                    .map(|it| decoder.decode(it))
                    .collect()
            },
            1.5,
        );
    }

    fn assert_keeps_vowels(analyse: impl Fn(&[Envelope]) -> Vec<Packet>, decibels: f64) {
        for (formants, pitch) in VOWELS.iter().zip([90.0, 131.0, 217.0].into_iter().cycle()) {
            let samples = vowel(formants, pitch);
            // The frames meet the vowel's cycle at different points.
            for packet in test_vowel::analyse(&samples, pitch, |_, envelopes| analyse(envelopes)) {
                let whole = packet.samples[1..].iter().rev().chain(&packet.samples);
                let whole: Vec<_> = whole.map(|&sample| f32::from(sample)).collect();
                let centre = (Packet::LENGTH - 1) as f64;
                let harmonics = (1..(4_000.0 / pitch) as u32).map(|harmonic| {
                    let hertz = f64::from(harmonic) * pitch;
                    let stored = transform(&whole, centre, hertz / f64::from(Packet::RATE));
                    assert!(stored.arg().abs() < 1e-3, "phase {} at {hertz} Hz", stored.arg());
                    (stored.norm(), response(formants, hertz).norm())
                });
                let error = shape_error(harmonics);
                assert!(error < decibels, "{error} dB for {formants:?} at {pitch} Hz");
            }
        }
    }
}

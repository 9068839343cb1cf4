//! Tests of the engines. This file has what all must do.

mod fm;
pub(super) mod measure;
mod packet;
mod voice;

use self::{
    measure::{RATE, Spectrum, decibels, normalised_correlation, rms, worst_click},
    voice::{AH, EE, FORMANTS, HISS, LEVEL, OO, Rig},
};
use super::{HIGHEST_PITCH, LOWEST_PITCH};
use crate::{Control, EngineKind, Pack, control::Controls, dsp::random::Random};

fn every_setting() -> impl Iterator<Item = (String, Rig<'static>)> {
    let plain = EngineKind::ALL.iter().map(|&engine| (engine.to_string(), Rig::new(engine, &[])));
    let cousins = [Control::FmAm, Control::FmIxa]
        .map(|control| (control.to_string(), Rig::new(EngineKind::Fm, &[(control, 1.0)])));
    plain.chain(cousins)
}

/// Rises through every frame and over an octave.
fn sweep(tick: usize) -> (f32, f32) {
    (110.0 + tick as f32, HISS * tick as f32 / 180.0)
}

#[test]
fn vowels_have_the_pitch_and_the_level_asked_for() {
    for (name, rig) in every_setting() {
        for (pitch, vowel) in [(82.4, AH), (146.8, EE), (233.1, OO), (440.0, AH), (659.3, EE)] {
            let samples = rig.hold(pitch, vowel);
            let error = decibels(rms(&samples) / LEVEL);
            assert!(error.abs() < 2.0, "{name} is {error} dB out at {pitch} Hz");
            let stray = Spectrum::of(&samples).decibels_off(pitch, pitch);
            assert!(stray < -25.0, "{name} has {stray} dB between the harmonics of {pitch} Hz");
        }
    }
}

#[test]
fn a_formant_shift_moves_the_formants_and_leaves_the_pitch() {
    for (name, mut rig) in every_setting() {
        for shift in [0.75, 1.0, 1.3] {
            rig.controls.set(Control::FormantShift, shift);
            let spectrum = Spectrum::of(&rig.hold(97.0, AH));
            assert!(spectrum.decibels_off(97.0, 97.0) < -25.0, "{name} at {shift}");
            for expected in FORMANTS[2][..2].iter().map(|hertz| hertz * shift) {
                let found = spectrum.centre_near(expected);
                assert!((found / expected - 1.0).abs() < 0.05, "{name}: {found} for {expected}");
            }
        }
    }
}

#[test]
fn unvoiced_sound_is_noise_of_its_own_shape_and_level() {
    for (name, mut rig) in every_setting() {
        rig.ticks = 800;
        let samples = rig.hold(RATE / 300.0, HISS);
        let error = decibels(rms(&samples) / LEVEL);
        assert!(error.abs() < 2.5, "{name} is {error} dB out");
        assert!(normalised_correlation(&samples, 300).abs() < 0.2, "{name} has a pitch");
        let in_band =
            Spectrum::of(&samples).decibels_where(|hertz| (hertz - 3_800.0).abs() < 700.0);
        assert!(in_band > -2.0, "{name} has {in_band} dB in the band");
        if Control::NoiseLevel.affects(rig.engine) {
            rig.controls.set(Control::NoiseLevel, 0.0);
            assert_eq!(rms(&rig.hold(147.0, HISS)), 0.0, "{name}");
        }
    }
}

#[test]
fn samples_do_not_depend_on_the_block_size() {
    for (name, mut rig) in every_setting() {
        let whole = rig.sing(sweep);
        for block in [1, 7, 64] {
            rig.block = block;
            assert!(rig.sing(sweep) == whole, "{name} in blocks of {block}");
        }
    }
}

#[test]
fn the_level_is_the_same_at_every_sample_rate() {
    for (name, mut rig) in every_setting() {
        for sample_rate in [8_000.0, 16_000.0, 48_000.0, 384_000.0] {
            rig.sample_rate = sample_rate;
            let error = decibels(rms(&rig.hold(130.8, AH)) / LEVEL);
            assert!(error.abs() < 2.0, "{name} is {error} dB out at {sample_rate} Hz");
        }
    }
}

#[test]
fn samples_are_finite_with_any_frames_controls_and_pitch() {
    let mut random = Random::new(2);
    for round in 0..24 {
        let bytes = voice::pack_bytes(|bytes| {
            if round % 2 == 1 {
                bytes.fill_with(|| random.between(0.0, 256.0) as u8);
            }
        });
        let mut controls = Controls::default();
        for &control in Control::ALL {
            let (lowest, highest) = control.range().into_inner();
            controls.set(control, if random.bipolar() < 0.0 { lowest } else { highest });
        }
        for (name, rig) in every_setting() {
            let (pack, controls) = (Pack::from_bytes(&bytes).unwrap(), controls.clone());
            let sample_rate = [8_000.0, RATE, 384_000.0][round % 3];
            let samples = Rig { pack, controls, sample_rate, ticks: 60, ..rig }.sing(|tick| {
                ([HIGHEST_PITCH, 200.0, LOWEST_PITCH][tick / 7 % 3], (tick % 11) as f32 * 0.004)
            });
            assert!(samples.iter().all(|sample| sample.is_finite()), "{name} in round {round}");
        }
    }
}

#[test]
fn an_attack_does_not_click() {
    for (name, rig) in every_setting() {
        let samples = [vec![0.0; 16], rig.sing(|_| (146.8, AH))].concat();
        let (whole, held) = (worst_click(&samples), worst_click(&samples[4_410..]));
        assert!(whole < held.max(-50.0) + 3.0, "{name}: {whole} dB, and {held} dB once held");
    }
}

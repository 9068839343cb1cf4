//! The controls of the packet engine.

use super::{
    measure::{Spectrum, decibels, normalised_correlation, rms},
    voice::{AH, EE, FORMANTS, HISS, LEVEL, OO, Rig},
};
use crate::{Control, EngineKind};

const PITCH: f32 = 147.0;

fn rig(settings: &[(Control, f32)]) -> Rig<'static> {
    Rig::new(EngineKind::Packet, settings)
}

fn spectrum(settings: &[(Control, f32)]) -> Spectrum {
    Spectrum::of(&rig(settings).hold(PITCH, AH))
}

#[test]
fn a_shift_of_minus_a_half_leaves_only_the_odd_harmonics_of_the_octave_below() {
    let stray = spectrum(&[(Control::PacketShift, -0.5)]).decibels_off(PITCH / 2.0, PITCH);
    assert!(stray < -50.0, "{stray} dB");
    assert!(spectrum(&[]).decibels_off(PITCH / 2.0, PITCH) > -1.0);
}

#[test]
fn a_shift_has_one_sideband() {
    let stray = spectrum(&[(Control::PacketShift, 0.25)]).decibels_off(1.25 * PITCH, PITCH);
    assert!(stray < -40.0, "{stray} dB");
}

#[test]
fn the_centre_moves_the_formants_and_the_bandwidth_widens_them() {
    let expected = 2.5 * FORMANTS[2][0];
    let found = spectrum(&[(Control::PacketCentre, 2.5)]).centre_near(expected);
    assert!((found / expected - 1.0).abs() < 0.05, "{found} Hz");
    let [narrow, wide] = [1.0, 4.0].map(|bandwidth| {
        let valley = |hertz: f32| (1_000.0..1_250.0).contains(&hertz);
        spectrum(&[(Control::PacketBandwidth, bandwidth)]).decibels_where(valley)
    });
    assert!(wide > narrow + 6.0, "{wide} dB against {narrow}");
}

#[test]
fn the_position_can_be_frozen_and_reversed() {
    let forwards = |tick: usize| (PITCH, HISS * tick as f32 / 200.0);
    let is_near = |left: Vec<f32>, right: Vec<f32>| {
        let difference: Vec<_> =
            left.iter().zip(&right).map(|(left, right)| left - right).collect();
        rms(&difference) < 1e-3 * rms(&right)
    };
    let frozen = rig(&[(Control::PacketScan, 0.0), (Control::PacketPosition, OO / HISS)]);
    assert!(is_near(frozen.sing(forwards), rig(&[]).sing(|_| (PITCH, OO))));
    let backwards = || rig(&[]).sing(|tick| (PITCH, HISS - forwards(tick).1));
    assert!(is_near(rig(&[(Control::PacketScan, -1.0)]).sing(forwards), backwards()));
    assert!(!is_near(rig(&[]).sing(forwards), backwards()));
}

#[test]
fn the_balance_fades_from_a_pitch_to_a_whisper_of_the_same_level() {
    let sing = |balance: f32, rate: f32| {
        let settings = [
            (Control::ShakerNoiseCutoff, 0.0),
            (Control::ShakerBalance, balance),
            (Control::ShakerRate, rate),
        ];
        Rig { ticks: 800, ..rig(&settings) }.hold(PITCH, AH)
    };
    assert!(normalised_correlation(&sing(0.0, 200.0), 300) > 0.99);
    assert!(normalised_correlation(&sing(1.0, 200.0), 300).abs() < 0.2);
    assert!(normalised_correlation(&sing(1.0, 5.0), 300) > 0.9);
    assert!(decibels(rms(&sing(1.0, 200.0)) / LEVEL).abs() < 1.5);
}

#[test]
fn equal_cutoffs_leave_a_pitch_below_and_noise_above() {
    let cutoffs = [(Control::ShakerPitchedCutoff, 1_000.0), (Control::ShakerNoiseCutoff, 1_000.0)];
    let spectrum = Spectrum::of(&rig(&cutoffs).hold(PITCH, EE));
    let noise_around = |centre: f32| {
        let is_near = |hertz: f32| (hertz - centre).abs() < 200.0;
        let is_between = |hertz: f32| ((hertz / PITCH).fract() - 0.5).abs() < 0.4;
        spectrum.decibels_where(|hertz| is_near(hertz) && is_between(hertz))
            - spectrum.decibels_where(is_near)
    };
    assert!(noise_around(FORMANTS[0][0]) < -15.0 && noise_around(FORMANTS[0][1]) > -3.0);
}

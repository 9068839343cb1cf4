//! `ovpack resing`, and `--effect`.

use crate::support::{Studio, assert_says, decibels};

#[test]
fn a_recording_is_sung_again_under_a_name_of_its_own() {
    let studio = Studio::with_voice();
    assert_says(&studio.succeed(&["resing", "voice/audio.wav"]).stderr, &["Sang audio-resung.wav"]);
    let (same, rate) = studio.audio("audio-resung.wav");
    assert_eq!((same.len(), rate), (9 * 44_100, 44_100));
    assert!((decibels(&same) - decibels(&studio.audio("voice/audio.wav").0)).abs() < 1.0);

    let options = ["--note", "A3", "--transpose", "-2", "--stretch", "0.5", "--engine", "lpc"];
    studio.succeed(&[&["resing", "voice/audio.wav", "-o", "held.wav"][..], &options].concat());
    assert_eq!(studio.audio("held.wav").0.len(), same.len() / 2);
    let track = studio.succeed(&["pitch", "held.wav"]).stdout;
    let hertz: f32 = track.lines().nth(13).unwrap().split_once(',').unwrap().1.parse().unwrap();
    assert!((hertz - 196.0).abs() < 1.0, "{hertz}");
}

#[test]
fn what_cannot_apply_is_refused_or_named() {
    let studio = Studio::with_voice();
    let resing = ["resing", "voice/audio.wav"];
    assert_says(&studio.fail(&[&resing[..], &["-o", "voice/audio.wav"]].concat()), &["input"]);
    assert_says(&studio.fail(&["resing", "song.json"]), &["song.json"]);
    let printed =
        studio.succeed(&[&resing[..], &["--set", "legato=0", "--set", "fm_am=1"]].concat());
    assert_says(&printed.stderr, &["legato shapes notes", "--engine fm"]);
    for (option, value, cause) in [
        ("--stretch", "0", "0.1 to 20"),
        ("--note", "H9", "such as A2"),
        ("--effect", "rign", "did you mean ring?"),
        ("--effect", "ring=1.5", "whole number"),
        ("--effect", "battery=", "from 0 to 1"),
    ] {
        assert_says(
            &studio.exit_with(2, &[&resing[..], &[option, value]].concat()).stderr,
            &[cause],
        );
    }
}

#[test]
fn effects_apply_in_order_and_by_their_seed() {
    let studio = Studio::with_pack();
    for command in [&["sing", "voice.ovpack", "song.json"][..], &["resing", "voice/audio.wav"]] {
        let sing = |options: &str| {
            let options: Vec<_> = options.split_whitespace().collect();
            studio.succeed(&[command, &["-o", "out.wav"], &options].concat());
            studio.audio("out.wav").0
        };
        let (dry, wet) = (sing(""), sing("--effect battery --effect shifter=-50"));
        assert!(dry.len() == wet.len() && dry != wet);
        assert!(wet != sing("--effect shifter=-50 --effect battery"));
        assert!(sing("--effect integrators") == sing("--effect integrators --seed 0"));
        assert_eq!(sing("--effect membrane").len(), dry.len() + 17_640);
    }
}

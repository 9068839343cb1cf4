//! What the default, `--compact`, `--lossless` and `--takes` keep.

use ovpack_format::{Phoneme, Tag};
use ovpack_runtime::{EngineKind, Pack};

use crate::support::{Studio, assert_says, decibels};

fn build(studio: &Studio, options: &[&str]) -> Pack<'static> {
    studio.succeed(&[&["build", "voice", "-o", "voice.ovpack"], options].concat());
    Pack::open(studio.path("voice.ovpack")).unwrap()
}

fn sing(studio: &Studio, engine: EngineKind) -> Vec<f32> {
    studio.succeed(&[
        "sing",
        "voice.ovpack",
        "song.json",
        "-o",
        "song.wav",
        "--engine",
        engine.name(),
    ]);
    studio.audio("song.wav").0
}

fn length_of(pack: &Pack, tag: Tag) -> u64 {
    pack.layout().sections().iter().find(|section| section.tag == tag).unwrap().length
}

fn add_labels(studio: &Studio, lines: &str) {
    studio.write(
        "voice/labels.txt",
        [&studio.read("voice/labels.txt"), &b"\n"[..], lines.as_bytes()].concat(),
    );
}

#[test]
fn each_coding_is_smaller_than_the_last_and_sings_nearly_the_same_samples() {
    let studio = Studio::with_voice();
    let [lossless, default, compact] = [&["--lossless"][..], &[], &["--compact"]].map(|options| {
        let version = build(&studio, options).layout().version();
        (version, studio.read("voice.ovpack").len(), sing(&studio, EngineKind::Psola))
    });
    assert_eq!([lossless.0, default.0, compact.0], [1, 2, 2]);
    assert!(default.1 * 4 < lossless.1 && compact.1 < default.1);
    for (coded, limit) in [(default.2, 22.0), (compact.2, 20.0)] {
        let error: Vec<_> = lossless.2.iter().zip(coded).map(|(a, b)| a - b).collect();
        let found = decibels(&lossless.2) - decibels(&error);
        assert!(found > limit, "{found} dB");
    }
}

#[test]
fn every_engine_keeps_its_level_from_moment_to_moment() {
    let studio = Studio::with_voice();
    let [lossless, default] = [&["--lossless"][..], &[]].map(|options| {
        build(&studio, options);
        Vec::from_iter(EngineKind::ALL.iter().map(|&engine| sing(&studio, engine)))
    });
    for ((lossless, default), engine) in lossless.iter().zip(default).zip(EngineKind::ALL) {
        let levels = lossless.chunks(2_205).zip(default.chunks(2_205));
        for [wanted, found] in levels.map(|(a, b)| [a, b].map(|part| decibels(part).max(-45.0))) {
            assert!((found - wanted).abs() < 1.0, "{engine}: {found} dB for {wanted}");
        }
    }
}

#[test]
fn a_flag_outranks_the_setting_and_two_flags_that_conflict_are_refused() {
    let studio = Studio::with_voice();
    studio.write("voice/voice.toml", "[analysis]\ncompact = true");
    assert!(build(&studio, &[]).metadata().compact);
    assert!(!build(&studio, &["--lossless"]).view().samples.is_empty());
    let printed = studio.exit_with(2, &["build", "voice", "--lossless", "--compact"]);
    assert_says(&printed.stderr, &["--lossless", "--compact"]);
    assert_says(&studio.exit_with(2, &["build", "voice", "--takes", "0"]).stderr, &["--takes"]);
}

#[test]
fn spare_takes_are_left_out_and_shared_audio_is_stored_once() {
    let studio = Studio::with_voice();
    let once = length_of(&build(&studio, &[]), Tag::CODED_WAVEFORM);
    let labels = String::from_utf8(studio.read("voice/labels.txt")).unwrap();
    let line = labels.lines().find(|line| line.ends_with("\tmi")).unwrap();
    let start: f32 = line.split('\t').next().unwrap().parse().unwrap();
    let shorter = |step: u8| format!("{}\t{}\tmi\n", start + 0.002 * f32::from(step), start + 0.29);
    add_labels(&studio, &String::from_iter((1..12).map(shorter)));

    let unit = ["m", "i"].map(|name| Phoneme::named(name).unwrap());
    let costs = |options: &[&str]| {
        let pack = build(&studio, options);
        assert_eq!(pack.view().clips.len(), pack.view().takes.len());
        Vec::from_iter(pack.view().takes_of(unit).iter().map(|take| take.cost))
    };
    let all = costs(&["--lossless"]);
    assert_eq!(all.len(), 12);
    assert_eq!(costs(&["--takes", "2"]), all[..2]);
    assert_eq!(costs(&["--lossless", "--takes", "1"]), all[..1]);
    assert_eq!(costs(&[]), all[..8]);
    let often = length_of(&build(&studio, &[]), Tag::CODED_WAVEFORM);
    assert!(often < once + once / 100, "{often} bytes, against {once}");
}

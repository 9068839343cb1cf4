//! `ovpack new`.

use std::collections::HashSet;

use ovpack_format::Phoneme;
use ovpack_voicebank::{Options, Voicebank};

use crate::support::{Studio, assert_says};

#[test]
fn a_new_voice_takes_the_labels_of_its_list() {
    let studio = Studio::new();
    studio.succeed(&["new", "Ann's \"low\" voice", "--note", "G#2"]);
    let folder = studio.path("Ann's \"low\" voice");
    let list = std::fs::read_to_string(folder.join("recording-list.txt")).unwrap();
    let prompts: Vec<_> = list.lines().filter(|line| line.contains("  /")).collect();
    let labels = prompts.iter().flat_map(|line| line.rsplit('/').next().unwrap().split(','));
    let labels: Vec<_> = labels.map(|label| format!("1\t1.2\t{}\n", label.trim())).collect();
    assert!(prompts.len() < 500, "{}", prompts.len());

    std::fs::write(folder.join("labels.txt"), labels.concat()).unwrap();
    std::fs::copy(folder.join("guide-tone.wav"), folder.join("audio.wav")).unwrap();
    let voicebank = Voicebank::open(&folder, &Options::default()).unwrap();
    assert_eq!(voicebank.problems, []);
    assert_eq!((&*voicebank.name, voicebank.settings.pitch), ("Ann's \"low\" voice", Some(44.0)));

    let units: HashSet<_> = voicebank.takes.iter().map(|take| &take.phonemes[..]).collect();
    assert_eq!(units.len(), labels.len());
    let has =
        |unit: &[Phoneme; 2]| units.contains(unit.strip_suffix(&[Phoneme::NONE]).unwrap_or(unit));
    let mut lacking = ovpack_score::unit_frequencies();
    lacking.retain(|(unit, _)| !has(unit));
    assert!(lacking.iter().map(|unit| unit.1).sum::<f64>() < 0.02);
    assert!(lacking.iter().all(|(unit, _)| unit[1] != Phoneme::NONE), "a vowel is never held");
}

#[test]
fn the_guide_tone_is_in_tune_and_loops() {
    let studio = Studio::new();
    studio.succeed(&["new", "voice", "--note", "57"]);
    let (samples, rate) = studio.audio("voice/guide-tone.wav");
    let rises = samples.windows(2).filter(|pair| pair[0] <= 0.0 && pair[1] > 0.0).count();
    let hertz = rises as f32 * rate as f32 / samples.len() as f32;
    assert!((hertz - 220.0).abs() < 0.2, "{hertz}");
    let steepest = samples.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f32::max);
    assert!((samples[0] - samples[samples.len() - 1]).abs() <= steepest);
}

#[test]
fn nothing_of_the_users_is_replaced() {
    let studio = Studio::new();
    studio.write("voice/recording-list.txt", "mine");
    assert_says(&studio.fail(&["new", "voice", "--note", "C4"]), &["recording-list.txt exists"]);
    assert_eq!(studio.read("voice/recording-list.txt"), b"mine");
    assert_eq!(studio.path("voice").read_dir().unwrap().count(), 1);
}

#[test]
fn a_note_that_cannot_be_sung_is_a_bad_argument() {
    let studio = Studio::new();
    for note in ["H2", "C9", "220"] {
        assert_says(&studio.exit_with(2, &["new", "voice", "--note", note]).stderr, &["B1 to D6"]);
    }
    assert!(!studio.path("voice").exists());
}

#[test]
fn a_japanese_list_is_in_kana_and_another_language_is_a_bad_argument() {
    let studio = Studio::new();
    let printed = studio.succeed(&["new", "voice", "--note", "C4", "--language", "ja"]).stdout;
    assert_says(&printed, &["units of Japanese", "audio.wav", "ovpack build"]);
    let list = String::from_utf8(studio.read("voice/recording-list.txt")).unwrap();
    assert_says(&list, &["かきくけこ", "/kakikMkeko/"]);
    let refusal = studio.exit_with(2, &["new", "other", "--note", "C4", "--language", "fr"]);
    assert_says(&refusal.stderr, &["\"fr\"", "en or ja"]);
}

use std::fs;
use std::path::PathBuf;

use crate::support::{Studio, assert_says};

/// Builds through the cache, checks the pack against one built without it, and returns the summary.
#[track_caller]
fn rebuild(studio: &Studio, options: &[&str]) -> String {
    let summary = studio.succeed(&[&["build", "voice", "-o", "cached.ovpack"], options].concat());
    studio.succeed(&[&["build", "voice", "-o", "fresh.ovpack", "--no-cache"], options].concat());
    assert!(studio.read("cached.ovpack") == studio.read("fresh.ovpack"));
    summary.stderr
}

fn cache_file(studio: &Studio) -> PathBuf {
    fs::read_dir(studio.path("cache")).unwrap().next().unwrap().unwrap().path()
}

#[test]
fn only_what_changed_is_analysed_again() {
    let studio = Studio::with_pack();
    assert_says(&rebuild(&studio, &[]), &["(0 analysed)"]);
    studio.edit("voice/labels.txt", "2.600", "2.620");
    assert_says(&rebuild(&studio, &[]), &["(1 analysed)"]);
    studio.edit("voice/labels.txt", "\tmi", "\tmI");
    assert_says(&rebuild(&studio, &[]), &["(1 analysed)"]);
    assert_says(&rebuild(&studio, &["--phase", "min"]), &["(18 analysed)"]);
}

#[test]
fn a_retake_under_the_same_label_is_noticed() {
    let studio = Studio::with_pack();
    let mut wav = studio.read("voice/audio.wav");
    wav[44 + 2 * 4_000] ^= 1;
    studio.write("voice/audio.wav", wav);
    assert_says(&rebuild(&studio, &[]), &["(1 analysed)"]);
}

#[test]
fn a_damaged_cache_only_costs_time_and_mends_itself() {
    let studio = Studio::with_pack();
    let sound = fs::read(cache_file(&studio)).unwrap();
    let flipped = |at: usize| [&sound[..at], &[!sound[at]], &sound[at + 1..]].concat();
    let half_written = sound[..sound.len() / 2].to_vec();
    let damaged = [
        half_written,
        flipped(3),
        flipped(30),
        flipped(35),
        flipped(sound.len() - 9),
        vec![0; 9_999],
        vec![255; 9_999],
    ];
    for bytes in damaged {
        fs::write(cache_file(&studio), bytes).unwrap();
        assert!(!rebuild(&studio, &[]).contains("(0 analysed)"));
        assert_says(&rebuild(&studio, &[]), &["(0 analysed)"]);
    }
}

#[test]
fn the_cache_does_not_grow_without_bound() {
    let studio = Studio::with_pack();
    let size = || cache_file(&studio).metadata().unwrap().len();
    let first_size = size();
    for note in 44..52 {
        studio.write("voice/voice.toml", format!("pitch = {note}"));
        studio.succeed(&["build", "voice", "-o", "voice.ovpack"]);
    }
    assert!(size() < 4 * first_size);
}

#[test]
fn nothing_is_written_in_the_voice_and_a_cache_that_cannot_be_made_is_done_without() {
    let studio = Studio::with_voice();
    studio.write("cache", "a file where the folder should be");
    assert_says(&rebuild(&studio, &[]), &["(18 analysed)"]);
    assert_eq!(fs::read_dir(studio.path("voice")).unwrap().count(), 2);
}

#[test]
fn audio_that_only_moved_is_not_analysed_again() {
    let studio = Studio::with_pack();
    // Ten milliseconds more at the start, in place of as much at the end.
    let mut wav = studio.read("voice/audio.wav");
    wav[44..].rotate_right(2 * 160);
    studio.write("voice/audio.wav", wav);
    let later =
        |field: &str| field.parse().map_or(field.into(), |time: f64| format!("{:.3}", time + 0.01));
    let labels = String::from_utf8(studio.read("voice/labels.txt")).unwrap();
    let lines = labels.lines().map(|line| Vec::from_iter(line.split('\t').map(later)).join("\t"));
    studio.write("voice/labels.txt", Vec::from_iter(lines).join("\n"));
    assert_says(&rebuild(&studio, &[]), &["(0 analysed)"]);
}

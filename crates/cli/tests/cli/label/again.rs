//! Labels that exist are the user's.

use std::fs;

use super::singer::{
    WORDS, names, open, pause, record, seconds, sing, studio, studio_with_files, text,
};
use crate::support::{Studio, assert_says};

fn lines_of(studio: &Studio, file: &str) -> Vec<String> {
    text(studio, "v/oto.ini").lines().filter(|it| it.starts_with(file)).map(String::from).collect()
}

#[test]
fn a_longer_recording_only_adds_lines_after_the_users_edits() {
    let studio = studio();
    let first = WORDS[..8].iter().flat_map(|word| sing(word)).collect::<Vec<_>>();
    record(&studio, "v/audio.wav", &first);
    studio.succeed(&["label", "v"]);
    let labels = text(&studio, "v/labels.txt");
    let kept = labels.lines().filter(|line| !line.ends_with("\tmu") && !line.ends_with("\tm|u"));
    let edited = kept.collect::<Vec<_>>().join("\r\n") + "\r\n0,5\t0,7\ti";
    studio.write("v/labels.txt", &edited);
    assert_says(&studio.succeed(&["label", "v"]).stderr, &["Nothing new", "4 of 12 prompts"]);
    assert_eq!(studio.read("v/labels.txt"), edited.as_bytes());

    let louder: Vec<_> = first.iter().map(|sample| 1.2 * sample).collect();
    record(&studio, "v/audio.wav", &[louder, sing("choose"), sing("rainy")].concat());
    assert_says(&studio.succeed(&["build", "v", "-o", "v.ovpack"]).stderr, &["Labelled 2 prompts"]);
    assert!(studio.read("v/labels.txt").starts_with(edited.as_bytes()));
    let voicebank = open(&studio);
    assert!(voicebank.takes.iter().all(|take| take.label != "mu"));
    assert!(voicebank.takes.iter().any(|it| it.label == "tSu" && it.start > seconds(&first)));
    let own = voicebank.takes.iter().filter(|take| voicebank.automatic(take).is_none());
    assert_eq!(Vec::from_iter(own.map(|take| take.start)), [0.5]);
}

#[test]
fn a_retake_replaces_its_automatic_lines_and_keeps_an_edited_one() {
    let studio = studio_with_files();
    studio.succeed(&["label", "v"]);
    let (sheep, moon) = (lines_of(&studio, "01.wav"), lines_of(&studio, "02.wav"));
    let edited = format!("{}.9", sheep[1]);
    studio.edit("v/oto.ini", &sheep[1], &edited);
    let boundary =
        |studio: &Studio| open(studio).takes.iter().find(|it| it.label == "iy p")?.boundary;
    let earlier = boundary(&studio).unwrap();

    record(&studio, "v/01.wav", &[pause(0.4), sing("sheep")].concat());
    fs::remove_file(studio.path("v/03.wav")).unwrap();
    let said = studio.succeed(&["label", "v"]).stderr;
    assert_says(&said, &["Labelled 1 prompt ", "\"01.wav\" has changed under 1 label of yours"]);
    assert!((boundary(&studio).unwrap() - earlier - 0.4).abs() < 0.03);
    assert!(lines_of(&studio, "01.wav").contains(&edited));
    assert!(!lines_of(&studio, "01.wav").contains(&sheep[0]));
    assert_eq!(lines_of(&studio, "02.wav"), moon);
    assert!(lines_of(&studio, "03.wav").is_empty());
}

#[test]
fn a_makers_lines_stay_until_forced_and_are_then_kept_in_a_copy() {
    let studio = studio_with_files();
    let own = b"01.wav=- sh,1,2,-300,4,5\r\nelsewhere.wav=aa,0,0,0,0,0\r\n#\x82\xa0";
    studio.write("v/oto.ini", own);
    studio.succeed(&["build", "v", "-o", "v.ovpack"]);
    assert_eq!(studio.read("v/oto.ini"), own);

    assert_says(&studio.succeed(&["label", "v"]).stderr, &["Labelled 11 prompts"]);
    let added = studio.read("v/oto.ini");
    assert!(added.starts_with(own));
    assert_eq!(lines_of(&studio, "01.wav").len(), 1);

    studio.write("v/oto.backup-1.ini", "an earlier copy");
    assert_says(&studio.succeed(&["label", "v", "--force"]).stderr, &["oto.backup-2.ini"]);
    assert_eq!(studio.read("v/oto.backup-1.ini"), b"an earlier copy");
    assert_eq!(studio.read("v/oto.backup-2.ini"), added);
    assert!(lines_of(&studio, "01.wav").len() >= 4);
    assert_eq!(lines_of(&studio, "elsewhere.wav").len(), 1);
}

#[test]
fn a_build_does_not_bring_back_a_recording_that_was_left_out() {
    let studio = studio_with_files();
    studio.succeed(&["label", "v"]);
    for line in lines_of(&studio, "01.wav") {
        studio.edit("v/oto.ini", &format!("{line}\r\n"), "");
    }
    assert!(!studio.succeed(&["build", "v", "-o", "v.ovpack"]).stderr.contains("Labelled"));
    studio.succeed(&["label", "v"]);
    assert_eq!(names(&open(&studio), "01.wav").len(), 4);
}

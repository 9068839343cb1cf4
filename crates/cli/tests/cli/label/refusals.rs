//! What cannot be labelled is named, and nothing is written for it.

use super::singer::{
    RATE, WORDS, names, noise, open, pause, record, sing, studio, studio_with_files,
};
use crate::support::{Studio, assert_says};

#[test]
fn silence_noise_and_a_wrong_list_are_told_apart() {
    let other_words = ["banana", "yellow", "dog", "tiger", "night", "purple", "oak", "ginger"];
    for (audio, cause) in [
        (pause(5.0), "it is silent"),
        (noise(0.2).take(5 * RATE as usize).collect(), "it holds noise, but no voice"),
        (other_words.map(sing).concat(), "is it the right list?"),
    ] {
        let studio = studio();
        record(&studio, "v/audio.wav", &audio);
        assert_says(&studio.fail(&["label", "v"]), &["audio.wav: not labelled", cause]);
        assert_says(&studio.fail(&["build", "v", "-o", "v.ovpack"]), &[cause]);
        assert_eq!(studio.path("v").read_dir().unwrap().count(), 2);
    }
}

#[test]
fn a_file_of_other_words_is_reported_at_every_build() {
    let studio = studio_with_files();
    record(&studio, "v/03.wav", &sing("banana"));
    let refusal = "03.wav: not labelled, since it holds other words than its prompt, \"fish\"";
    assert_says(&studio.succeed(&["label", "v"]).stderr, &[refusal, "Labelled 11 prompts"]);
    assert!(names(&open(&studio), "03.wav").is_empty());
    assert_says(&studio.fail(&["build", "v", "-o", "v.ovpack", "--strict"]), &[refusal]);
}

#[test]
fn a_bad_prompt_is_named_with_its_line_and_keeps_its_number() {
    let studio = studio_with_files();
    studio.write("v/prompts.txt", format!("# Words\n/Q!/\n{}", WORDS[1..].join("\n")));
    studio.write("v/13.opus", "");
    studio.write("v/14.wav", "not audio");
    let said = studio.succeed(&["label", "v"]).stderr;
    assert_says(
        &said,
        &["prompts.txt:2: ", "/Q!/", "13.opus: Opus is not read; convert", "14.wav: "],
    );
    assert_eq!(names(&open(&studio), "02.wav"), ["- m", "m uw", "uw n", "n -"]);
}

#[test]
fn a_missing_part_is_named() {
    let studio = Studio::new();
    studio.succeed(&["new", "v", "--note", "A2"]);
    assert_says(&studio.fail(&["label", "v"]), &["nothing is recorded yet"]);
    record(&studio, "w/poem.wav", &sing("sheep"));
    for command in [&["label", "w"][..], &["build", "w", "-o", "w.ovpack"]] {
        assert_says(&studio.fail(command), &["poem.wav: ", "write the words in prompts.txt"]);
    }
    assert_says(&studio.fail(&["label", "w/poem.wav"]), &["not a folder"]);
}

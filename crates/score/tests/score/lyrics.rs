//! Lyrics as people write and paste them.

use ovpack_score::Lexicon;

use crate::{error, parse_with, sung};

/// The syllables and the warnings.
fn sing(lyrics: &str) -> (String, Vec<String>) {
    let json = r#"{"notes": [60], "durations": [1]}"#;
    let score = parse_with(json, |options| options.lyrics = Some(lyrics.into()));
    (sung(&score), score.warnings)
}

#[test]
fn a_homograph_takes_the_sense_of_its_line() {
    let lines: Vec<_> =
        include_str!("homographs.txt").lines().filter(|it| !it.starts_with('#')).collect();
    let is_wrong = |line: &&&str| {
        let [text, word, meant] = line.split(" | ").collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let words = Lexicon::default().words(text).unwrap();
        let found = words.iter().find(|it| it.text == word).unwrap();
        found.pronunciations[0].iter().map(|it| it.name()).collect::<String>() != meant
    };
    let wrong: Vec<_> = lines.iter().filter(is_wrong).collect();
    println!("{} of {} are wrong: {wrong:#?}", wrong.len(), lines.len());
    assert!(lines.len() == 100 && wrong.len() <= 2);
}

#[test]
fn a_word_that_is_drawn_out_is_the_word() {
    let drawn_out = sing("looooove sooo nooo heyyy yeaaah pleeease babyyy goood loove");
    assert_eq!(drawn_out, sing("love so no hey yeah please baby good love"));
    assert_eq!(sing("lo-o-ove").0, "lVv + +");
    assert_eq!(sing("aaah oooh too soon").0, "A u tu sun");
}

#[test]
fn headings_chords_times_and_repeat_marks_are_left_out_with_a_warning() {
    for pasted in [
        "[Chorus]\nsun on the hill (x2)",
        "Verse 1:\n1. sun on\nthe hill x2\n(Repeat chorus)",
        "[ar:Nobody]\n[00:12.50]sun <00:13.10>on\n[00:15.00]the hill",
        "G    D7/F#  Em\nsun on\nAm  Csus4\nthe hill",
        "{title: Song}\n[G]sun on the h[D]ill",
        "Chorus: |: sun on the hill :|",
    ] {
        let (syllables, warnings) = sing(pasted);
        assert_eq!((syllables.as_str(), warnings.len()), ("sVn An D@ hIl", 1), "{pasted}");
        assert!(warnings[0].contains("not sung, as headings"), "{warnings:?}");
    }
    assert_eq!(sing("A\nbridge of (oh) sighs\n"), ("@ brIdZ Vv oU saIz".into(), vec![]));
}

#[test]
fn x_sampa_is_not_taken_for_chords() {
    assert_eq!(sing("sun\n/E/\n/DE/ /E/\n/E D E/").1, Vec::<String>::new());
    assert_eq!(sing("sun\n/E/ /A/\n/Em/").0, "sVn E A Em");
    for chords in ["C /B Am", "G / / / | D /// |", "G/// D/F#"] {
        assert_eq!(sing(&format!("{chords}\nsun")).0, "sVn", "{chords}");
    }
}

#[test]
fn a_stray_slash_gets_a_warning() {
    for lyrics in ["sun /on the hill", "sun /on the /hill"] {
        let (syllables, warnings) = sing(lyrics);
        assert_eq!(syllables, "sVn An D@ hIl");
        assert_eq!(warnings, ["in the lyrics: the symbol \"/\" is not sung"]);
    }
}

#[test]
fn english_that_would_be_read_as_romaji_gets_a_warning() {
    let warnings = |lyrics: &str| {
        let json = format!(r#"{{"text": "{lyrics}", "notes": [60], "durations": [1]}}"#);
        parse_with(json, |options| options.lexicon.prefer_romaji(true)).warnings.concat()
    };
    assert!(warnings("take me home").contains("\"take\" is read as romaji"));
    assert_eq!(warnings("asa made odoru"), "");
}

#[test]
fn other_programs_scores_are_named_with_a_way_to_convert_them() {
    for (bytes, kind) in [
        (r#"{"version": 113, "tracks": [{"mainGroup": {}}]}"#, "Synthesizer V"),
        (r#"{"formatVersion": 1, "project": {}}"#, ".ufdata"),
        ("<?xml version=\"1.0\"?>\n<vsq4/>", ".vsqx"),
        ("<Scenario Code=\"7\"/>", ".ccs"),
        ("PK\u{3}\u{4}Project/sequence.json", ".vpr"),
        ("X:1\nT:Song\nK:G\nGABc|", "ABC notation"),
    ] {
        let error = error(bytes);
        assert!(error.contains(kind) && error.contains("convert it"), "{error}");
    }
}

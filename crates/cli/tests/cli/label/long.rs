//! One long recording.

use ovpack_voicebank::record::Record;

use super::singer::{WORDS, noise, open, pause, record, seconds, sing, studio, text};
use crate::support::{Studio, assert_says, decibels};

#[test]
fn the_recording_list_becomes_a_voice_that_sings() {
    let studio = Studio::new();
    studio.succeed(&["new", "v", "--note", "A#2"]);
    let prompts = ovpack_label::prompts(&studio.path("v")).unwrap();
    assert!(prompts.len() > 300);
    let (mut audio, mut spans) = (Vec::new(), Vec::new());
    for prompt in &prompts {
        let sounds: Vec<_> = prompt.phonemes().map(|phoneme| phoneme.name()).collect();
        let start = seconds(&audio);
        audio.extend(sing(&format!("/{}/", sounds.join(" "))));
        spans.push(start..seconds(&audio));
    }
    record(&studio, "v/audio.wav", &audio);

    let said = studio.succeed(&["build", "v", "-o", "v.ovpack", "--engines", "psola"]).stderr;
    assert_says(&said, &["Labelled ", "automatic labels in v", "Built v.ovpack"]);
    let voicebank = open(&studio);
    let mut found = vec![false; prompts.len()];
    for take in &voicebank.takes {
        let prompt = voicebank.automatic(take).unwrap().prompt.unwrap() - 1;
        assert_eq!(take.boundary.is_some(), take.phonemes.len() == 2);
        assert!(spans[prompt].contains(&take.start.midpoint(take.end)), "{}", take.place);
        found[prompt] = true;
    }
    let missing = found.iter().filter(|&&found| !found).count();
    assert!(missing * 50 <= prompts.len(), "{missing} prompts were not found");

    let song = r#"{"text": "hello world", "notes": [46, 48, 50], "durations": [1]}"#;
    studio.write("song.json", song);
    let said = studio.succeed(&["sing", "v.ovpack", "song.json", "-o", "song.wav"]).stderr;
    assert!(!said.contains("warning"), "{said}");
    assert!(decibels(&studio.audio("song.wav").0) > -30.0);
}

#[test]
fn slips_are_left_out_repeats_are_takes_and_gaps_are_named() {
    let studio = studio();
    let coffee = sing("coffee");
    let false_start = [&coffee[..coffee.len() * 2 / 5], &pause(0.6)].concat();
    let cough = noise(0.2).zip(0..12_000).map(|(it, n)| it * (-n as f32 / 2600.0).exp()).collect();
    let mut parts = vec![sing("sheep"), sing("moon"), sing("moon"), sing("lazy"), false_start];
    parts.extend([coffee, cough]);
    parts.extend(WORDS[5..10].iter().map(|word| sing(word)));
    record(&studio, "v/my first go.wav", &parts.concat());

    let said = studio.succeed(&["label", "v"]).stderr;
    assert_says(&said, &[r#"3 of 12 prompts not found: 3 "fish", 11 "bus", 12 "joys""#]);
    let labels = text(&studio, "v/labels.txt");
    let marks = labels.lines().filter_map(|line| line.split_once("\tautomatic: "));
    let marks: Vec<_> = marks.map(|(_, prompt)| prompt).collect();
    assert_eq!(marks[..6], ["1 sheep", "2 moon", "2 moon", "4 lazy", "5 coffee", "6 wash"]);
    assert_eq!(open(&studio).takes.iter().filter(|take| take.label == "mu").count(), 2);
}

#[test]
fn a_list_of_the_first_release_is_read() {
    let studio = Studio::new();
    let list = "# Sing each line on A2.\n#\n#     Sing              Sounds              Labels\n   \
        1  joys              /dZOIz/             _dZ, dZOI, OI, OIz, z_\n# So far: 5 units\n\n   \
        2  nutshell          /nVtSEl/            t S\n  \
        17  raw egg           /rAEg/              AE\n";
    studio.write("v/recording-list.txt", list);
    let prompts = ovpack_label::prompts(&studio.path("v")).unwrap();
    let read = prompts.iter().map(|prompt| {
        let sounds: Vec<_> = prompt.phonemes().map(|phoneme| phoneme.name()).collect();
        format!("{} {}: {}", prompt.number, prompt.text, sounds.join(" "))
    });
    let expected = ["1 joys: dZ OI z", "2 nutshell: n V t S E l", "17 raw egg: r A E g"];
    assert_eq!(Vec::from_iter(read), expected);
}

#[test]
fn check_knows_the_list_and_lists_doubtful_labels_worst_first() {
    let studio = Studio::new();
    studio.succeed(&["new", "v", "--note", "A#2"]);
    let prompts = ovpack_label::prompts(&studio.path("v")).unwrap();
    let sung = prompts[..13].iter().filter(|prompt| prompt.number != 5);
    record(&studio, "v/audio.wav", &sung.flat_map(|prompt| sing(&prompt.text)).collect::<Vec<_>>());
    let printed = studio.succeed(&["check", "v"]).stdout;
    let progress = format!("warning: 12 of {} prompts recorded; go on at 14", prompts.len());
    assert_says(printed.lines().next().unwrap(), &["recording-list.txt:", &progress]);
    assert_says(&printed, &["Not found: 5."]);
    assert!(!printed.contains("no take of") && !printed.contains("the voice lacks"), "{printed}");

    let mut record = Record::parse(&text(&studio, "v/automatic-labels.json")).unwrap();
    let readings = &mut record.recordings.get_mut("audio.wav").unwrap().readings;
    readings.iter_mut().flat_map(|it| &mut it.labels).for_each(|label| label.1 = 0.0);
    (readings[0].labels[1].1, readings[3].labels[1].1) = (0.6, 0.9);
    studio.write("v/automatic-labels.json", record.to_json());
    let printed = studio.succeed(&["check", "v"]).stdout;
    let doubts: Vec<_> =
        printed.lines().filter_map(|it| it.split_once("is doubtful ")).map(|it| it.1).collect();
    assert_eq!(doubts, ["(90 %)", "(60 %)"]);
}

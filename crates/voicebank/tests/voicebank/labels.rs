//! The OddVoices layout and its Audacity labels.

use crate::bank::{Bank, RAMP_FLAC, assert_problems, ramp, units};

#[test]
fn labels_are_vowels_or_pairs_and_repeats_are_takes() {
    let labels = ["OI", "_dZ", "tS@`", "{}s", "{s", "&s", "3`_", "tS", "t_", "OI"];
    let labels = labels.iter().zip(0..).map(|(label, at)| format!("0.{at}\t1\t{label}\n"));
    let voicebank = Bank::oddvoices(String::from_iter(labels)).clean();
    assert_eq!(units(&voicebank), "OI, _ dZ, tS @`, { s, { s, { s, @` _, t S, t _, OI");
    assert_eq!(voicebank.takes[0].boundary, None);
}

#[test]
fn every_way_of_writing_gives_the_same_takes() {
    for labels in [
        "0.100000\t0.250000\t_A\n0.200000\t0.500000\tA\n",
        "# start end label\n\"0.1\"\t\"0.25\"\t\"_A\"\n０．２\t0.5\tA",
        "0.2\t0.5\tA\n0.1\t0.25\t_A",
        "0,1\t0,25\t_A\r\n0,2\t0,5\tA\r\n",
        "\n 0.1 \t 0.25 \t _A \r\r\t\t\r.2  5e-1  A\t",
        "0.1\t0.25\t_A\n\\\t100.0\t4000.0\n0.2\t0.5\tA\n\\\t-1.0\t-1.0\n",
    ] {
        let voicebank = Bank::oddvoices(labels).clean();
        assert_eq!(units(&voicebank), "_ A, A");
        let times = Vec::from_iter(voicebank.takes.iter().map(|take| (take.start, take.end)));
        assert_eq!(times, [(0.1, 0.25), (0.2, 0.5)]);
    }
}

#[test]
fn all_bad_lines_are_listed_and_the_rest_is_kept() {
    let labels = "0\t1.01\tA\n0.1\t0.2\t\n0.3\t0.3\tretake this\n0.3\t0.3\tsA\n0\t1\tsQ\n0\t1\tstA\n\
                  0\t1\ts\n0.5\t7.5\tE\n0.5\t0.4\tE\n-1\t0.4\tE\n0:01\t1\tE\nnonsense\n0\t1\t\x1b[0m\n\
                  #REF!\t1\tE";
    let voicebank = Bank::oddvoices(labels).open();
    assert_eq!((units(&voicebank).as_str(), voicebank.takes[0].end), ("A", 1.0));
    assert_problems(
        &voicebank,
        &[
            "Notice labels.txt:2: the label at 0.1 s has no text",
            "Notice labels.txt:3: the point label \"retake this\"",
            "Fault labels.txt:4: \"sA\" is a point at 0.3 s",
            "Fault labels.txt:5: label \"sQ\": unknown phoneme \"Q\"",
            "Fault labels.txt:6: label \"stA\": expected one vowel or two phonemes",
            "Fault labels.txt:7: label \"s\": expected one vowel",
            "Fault labels.txt:8: \"E\" ends at 7.5 s, past the end of \"audio.wav\" (1 s)",
            "Fault labels.txt:9: \"E\" ends at 0.4 s, before it starts",
            "Fault labels.txt:10: \"E\" starts at -1 s",
            "Fault labels.txt:11: the start \"0:01\" is not a time",
            "Fault labels.txt:12: expected start, end and label",
            "Fault labels.txt:13: label \"\\u{1b}[0m\"",
            "Notice labels.txt:14: \"#REF!\\t1\\tE\" is taken for a remark",
        ],
    );
}

#[test]
fn a_point_gives_the_boundary_of_the_label_around_it() {
    let labels = "0\t0\tautomatic: 1 joys\n0.1\t0.3\tdZOI\n0.15\t0.15\tdZ|OI\n\
                  0.2\t0.4\tOIz\n0.5\t0.7\tdZOI\n0.8\t0.8\tdZ|OI\n";
    let voicebank = Bank::oddvoices(labels).open();
    let boundaries: Vec<_> = voicebank.takes.iter().map(|take| take.boundary).collect();
    assert_eq!(boundaries, [Some(0.15), None, None]);
    assert_problems(&voicebank, &["Notice labels.txt:6: the boundary dZ|OI at 0.8 s lies in no"]);
}

#[test]
fn a_missing_part_is_named() {
    Bank::empty().assert_refused("not a voicebank");
    Bank::empty().with("voice.toml", "").assert_refused("nothing is recorded yet");
    let started = Bank::empty().with("voice.toml", "").with("guide-tone.wav", ramp());
    started.assert_refused("nothing is recorded yet");
    started.with("1.mp3", "").assert_refused("the recordings have no labels");
    Bank::empty().with("audio.wav", ramp()).assert_refused("labels.txt is missing");
    Bank::empty().with("labels.txt", "0\t1\tA").assert_refused("audio.wav is missing");
    Bank::oddvoices("\n").assert_refused("labels.txt: there are no labels yet");
    Bank::oddvoices("0\t1\tQ").assert_refused("labels.txt:1: label \"Q\"");
    Bank::oddvoices("0\t1\tA").with("audio.wav", "").assert_refused("audio.wav: the file is empty");
}

#[test]
fn the_recording_may_be_flac() {
    let bank = Bank::empty().with("Audio.FLAC", RAMP_FLAC).with("Labels.txt", "0\t1\tA");
    assert_eq!(bank.clean().recordings[0].seconds, 1.0);
}

#[test]
fn labels_beside_an_oto_are_not_dropped_silently() {
    let voicebank = Bank::aliases("aa").with("labels.txt", "0\t1\tE").open();
    assert_problems(&voicebank, &["Notice labels.txt: not read"]);
}

#[test]
fn a_second_recording_is_named_with_the_one_that_is_used() {
    let bank = Bank::oddvoices("0\t1\tA").with("audio.flac", RAMP_FLAC).with("audio.aiff", "");
    assert_problems(
        &bank.open(),
        &[
            "Notice audio.aiff: \"audio.wav\" is used, and \"audio.aiff\" is not",
            "Notice audio.flac: \"audio.wav\" is used, and \"audio.flac\" is not",
        ],
    );
}

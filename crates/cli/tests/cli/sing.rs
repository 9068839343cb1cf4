use std::io::Read;
use std::process::Stdio;

use crate::support::{Studio, assert_says, decibels};

const SING: [&str; 5] = ["sing", "voice.ovpack", "song.json", "-o", "song.wav"];

fn sing_with(studio: &Studio, options: &[&str]) -> Vec<u8> {
    studio.succeed(&[&SING, options].concat());
    studio.read("song.wav")
}

/// The cents by which the middle of each half-second note of a file misses its pitch.
pub(crate) fn cents_off(studio: &Studio, wav: &str, notes: &[f32]) -> Vec<f32> {
    let (samples, rate) = studio.audio(wav);
    let track = ovpack_analyzer::pitch::track(&samples, rate, &Default::default());
    let cents = |(index, note): (usize, f32)| {
        (1200.0 * (track[50 * index + 20] / 440.0).log2() - 100.0 * (note - 69.0)).abs()
    };
    notes.iter().copied().enumerate().map(cents).collect()
}

#[test]
fn a_score_is_sung_in_tune_at_any_rate_and_transposition() {
    let studio = Studio::with_pack();
    for (rate, transposition) in [(8_000, -5.0), (44_100, 0.0), (96_000, 12.0)] {
        sing_with(
            &studio,
            &["--flat", "--rate", &rate.to_string(), "--transpose", &transposition.to_string()],
        );
        let cents = cents_off(
            &studio,
            "song.wav",
            &[48.0, 52.0, 50.0, 48.0].map(|note| note + transposition),
        );
        assert!(cents.iter().all(|&cents| cents < 10.0), "{cents:?} at {rate} Hz");
        let (samples, written_rate) = studio.audio("song.wav");
        assert_eq!((written_rate, samples.len() as u32), (rate, rate * 23 / 10));
    }
}

#[test]
fn the_seed_decides_the_samples() {
    let studio = Studio::with_pack();
    let [first, again, other] = ["7", "7", "8"].map(|seed| sing_with(&studio, &["--seed", seed]));
    assert!(first == again && first != other);
}

#[test]
fn a_pipe_gets_the_bytes_of_the_file_and_may_close_early() {
    let studio = Studio::with_pack();
    let mut command = studio.command(&["sing", "voice.ovpack", "song.json", "-o", "-"]);
    assert!(command.output().unwrap().stdout == sing_with(&studio, &[]));

    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 44]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn missing_units_get_one_warning_and_are_still_sung() {
    let studio = Studio::with_pack();
    let stderr = studio.succeed(&[&SING[..], &["--lyrics", "hello, purple"]].concat()).stderr;
    assert_eq!(stderr.lines().count(), 1);
    assert_says(&stderr, &["the voice lacks", "/_ h/"]);
    assert!(
        cents_off(&studio, "song.wav", &[48.0, 52.0, 50.0, 48.0]).iter().all(|&cents| cents < 50.0)
    );
}

#[test]
fn a_song_longer_than_the_queues_is_sung_to_its_end() {
    let studio = Studio::with_pack();
    let text = "/mA/ /mi/ ".repeat(1_300) + "/sAs/";
    studio
        .write("song.json", format!(r#"{{"text": "{text}", "notes": [48], "durations": [0.1]}}"#));
    sing_with(&studio, &["--rate", "8000"]);
    let (samples, _) = studio.audio("song.wav");
    assert!(samples[..260 * 8_000].chunks(800).all(|note| decibels(note) > -32.0));
}

#[test]
fn set_changes_a_control_and_explains_a_wrong_one() {
    let studio = Studio::with_pack();
    let [full, half] = ["volume=1", "volume=0.5"].map(|choice| {
        sing_with(&studio, &["--set", choice]);
        decibels(&studio.audio("song.wav").0)
    });
    assert!((full - half - 6.0).abs() < 0.2);
    let refusal = |choice| studio.exit_with(2, &[&SING[..], &["--set", choice]].concat()).stderr;
    assert_says(&refusal("legatto=1"), &["did you mean legato?"]);
    assert_says(&refusal("legato=nan"), &["from 0 to 1"]);
    assert_says(
        &studio.fail(&[&SING[..], &["--set", "colour=soft"]].concat()),
        &["no colour \"soft\""],
    );
}

#[test]
fn a_control_of_another_engine_gets_a_warning() {
    let studio = Studio::with_pack();
    let stderr = |engine| {
        studio.succeed(&[&SING[..], &["--set", "fm_index=2", "--engine", engine]].concat()).stderr
    };
    assert_says(&stderr("lpc"), &["fm_index does nothing in lpc", "--engine fm"]);
    assert_eq!(stderr("fm"), "");
}

#[test]
fn the_analyzer_and_the_runtime_name_the_same_engines() {
    let sung: Vec<_> = ovpack_runtime::EngineKind::ALL.iter().map(|engine| engine.name()).collect();
    assert_eq!(sung, ovpack_analyzer::ENGINES);
}

#[test]
fn an_engine_that_was_left_out_says_how_to_rebuild() {
    let studio = Studio::with_voice();
    studio.succeed(&["build", "voice", "-o", "voice.ovpack", "--engines", "lpc"]);
    assert_says(&studio.fail(&SING), &["without the psola engine", "--engines", "--engine lpc"]);
    assert!(!studio.path("song.wav").exists());
    studio.succeed(&[&SING[..], &["--engine", "lpc"]].concat());
}

#[test]
fn notes_far_from_the_voice_get_a_transposition_to_try() {
    let stderr = Studio::with_pack().succeed(&[&SING[..], &["--transpose", "36"]].concat()).stderr;
    assert_says(&stderr, &["4 notes over an octave", "--transpose 0"]);
}

#[test]
fn an_input_is_never_overwritten() {
    let studio = Studio::with_pack();
    for input in ["song.json", "./voice.ovpack"] {
        let before = studio.read(input);
        assert_says(&studio.fail(&["sing", "voice.ovpack", "song.json", "-o", input]), &["input"]);
        assert!(studio.read(input) == before);
    }
}

#[test]
fn timings_are_json_with_each_vowel_on_its_beat() {
    let studio = Studio::with_pack();
    let options = ["--lyrics", "/mA/ /si/ /mA/ /si/", "--timings", "lips.json"];
    assert!(sing_with(&studio, &options) == sing_with(&studio, &options[..2]));
    let written = studio.read("lips.json");
    let json: serde_json::Value = serde_json::from_slice(&written).unwrap();
    let timings = json["timings"].as_array().unwrap();
    let column = |key| timings.iter().map(|it| it[key].as_str().unwrap()).collect::<Vec<_>>();
    assert_eq!(column("phoneme").join(" ").trim_start_matches("_ "), "m A s i m A s i _");
    assert!(column("mouth").join(" ").ends_with("PP aa SS ih PP aa SS ih sil"));
    let starts = timings.iter().filter(|it| it["phoneme"] == "i").map(|it| it["start"].as_f64());
    assert_eq!(starts.flatten().collect::<Vec<_>>(), [0.5, 1.5]);
    assert_eq!(timings.last().unwrap()["end"], 2.3);

    sing_with(&studio, &options);
    let printing = [&SING[..3], &options[..3], &["-"]].concat();
    assert!(studio.command(&printing).output().unwrap().stdout == written);
    assert_says(&studio.fail(&[&printing[..], &["-o", "-"]].concat()), &["both print"]);
}

#[test]
fn timings_replace_neither_a_score_nor_the_song() {
    let studio = Studio::with_pack();
    let score = studio.read("song.json");
    let slip = studio.fail(&["sing", "voice.ovpack", "--lyrics", "la", "--timings", "song.json"]);
    assert_says(&slip, &["song.json", "other than timings"]);
    assert!(studio.read("song.json") == score);
    studio.fail(&[&SING[..], &["--timings", "song.wav"]].concat());
    assert!(studio.read("song.wav").starts_with(b"RIFF"));
}

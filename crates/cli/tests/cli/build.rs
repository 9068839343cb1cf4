use ovpack_runtime::{Event, Note, Pack, Settings, Singer};

use crate::support::{Studio, assert_says, decibels};

const BUILD: [&str; 4] = ["build", "voice", "-o", "voice.ovpack"];

fn build_with(studio: &Studio, options: &[&str]) -> Vec<u8> {
    studio.succeed(&[&BUILD, options].concat());
    studio.read("voice.ovpack")
}

#[test]
fn a_build_ends_with_a_summary_and_draws_no_progress_in_a_pipe() {
    let printed = Studio::with_voice().succeed(&BUILD);
    assert_says(&printed.stderr, &["Built voice.ovpack", "18 takes", "18 units", "0 warnings"]);
    assert_eq!((printed.stdout.len(), printed.stderr.lines().count()), (0, 1));
    assert!(!printed.stderr.contains(['\r', '\x1b']));
}

#[test]
fn the_bytes_do_not_depend_on_the_number_of_threads() {
    let studio = Studio::with_voice();
    let [one, five] = ["1", "5"].map(|jobs| build_with(&studio, &["--no-cache", "--jobs", jobs]));
    assert!(one == five);
}

#[test]
fn the_pitch_is_found_from_the_audio_and_a_wrong_one_is_doubted() {
    let studio = Studio::with_pack();
    assert!((Pack::open(studio.path("voice.ovpack")).unwrap().pitch() - 48.0).abs() < 0.1);
    studio.write("voice/voice.toml", "name = \"Test\"\npitch = \"C4\"");
    assert_says(&studio.succeed(&BUILD).stderr, &["voice.toml:2", "given as C4", "near C3"]);
    assert!((Pack::open(studio.path("voice.ovpack")).unwrap().pitch() - 48.0).abs() < 0.1);
}

#[test]
fn the_voice_is_at_minus_20_dbfs_with_no_peak_above_minus_6() {
    let bytes = build_with(&Studio::with_voice(), &["--lossless"]);
    let pack = Pack::from_bytes(&bytes).unwrap();
    let all: Vec<f32> =
        (0..pack.view().clips.len() as u32).flat_map(|clip| levelled(&pack, clip)).collect();
    assert!((decibels(&all) + 20.0).abs() < 0.5, "{}", decibels(&all));
    assert!(all.iter().all(|sample| sample.abs() <= 0.502));
}

/// A clip's waveform times its gains.
pub(crate) fn levelled(pack: &Pack, index: u32) -> Vec<f32> {
    let view = pack.view();
    let clip = view.clip(index);
    let mut samples = vec![0.0; view.clips[index as usize].sample_count as usize];
    clip.waveform.read(0, &mut samples);
    for (index, sample) in samples.iter_mut().enumerate() {
        let frame = index as f32 * 100.0 / view.sample_rate as f32;
        let [before, after] = [0, 1].map(|next| {
            clip.frame((frame as usize + next).min(clip.frame_count() - 1)).unwrap().gain
        });
        *sample *= clip.scale * (before + (after - before) * frame.fract());
    }
    samples
}

#[test]
fn boundaries_and_bursts_are_found_where_the_labels_give_none() {
    let studio = Studio::with_pack();
    let pack = Pack::open(studio.path("voice.ovpack")).unwrap();
    let take = |name: &str| {
        let unit = ovpack_runtime::Phoneme::parse_all(name).unwrap();
        pack.view().takes_of([unit[0], unit[1]])[0]
    };
    // Each label has 0.15 s on either side of its boundary.
    for name in ["mA", "sA", "As", "Ai", "At", "A_"] {
        assert!((take(name).boundary - take(name).start - 0.15).abs() < 0.02, "{:?}", take(name));
    }
    assert!((take("ti").end - take("ti").release - 0.2).abs() < 0.01, "{:?}", take("ti"));
}

#[test]
fn bad_labels_are_all_named_by_file_line_and_value_and_the_rest_is_built() {
    let studio = Studio::with_voice();
    studio.edit("voice/labels.txt", "\t_A", "\t_Q");
    studio.edit("voice/labels.txt", "8.600\t8.900", "98.600\t98.900");
    let stderr = studio.succeed(&BUILD).stderr;
    assert_says(
        &stderr,
        &["labels.txt:3", "\"Q\"", "labels.txt:18", "98.6", "16 takes", "2 warnings"],
    );
}

#[test]
fn a_held_vowel_that_is_labelled_on_noise_is_left_out() {
    let studio = Studio::with_voice();
    studio.edit("voice/labels.txt", "0.100\t0.400\tA", "2.300\t2.450\tA");
    assert_says(&studio.succeed(&BUILD).stderr, &["labels.txt:1", "has no pitch", "17 takes"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_pipe_gets_the_bytes_of_the_file() {
    let studio = Studio::with_pack();
    let piped = studio.command(&["build", "voice", "-o", "/dev/stdout"]).output().unwrap();
    assert!(piped.stdout == studio.read("voice.ovpack"));
}

#[test]
fn a_failed_build_leaves_the_earlier_pack() {
    let studio = Studio::with_pack();
    let earlier = studio.read("voice.ovpack");
    studio.edit("voice/labels.txt", "\t_A", "\t_Q");
    let refusal = studio.fail(&[&BUILD[..], &["--strict"]].concat());
    assert_says(&refusal, &["error: voice/labels.txt:3", "--strict"]);
    std::fs::remove_file(studio.path("voice/audio.wav")).unwrap();
    assert_says(&studio.fail(&BUILD), &["audio.wav is missing"]);
    assert!(studio.read("voice.ovpack") == earlier);
}

/// A limit on file size stops the build in the middle of its writing: by a signal, which kills
/// it, or, if that is ignored, by the error that a full disk gives.
#[cfg(unix)]
#[test]
fn a_build_that_is_killed_or_runs_out_of_room_leaves_the_earlier_pack() {
    let studio = Studio::with_pack();
    let earlier = studio.read("voice.ovpack");
    for (trap, status) in [("", None), ("trap '' XFSZ;", Some(1))] {
        let script = format!(
            "{trap} ulimit -c 0; ulimit -f 40; exec \"$0\" build voice -o voice.ovpack --no-cache --phase zero"
        );
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_ovpack")]).current_dir(studio.path(""));
        assert_eq!(shell.output().unwrap().status.code(), status);
        assert!(studio.read("voice.ovpack") == earlier);
    }
    assert!(!studio.path(".voice.ovpack.0.partial").exists());
}

#[test]
fn a_program_that_has_the_pack_mapped_sings_on_through_a_rebuild() {
    let studio = Studio::with_pack();
    let sing = |pack: &Pack| {
        let (mut singer, _conductor) = Singer::new(pack, &Settings::new(16_000)).unwrap();
        singer.send(0, Event::Note(Note::new(50.0))).unwrap();
        let mut samples = vec![0.0; 8_000];
        singer.render(&mut samples);
        samples
    };
    let mapped = Pack::open(studio.path("voice.ovpack")).unwrap();
    let before = sing(&mapped);
    build_with(&studio, &["--engines", "psola", "--compact"]);
    assert!(sing(&mapped) == before && mapped.verify().is_ok());
    assert!(sing(&Pack::open(studio.path("voice.ovpack")).unwrap()) != before);
}

#[test]
fn every_phase_treatment_gives_its_own_pack_and_a_flag_outranks_voice_toml() {
    let studio = Studio::with_voice();
    let waveform = |options: &[&str]| {
        Pack::from_bytes(&build_with(&studio, &[options, &["--lossless"]].concat()))
            .map(|pack| format!("{:?}{:?}", pack.view().samples, pack.view().marks))
            .unwrap()
    };
    let packs = ["dps", "mbr", "zero", "min", "none"].map(|phase| waveform(&["--phase", phase]));
    assert_eq!(packs.iter().collect::<std::collections::HashSet<_>>().len(), 5);
    studio.write("voice/voice.toml", "[analysis]\nphase = \"zero\"");
    assert!(waveform(&[]) == packs[2] && waveform(&["--phase", "dps"]) == packs[0]);
    studio.write("voice/voice.toml", "[analysis]\nphase = \"nil\"");
    assert_says(&studio.fail(&BUILD), &["voice.toml:2", "\"nil\"", "dps"]);
}

#[test]
fn mistyped_names_get_the_nearest() {
    let studio = Studio::with_voice();
    assert_says(&studio.fail(&["build", "vioce", "-o", "x.ovpack"]), &["did you mean voice?"]);
    let printed = studio.exit_with(2, &[&BUILD[..], &["--engines", "PSOLA,lcp"]].concat());
    assert_says(&printed.stderr, &["similar value exists: 'lpc'"]);
}

#[test]
fn the_demo_is_sung_beside_the_pack_but_never_over_a_recording() {
    let studio = Studio::with_voice();
    build_with(&studio, &["--demo"]);
    assert!(decibels(&studio.audio("voice.wav").0) > -30.0);
    let recording = studio.read("voice/audio.wav");
    assert_says(
        &studio.fail(&["build", "voice", "-o", "voice/audio.ovpack", "--demo"]),
        &["input"],
    );
    assert_says(&studio.fail(&["build", "voice", "-o", "voice/audio.wav"]), &["input"]);
    assert!(studio.read("voice/audio.wav") == recording);
}

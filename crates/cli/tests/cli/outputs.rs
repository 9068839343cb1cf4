//! The names and formats of what is written, and that no file of the user's is ever lost.

use crate::support::{Studio, assert_says, decibels};

#[test]
fn words_alone_are_sung_and_both_commands_choose_a_name() {
    let studio = Studio::with_voice();
    assert_says(&studio.succeed(&["build", "voice"]).stderr, &["Built voice.ovpack"]);
    for _again in 0..2 {
        let said = studio.succeed(&["sing", "voice.ovpack", "--lyrics", "/mA/ /mi/"]).stderr;
        assert_eq!(said.trim(), "Sang song.wav");
    }
    assert!(decibels(&studio.audio("song.wav").0) > -30.0);
}

#[test]
fn the_extension_chooses_flac_and_a_lossy_one_is_refused() {
    let studio = Studio::with_pack();
    let sing = |name| ["sing", "voice.ovpack", "song.json", "-o", name];
    for name in ["a.wav", "a.FLAC", "a.out"] {
        studio.succeed(&sing(name));
    }
    assert!(
        studio.read("a.FLAC").starts_with(b"fLaC") && studio.read("a.out") == studio.read("a.wav")
    );
    let flac = ovpack_voicebank::read_audio(&studio.path("a.FLAC")).unwrap();
    assert!(flac.samples == studio.audio("a.wav").0);
    for name in ["a.mp3", "a.ogg", "a.m4a", "a.opus"] {
        assert_says(&studio.fail(&sing(name)), &[name, "use .wav or .flac"]);
        assert!(!studio.path(name).exists());
    }
}

#[test]
fn the_phonemes_can_be_printed_in_place_of_a_song() {
    let studio = Studio::with_pack();
    let printed = studio.succeed(&[
        "sing",
        "voice.ovpack",
        "song.json",
        "--lyrics",
        "we live + on",
        "--phonemes",
    ]);
    assert_eq!(
        printed.stdout,
        "0.000\twe\t/wi/\n0.500\tlive\t/lIv/\n1.000\t\t+\n1.500\ton\t/An/\n"
    );
    assert!(!studio.path("song.wav").exists());
}

#[test]
fn no_output_replaces_anything_that_is_read() {
    let studio = Studio::with_pack();
    let refuses = |command: &[&str], name: &str| {
        let before = studio.read(name);
        assert_says(&studio.fail(&[command, &["-o", name]].concat()), &["this is an input"]);
        assert!(studio.read(name) == before, "{name}");
    };
    studio.write("words.txt", "/mA/");
    studio.write("own.txt", "ma /mA/");
    let sing =
        ["sing", "voice.ovpack", "--lyrics-file", "words.txt", "--pronunciations", "own.txt"];
    ["words.txt", "own.txt"].into_iter().for_each(|name| refuses(&sing, name));

    studio.write("voice/voice.toml", "name = 'Ann'");
    studio.write("voice/readme.txt", "By Ann");
    studio.write("voice/database.json", r#"{"f0_midi_note": 48}"#);
    studio.write("voice/demo.json", studio.read("song.json"));
    for name in
        ["voice.toml", "readme.txt", "database.json", "demo.json", "labels.txt", "audio.wav"]
    {
        refuses(&["build", "voice"], &format!("voice/{name}"));
        refuses(&["report", "voice"], &format!("voice/{name}"));
    }
    studio.write("voice/oto.ini", "audio.wav=aa,100,0,-300");
    studio.write("voice/character.txt", "name=Ann");
    refuses(&["build", "voice"], "voice/character.txt");
}

#[test]
fn a_name_that_no_argument_gives_spares_the_users_file() {
    let studio = Studio::with_voice();
    let own = studio.read("voice/audio.wav");
    for name in ["v.wav", "v.html", "song.wav", "voice.ovpack"] {
        studio.write(name, &own);
    }
    let said = studio.succeed(&["build", "voice", "-o", "v.ovpack", "--demo", "--report"]).stderr;
    assert_says(&said, &["v-2.wav is written instead", "v-2.html is written instead"]);
    assert_says(&studio.succeed(&["build", "voice"]).stderr, &["Built voice-2.ovpack"]);
    assert_says(&studio.succeed(&["sing", "v.ovpack", "song.json"]).stderr, &["Sang song-2.wav"]);
    for name in ["v.wav", "v.html", "song.wav", "voice.ovpack"] {
        assert!(studio.read(name) == own, "{name}");
    }
}

#[test]
fn controls_in_a_users_text_are_escaped() {
    let studio = Studio::with_voice();
    studio.edit("voice/labels.txt", "\tm_", "\tm\u{202e}\u{9b}");
    assert_says(&studio.succeed(&["build", "voice"]).stderr, &[r"m\u{202e}\u{9b}"]);
}

#[test]
fn repeated_warnings_are_grouped() {
    let studio = Studio::with_voice();
    let bad: String = (0..500).map(|index| format!("1\t2\tQ{index}\n")).collect();
    studio.write("voice/labels.txt", [studio.read("voice/labels.txt"), bad.into()].concat());
    let said = studio.succeed(&["build", "voice"]).stderr;
    assert_says(&said, &["and 497 more like that", "500 warnings"]);
    assert_eq!(said.lines().count(), 5, "{said}");
}

#[cfg(unix)]
mod interrupted {
    use std::fs;
    use std::io::Read;
    use std::os::unix::fs::PermissionsExt;
    use std::os::unix::process::CommandExt;
    use std::process::{Command, Stdio};

    use crate::support::{Studio, assert_says};

    /// With a song that takes seconds to sing.
    fn studio() -> Studio {
        let studio = Studio::with_pack();
        let text = "/mA/ /mi/ ".repeat(3_000);
        studio.write(
            "song.json",
            format!(r#"{{"text": "{text}", "notes": [48], "durations": [1]}}"#),
        );
        studio
    }

    #[test]
    #[allow(unsafe_code)]
    fn ctrl_c_leaves_no_partial_file() {
        let studio = studio();
        studio.write("out/song.wav", "earlier");
        let files = || fs::read_dir(studio.path("out")).unwrap().count();
        let mut command =
            studio.command(&["sing", "voice.ovpack", "song.json", "-o", "out/song.wav"]);
        // A job in the background passes on that Ctrl-C is ignored.
        // SAFETY: `signal` may be called between a fork and an exec.
        unsafe {
            command.pre_exec(|| {
                libc::signal(libc::SIGINT, libc::SIG_DFL);
                Ok(())
            })
        };
        let mut child = command.spawn().unwrap();
        while files() == 1 && child.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
        assert!(!child.wait().unwrap().success());
        assert_eq!((files(), studio.read("out/song.wav")), (1, b"earlier".to_vec()));
    }

    #[test]
    fn a_replaced_file_keeps_its_permissions() {
        let studio = Studio::with_pack();
        fs::set_permissions(studio.path("voice.ovpack"), fs::Permissions::from_mode(0o640))
            .unwrap();
        studio.succeed(&["build", "voice"]);
        assert_eq!(
            studio.path("voice.ovpack").metadata().unwrap().permissions().mode() & 0o777,
            0o640
        );
    }

    #[test]
    fn a_pack_that_is_overwritten_under_a_song_ends_it_with_a_message() {
        let studio = studio();
        let mut command = studio.command(&["sing", "voice.ovpack", "song.json", "-o", "-"]);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.as_mut().unwrap().read_exact(&mut [0; 4096]).unwrap();
        studio.write("voice.ovpack", "");
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert_says(&String::from_utf8_lossy(&output.stderr), &["overwritten"]);
    }
}

use crate::support::{Studio, assert_says};

#[test]
#[cfg(not(feature = "play"))]
fn the_plain_build_says_how_to_get_live_audio() {
    assert_says(
        &Studio::new().fail(&["play", "voice.ovpack"]),
        &["--features play", "libasound2-dev"],
    );
}

/// Through ALSA's `file` device, which takes audio as fast as it comes and needs no sound card.
#[cfg(all(feature = "play", target_os = "linux"))]
mod alsa {
    use super::*;

    const RECORDER: &str = r#"
        defaults.namehint.showall on
        pcm.recorder { type file; slave.pcm { type null }; file "played.raw"; hint.description "Tape" }
    "#;

    /// The status and all that was printed, with these devices and no others.
    fn play(studio: &Studio, devices: &str, arguments: &[&str]) -> (Option<i32>, String) {
        studio.write("alsa.conf", devices);
        let mut command = studio.command(&[&["play"], arguments].concat());
        let output = command.env("ALSA_CONFIG_PATH", studio.path("alsa.conf")).output().unwrap();
        (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    }

    #[test]
    fn a_score_is_played_with_the_samples_that_sing_writes() {
        let studio = Studio::with_pack();
        let song = ["voice.ovpack", "song.json", "--rate", "48000", "--seed", "3"];
        studio.succeed(&[&["sing", "-o", "song.wav"], &song[..]].concat());
        let (sung, _) = studio.audio("song.wav");
        for (devices, choice) in [
            (RECORDER, &["--device", "tape"][..]),
            (&format!("{RECORDER} pcm.default recorder"), &[]),
        ] {
            let (status, printed) = play(&studio, devices, &[&song, choice].concat());
            assert_eq!(status, Some(0), "{printed}");
            let played = studio.read("played.raw");
            let left = played
                .as_chunks::<8>()
                .0
                .iter()
                .map(|frame| f32::from_le_bytes(frame.as_chunks().0[0]));
            assert!(left.len() >= sung.len());
            assert!(left.zip(&sung).all(|(played, sung)| (played - sung).abs() < 1e-4));
        }
    }

    #[test]
    fn a_keyboards_lyrics_are_checked_like_a_scores() {
        let arguments = ["voice.ovpack", "--device", "1", "--lyrics", "la ★ la"];
        let (_, printed) = play(&Studio::with_pack(), RECORDER, &arguments);
        assert_says(&printed, &["warning: in the lyrics", "\"★\" is not sung"]);
    }

    #[test]
    fn devices_are_listed_and_their_absence_is_explained() {
        let studio = Studio::with_pack();
        assert_says(
            &play(&studio, RECORDER, &["--list-devices"]).1,
            &["1  Tape", "MIDI inputs:\n  none"],
        );
        for (devices, arguments, cause) in [
            ("", &["voice.ovpack", "song.json"][..], "no audio output was found"),
            (
                RECORDER,
                &["voice.ovpack", "song.json", "--device", "horn"],
                "no audio output is named \"horn\"",
            ),
            (RECORDER, &["voice.ovpack", "--device", "1"], "no MIDI keyboard was found"),
        ] {
            let (status, printed) = play(&studio, devices, arguments);
            assert!(status == Some(1) && printed.contains(cause), "{printed}");
        }
    }
}

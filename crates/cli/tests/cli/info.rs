use crate::support::{Studio, assert_says};

#[test]
fn info_shows_credit_terms_range_engines_and_sections_with_users_text_made_harmless() {
    let studio = Studio::with_voice();
    studio.write(
        "voice/voice.toml",
        "name = \"Hum\\u001b[2J\"\ncredit = \"A test\"\nterms = \"CC0\"",
    );
    studio.succeed(&["build", "voice", "-o", "voice.ovpack", "--engines", "lpc,psola"]);
    let text = studio.succeed(&["info", "voice.ovpack"]).stdout;
    assert_says(
        &text,
        &["Hum", "A test", "CC0", "C2 to C4", "psola, lpc\n", "kB  waveform", "kB  LPC"],
    );
    assert!(!text.contains('\x1b'));

    let json = studio.succeed(&["info", "voice.ovpack", "--json", "--verify"]).stdout;
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!((&json["credit"], &json["units"]), (&"A test".into(), &18.into()));
    assert_eq!(json["bytes"], studio.read("voice.ovpack").len());
}

#[test]
fn damaged_newer_and_foreign_files_are_named_as_such() {
    let studio = Studio::with_pack();
    let pack = studio.read("voice.ovpack");
    let changed = |at: usize| [&pack[..at], &[pack[at] ^ 1], &pack[at + 1..]].concat();
    for (bytes, cause) in [
        (changed(pack.len() / 2), "checksum"),
        (changed(8), "newer format version 3"),
        (pack[..pack.len() - 1].to_vec(), "truncated"),
        (studio.read("voice/audio.wav"), "not an .ovpack"),
        (Vec::new(), "not an .ovpack"),
    ] {
        studio.write("bad.ovpack", bytes);
        assert_says(&studio.fail(&["info", "bad.ovpack", "--verify"]), &["bad.ovpack", cause]);
    }
}

#[test]
fn pitch_prints_csv() {
    let csv = Studio::with_voice().succeed(&["pitch", "voice/audio.wav"]).stdout;
    let rows: Vec<_> = csv.lines().map(|row| row.split_once(',').unwrap()).collect();
    assert_eq!((rows[0], rows[26].0, rows[111]), (("time", "hz"), "0.25", ("1.10", "0")));
    assert!((rows[26].1.parse::<f32>().unwrap() - 130.81).abs() < 0.5);
}

#[test]
fn every_command_has_an_example_and_shells_can_complete_them() {
    let studio = Studio::new();
    let help = studio.succeed(&["--help"]).stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands = listed.map_while(|line| line.split_whitespace().next());
    let script = studio.succeed(&["completions", "bash"]).stdout;
    let commands: Vec<_> = commands.filter(|&command| command != "help").collect();
    assert!(commands.len() >= 5);
    for command in commands {
        assert_says(
            &studio.succeed(&[command, "--help"]).stdout,
            &["Example", &format!("  ovpack {command} ")],
        );
        assert!(script.contains(command));
    }
}

use ovpack_score::Setting;

use crate::{error, melody, parse, parse_with, sung, try_parse};

pub(crate) const LISTS: &str = r#"{"text": "hello + world", "notes": ["G#2", "Bf2", 48.5, null, "Cs3"],
"durations": [1, 0.5], "bpm": 120, "transposition": 12, "formant_shift": 1.5, "phoneme_speed": 2}"#;

pub(crate) const EVENTS: &str = r#"{"lyrics": "my song", "events": [
{"type": "noteOn", "time": 0.5}, {"type": "setFrequencyImmediate", "time": 0.5, "frequency": 220},
{"type": "setTargetFrequency", "time": 1, "frequency": 440}, {"type": "noteOn", "time": 2},
{"type": "noteOff", "time": 2}, {"type": "setFormantShift", "time": 2.5, "formantShift": 0.8},
{"type": "noteOff", "time": 3}, {"type": "empty", "time": 4}]}"#;

#[test]
fn lists_give_one_note_a_syllable() {
    let score = parse(LISTS);
    assert_eq!(melody(&score), "56@0+0.5 58@0.5+0.25 60.5@0.75+0.5 61@1.5+0.5");
    assert_eq!(sung(&score), "h@ loU + w@`ld");
    let settings: Vec<_> = score.changes.iter().map(|change| change.setting).collect();
    assert_eq!(settings, [Setting::FormantShift(1.5), Setting::PhonemeSpeed(2.0)]);
    assert_eq!(score.warnings, [""; 0]);
}

#[test]
fn short_lists_repeat_and_both_counts_are_given() {
    let json = r#"{"text": "one", "notes": [60, 62], "durations": 1}"#;
    let score = parse_with(json, |options| options.lyrics = Some("one two three".into()));
    assert_eq!(melody(&score), "60@0+1 62@1+1 60@2+1");
    assert_eq!(score.warnings, ["song: the lyrics have 3 syllables for 2 notes; the notes repeat"]);
    assert!(parse(json).warnings[0].contains("1 syllable for 2 notes; the last notes are not"));
}

#[test]
fn notes_that_repeat_a_whole_number_of_times_need_no_warning() {
    let score = parse(r#"{"text": "one two three four", "notes": [60, 62], "durations": 1}"#);
    assert_eq!(melody(&score), "60@0+1 62@1+1 60@2+1 62@3+1");
    assert_eq!(score.warnings, [""; 0]);
}

#[test]
fn each_unsung_symbol_is_named_once() {
    let song = r#"{"text": "C++ ❤️ $ C++", "notes": 60, "durations": 1}"#;
    let named = |symbol| format!("song: in the lyrics: the symbol \"{symbol}\" is not sung");
    assert_eq!(parse(song).warnings, ["$", "+", "❤"].map(named));
    let warnings =
        |lyrics: &str| parse_with(song, |options| options.lyrics = Some(lyrics.into())).warnings;
    assert_eq!(warnings("la\nla 🎵"), ["in line 2 of the lyrics: the symbol \"🎵\" is not sung"]);
    assert_eq!(warnings("“Oh,” (she) said… + ¿$5 & 5%? — 「さ・く〜」。 ' love__"), [""; 0]);
}

#[test]
fn a_fault_in_given_lyrics_names_its_line_if_there_are_several() {
    for song in [LISTS, EVENTS] {
        for (lyrics, place) in [("桜\n", "in the lyrics"), ("la\n桜", "in line 2 of the lyrics")]
        {
            let error =
                try_parse(song, |options| options.lyrics = Some(lyrics.into())).unwrap_err();
            assert!(error.starts_with(&format!("{place}: cannot sing \"桜\"")), "{error}");
        }
    }
}

#[test]
fn events_make_notes_and_melismas() {
    let score = parse(EVENTS);
    assert_eq!(melody(&score), "57@0.5+0.5 69@1+1 69@2+1");
    assert_eq!(sung(&score), "maI + sON");
    assert_eq!([score.notes[0].glide, score.notes[1].glide], [Some(0.0), None]);
    assert_eq!(
        (score.changes[0].time, score.changes[0].setting),
        (2.5, Setting::FormantShift(0.8))
    );
}

#[test]
fn faults_name_their_line_and_value() {
    for (from, to, message) in [
        ("\"Bf2\"", "\n\"H2\"", "song:2: a note is \"H2\"; expected a MIDI number"),
        ("0.5]", "-1]", "song:2: a duration is \"-1\""),
        ("0.5]", "1e12]", "past the limit of 2 hours"),
        ("120", "0", "song:2: bpm is \"0\""),
        ("120,", "120", "song:2: not valid JSON"),
        ("48.5", "440", "song:1: the note at 0.75 s: pitch 452.0 is outside"),
        ("\"notes\"", "\"tones\"", "\"notes\" is missing"),
        ("world", "/wXld/", "song:1: in the lyrics: cannot sing \"/wXld/\""),
    ] {
        let error = error(LISTS.replace(from, to));
        assert!(error.contains(message), "{error}");
    }
    assert!(error(EVENTS.replace("empty", "rest")).starts_with("song:5: type is \"rest\""));
    assert!(
        parse(LISTS.replace("bpm", "tempo")).warnings[0]
            .starts_with("song:2: unknown key \"tempo\"")
    );
}

#[test]
fn input_beyond_the_limits_is_refused() {
    let song = |text: String| format!(r#"{{"text": "{text}", "notes": 60, "durations": 0.01}}"#);
    assert!(error(song("la ".repeat(100_001))).contains("more syllables than the limit"));
    assert!(error(song("1".repeat(2 << 20))).contains("limit of 1 MB"));
    assert!(error(song(",".repeat(5_000_001))).contains("over 5000000 lines and values"));
    assert!(error(format!(r#"{{"notes": {}"#, "[".repeat(100_000))).contains("not valid JSON"));
}

#[test]
fn notes_may_be_frequencies_with_durations() {
    let with = |more: &str, first: &str, second: &str| {
        let notes = format!(
            r#"[{{"frequency": 220, "duration": 0.5{first}}}, {{"frequency": 440, "duration": 1{second}}}]"#
        );
        let score = parse(format!(r#"{{{more} "notes": {notes}}}"#));
        (melody(&score), sung(&score))
    };
    let expected = ("57@0+0.5 69@0.5+1".to_owned(), "hE loU".to_owned());
    assert_eq!(
        with(r#""phonemes": ["-", "_", "h", "E", "-", "l", "oU", "_"],"#, r#", "trim": 0.1"#, ""),
        expected
    );
    assert_eq!(
        with(
            "",
            r#", "segments": ["_h", "hE", "E", "El"]"#,
            r#", "segments": ["loU", "oU", "oU_"]"#
        ),
        expected
    );
    assert_eq!(with(r#""text": "/hE/ /loU/","#, "", ""), expected);
}

//! Saving and restoring, and voices and settings that are missing or damaged.

use std::fs;
use std::path::PathBuf;

use serde_json::Value;

use crate::host::Input::{Off, On, Set};
use crate::host::{Host, pack, project};
use crate::measure::{RATE, hisses, is_silent, note_at};

fn sing(host: &mut Host) -> Vec<f32> {
    host.play(&[(0.0, On(48)), (0.6, Off(48))], 1.0)
}

fn scratch(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name)
}

fn with_voice(path: &std::path::Path) -> Value {
    let mut project = project("/sA/ さ\n\"x\"");
    project["voice"] = path.to_str().into();
    project
}

#[test]
fn the_first_block_after_a_load_is_sung_as_it_was_saved() {
    let mut first = Host::new(&project("/sA/ /mi/"));
    let changes = [Set("Engine", 1.0), Set("Transpose", 2.0), Set("Formant shift", 1.1)];
    first.play(&changes.map(|change| (0.0, change)), 0.1);
    let saved = first.save();
    first.reset();
    let expected = sing(&mut first);
    assert!(hisses(&expected) && note_at(&expected, 0.4) == 50);

    let mut second = Host::new(&with_voice("nowhere.ovpack".as_ref()));
    second.load(&saved);
    assert!(sing(&mut second) == expected && second.save() == saved);
    second.restart(RATE);
    assert!(sing(&mut second) == expected && second.save() == saved);
}

#[test]
fn a_missing_or_damaged_pack_is_silence_and_a_message_and_nothing_is_lost() {
    let whole = fs::read(pack()).unwrap();
    let mut flipped = whole.clone();
    flipped[whole.len() / 2] ^= 1;
    let cases = [("empty", &[][..]), ("short", &whole[..whole.len() / 2]), ("flipped", &flipped)];
    let damaged = cases.map(|(name, bytes)| {
        fs::write(scratch(name), bytes).unwrap();
        scratch(name)
    });
    for path in damaged.into_iter().chain([scratch("missing"), scratch("")]) {
        let project = with_voice(&path);
        let mut host = Host::new(&project);
        assert!(is_silent(&sing(&mut host)));
        assert!(host.log().starts_with(path.to_str().unwrap()), "{}", host.log());
        let saved = host.saved();
        assert_eq!([&saved["voice"], &saved["lyrics"]], [&project["voice"], &project["lyrics"]]);
    }
}

#[test]
fn a_pack_that_comes_late_is_found_and_may_then_be_overwritten() {
    let path = scratch("late.ovpack");
    let _ = fs::remove_file(&path);
    let mut host = Host::new(&with_voice(&path));
    fs::copy(pack(), &path).unwrap();
    host.restart(RATE);
    fs::write(&path, "").unwrap();
    assert_eq!(note_at(&sing(&mut host), 0.4), 48);
}

#[test]
fn damaged_or_newer_settings_are_silence_and_a_message_and_are_saved_as_they_came() {
    let whole = project("/sA/").to_string();
    let cases = [
        (whole[..whole.len() - 9].into(), "EOF"),
        (whole.replace("\"version\":1", "\"version\":2").into_bytes(), "needs a later ovpack"),
        (whole.replace("\"drift\":0", "\"drift\":\"x\"").into_bytes(), "line 1 column"),
        (Vec::from_iter(0..=255), "cannot be read"),
    ];
    for (bytes, message) in cases {
        let mut host = Host::new(&project("/mA/"));
        host.load(&bytes);
        host.restart(RATE);
        assert!(is_silent(&sing(&mut host)) && host.save() == bytes);
        assert!(host.log().contains(message), "{}", host.log());
        host.load(whole.as_bytes());
        assert!(hisses(&sing(&mut host)));
    }
}

#[test]
fn lyrics_that_cannot_be_sung_are_named_and_none_are_la() {
    let mut host = Host::new(&project("/mA/\n漢字"));
    assert!(is_silent(&sing(&mut host)));
    assert!(host.log().contains("line 2") && host.log().contains('漢'), "{}", host.log());
    let [none, la] = [" \n", "/lA/"].map(|lyrics| sing(&mut Host::new(&project(lyrics))));
    assert!(!is_silent(&none) && none == la);
}

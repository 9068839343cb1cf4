use ovpack_song::{Control, EngineKind, Error, Options, Song, Warning};

use crate::support::{RATE, around, assert_near, decibels, flat, midi, pack, pitch};

const TWO_NOTES: &[u8] = br#"{"text": "/mA/ /mi/", "notes": [48, 52], "durations": [0.5]}"#;

#[test]
fn a_files_bends_and_velocities_are_sung() {
    let file = midi(&[&[
        (0, &[0x90, 48, 120]),
        (50, &[0xE0, 0, 96]),
        (50, &[0x80, 48, 0]),
        (0, &[0x90, 48, 30]),
        (100, &[0x80, 48, 0]),
    ]]);
    let mut options = flat();
    (options.reading.lyrics, options.transpose) = (Some("/A/ /A/".into()), 2.0);
    let sound = Song::parse(&pack(), &file, "bend.mid", &options).unwrap().render_all();
    assert_eq!(sound.len(), RATE as usize * 23 / 10);
    assert_near(pitch(around(&sound, 0.3)).unwrap(), 50.0, 0.1);
    assert_near(pitch(around(&sound, 0.75)).unwrap(), 51.0, 0.1);
    assert_near(decibels(around(&sound, 0.7)) - decibels(around(&sound, 1.5)), 12.0, 1.0);

    options.controls.push((Control::PitchBend, -1.0));
    let sound = Song::parse(&pack(), &file, "bend.mid", &options).unwrap().render_all();
    assert_near(pitch(around(&sound, 0.75)).unwrap(), 49.0, 0.1);
}

#[test]
fn after_the_end_comes_silence() {
    let mut song = Song::parse(&pack(), TWO_NOTES, "song.json", &flat()).unwrap();
    let mut block = vec![1.0; song.length() as usize + 10];
    assert_eq!(song.render(&mut block) as u64, song.length());
    assert_eq!(block[song.length() as usize..], [0.0; 10]);
    assert_eq!((song.render(&mut block), song.position()), (0, song.length()));
}

#[test]
fn warnings_are_returned() {
    let mut options = flat();
    options.reading.lyrics = Some("/mA/ ★ /kA/".into());
    options.controls.push((Control::FmIndex, 2.0));
    let mut score = ovpack_score::parse(TWO_NOTES, "song.json", &options.reading).unwrap();
    score.notes[0].colour = Some("soft".into());
    let mut song = Song::new(&pack(), score, &options).unwrap();
    song.render_all();
    let warnings = song.warnings();
    let [Warning::Reading(star), idle, colour, Warning::MissingUnits(_)] = &warnings[..] else {
        panic!("{warnings:?}");
    };
    assert!(star.contains('★'));
    assert_eq!(idle, &Warning::IdleControl(Control::FmIndex, EngineKind::Psola));
    assert_eq!(colour, &Warning::MissingColour("soft".into()));
}

#[test]
fn what_cannot_be_sung_is_an_error() {
    let refusal = |change: fn(&mut Options)| {
        let mut options = flat();
        change(&mut options);
        Song::parse(&pack(), TWO_NOTES, "song.json", &options).unwrap_err()
    };
    assert!(matches!(refusal(|it| it.transpose = f32::NAN), Error::Runtime(_)));
    assert!(matches!(refusal(|it| it.sample_rate = Some(0)), Error::Runtime(_)));
    let infinite = refusal(|it| it.controls.push((Control::Volume, f32::INFINITY)));
    assert!(matches!(infinite, Error::Runtime(_)));
    assert_eq!(
        refusal(|it| it.colour = Some("soft".into())).to_string(),
        "the voice has no colour \"soft\"; it has only its ordinary one"
    );
}

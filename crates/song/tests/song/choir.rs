//! Several parts, and parts by name.

use ovpack_song::{Options, Song};

use crate::support::{around, assert_near, decibels, flat, midi, pack, pitch};

fn duet(change: impl FnOnce(&mut Options)) -> Song<'static> {
    let high: &[(u8, &[u8])] =
        &[(0, b"\xFF\x03\x05Tenor"), (0, &[0x90, 55, 99]), (100, &[0x80, 55, 0])];
    let low: &[(u8, &[u8])] =
        &[(0, b"\xFF\x03\x04Bass"), (0, &[0x91, 48, 99]), (100, &[0x81, 48, 0])];
    let mut options = flat();
    options.reading.lyrics = Some("/A/".into());
    change(&mut options);
    Song::parse(&pack(), &midi(&[high, low]), "duet.mid", &options).unwrap()
}

#[test]
fn a_part_is_chosen_by_its_name() {
    let sound = duet(|options| options.reading.part_name = Some("bass".into())).render_all();
    assert_near(pitch(around(&sound, 0.5)).unwrap(), 48.0, 0.05);
}

#[test]
fn a_choir_stands_apart_in_stereo_and_keeps_under_the_limit() {
    let mut song = duet(|options| options.choir = true);
    assert_eq!((song.channels(), song.scores().len()), (2, 2));
    let sound = song.render_all();
    let [left, right] =
        [0, 1].map(|side| Vec::from_iter(sound.iter().skip(side).step_by(2).copied()));
    let difference: Vec<_> = left.iter().zip(&right).map(|(left, right)| left - right).collect();
    assert_near(decibels(&left), decibels(&right), 2.0);
    assert!(decibels(&difference) > decibels(&left) - 12.0);
    assert!(sound.iter().all(|sample| sample.abs() < 0.892));
}

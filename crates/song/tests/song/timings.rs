use ovpack_song::{MouthShape, Song, Timing};

use crate::support::{RATE, decibels, flat, is_hiss, pack};

fn song(choir: bool) -> Song<'static> {
    let mut options = flat();
    options.choir = choir;
    Song::from_lyrics(&pack(), "/sA/ /mi/ /si/, /mAs/", &options).unwrap()
}

#[test]
fn the_timings_cover_the_song_and_agree_with_its_sound() {
    let mut song = song(false);
    let (timings, sound) = (song.timings(), song.render_all());
    assert_eq!(song.timings(), timings);
    let mouths: Vec<_> = timings.iter().map(|timing| timing.mouth.name()).collect();
    assert_eq!(mouths.join(" "), "sil SS aa PP ih SS ih sil PP aa SS sil");
    assert!(timings.windows(2).all(|pair| pair[0].end == pair[1].start));
    let frame = |seconds: f64| (seconds * f64::from(RATE)).round() as usize;
    assert_eq!((timings[0].start, frame(timings[11].end)), (0.0, sound.len()));
    for &Timing { start, end, mouth, .. } in &timings {
        let middle = &sound[frame(start + 0.02)..frame(end - 0.02)];
        assert_eq!(middle.chunks_exact(160).all(is_hiss), mouth == MouthShape::Ss, "{start}");
        assert_eq!(decibels(middle) < -45.0, mouth == MouthShape::Silence, "{start}");
    }
}

#[test]
fn the_present_phoneme_is_the_one_in_the_timings_after_a_seek_too() {
    let (mut played, mut sought) = (song(false), song(false));
    for Timing { start, end, phoneme, .. } in played.timings() {
        let middle = (0.5 * (start + end) * f64::from(RATE)) as u64;
        played.render(&mut vec![0.0; (middle - played.position()) as usize]);
        sought.seek(middle);
        assert_eq!((played.phoneme(), sought.phoneme()), (phoneme, phoneme));
    }
}

#[test]
fn a_choir_in_unison_has_the_timings_of_one_part() {
    let phonemes = |timings: Vec<Timing>| -> Vec<_> {
        timings.iter().map(|timing| (timing.part, timing.phoneme)).collect()
    };
    assert_eq!(phonemes(song(true).timings()), phonemes(song(false).timings()));
}

use ovpack_song::{Error, Song};

use crate::support::{around, assert_near, flat, pack, pitch};

/// The number of notes between each two rests.
fn phrases(lyrics: &str) -> Vec<usize> {
    let song = Song::from_lyrics(&pack(), lyrics, &flat()).unwrap();
    let phrases = song.scores()[0].notes.chunk_by(|a, b| b.start - (a.start + a.length) < 0.01);
    phrases.map(<[_]>::len).collect()
}

#[test]
fn every_syllable_is_sung_to_a_tune_around_the_voices_pitch() {
    let mut song = Song::from_lyrics(&pack(), &"/mA/ /mi/ /sA/ ".repeat(4), &flat()).unwrap();
    assert_eq!(song.warnings(), []);
    let sound = song.render_all();
    let notes = &song.scores()[0].notes;
    assert_eq!(notes.len(), 12);
    for note in notes {
        assert_near(note.pitch, 48.0, 5.0);
        assert_near(pitch(around(&sound, note.start + 0.14)).unwrap(), note.pitch, 0.2);
    }
    assert!(notes.windows(2).all(|pair| pair[0].pitch != pair[1].pitch));
}

#[test]
fn phrases_end_at_lines_and_punctuation() {
    assert_eq!(phrases("hello world"), [3]);
    assert_eq!(phrases("Hello, world!\r\n\r\nSing + along"), [2, 1, 4]);
    assert_eq!(phrases("/h@.loU/ 1,000"), [5]);
    assert_eq!(phrases("さくら、さくら。"), [3, 3]);
}

#[test]
fn lyrics_with_no_word_are_an_error() {
    for lyrics in ["", " \n", "?!"] {
        assert!(matches!(Song::from_lyrics(&pack(), lyrics, &flat()), Err(Error::NoWords)));
    }
}

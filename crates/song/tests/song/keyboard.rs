use ovpack_song::{Keyboard, NOW};

use crate::support::{RATE, around, flat, pack, pitch};

const SUSTAIN: u8 = 64;

/// The half second after each message.
fn play(messages: &[[u8; 3]]) -> Vec<Vec<f32>> {
    let mut options = flat();
    options.reading.lyrics = Some("/sA/ /mA/".into());
    let (mut singer, mut keyboard) = Keyboard::new(&pack(), &options).unwrap();
    let listen = |message: &[u8; 3]| {
        keyboard.receive(NOW, message).unwrap();
        let mut sound = vec![0.0; RATE as usize / 2];
        singer.render(&mut sound);
        sound
    };
    messages.iter().map(listen).collect()
}

/// The note that each sound ends on, or 0.
fn notes(sounds: &[Vec<f32>]) -> Vec<i32> {
    sounds.iter().map(|sound| pitch(around(sound, 0.42)).unwrap_or(0.0).round() as i32).collect()
}

/// The indices of the sounds that hold an /s/.
fn hisses(sounds: &[Vec<f32>]) -> Vec<usize> {
    let crossings = |part: &[f32]| part.windows(2).filter(|pair| pair[0] * pair[1] < -1e-4).count();
    let has_hiss = |&index: &usize| sounds[index].chunks(400).any(|part| crossings(part) > 120);
    (0..sounds.len()).filter(has_hiss).collect()
}

#[test]
fn keys_step_through_the_lyrics_and_start_again() {
    let sounds = play(&[
        [0x90, 48, 127],
        [0x90, 48, 0],
        [0x93, 50, 127],
        [0x90, 52, 127],
        [0x83, 50, 0],
        [0x80, 52, 0],
    ]);
    assert_eq!(notes(&sounds), [48, 0, 50, 52, 52, 0]);
    assert_eq!(hisses(&sounds), [0, 3]);
}

#[test]
fn the_pedal_holds_a_vowel_across_keys_and_the_wheel_bends_it() {
    let sounds = play(&[
        [0x90, 48, 127],
        [0xB0, SUSTAIN, 127],
        [0x90, 50, 127],
        [0x90, 52, 127],
        [0x80, 52, 0],
        [0xE0, 127, 127],
        [0x80, 50, 0],
        [0x80, 48, 0],
        [0xB0, SUSTAIN, 0],
    ]);
    assert_eq!(notes(&sounds), [48, 48, 50, 52, 50, 52, 50, 50, 0]);
    assert_eq!(hisses(&sounds), [0]);
}

#[test]
fn a_message_acts_on_its_sample() {
    let (mut singer, mut keyboard) = Keyboard::new(&pack(), &flat()).unwrap();
    keyboard.receive(4_000, &[0x90, 48, 127]).unwrap();
    let mut sound = [0.0; 8_000];
    singer.render(&mut sound);
    let first = sound.iter().position(|&sample| sample != 0.0).unwrap();
    assert!((4_000..4_400).contains(&first), "{first}");
}

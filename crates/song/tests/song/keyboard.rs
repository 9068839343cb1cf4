use ovpack_song::{Control, Keyboard, Lyrics, NOW, Singer};

use crate::support::{RATE, around, assert_near, decibels, flat, is_hiss, pack, pitch};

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
    let has_hiss = |&index: &usize| sounds[index].chunks_exact(400).any(is_hiss);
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

fn listen(singer: &mut Singer, seconds: f32) -> Vec<f32> {
    let mut sound = vec![0.0; (seconds * RATE as f32) as usize];
    singer.render(&mut sound);
    sound
}

#[test]
fn looking_ahead_each_vowel_lands_the_latency_after_its_key() {
    let mut options = flat();
    (options.reading.lyrics, options.look_ahead) = (Some("/sA/ /si/ /sAs/".into()), true);
    let (mut singer, mut keyboard) = Keyboard::new(&pack(), &options).unwrap();
    let latency = 1_000 * keyboard.latency() / u64::from(RATE);
    let keys = [(0, 0x90, 48), (600, 0x90, 50), (620, 0x80, 48), (1_200, 0x80, 50)];
    let keys = [&keys[..], &[(1_600, 0x90, 52), (2_200, 0x80, 52)]].concat();
    let (mut sound, mut changes) = (Vec::new(), vec![("_", 0_u64)]);
    for millisecond in 0..3_200 {
        for &(_, status, key) in keys.iter().filter(|key| key.0 == millisecond) {
            keyboard.receive(singer.position(), &[status, key, 127]).unwrap();
        }
        sound.extend(listen(&mut singer, 0.001));
        if changes.last().unwrap().0 != keyboard.phoneme().name() {
            changes.push((keyboard.phoneme().name(), millisecond + 1));
        }
    }
    let names: Vec<_> = changes.iter().map(|change| change.0).collect();
    assert_eq!(names.join(" "), "_ s A s i _ s A s _");
    for (index, key, note) in [(2, 0, 48.0), (4, 600, 50.0), (7, 1_600, 52.0)] {
        assert!(changes[index].1.abs_diff(key + latency) <= 1, "{changes:?}");
        let beat = ((key + latency) * u64::from(RATE) / 1_000) as usize;
        assert!(is_hiss(&sound[beat - 640..][..400]) && !is_hiss(&sound[beat + 160..][..400]));
        assert_near(pitch(&sound[beat + 3_200..][..1_600]).unwrap(), note, 0.1);
    }
    assert!(changes[9].1.abs_diff(2_200 + latency) <= 1, "{changes:?}");
}

#[test]
fn the_place_and_the_lyrics_can_change_on_the_audio_thread() {
    let read = |text| Lyrics::new(&pack(), text, &flat()).unwrap();
    let (mut singer, mut keyboard) =
        Keyboard::with_lyrics(&pack(), read("ma sea"), &flat()).unwrap();
    let (mut other, mut block) = (Some(read("/sA/")), [0.0; 8_000]);
    let mut vowel = |keyboard: &mut Keyboard| {
        keyboard.receive(NOW, &[0x90, 48, 127]).unwrap();
        singer.render(&mut block);
        (block.chunks_exact(400).any(is_hiss), keyboard.phoneme().name())
    };
    let allocations = allocation_counter::measure(|| {
        keyboard.set_next_syllable(3);
        assert_eq!(vowel(&mut keyboard), (true, "i"));
        assert_eq!((vowel(&mut keyboard), keyboard.next_syllable()), ((false, "A"), 1));
        other = other.take().map(|lyrics| keyboard.replace_lyrics(lyrics));
        assert_eq!(vowel(&mut keyboard), (true, "A"));
    });
    assert_eq!((allocations.count_total, allocations.count_current), (0, 0));
    assert_eq!(other.unwrap().word(1), "sea");
}

#[test]
fn a_reset_keeps_the_controls_and_nothing_else() {
    let mut options = flat();
    options.reading.lyrics = Some("/sA/ /mA/".into());
    let (mut singer, mut keyboard) = Keyboard::new(&pack(), &options).unwrap();
    let first_note = |singer: &mut Singer, keyboard: &mut Keyboard| {
        keyboard.receive(NOW, &[0x90, 48, 127]).unwrap();
        listen(singer, 0.5)
    };
    let loud = first_note(&mut singer, &mut keyboard);
    keyboard.set(NOW, Control::Volume, 0.5).unwrap();
    for message in [[0xE0, 127, 127], [0xB0, SUSTAIN, 127], [0xB0, 7, 20]] {
        keyboard.receive(NOW, &message).unwrap();
    }
    listen(&mut singer, 0.1);
    keyboard.reset(&mut singer);
    let soft = first_note(&mut singer, &mut keyboard);
    assert_near(decibels(&soft) - decibels(&loud), -6.02, 0.05);
    assert!(loud.iter().zip(soft).all(|(loud, soft)| (0.5 * loud - soft).abs() < 0.01));
}

#[test]
fn a_hold_takes_a_key_and_carries_the_vowel_on_without_a_dip() {
    let read = |text| Lyrics::new(&pack(), text, &flat()).unwrap();
    let lyrics = read("love _ _ glo- + -ry time +");
    let syllables = format!("{:?}", lyrics.syllables());
    assert_eq!(syllables, "[/lV/, /V/, /Vv/, /glO/, /O/, /ri/, /tA/, /aIm/]");
    assert_eq!([2, 7].map(|index| lyrics.word(index)), ["love", "time"]);

    let (mut singer, mut keyboard) =
        Keyboard::with_lyrics(&pack(), read("/mAs/ +"), &flat()).unwrap();
    let (half, mut sound) = (u64::from(RATE) / 2, Vec::new());
    for messages in [&[[0x90, 48, 127]][..], &[[0x80, 48, 0], [0x90, 50, 127]], &[[0x80, 50, 0]]] {
        messages.iter().for_each(|message| keyboard.receive(NOW, message).unwrap());
        sound.push(listen(&mut singer, 0.5));
    }
    assert_eq!((notes(&sound), hisses(&sound)), (vec![48, 50, 0], vec![2]));
    let (steady, sound) = (decibels(around(&sound[0], 0.4)), sound.concat());
    for window in sound[half as usize - 800..][..4_000].chunks(400) {
        assert_near(decibels(window), steady, 2.5);
    }
}

#[test]
fn all_sound_off_that_is_sent_ahead_spares_the_notes_around_it() {
    let mut options = flat();
    options.reading.lyrics = Some("/sA/ /mA/ /sA/".into());
    let (mut singer, mut keyboard) = Keyboard::new(&pack(), &options).unwrap();
    let messages = [[0x90, 48, 127], [0xB0, 120, 0], [0x90, 50, 127], [0x90, 52, 127]];
    for (step, message) in (0..).zip(messages) {
        keyboard.receive(step * u64::from(RATE) / 2, &message).unwrap();
    }
    let sounds = messages.map(|_| listen(&mut singer, 0.5));
    assert_eq!((notes(&sounds), hisses(&sounds)), (vec![48, 0, 50, 52], vec![0, 3]));
}

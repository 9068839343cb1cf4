//! The real-time contract, under a counting allocator.

use ovpack_song::{EngineKind, Keyboard, NOW, Song};

use crate::support::{RATE, decibels, flat, midi, pack};

/// Just under -1 dBFS.
const CEILING: f32 = 0.89;

/// More notes, and many more bends, than the singer's queues hold.
fn long_song() -> Song<'static> {
    let note: [(u8, &[u8]); 6] = [
        (0, &[0x90, 48, 100]),
        (2, &[0xE0, 0, 70]),
        (2, &[0xE0, 0, 80]),
        (2, &[0xE0, 0, 70]),
        (2, &[0xE0, 0, 64]),
        (2, &[0x80, 48, 0]),
    ];
    let mut options = flat();
    options.reading.lyrics = Some("/mA/ /mi/ ".repeat(1_300));
    Song::parse(&pack(), &midi(&[&note.repeat(2_600)]), "long.mid", &options).unwrap()
}

/// Sings in blocks of these sizes, in turn, and fails if that allocates.
pub(crate) fn in_blocks(mut song: Song, sizes: &[usize]) -> Vec<f32> {
    let mut sound = vec![f32::NAN; song.length() as usize];
    let allocations = allocation_counter::measure(|| {
        let (mut done, mut sizes) = (0, sizes.iter().cycle());
        while done < sound.len() {
            let end = sound.len().min(done + sizes.next().unwrap());
            done += song.render(&mut sound[done..end]);
        }
    });
    assert_eq!((allocations.count_total, allocations.count_current), (0, 0));
    assert!(sound.iter().all(|sample| sample.abs() < CEILING));
    sound
}

#[test]
fn a_song_of_any_length_is_the_same_in_any_blocks_and_never_allocates() {
    let whole = long_song().render_all();
    let mut notes = whole[..260 * RATE as usize].chunks(RATE as usize / 10);
    assert!(notes.all(|note| decibels(note) > -32.0));
    assert!(in_blocks(long_song(), &[1, 0, 63, 1024, 5_000]) == whole);
}

#[test]
fn so_is_every_engines() {
    for &engine in EngineKind::ALL {
        let mut options = flat();
        (options.engine, options.flat) = (engine, false);
        let song = || Song::from_lyrics(&pack(), "mama sees a tea", &options).unwrap();
        assert!(in_blocks(song(), &[7, 256]) == song().render_all(), "{engine}");
    }
}

#[test]
fn no_message_makes_a_keyboard_allocate_or_panic() {
    let (mut singer, mut keyboard) = Keyboard::new(&pack(), &flat()).unwrap();
    let allocations = allocation_counter::measure(|| {
        let (mut block, mut noise) = ([0.0; 16], 1_u32);
        let every_key =
            (0..16).flat_map(|channel| (0..=255).map(move |key| [0x90 | channel, key, 1]));
        let anything = std::iter::repeat_with(|| {
            noise = noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            let [status, number, value, _] = noise.to_be_bytes();
            [status | 0x80, number >> 1, value]
        });
        for message in every_key.chain(anything.take(20_000)) {
            // A full queue is an error, which is allowed.
            let _ = keyboard.receive(NOW, &message);
            let _ = keyboard.receive(NOW, &message[..usize::from(message[2] % 3)]);
            singer.render(&mut block);
            assert!(block.iter().all(|sample| sample.abs() < CEILING));
        }
    });
    assert_eq!(allocations.count_total, 0);
}

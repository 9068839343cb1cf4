//! The host of these tests counts allocations in every block. Here it is given the worst.

use clack_host::events::event_types::TransportFlags;

use crate::drift::transport;
use crate::host::Input::{ChokeAll, Midi, Off, On, Set};
use crate::host::{Host, project, with};
use crate::measure::{at, note_at};

#[test]
fn random_events_and_loads_never_allocate_or_spoil_a_sample() {
    let mut seed = 1_u64;
    let mut random = move |limit: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % limit
    };
    for look_ahead in [0.0, 1.0] {
        let project = with(project("/sA/ /mi/\n/mA/"), "look_ahead", look_ahead);
        let mut host = Host::new(&project);
        for round in 0..120 {
            let titles = ["Engine", "Colour", "Transpose", "Line", "Pitch bend", "Phoneme speed"];
            let values = [f64::NAN, f64::INFINITY, -1e300, 0.0, 1.0, 2.0, 5.0];
            let inputs = Vec::from_iter((0..[3, 30, 3_000][random(3)]).map(|_| {
                let input = match random(20) {
                    0 => ChokeAll,
                    1..5 => Set(titles[random(6)], values[random(7)]),
                    5..10 => Midi([0; 3].map(|_| random(256) as u8)),
                    10..15 => On(random(140) as u16),
                    _ => Off(random(140) as u16),
                };
                (random(4_000), input)
            }));
            let mut state =
                transport(random(4_000) as f64 - 8.0, Some((1.0, 1.0 + random(3) as f64)));
            state.flags ^= TransportFlags::from_bits_truncate((random(256) & random(256)) as u32);
            state.tempo = [120.0, 0.0, f64::NAN, 999.0][random(4)];
            host.block_size = 1 + random(2_000);
            let sound = host.run(&inputs, 4_000, |_| Some(state));
            assert!(sound.iter().all(|sample| sample.abs() < 1.0));
            if round % 10 == 0 {
                let saved = host.save();
                host.load(&saved);
            }
        }
        host.load(project.to_string().as_bytes());
        assert_eq!(note_at(&host.play(&[(0.0, On(48))], 1.2), 1.0), 48);
    }
}

#[test]
fn a_song_of_too_many_notes_is_sung_all_the_same() {
    let mut host = Host::new(&project("/mA/"));
    let notes = (0..17_000).flat_map(|index| [(index * 8, On(48)), (index * 8 + 4, Off(48))]);
    let rolling = |sample| Some(transport(sample as f64 / at(0.5) as f64, None));
    let mut inputs = Vec::from_iter(notes);
    inputs.push((at(5.0), On(52)));
    assert_eq!(note_at(&host.run(&inputs, at(5.6), rolling), 5.4), 52);
    assert_eq!(host.saved()["notes"].as_array().unwrap().len(), 16_384);
}

//! Notes, controllers, timing and sample rates.

use std::sync::atomic::Ordering::Relaxed;

use clack_host::entry::PluginEntry;
use clack_host::events::Pckn;
use clack_host::events::event_types::NoteEndEvent;
use ovpack_song::{Control, Keyboard, Options, Pack};
use serde_json::json;

use crate::host::Input::{self, ChokeAll, Midi, Off, On, Set};
use crate::host::{Host, pack, project, with};
use crate::measure::{RATE, at, first_sound, hisses, is_silent, note_at, pitch};

#[test]
fn keys_step_through_the_lyrics_as_clap_notes_and_as_midi() {
    let sing = |on: fn(u8) -> Input, off: fn(u8) -> Input| {
        let keys = [0.0, 1.0, 2.0].into_iter().zip([48, 52, 50]);
        let inputs: Vec<_> =
            keys.flat_map(|(time, key)| [(time, on(key)), (time + 0.6, off(key))]).collect();
        Host::new(&project("/sA/ /mA/")).play(&inputs, 3.0)
    };
    let sound = sing(|key| On(key.into()), |key| Off(key.into()));
    assert_eq!([0.4, 0.85, 1.4, 2.4].map(|time| note_at(&sound, time)), [48, 0, 52, 50]);
    assert_eq!(Vec::from_iter(sound.chunks(at(1.0)).map(hisses)), [true, false, true]);
    assert!(sound == sing(|key| Midi([0x95, key, 127]), |key| Midi([0x95, key, 0])));
}

#[test]
fn legato_bend_modulation_and_pedal_give_the_samples_of_ovpack_play() {
    let messages = [
        [0x90, 48, 100],
        [0x90, 50, 80],
        [0x80, 48, 0],
        [0xB0, 64, 127],
        [0x90, 53, 90],
        [0xE0, 0, 96],
        [0xB0, 1, 90],
        [0x80, 53, 0],
        [0xB0, 7, 90],
        [0x80, 50, 0],
        [0xB0, 64, 0],
        [0x90, 47, 127],
    ];
    let inputs: Vec<_> = (0..).step_by(9_001).zip(messages).collect();
    for look_ahead in [false, true] {
        let mut options = Options::default();
        (options.sample_rate, options.look_ahead) = (Some(RATE as u32), look_ahead);
        options.reading.lyrics = Some("/sA/ /mi/ /mA/".into());
        options.controls = vec![(Control::FormantShift, 1.25)];
        let (mut singer, mut keyboard) =
            Keyboard::new(&Pack::open(pack()).unwrap(), &options).unwrap();
        let mut expected = vec![0.0; 9_001 * (messages.len() + 2)];
        for (index, block) in expected.chunks_mut(9_001).enumerate() {
            messages.get(index).inspect(|message| keyboard.receive(0, *message).unwrap());
            singer.render(block);
        }
        let mut project = project("/sA/ /mi/ /mA/");
        project["parameters"] = json!({"formant_shift": 1.25, "look_ahead": u8::from(look_ahead)});
        let mut host = Host::new(&project);
        assert_eq!(host.latency() as u64, keyboard.latency());
        let inputs: Vec<_> = inputs.iter().map(|&(time, message)| (time, Midi(message))).collect();
        assert!(!is_silent(&expected) && host.run(&inputs, expected.len(), |_| None) == expected);
    }
}

#[test]
fn the_host_is_told_when_it_may_forget_a_note() {
    let mut host = Host::new(&project(""));
    host.run(&[(0, On(48)), (9, Off(48))], 256, |_| None);
    let end = host.replies[0].as_event::<NoteEndEvent>().unwrap();
    assert_eq!((host.replies.len(), end.pckn()), (1, Pckn::new(0_u16, 0_u16, 48_u16, 7_u32)));
}

#[test]
fn a_note_starts_on_its_sample() {
    let start =
        |time| first_sound(&Host::new(&project("/A/")).run(&[(time, On(48))], 4_000, |_| None));
    let delays = [0, 255, 256, 1_001].map(|time| start(time) - time);
    assert!(delays.iter().all(|&delay| delay == delays[0] && delay < at(0.01)), "{delays:?}");
}

#[test]
fn the_samples_do_not_depend_on_the_block_size() {
    for (rate, look_ahead) in [(RATE, 0.0), (RATE, 1.0), (1_234.0, 0.0), (400_000.0, 0.0)] {
        let inputs = [(0.01, On(48)), (0.2, Set("Pitch bend", 2.0)), (0.3, On(50)), (0.4, Off(50))];
        let inputs = inputs.map(|(time, input)| ((time * rate) as usize, input));
        let [first, others @ ..] = [1, 7, 512, 65_536].map(|size| {
            let mut host =
                Host::at_rate(&with(project("/sA/ /mi/"), "look_ahead", look_ahead), rate);
            host.block_size = size;
            host.run(&inputs, (rate * (0.5 + 0.5 * look_ahead)) as usize, |_| None)
        });
        assert!(!is_silent(&first) && others.iter().all(|other| *other == first), "{rate}");
    }
}

#[test]
fn it_is_in_tune_and_on_time_at_any_sample_rate() {
    let rates = [1_234.0, 1_234.567_8, 7_999.5, 8_000.0, 12_345.678, 44_100.0, 47_952.047_952];
    for rate in rates.into_iter().chain([96_000.0, 384_000.0, 384_001.0, 705_600.0, 768_000.0]) {
        let mut host = Host::at_rate(&with(project("/A/"), "look_ahead", 1.0), rate);
        assert_eq!(host.latency(), (rate / 2.0).round() as usize);
        let sound = host.run(&[((0.25 * rate) as usize, On(50))], (1.6 * rate) as usize, |_| None);
        let starts = (0..8).map(|step| ((1.0 + 0.05 * f64::from(step)) * rate) as usize);
        let mean = starts.map(|start| pitch(&sound[start..], rate, 50.0)).sum::<f64>() / 8.0;
        let (cents, late) = (100.0 * (mean - 50.0), first_sound(&sound) as f64 / rate - 0.75);
        println!("{rate} Hz: {cents:.2} cents, {late:.4} s");
        assert!(cents.abs() < 0.2 && late.abs() < 0.012, "{rate} Hz: {cents} cents, {late} s");
    }
}

#[test]
fn look_ahead_asks_for_a_restart_and_then_puts_the_consonant_before_the_beat() {
    let mut host = Host::new(&project("/sA/"));
    let hiss = |host: &mut Host| {
        let beat = at(0.5) + host.latency();
        let sound = host.play(&[(0.5, On(48))], 1.5);
        [hisses(&sound[..beat]), hisses(&sound[beat + at(0.02)..])]
    };
    assert_eq!((host.latency(), hiss(&mut host)), (0, [false, true]));
    host.play(&[(0.0, Set("Look-ahead", 1.0))], 0.1);
    assert_eq!((host.heard().restarts.load(Relaxed), host.latency()), (1, 0));
    host.restart(RATE);
    assert_eq!((host.heard().latency_changes.load(Relaxed), host.latency()), (1, at(0.5)));
    assert_eq!(hiss(&mut host), [true, false]);
}

#[test]
fn a_choke_or_a_reset_silences_it_and_a_reset_starts_afresh() {
    let mut host = Host::new(&project("/sA/ /mA/ /mi/"));
    let first = host.play(&[(0.0, On(48)), (0.1, Midi([0xB0, 64, 127])), (0.5, ChokeAll)], 0.7);
    assert!(note_at(&first, 0.35) == 48 && is_silent(&first[at(0.6)..]));
    host.play(&[(0.0, Midi([0xE0, 0, 127])), (0.0, On(52))], 0.3);
    host.reset();
    assert!(host.play(&[(0.0, On(48))], 0.5) == first[..at(0.5)]);
}

#[test]
#[ignore = "needs `cargo xtask plugin`"]
#[allow(unsafe_code)]
fn the_built_file_loads_and_sings() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../target/plugin/ovpack.clap");
    // SAFETY: it is this crate's own library.
    let entry = unsafe { PluginEntry::load(path) }.unwrap();
    let sound = Host::of(&entry, "tests", &project("/sA/"), RATE).play(&[(0.0, On(52))], 0.6);
    assert!(hisses(&sound) && note_at(&sound, 0.4) == 52);
}

#[test]
fn a_repeated_note_is_whole_whether_its_start_or_the_last_ones_end_comes_first() {
    let [ordered, crossed] = [[Off(48), On(48)], [On(48), Off(48)]].map(|[first, second]| {
        let inputs = [(0.2, On(48)), (1.0, first), (1.0, second), (2.0, Off(48))];
        Host::new(&project("/mA/ /sA/")).play(&inputs, 2.5)
    });
    assert!(ordered == crossed && ordered[at(1.9)..at(1.95)].iter().any(|it| it.abs() > 0.01));
}

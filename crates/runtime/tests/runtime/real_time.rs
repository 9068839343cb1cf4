//! The real-time contract: no allocation, no panic and no wild sample, whatever is sent.

use std::thread;

use allocation_counter::measure;
use ovpack_runtime::{
    Conductor, Consonants, Control, Curve, EngineKind, Error, Event, Note, Pack, Phoneme, Segment,
    Settings, Singer,
};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::support::{
    Audio, HOME, RATE, every_pack_and_engine, note, open, pack, path_of, samples,
};

/// -1 dBFS.
const CEILING: f32 = 0.891;

#[derive(Clone, Debug)]
struct Performance {
    engine: EngineKind,
    rate: u32,
    words: Vec<&'static str>,
    /// At times from 0 to 1 s.
    events: Vec<(f32, Event)>,
}

fn number(ordinary: std::ops::RangeInclusive<f32>) -> impl Strategy<Value = f32> {
    let extreme = select(&[0.0, -1e30, 1e30, 1e-40, f32::MAX, f32::INFINITY, f32::NAN][..]);
    prop_oneof![4 => ordinary, 1 => extreme]
}

fn event() -> impl Strategy<Value = Event> {
    let length = prop_oneof![4 => 0..20_000_u64, 1 => select(&[0, 1, u64::MAX][..])];
    let segment = (select(Curve::ALL), number(0.0..=127.0), number(0.0..=2.0), length.clone());
    let draw = segment
        .prop_map(|(curve, from, to, length)| Event::Draw(curve, Segment::new(from, to, length)));
    let timing = (number(0.5..=2.0), number(-0.2..=0.2)).prop_map(|(speed, seconds)| {
        Consonants::default().with_speed(speed).with_extension(seconds)
    });
    let note = (
        number(0.0..=127.0),
        number(0.0..=1.0),
        proptest::option::of(length),
        any::<[bool; 3]>(),
        0..3_u32,
        proptest::option::weighted(0.2, timing),
    )
        .prop_map(|(pitch, velocity, length, [melisma, rarely, glide], colour, timing)| {
            let note = Note::new(pitch).with_velocity(velocity).with_colour(colour);
            let note = note.with_melisma(melisma && rarely).with_glide(glide);
            let note = timing.map_or(note, |timing| note.with_onset(timing).with_coda(timing));
            Event::Note(length.map_or(note, |length| note.with_length(length)))
        });
    let set = select(Control::ALL).prop_flat_map(|control| {
        number(control.range()).prop_map(move |value| Event::Set(control, value))
    });
    prop_oneof![10 => note, 10 => set, 6 => draw, 3 => Just(Event::Release), 2 => Just(Event::End), 1 => Just(Event::Stop)]
}

fn performance() -> impl Strategy<Value = Performance> {
    let rate = prop_oneof![8 => 8_000..=48_000_u32, 1 => select(&[96_000, 384_000][..])];
    let word = select(&["A", "mi", "sAs", "ti.mA", "streINkTs", "hOI", "t_sM", "tststAststst"][..]);
    let events = proptest::collection::vec((0.0..1.0_f32, event()), 1..40);
    (select(EngineKind::ALL), rate, proptest::collection::vec(word, 0..12), events)
        .prop_map(|(engine, rate, words, events)| Performance { engine, rate, words, events })
}

impl Performance {
    /// Sings it, and then a release and three seconds for the slowest consonants. If `live`, each
    /// event is sent only once its time has come. Checks the contract on the way.
    fn sing(&self, pack: &Pack, blocks: &[usize], live: bool) -> Vec<f32> {
        self.sing_with(self.singer(pack), blocks, live)
    }

    fn singer<'a>(&self, pack: &Pack<'a>) -> (Singer<'a>, Conductor) {
        Singer::new(pack, &Settings::new(self.rate).with_engine(self.engine)).unwrap()
    }

    fn sing_with(&self, pair: (Singer, Conductor), blocks: &[usize], live: bool) -> Vec<f32> {
        let (mut singer, mut conductor) = pair;
        let mut events = [&self.events[..], &[(1.0, Event::Release)]].concat();
        events.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut events = events
            .into_iter()
            .map(|(time, event)| ((time * self.rate as f32) as u64, event))
            .peekable();
        let mut sound = vec![0.0; 4 * self.rate as usize];
        let allocations = measure(|| {
            self.words.iter().for_each(|word| conductor.queue_phonemes(word).unwrap());
            let (mut rest, mut sizes) = (&mut sound[..], blocks.iter().cycle());
            while !rest.is_empty() {
                while let Some((time, event)) =
                    events.next_if(|next| !live || next.0 <= singer.position())
                {
                    assert!(matches!(conductor.send(time, event), Ok(()) | Err(Error::NotFinite)));
                }
                let block;
                (block, rest) = rest.split_at_mut(rest.len().min(*sizes.next().unwrap()));
                singer.render(block);
            }
        });
        assert_eq!(allocations.count_total, 0);
        assert!(sound.iter().all(|sample| sample.abs() < CEILING));
        assert!(singer.is_finished() && sound.ends_with(&[0.0; 100]), "a note is stuck");
        assert_eq!(conductor.phoneme(), Phoneme::SILENCE);
        sound
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_samples_are_the_same_for_every_block_size(
        performance in performance(),
        blocks in proptest::collection::vec(prop_oneof![1..70_usize, 1..3_000_usize], 1..5),
        pack in select(&["version1", "version2"][..]).prop_map(open),
    ) {
        let blocks = [&blocks[..], &[0]].concat();
        prop_assert!(performance.sing(&pack, &blocks, false) == performance.sing(&pack, &[usize::MAX], false));
    }

    #[test]
    fn events_that_come_late_keep_the_contract(performance in performance(), block in 1..2_000_usize) {
        performance.sing(&pack(), &[block], true);
    }

    #[test]
    fn a_singer_that_is_reset_sings_as_a_new_one(
        [before, after] in [performance(), performance()],
        (name, engine) in select(every_pack_and_engine()),
        interruption in 0.0..1.0_f32,
    ) {
        let (pack, after) = (open(name), Performance { engine, ..after });
        let (mut singer, mut conductor) = after.singer(&pack);
        let time = |seconds| (seconds * after.rate as f32) as u64;
        for heard in [time(interruption), 0] {
            before.words.iter().for_each(|word| conductor.queue_phonemes(word).unwrap());
            before.events.iter().for_each(|&(at, event)| drop(conductor.send(time(at), event)));
            if heard > 0 {
                singer.render(&mut vec![0.0; heard as usize]);
            }
        }
        prop_assert_eq!(measure(|| singer.reset()).count_total, 0);
        prop_assert_eq!((conductor.position(), conductor.phoneme()), (0, Phoneme::SILENCE));
        prop_assert!(after.sing_with((singer, conductor), &[512], false) == after.sing(&pack, &[512], false));
    }

    #[test]
    fn a_damaged_pack_is_refused_or_plays_harmlessly(
        performance in performance(),
        (name, engine) in select(every_pack_and_engine()),
        damage in proptest::collection::vec((any::<Index>(), prop_oneof![any::<u32>(), number(-9.0..=9e3).prop_map(f32::to_bits)]), 1..3_000),
    ) {
        let mut bytes = std::fs::read(path_of(name)).unwrap();
        // Damage to the index is always refused, so it is spared.
        let bulk = Pack::from_bytes(&bytes).unwrap().layout().sections()[4].offset as usize;
        let words = bytes[bulk..].as_chunks_mut::<4>().0;
        damage.iter().for_each(|(place, word)| *place.get_mut(words) = word.to_le_bytes());
        Performance { engine, ..performance }.sing(&Pack::from_bytes(&bytes).unwrap(), &[512], false);
    }
}

#[test]
fn the_counter_sees_the_allocations_of_set_up() {
    let pack = pack();
    assert!(measure(|| drop(Singer::new(&pack, &Settings::new(RATE)))).count_total > 0);
}

#[test]
fn a_full_queue_is_an_error_to_the_sender_and_changes_no_sample() {
    let [calm, flooded] = [false, true].map(|flood| {
        let (mut singer, mut conductor) = Singer::new(&pack(), &Settings::new(RATE)).unwrap();
        conductor.queue_phonemes("mA").unwrap();
        conductor.send(0, note(0.0, 1.0, HOME).1).unwrap();
        let mut sound = vec![0.0; samples(0.5) as usize];
        for block in sound.chunks_mut(4_000) {
            singer.render(block);
            if flood {
                let far_off = samples(9.0);
                let sent = (0..=Conductor::CAPACITY)
                    .try_for_each(|_| conductor.send(far_off, Event::Release));
                let queued =
                    (0..=Conductor::CAPACITY).try_for_each(|_| conductor.queue_phonemes("mi"));
                assert!(matches!((sent, queued), (Err(Error::QueueFull), Err(Error::QueueFull))));
            }
        }
        sound
    });
    assert!(calm == flooded);
}

#[test]
fn lyrics_can_be_queued_from_another_thread_while_it_sings() {
    let (mut singer, mut conductor) = Singer::new(&pack(), &Settings::new(RATE)).unwrap();
    singer.send(0, Event::Note(Note::new(HOME))).unwrap();
    let sender = thread::spawn(move || {
        while conductor.position() < samples(0.3) {
            thread::yield_now();
        }
        conductor.queue_phonemes("sA")
    });
    while !sender.is_finished() {
        singer.render(&mut [0.0; 64]);
    }
    sender.join().unwrap().unwrap();
    singer.send(0, Event::Note(Note::new(HOME))).unwrap();
    let mut sound = Audio(vec![0.0; samples(0.5) as usize]);
    singer.render(&mut sound.0);
    assert_eq!(sound.hisses().len(), 1);
}

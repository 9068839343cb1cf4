//! The same words fall on the same notes, wherever the song is played from.

use std::sync::atomic::Ordering::Relaxed;

use clack_host::events::event_types::{TransportEvent, TransportFlags as Flags};
use clack_host::events::{EventFlags, EventHeader};
use clack_host::utils::BeatTime;
use serde_json::Value;

use crate::host::Input::{self, Midi, Off, On, Set};
use crate::host::{Host, project, with};
use crate::measure::{RATE, at, hisses};

/// The first letter of each syllable. No three in a row come twice, so any slip shows.
const WORDS: &str = "smmmsmsssm";
const LYRICS: &str = "/sA/ /mA/ /mA/ /mA/\n/sA/ /mA/ /sA/\n/sA/ /sA/ /mA/";
/// So that no beat falls on a whole sample.
const TEMPO: f64 = 97.0;
const SAMPLES_PER_BEAT: f64 = RATE * 60.0 / TEMPO;

pub(crate) fn transport(beat: f64, cycle: Option<(f64, f64)>) -> TransportEvent {
    let mut flags = Flags::IS_PLAYING | Flags::HAS_TEMPO | Flags::HAS_BEATS_TIMELINE;
    flags.set(Flags::IS_LOOP_ACTIVE, cycle.is_some());
    let ((start, end), zero) = (cycle.unwrap_or_default(), BeatTime::from_int(0));
    TransportEvent {
        header: EventHeader::new_core(0, EventFlags::empty()),
        flags,
        song_pos_beats: BeatTime::from_float(beat),
        song_pos_seconds: BeatTime::from_float(beat * 60.0 / TEMPO),
        tempo: TEMPO,
        tempo_inc: 0.0,
        loop_start_beats: BeatTime::from_float(start),
        loop_end_beats: BeatTime::from_float(end),
        loop_start_seconds: zero,
        loop_end_seconds: zero,
        bar_start: zero,
        bar_number: 0,
        time_signature_numerator: 4,
        time_signature_denominator: 4,
    }
}

fn samples(beats: f64) -> usize {
    (beats * SAMPLES_PER_BEAT) as usize
}

fn note(beat: f64, key: u16) -> [(f64, Input); 2] {
    [(beat, On(key)), (beat + 0.7, Off(key))]
}

/// The letter that each key of the inputs sang.
fn letters(sound: &[f32], inputs: &[(usize, Input)]) -> String {
    let starts = inputs.iter().filter(|input| matches!(input.1, On(_))).map(|input| input.0);
    starts.map(|start| if hisses(&sound[start..start + at(0.18)]) { 's' } else { 'm' }).collect()
}

/// A track with a note on each of ten beats.
struct Daw {
    host: Host,
    track: Vec<(f64, Input)>,
    /// Changes what the host says of its transport.
    quirk: fn(&mut TransportEvent),
}

impl Daw {
    fn new(project: &Value) -> Self {
        let track = (0..10).flat_map(|beat| note(beat.into(), 48)).collect();
        Self { host: Host::new(project), track, quirk: |_| {} }
    }

    fn after_one_pass() -> Self {
        let mut daw = Self::new(&project(LYRICS));
        assert_eq!(daw.play(0.0, 10.0), WORDS);
        daw
    }

    fn inputs(&self, from: f64, to: f64) -> Vec<(usize, Input)> {
        let inputs = self.track.iter().filter(|input| (from..to).contains(&input.0));
        let mut inputs = Vec::from_iter(inputs.map(|&(beat, input)| (samples(beat - from), input)));
        inputs.sort_by_key(|input| input.0);
        inputs
    }

    /// It does not stop afterwards, so the next call is a jump.
    fn play(&mut self, from: f64, to: f64) -> String {
        let (inputs, quirk) = (self.inputs(from, to), self.quirk);
        let sound = self.host.run(&inputs, samples(to - from), |sample| {
            let mut transport = transport(from + sample as f64 / SAMPLES_PER_BEAT, None);
            quirk(&mut transport);
            Some(transport)
        });
        letters(&sound, &inputs)
    }

    fn stop(&mut self) {
        self.host.play(&[(0.0, Off(48))], 0.3);
    }
}

#[test]
fn starting_over_looping_and_jumping_give_the_same_words() {
    let mut daw = Daw::after_one_pass();
    for (from, to) in [(0, 4), (0, 4), (6, 10), (3, 7), (3, 7), (9, 10), (1, 5)] {
        assert_eq!(daw.play(from as f64, to as f64), WORDS[from..to]);
        assert_eq!(daw.play(from as f64 - 0.2, to as f64), WORDS[from..to]);
    }
}

#[test]
fn a_loop_may_end_within_a_block() {
    let mut daw = Daw::after_one_pass();
    daw.host.block_size = 4_096;
    let (length, once) = (samples(3.0), daw.inputs(4.0, 7.0));
    let again = |pass| once.iter().map(move |&(time, input)| (time + pass * length, input));
    let inputs = Vec::from_iter((0..3).flat_map(again));
    let sound = daw.host.run(&inputs, 3 * length, |sample| {
        Some(transport(4.0 + (sample % length) as f64 / SAMPLES_PER_BEAT, Some((4.0, 7.0))))
    });
    assert_eq!(letters(&sound, &inputs), WORDS[4..7].repeat(3));
    assert_eq!(daw.play(7.0, 10.0), WORDS[7..]);
}

#[test]
fn a_loop_keeps_its_words_when_looking_ahead_even_where_the_position_lags() {
    let mut daw = Daw::after_one_pass();
    let (saved, once) = (with(daw.host.saved(), "look_ahead", 1.0), daw.inputs(4.0, 7.0));
    let length = samples(3.0);
    let again = |pass| once.iter().map(move |&(time, input)| (time + pass * length, input));
    let inputs = Vec::from_iter((0..3).flat_map(again));
    for (name, lag) in [("tests", 0.0), ("Ardour", at(0.5) as f64)] {
        let sound = Host::named(name, &saved, RATE).run(&inputs, 3 * length + at(0.5), |sample| {
            let beats = (sample as f64 - lag) % length as f64 / SAMPLES_PER_BEAT;
            Some(transport(4.0 + beats, Some((4.0, 7.0))))
        });
        // The consonants are before the beat.
        assert_eq!(letters(&sound[at(0.5 - 0.18)..], &inputs), WORDS[4..7].repeat(3), "{name}");
    }
}

#[test]
fn the_notes_are_saved_and_count_for_other_lyrics_too() {
    let mut daw = Daw::new(&project(""));
    daw.play(0.0, 10.0);
    daw.stop();
    let mut saved = daw.host.saved();
    saved["lyrics"] = LYRICS.into();
    let mut daw = Daw::new(&saved);
    assert_eq!(daw.play(5.0, 10.0), WORDS[5..]);
    daw.host.restart(RATE);
    assert_eq!(daw.play(3.0, 8.0), WORDS[3..8]);
}

#[test]
fn the_host_hears_of_new_notes_at_a_stop_and_not_of_the_same_again() {
    let mut daw = Daw::after_one_pass();
    assert_eq!(daw.host.heard().dirtyings.load(Relaxed), 0);
    daw.stop();
    daw.quirk = |transport| {
        let ticks = (transport.song_pos_beats.to_float() * 960.0).floor();
        transport.song_pos_beats = BeatTime::from_float(ticks / 960.0);
    };
    assert_eq!(daw.play(1.9, 10.0), WORDS[2..]);
    daw.stop();
    assert_eq!(daw.host.heard().dirtyings.load(Relaxed), 1);
}

#[test]
fn an_edit_counts_once_it_has_been_played_over() {
    let mut daw = Daw::after_one_pass();
    daw.track.retain(|input| !(2.0..4.0).contains(&input.0));
    assert_eq!(daw.play(1.0, 5.0), WORDS[1..3]);
    assert_eq!(daw.play(6.0, 10.0), WORDS[4..8]);
    daw.track.extend(note(2.5, 50));
    assert_eq!(daw.play(2.0, 4.0), WORDS[2..3]);
    assert_eq!(daw.play(6.0, 10.0), WORDS[5..9]);
    daw.track.retain(|input| input.0 >= 1.0);
    daw.play(0.0, 1.0);
    assert_eq!(daw.play(6.0, 10.0), WORDS[4..8]);
}

#[test]
fn a_note_that_the_host_chases_keeps_its_syllable() {
    let mut daw = Daw::after_one_pass();
    daw.track.push((4.2, On(48)));
    assert_eq!(daw.play(4.2, 8.0), WORDS[4..8]);
    assert_eq!(daw.play(6.0, 10.0), WORDS[6..]);
}

#[test]
fn stopping_within_a_note_and_playing_live_move_no_word() {
    let mut daw = Daw::new(&project(LYRICS));
    assert_eq!(daw.play(0.0, 3.4), WORDS[..4]);
    daw.stop();
    let live = daw.inputs(0.0, 4.0);
    assert_eq!(letters(&daw.host.run(&live, samples(4.0), |_| None), &live), WORDS[4..8]);
    daw.track.push((3.4, On(48)));
    assert_eq!(daw.play(3.4, 10.0), WORDS[3..]);
}

#[test]
fn a_key_in_a_count_in_is_forgotten_at_the_next_start() {
    let mut daw = Daw::new(&project(LYRICS));
    daw.track.extend(note(-1.0, 48));
    assert_eq!(daw.play(-2.0, 3.0), WORDS[..4]);
    assert_eq!(daw.play(0.0, 4.0), WORDS[..4]);
}

#[test]
fn a_melisma_takes_no_syllable_wherever_the_song_starts() {
    let mut daw = Daw::new(&project(LYRICS));
    daw.track.retain(|input| !(4.5..6.0).contains(&input.0));
    let pedal = |value| Midi([0xB0, 64, value]);
    daw.track.extend([(4.5, pedal(127)), (5.2, Off(48)), (5.6, pedal(0))]);
    daw.track.extend(note(5.0, 50));
    assert_eq!(daw.play(0.0, 10.0), "smmmsmmsss");
    assert_eq!(daw.play(6.0, 10.0), WORDS[5..9]);
    assert_eq!(daw.play(4.9, 10.0), WORDS[4..9]);
    assert_eq!(daw.play(6.0, 10.0), WORDS[5..9]);
}

#[test]
fn the_line_parameter_places_the_words_with_no_notes_remembered() {
    let mut daw = Daw::new(&with(project(LYRICS), "line", 2.0));
    daw.track.push((8.0, Set("Line", 1.0)));
    assert_eq!(daw.play(4.0, 10.0), [&WORDS[4..8], &WORDS[..2]].concat());
    // As a host does, it sets the automation's value at a jump.
    daw.track.push((5.0, Set("Line", 2.0)));
    assert_eq!(daw.play(5.0, 10.0), [&WORDS[5..8], &WORDS[..2]].concat());
}

#[test]
fn a_host_may_give_only_seconds_or_a_rough_tempo_or_a_stale_position() {
    let quirks: [fn(&mut TransportEvent); 3] = [
        |transport| transport.flags = Flags::IS_PLAYING | Flags::HAS_SECONDS_TIMELINE,
        |transport| transport.tempo *= 1.4,
        |transport| {
            let beat = transport.song_pos_beats.to_float();
            let step = 1_024.0 / SAMPLES_PER_BEAT;
            // Every fourth block, counted from beat 0 or 5.
            let base = if beat >= 5.0 { 5.0 } else { 0.0 };
            transport.song_pos_beats =
                BeatTime::from_float(base + ((beat - base) / step + 0.01).floor() * step);
        },
    ];
    for quirk in quirks {
        let mut daw = Daw { quirk, ..Daw::new(&project(LYRICS)) };
        assert_eq!(daw.play(0.0, 5.0) + &daw.play(5.0, 10.0), WORDS);
        assert_eq!(daw.play(5.0, 9.0), WORDS[5..9]);
        assert_eq!(daw.play(0.0, 3.0), WORDS[..3]);
    }
}

#[test]
fn a_note_that_a_stop_cut_off_does_not_swallow_a_later_one_on_its_key() {
    let mut daw = Daw::new(&project(LYRICS));
    daw.track.retain(|input| !(4.0..7.0).contains(&input.0));
    assert_eq!(daw.play(0.0, 3.4), WORDS[..4]);
    daw.stop();
    assert_eq!(daw.play(7.0, 10.0), WORDS[4..7]);
}

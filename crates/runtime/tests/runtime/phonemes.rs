//! The present phoneme and the look-ahead, against the audio.

use ovpack_runtime::{Control, EngineKind, Event, Note, Phoneme, Settings, Singer};

use crate::support::{Audio, HOME, RATE, assert_near, note, pack, samples, set, sing};

/// The sound, and the phoneme with its start and end in seconds, as read every millisecond. Each
/// event is sent at its time or, if `is_early`, by the singer's look-ahead before.
fn follow(
    engine: EngineKind,
    phonemes: &str,
    events: &[(f32, Event)],
    is_early: bool,
) -> (Audio, Vec<(&'static str, [f32; 2])>) {
    let settings = Settings::new(RATE).with_engine(engine);
    let (mut singer, mut conductor) = Singer::new(&pack(), &settings).unwrap();
    conductor.queue_phonemes(phonemes).unwrap();
    let (mut sound, mut readings) = (vec![0.0; samples(4.0) as usize], Vec::new());
    let mut events = events.iter().peekable();
    for block in sound.chunks_mut(samples(0.001) as usize) {
        let horizon = singer.position() + if is_early { singer.look_ahead() } else { 0 };
        while let Some(&(time, event)) = events.next_if(|next| samples(next.0) <= horizon) {
            conductor.send(samples(time), event).unwrap();
        }
        singer.render(block);
        assert_eq!(conductor.phoneme(), singer.phoneme());
        readings.push((singer.phoneme(), singer.position() as f32 / RATE as f32));
    }
    let span = |run: &[(Phoneme, f32)]| (run[0].0.name(), [run[0].1, run[run.len() - 1].1]);
    (Audio(sound), readings.chunk_by(|a, b| a.0 == b.0).map(span).collect())
}

fn names(spans: &[(&'static str, [f32; 2])]) -> String {
    spans.iter().map(|span| span.0).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_phoneme_is_s_just_while_it_hisses_in_both_modes() {
    let ahead = vec![note(1.0, 0.6, HOME), note(1.6, 0.6, HOME), note(2.8, 0.6, HOME)];
    let key = |time| (time, Event::Note(Note::new(HOME)));
    let live = vec![key(1.0), key(1.6), (2.2, Event::Release), key(2.8), (3.4, Event::Release)];
    for (events, is_early) in [(ahead, true), (live, false)] {
        let (audio, spans) = follow(EngineKind::Psola, "sA si mAs", &events, is_early);
        assert_eq!(names(&spans), "_ s A s i _ m A s _");
        let said: Vec<_> = spans.iter().filter(|span| span.0 == "s").map(|span| span.1).collect();
        let heard = audio.hisses();
        assert_eq!(said.len(), heard.len());
        for (said, heard) in said.concat().into_iter().zip(heard.concat()) {
            assert_near(said, heard, 0.02);
        }
    }
}

#[test]
fn a_rest_is_silent_and_a_vowel_sounds_in_every_engine() {
    for &engine in EngineKind::ALL {
        let events = [note(1.0, 0.5, HOME), note(2.0, 0.5, HOME)];
        let (audio, spans) = follow(engine, "mA mi", &events, true);
        assert_eq!(names(&spans), "_ m A _ m i _");
        for (name, [start, end]) in spans {
            match name {
                "_" => assert!(audio.decibels(start + 0.06, end - 0.06) < -60.0, "{engine}"),
                _ => assert!(audio.decibels(start, end) > -40.0, "{engine}"),
            }
        }
    }
}

#[test]
fn stopping_shuts_the_mouth() {
    let events = [note(0.5, 2.0, HOME), (1.0, Event::Stop)];
    let (_, spans) = follow(EngineKind::Psola, "mAs", &events, true);
    assert_eq!(names(&spans), "_ m A _");
    assert_near(spans[3].1[0], 1.0, 0.02);
}

#[test]
fn the_look_ahead_is_enough_for_three_consonants() {
    let events = [set(Control::Breath, 0.0), note(1.0, 1.0, HOME), note(2.0, 1.0, HOME)];
    let (_, spans) = follow(EngineKind::Psola, "stmA stmi", &events, true);
    assert_eq!(names(&spans), "_ s t m A s t m i _");
    assert_near(spans[4].1[0], 1.0, 0.002);
    assert_near(spans[8].1[0], 2.0, 0.002);
}

#[test]
fn a_note_that_is_ended_later_is_the_note_with_that_length() {
    let open_ended = |time| (time, Event::Note(Note::new(HOME).with_length(u64::MAX)));
    let ended = [open_ended(0.5), (1.0, Event::End), open_ended(1.5), (2.2, Event::End)];
    let whole = [note(0.5, 0.5, HOME), note(1.5, 0.7, HOME)];
    assert!(sing("sAs mis", &ended, 3.0) == sing("sAs mis", &whole, 3.0));
    let (_, spans) = follow(EngineKind::Psola, "sAs mis", &ended, true);
    assert_eq!(names(&spans), "_ s A s _ m i s _");
    assert_near(spans[3].1[1], 1.0, 0.002);
}

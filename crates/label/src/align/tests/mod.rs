//! The aligner as a whole, on signals whose phonemes are known.

mod synthesiser;

use ovpack_format::Phoneme;

use super::{Alignment, Features, Recording, Take, Transcript, Verdict, align};
use synthesiser::{Synthesiser, transcript};

const LIST: [&str; 12] = [
    "s A m i", "k i S u", "m u t A", "S E k i", "t i s A", "A s u m", "m E S A", "k u s i",
    "i t E m", "s u k E", "S A t u", "E m i s",
];

fn align_one(features: &Features, prompts: &[&str]) -> Alignment {
    let transcripts: Vec<Transcript> = prompts.iter().map(|text| transcript(text)).collect();
    let alignment = align(&[Recording { features, transcripts: &transcripts }]).remove(0);
    assert_eq!(alignment.verdict == Verdict::Matched, !alignment.takes.is_empty());
    for take in &alignment.takes {
        let (first, last) = (take.phones[0], take.phones[take.phones.len() - 1]);
        assert_eq!([first.phoneme, last.phoneme], [Phoneme::SILENCE; 2]);
        assert!(first.start >= features.span().start && last.end <= features.span().end + 1e-9);
        assert!(take.phones.windows(2).all(|pair| pair[0].end == pair[1].start));
        assert!(take.phones.iter().all(|phone| phone.start <= phone.end));
    }
    alignment
}

fn order(alignment: &Alignment) -> Vec<usize> {
    alignment.takes.iter().map(|take| take.transcript).collect()
}

fn spelling(take: &Take) -> String {
    take.phones.iter().map(|phone| phone.phoneme.name()).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_boundaries(take: &Take, times: &[f64], tolerance: f64) {
    assert_eq!(take.phones.len(), times.len() + 1, "{}", spelling(take));
    for (phone, time) in take.phones[1..].iter().zip(times) {
        assert!((phone.start - time).abs() < tolerance, "{phone:?} should start at {time}");
    }
}

#[test]
fn finds_the_boundaries_of_any_voice_at_any_rate() {
    let voices =
        [(80.0, 0.92, 16_000), (140.0, 1.0, 96_000), (260.0, 1.15, 44_100), (600.0, 1.2, 22_050)];
    for (pitch, tract, sample_rate) in voices {
        for room in [1e-4, 3e-3] {
            let mut singer = Synthesiser { pitch, tract, sample_rate, room, ..Default::default() };
            let times = singer.line("s A t i S E k u");
            let alignment = align_one(&singer.features(), &["s A t i S E k u"]);
            assert_eq!(order(&alignment), [0], "at {pitch} Hz in noise of {room}");
            assert_boundaries(&alignment.takes[0], &times, 0.02);
            let stop = alignment.takes[0].phones[3];
            assert!((stop.turn.unwrap() - times[2] - 0.06).abs() < 0.02, "{stop:?}");
        }
    }
}

#[test]
fn a_vowel_may_be_held_for_seconds() {
    let mut singer = Synthesiser { vowel_seconds: 6.0, ..Default::default() };
    let times = singer.line("S A i s");
    let alignment = align_one(&singer.features(), &["S A i s"]);
    assert_eq!(order(&alignment), [0]);
    assert_boundaries(&alignment.takes[0], &times, 0.02);
}

#[test]
fn a_part_of_a_recording_keeps_its_times() {
    let mut singer = Synthesiser::default();
    singer.line(LIST[1]);
    let (start, times) = (singer.now(), singer.line(LIST[0]));
    let part = singer.features().range(start..singer.now());
    assert_boundaries(&align_one(&part, &LIST[..1]).takes[0], &times, 0.02);
}

#[test]
fn follows_a_singer_through_false_starts_repeats_skips_and_noises() {
    let mut singer = Synthesiser::default();
    let sung = [0, 1, 1, 2, 4, 5, 6, 0, 1, 7, 8, 9];
    let (mut times, mut others) = (Vec::new(), Vec::new());
    for (count, &prompt) in sung.iter().enumerate() {
        singer.pause(0.3);
        let start = singer.now();
        match count {
            3 | 9 => drop(singer.sing(&LIST[prompt][..3])),
            5 => singer.cough(),
            7 => singer.guide_tone(2.0),
            _ => {}
        }
        others.extend((singer.now() > start).then_some(start));
        times.push(singer.line(LIST[prompt]));
    }
    let alignment = align_one(&singer.features(), &LIST);
    assert_eq!(order(&alignment), sung);
    alignment
        .takes
        .iter()
        .zip(&times)
        .for_each(|(take, times)| assert_boundaries(take, times, 0.03));
    assert_eq!(alignment.unmatched.len(), others.len(), "{:?}", alignment.unmatched);
    assert!(
        alignment
            .unmatched
            .iter()
            .zip(others)
            .all(|(found, start)| (found.start - start).abs() < 0.15)
    );
}

#[test]
fn a_recording_may_start_and_stop_anywhere_in_the_list() {
    let mut singer = Synthesiser::default();
    LIST[6..10].iter().for_each(|prompt| drop(singer.line(prompt)));
    assert_eq!(order(&align_one(&singer.features(), &LIST)), [6, 7, 8, 9]);
}

#[test]
fn lines_may_run_on_and_pause_between_words() {
    let mut singer = Synthesiser { vowel_seconds: 0.15, ..Default::default() };
    singer.line("s A m i");
    singer.line("k i S u s A t i");
    let alignment = align_one(&singer.features(), &["s A, m i, k i, S u", "s A, t i"]);
    let [first, second] = &alignment.takes[..] else { panic!("{alignment:?}") };
    assert_eq!([spelling(first), spelling(second)], ["_ s A m i _ k i S u _", "_ s A t i _"]);
    let words: Vec<_> = first.phones.iter().filter_map(|phone| phone.word).collect();
    assert_eq!(words, [0, 0, 1, 1, 2, 2, 3, 3]);
    assert_eq!(second.phones[0].start, second.phones[0].end);
}

#[test]
fn a_long_line_survives_a_stumble_and_a_missing_word() {
    let mut singer = Synthesiser { vowel_seconds: 0.15, ..Default::default() };
    singer.line(&LIST[..5].join(" "));
    singer.line("S u S u S u k A k A");
    singer.line(&LIST[5..8].join(" "));
    let times = singer.line(&LIST[9..].join(" "));
    let alignment = align_one(&singer.features(), &[&LIST.join(",")]);
    let [take] = &alignment.takes[..] else { panic!("{alignment:?}") };
    let start =
        |word| take.phones.iter().find(|phone| phone.word == Some(word)).map(|phone| phone.start);
    assert_eq!(start(8), None);
    assert!((start(9).unwrap() - times[0]).abs() < 0.03);
    assert_eq!(alignment.unmatched.len(), 1);
}

#[test]
fn chooses_the_pronunciation_that_was_sung() {
    let mut singer = Synthesiser::default();
    singer.line("S i t A");
    let alignment = align_one(&singer.features(), &["m A|S i, t A|m u"]);
    assert_eq!(spelling(&alignment.takes[0]), "_ S i t A _");
}

#[test]
fn doubts_the_one_phoneme_that_is_wrong() {
    let mut singer = Synthesiser::default();
    singer.line("s A t i S E k u s A");
    let alignment = align_one(&singer.features(), &["s A t i m E k u s A"]);
    let doubted = alignment.takes[0].phones.iter().filter(|phone| phone.doubt > 0.5);
    assert_eq!(doubted.map(|phone| phone.phoneme.name()).collect::<Vec<_>>(), ["m"]);
}

#[test]
fn refuses_other_words_a_part_of_a_prompt_and_a_wrong_list() {
    let mut singer = Synthesiser::default();
    singer.line("s A m i S u");
    let features = singer.features();
    for prompt in ["l u k O r n { v", "b aI", "s A m i S u t A k i s E"] {
        assert_eq!(align_one(&features, &[prompt]).verdict, Verdict::OtherWords, "{prompt}");
    }
    LIST.iter().for_each(|prompt| drop(singer.line(prompt)));
    let wrong = ["h aU s", "b r E d", "w O l", "f aI v", "g r i n", "j V N", "p l eI t", "D oU z"];
    assert_eq!(align_one(&singer.features(), &wrong).verdict, Verdict::OtherWords);
}

#[test]
fn tells_silence_and_noise() {
    let verdict = |room, sound: fn(&mut Synthesiser)| {
        let mut singer = Synthesiser { room, ..Default::default() };
        singer.pause(1.0);
        sound(&mut singer);
        singer.pause(1.0);
        align_one(&singer.features(), &["A"]).verdict
    };
    assert_eq!(verdict(0.0, |_| {}), Verdict::Silence);
    assert_eq!(verdict(1e-3, |_| {}), Verdict::Silence);
    assert_eq!(verdict(0.2, |_| {}), Verdict::Noise);

    let mut singer = Synthesiser::default();
    singer.cough();
    singer.pause(1.0);
    singer.guide_tone(3.0);
    assert_eq!(align_one(&singer.features(), &LIST).takes, []);
}

#[test]
fn survives_empty_recordings_and_empty_prompts() {
    assert_eq!(align(&[]), []);
    let mut singer = Synthesiser::default();
    singer.line("s A");
    let features = singer.features();
    for prompts in [&[][..], &[""], &["_"], &[",,"]] {
        assert_eq!(align_one(&features, prompts).verdict, Verdict::OtherWords);
    }
    assert_eq!(order(&align_one(&features, &["", ",_ s A _,"])), [1]);
    for frames in 0..30 {
        align_one(&features.range(0.4..0.4 + f64::from(frames) / 100.0), &["s A", "k' a t aI"]);
    }
    assert_eq!(align_one(&Features::new(&[f32::NAN; 999], 8000), &["A"]).verdict, Verdict::Silence);
}

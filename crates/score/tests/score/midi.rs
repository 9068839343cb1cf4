use ovpack_score::Setting;

use crate::{error, melody, parse, parse_with, sung, try_parse};

/// Ticks a beat; at the default tempo a beat is half a second.
const BEAT: u32 = 96;
const LYRIC: u8 = 5;
const TEXT: u8 = 1;

type Events = Vec<(u32, Vec<u8>)>;

fn file(tracks: &[Events]) -> Vec<u8> {
    let mut bytes = [b"MThd\0\0\0\x06\0\x01\0", &[tracks.len() as u8, 0, BEAT as u8][..]].concat();
    for mut events in tracks.iter().cloned() {
        events.sort_by_key(|event| event.0);
        let (mut body, mut now) = (Vec::new(), 0);
        for (tick, event) in events {
            let delta = tick - std::mem::replace(&mut now, tick);
            body.extend(
                [21, 14, 7]
                    .map(|shift| (delta >> shift) as u8 | 0x80)
                    .iter()
                    .skip_while(|&&b| b == 0x80),
            );
            body.push(delta as u8 & 0x7F);
            body.extend(event);
        }
        body.extend([0, 0xFF, 0x2F, 0]);
        bytes.extend([b"MTrk", &(body.len() as u32).to_be_bytes()[..], &body].concat());
    }
    bytes
}

fn meta(tick: u32, kind: u8, data: impl AsRef<[u8]>) -> (u32, Vec<u8>) {
    (tick, [&[0xFF, kind, data.as_ref().len() as u8], data.as_ref()].concat())
}

fn note(start: u32, end: u32, key: u8) -> Events {
    vec![(start, vec![0x90, key, 100]), (end, vec![0x80, key, 0])]
}

/// A note on each beat, rising from `key`.
fn scale(count: u32, key: u8) -> Events {
    (0..count).flat_map(|beat| note(beat * BEAT, (beat + 1) * BEAT, key + beat as u8)).collect()
}

/// An event on each beat, from texts between bars. A star is no event.
fn words(kind: u8, texts: &str) -> Events {
    let texts = (0..).zip(texts.split('|')).filter(|(_, text)| *text != "*");
    texts.map(|(beat, text)| meta(beat * BEAT, kind, text)).collect()
}

fn song(texts: &str) -> Vec<u8> {
    file(&[[words(LYRIC, texts), scale(texts.split('|').count() as u32, 60)].concat()])
}

pub(crate) fn karaoke() -> Vec<u8> {
    let header = vec![meta(0, TEXT, "@KMIDI KARAOKE FILE"), meta(0, TEXT, "Made at home")];
    let words =
        [vec![meta(0, TEXT, "@TA title")], words(TEXT, "\\Twin|kle,| lit|tle|/star")].concat();
    let chords = [note(0, 4 * BEAT, 48), note(0, 4 * BEAT, 52), vec![meta(0, 3, "Piano")]].concat();
    file(&[header, words, chords, scale(5, 60)])
}

#[test]
fn every_way_of_marking_words_sings_the_same() {
    for texts in [
        "Ma|ry |had |a |lit|tle |lamb\r",
        "Ma|ry| had| a| lit|tle|\nlamb",
        "Ma-|ry|had|a|lit-|tle|lamb",
        "Ma|-ry|had|a|lit|-tle|lamb",
        "Ma- |ry |had |a |lit- |tle |lamb. ",
        "Ma|ry|had|a|lit|tle|lamb",
        "Mary|*|had|a|little|+|lamb",
        "Mary had a|*|*|*|little lamb|*|*",
        "Mary had a little lamb|*|*|*|*|*|*",
        "/mE/|/ri/|had|a|lit|tle|lamb",
    ] {
        let score = parse(song(texts));
        assert_eq!(
            (&*sung(&score), &score.warnings[..]),
            ("mE ri h{d @ lI t@l l{m", &[][..]),
            "{texts}"
        );
    }
}

#[test]
fn holds_and_overlaps_are_melismas() {
    assert_eq!(sung(&parse(song("glo||-|ry |be|*"))), "glO + + ri bi +");
    let slurred = file(&[[note(0, 100, 60), note(96, 192, 62), note(192, 288, 64)].concat()]);
    let with = |lyrics: &str| parse_with(&slurred, |options| options.lyrics = Some(lyrics.into()));
    assert_eq!(melody(&with("go on")), "60@0+0.5 62@0.5+0.5 64@1+0.5");
    assert_eq!(sung(&with("go on")), "goU + An");
    assert_eq!(sung(&with("go on now")), "goU An naU");
}

#[test]
fn given_lyrics_keep_the_melismas_of_the_score() {
    let score = parse_with(song("a|*|men"), |options| options.lyrics = Some("hello".into()));
    assert_eq!(sung(&score), "h@ + loU");
}

#[test]
fn unequal_counts_are_both_given() {
    let notes = file(&[scale(3, 60)]);
    for (lyrics, expected, warning) in [
        ("go", "goU + +", "1 syllable for 3 notes; the last vowel is held"),
        (
            "go on today",
            "goU An t@",
            "4 syllables for 3 notes; the words from \"today\" on are not",
        ),
        ("", "lA lA lA", "there are no lyrics"),
    ] {
        let score = parse_with(&notes, |options| options.lyrics = Some(lyrics.into()));
        assert_eq!(sung(&score), expected);
        assert!(score.warnings[0].contains(warning), "{:?}", score.warnings);
    }
}

#[test]
fn a_note_with_two_syllables_is_divided() {
    let score = parse(song("さん|ま"));
    assert_eq!((&*sung(&score), &*melody(&score)), ("sa N\\ ma", "60@0+0.3 60@0.3+0.2 61@0.5+0.5"));
}

#[test]
fn a_word_shrinks_to_its_notes() {
    assert_eq!(
        sung(&parse(song("our|*|our|flower|every|*|glo-|rious"))),
        "aU @` aUr flaUr Ev ri glOr j@s"
    );
}

#[test]
fn karaoke_words_find_the_tune() {
    let score = parse(karaoke());
    assert_eq!((&*sung(&score), score.notes[0].pitch), ("twIN k@l lI t@l stAr", 60.0));
    assert!(score.warnings[0].contains("part 2 of 2 parts; --part chooses from 1 \"Piano\", 2"));

    let piano = parse_with(karaoke(), |options| options.part = Some(1));
    assert!(piano.notes.iter().all(|note| note.pitch == 52.0));
    assert!(piano.warnings[0].contains("leaving out 1 lower note"));
    assert!(
        try_parse(karaoke(), |options| options.part = Some(3)).unwrap_err().contains("no part 3")
    );
}

#[test]
fn remarks_are_not_lyrics() {
    let remarks = vec![meta(0, TEXT, "Sequenced by me"), meta(4 * BEAT, TEXT, "Chorus")];
    assert_eq!(sung(&parse(file(&[remarks, scale(6, 60)]))), "lA lA lA lA lA lA");
}

#[test]
fn the_encoding_is_detected_or_given() {
    let with = |first: &[u8], second: &[u8]| {
        file(&[[vec![meta(0, LYRIC, first), meta(BEAT, LYRIC, second)], scale(2, 60)].concat()])
    };
    assert_eq!(sung(&parse(with(b"\x82\xb3\0", b"\x82\xad\0"))), "sa kM");
    assert_eq!(sung(&parse(with(b"ca", b"f\xe9"))), "k@ feI");
    let euc = parse_with(with(b"\xa4\xb5", b"\xa4\xaf"), |options| {
        options.encoding = Some("euc-jp".into())
    });
    assert_eq!(sung(&euc), "sa kM");
}

#[test]
fn tempo_velocity_and_bends_are_followed() {
    let tempo = vec![meta(BEAT, 0x51, [0x0F, 0x42, 0x40])];
    let range =
        [[101, 0], [100, 0], [6, 12]].map(|[control, value]| (0, vec![0xB0, control, value]));
    let more = vec![
        (2 * BEAT, vec![0xE0, 0, 0x20]),
        (3 * BEAT, vec![0x90, 70, 50]),
        (4 * BEAT, vec![0x90, 70, 0]),
    ];
    let score = parse(file(&[tempo, [scale(2, 60), range.to_vec(), more].concat()]));
    assert_eq!(melody(&score), "60@0+0.5 61@0.5+1 70@2.5+1");
    assert_eq!([score.notes[0].velocity, score.notes[2].velocity], [1.0, 0.5]);
    assert_eq!((score.changes[0].time, score.changes[0].setting), (1.5, Setting::PitchBend(-6.0)));
}

#[test]
fn odd_events_lose_no_notes() {
    let short_key_signature = meta(BEAT, 0x59, [0]);
    let running = [(BEAT, vec![60, 0]), (BEAT, vec![62, 90]), (2 * BEAT, vec![62, 0])];
    let bytes = file(&[[&[(0, vec![0x90, 60, 90]), short_key_signature], &running[..]].concat()]);
    assert_eq!(melody(&parse(&bytes)), "60@0+0.5 62@0.5+0.5");
    assert_eq!(parse([b"RIFF\0\0\0\0RMIDdata\0\0\0\0", &bytes[..]].concat()), parse(&bytes));

    let mut time_code = bytes;
    time_code[12..14].copy_from_slice(&[25_u8.wrapping_neg(), 4]);
    assert_eq!(melody(&parse(time_code)), "60@0+0.96 62@0.96+0.96");
}

#[test]
fn damage_is_an_error_not_a_shorter_song() {
    let bytes = karaoke();
    for length in 4..bytes.len() {
        assert!(error(&bytes[..length]).contains("cut short"), "{length}");
    }
    assert!(
        error(file(&[vec![(0, vec![0xF4])]])).starts_with("song: track 1: at byte 24, status 0xF4")
    );
    assert!(error(file(&[note(0, 0xFFF_FFFF, 60)])).contains("past the limit of 2 hours"));
}

fn control(tick: u32, controller: u8, value: u8) -> (u32, Vec<u8>) {
    (tick, vec![0xB0, controller, value])
}

#[test]
fn a_channels_controllers_act_from_any_track() {
    let with = |controls: Events| {
        parse(file(&[controls, [note(0, BEAT, 60), note(4 * BEAT, 8 * BEAT, 62)].concat()]))
    };
    assert_eq!(
        melody(&with(vec![control(0, 64, 127), control(3 * BEAT, 64, 0)])),
        "60@0+1.5 62@2+2"
    );
    assert_eq!(melody(&with(vec![control(5 * BEAT, 123, 0)])), "60@0+0.5 62@2+0.5");

    let bend = (BEAT, vec![0xE0, 0, 0x20]);
    let range = [control(0, 101, 0), control(0, 100, 0), control(0, 6, 12)];
    let score =
        with([&range[..], &[bend, control(2 * BEAT, 11, 0), control(3 * BEAT, 121, 0)]].concat());
    let changes: Vec<_> = score.changes.iter().map(|it| (it.time, it.setting)).collect();
    let expected = [
        (0.5, Setting::PitchBend(-6.0)),
        (1.0, Setting::Volume(0.0)),
        (1.5, Setting::PitchBend(0.0)),
        (1.5, Setting::Volume(1.0)),
    ];
    assert_eq!(changes, expected);
    assert!(with(vec![control(0, 7, 0)]).warnings[0].contains("volume is 0"));
}

#[test]
fn a_value_out_of_range_gets_a_warning() {
    for odd in [control(0, 10, 255), meta(0, 0x51, [0, 0, 0])] {
        let score = parse(file(&[vec![odd], scale(2, 60)]));
        assert_eq!(melody(&score), "60@0+0.5 61@0.5+0.5");
        assert!(score.warnings[0].starts_with("song: track 1: at byte"), "{:?}", score.warnings);
    }
}

#[test]
fn the_melody_is_chosen_before_a_bass_and_cue_notes() {
    let lyrics = words(LYRIC, "sun |on |the |green |hill ");
    let cues: Events = (0..5).flat_map(|beat| note(beat * BEAT, beat * BEAT + 9, 72)).collect();
    let in_thirds = [scale(5, 60), scale(5, 64)].concat();
    for tracks in [
        vec![lyrics.clone(), scale(5, 40), in_thirds],
        vec![[lyrics, cues].concat(), scale(4, 64)],
        vec![scale(5, 36), scale(5, 64)],
    ] {
        assert_eq!(parse(file(&tracks)).notes[0].pitch, 64.0);
    }
}

#[test]
fn lyrics_that_may_be_in_another_encoding_name_the_option() {
    let hanzi =
        file(&[[vec![meta(0, LYRIC, b"\xce\xd2"), meta(BEAT, LYRIC, b"\xb5\xc4")], scale(2, 60)]
            .concat()]);
    assert!(parse(hanzi).warnings[0].contains("--encoding"));
}

use std::io::{Cursor, Write};

use zip::{ZipWriter, write::SimpleFileOptions};

use crate::{error, melody, parse, parse_with, sung};

const FORWARD: &str = r#"<barline><repeat direction="forward"/></barline>"#;
const BACKWARD: &str = r#"<barline><repeat direction="backward"/></barline>"#;

/// Two divisions make a beat, and a beat a second.
fn score(parts: &[&[String]]) -> String {
    let mut xml = String::from(
        "<?xml version=\"1.0\"?>\n<!DOCTYPE score-partwise PUBLIC \"-//Recordare//DTD MusicXML 4.0 Partwise//EN\" \"partwise.dtd\">\n<score-partwise>",
    );
    xml +=
        r#"<part-list><score-part id="P1"><part-name>Soprano</part-name></score-part></part-list>"#;
    for (number, measures) in (1..).zip(parts) {
        let opening = r#"<attributes><divisions>2</divisions></attributes><sound tempo="60"/>"#;
        xml += &format!(
            "<part id=\"P{number}\"><measure>{opening}{}</measure></part>",
            measures.join("</measure><measure>")
        );
    }
    xml + "</score-partwise>"
}

fn note(name: &str, duration: u32, more: &str) -> String {
    let (step, octave) = name.split_at(1);
    format!(
        "\n<note><pitch><step>{step}</step><octave>{octave}</octave></pitch><duration>{duration}</duration>{more}</note>"
    )
}

fn lyric(verse: u32, syllabic: &str, text: &str) -> String {
    format!("<lyric number=\"{verse}\"><syllabic>{syllabic}</syllabic><text>{text}</text></lyric>")
}

fn word(name: &str, text: &str) -> String {
    note(name, 2, &lyric(1, "single", text))
}

fn ending(number: &str, music: String) -> String {
    let sign = |kind| format!(r#"<barline><ending number="{number}" type="{kind}"/></barline>"#);
    sign("start") + &music + &sign("stop")
}

pub(crate) fn song() -> String {
    let dotted = "<direction><direction-type><metronome><beat-unit>quarter</beat-unit><beat-unit-dot/><per-minute>c. 80</per-minute></metronome></direction-type></direction>";
    score(&[&[
        note("C4", 2, &lyric(1, "begin", "1. Glo")) + &note("D4", 2, r#"<tie type="start"/>"#),
        note("D4", 1, r#"<tie type="stop"/>"#)
            + &note("E4", 1, &lyric(1, "end", "ry,"))
            + &note("G4", 1, "<chord/>")
            + "<note><rest/><duration>2</duration></note>",
        dotted.to_owned()
            + &note("A4", 0, "<grace/>")
            + &word("G4", "be").replace("<octave>", "<alter>-1</alter><octave>"),
    ]])
}

pub(crate) fn zipped(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn ties_chords_rests_graces_and_tempo() {
    let score = parse(song());
    assert_eq!(melody(&score), "60@0+1 62@1+1.5 67@2.5+0.5 69@4+0.063 66@4.063+0.438");
    assert_eq!(sung(&score), "glO + ri bi +");
}

#[test]
fn repeats_take_their_endings_and_verses() {
    let verses = note("D4", 2, &(lyric(1, "single", "one") + &lyric(2, "single", "two")));
    let measures = [
        word("C4", "oh"),
        FORWARD.to_owned() + &verses,
        word("E4", "go"),
        ending("1", word("F4", "back") + BACKWARD),
        ending("2", word("G4", "on")),
        word("A4", "me") + BACKWARD,
    ];
    let repeated = parse(score(&[&measures]));
    assert_eq!((&*sung(&repeated), repeated.warnings.len()), ("oU wVn goU b{k tu goU An mi mi", 0));
    assert_eq!(
        parse(score(&[&[verses]])).warnings,
        ["song: singing 1 verse of 2, as no repeat leads to the rest"]
    );
}

#[test]
fn jumps_are_taken_once() {
    let with = |sounds: [&str; 4]| {
        let measures = ["one", "two", "three", "four"].iter().zip(sounds);
        let measures: Vec<_> =
            measures.map(|(text, sound)| format!("{}<sound {sound}/>", word("C4", text))).collect();
        sung(&parse(score(&[&measures])))
    };
    assert_eq!(with(["", "fine='yes'", "", "dacapo='yes'"]), "wVn tu Tri fOr wVn tu");
    assert_eq!(with(["", "segno='a' tocoda='b'", "dalsegno='a'", "coda='b'"]), "wVn tu Tri tu fOr");
}

#[test]
fn parts_come_before_second_voices_and_share_the_words() {
    let alto = "<backup><duration>4</duration></backup>".to_owned()
        + &note("A3", 2, "<voice>2</voice>").repeat(2);
    let octave_down = "<attributes><transpose><chromatic>0</chromatic><octave-change>-1</octave-change></transpose></attributes>";
    let bass =
        octave_down.to_owned() + &note("C4", 1, "") + &note("D4", 1, "") + &note("E4", 2, "");
    let xml = score(&[&[word("C5", "we") + &word("D5", "go") + &alto], &[bass]]);
    assert!(parse(&xml).warnings[0].ends_with("1 \"Soprano\", 2 \"P2\", 3 \"Soprano, voice 2\""));
    let [bass, alto] = [2, 3].map(|part| parse_with(&xml, |options| options.part = Some(part)));
    assert_eq!((&*melody(&bass), &*sung(&bass)), ("48@0+0.5 50@0.5+0.5 52@1+1", "wi + goU"));
    assert_eq!((&*melody(&alto), &*sung(&alto)), ("57@0+1 57@1+1", "wi goU"));
}

#[test]
fn slurs_are_melismas_for_given_lyrics() {
    let slur = |kind| format!(r#"<notations><slur type="{kind}"/></notations>"#);
    let xml = score(&[&[note("C4", 2, &slur("start"))
        + &note("D4", 2, &slur("stop"))
        + &note("E4", 2, "")]]);
    assert_eq!(sung(&parse_with(xml, |options| options.lyrics = Some("we go".into()))), "wi + goU");
}

#[test]
fn timewise_scores_are_read() {
    let measure = |text| format!("<measure><part id='P1'>{}</part></measure>", word("C4", text));
    let score =
        parse(format!("<score-timewise>{}{}</score-timewise>", measure("we"), measure("go")));
    assert_eq!((&*melody(&score), &*sung(&score)), ("60@0+1 60@1+1", "wi goU"));
}

#[test]
fn an_archive_gives_the_score_that_it_names() {
    let container =
        br#"<container><rootfiles><rootfile full-path="b.xml"/></rootfiles></container>"#;
    let song = song();
    let named = zipped(&[
        ("a.xml", b"<a/>"),
        ("META-INF/container.xml", container),
        ("b.xml", song.as_bytes()),
    ]);
    assert_eq!(parse(named), parse(&song));
    assert_eq!(parse(zipped(&[("b.musicxml", song.as_bytes())])), parse(&song));
    assert!(error(zipped(&[("b.txt", b"")])).contains("holds no MusicXML"));
}

#[test]
fn a_stored_score_is_read_unless_it_fails_its_checksum() {
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("a.xml", stored).unwrap();
    zip.write_all(song().as_bytes()).unwrap();
    let mut bytes = zip.finish().unwrap().into_inner();
    assert_eq!(parse(&bytes), parse(song()));

    let step = bytes.windows(7).position(|text| text == b"<step>D").unwrap();
    bytes[step + 6] = b'E';
    assert!(error(bytes).contains("checksum"));
}

#[test]
fn faults_name_their_line() {
    for (from, to, message) in [
        ("<step>D", "<step>H", "song:5: a pitch is \"H4\""),
        ("<duration>1<", "<duration>x<", "song:6: duration is \"x\""),
        ("<divisions>2", "<divisions>0", "song:3: divisions is \"0\""),
        ("<chord/>", "<chord>", "song:8: not valid XML"),
        ("score-partwise", "html", "song: not MusicXML"),
    ] {
        let error = error(song().replace(from, to));
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn small_files_that_would_grow_are_refused() {
    let endless = word("C4", "la") + &BACKWARD.replace("/>", " times='4000000000'/>");
    assert!(error(score(&[&[endless]])).contains("limit of 100000"));
    assert!(error(zipped(&[("a.xml", &vec![b' '; (64 << 20) + 1])])).contains("limit of 64 MB"));
    assert!(error("<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>").contains("entity"));
    assert!(error("<a>".repeat(200_000)).contains("not valid XML"));
}

const COMMON_TIME: &str =
    "<attributes><time><beats>4</beats><beat-type>4</beat-type></time></attributes>";

fn rest(duration: u32) -> String {
    format!("<note><rest/><duration>{duration}</duration></note>")
}

fn direction(contents: &str) -> String {
    format!("<direction><direction-type>{contents}</direction-type></direction>")
}

#[test]
fn a_refrain_keeps_its_pickup_on_every_time_through() {
    let both =
        |first, second| note("C4", 2, &(lyric(1, "single", first) + &lyric(2, "single", second)));
    let measures = [
        both("sun", "moon") + &word("D4", "and") + &both("up", "down") + &word("E4", "so"),
        word("F4", "sing") + BACKWARD,
    ];
    assert_eq!(sung(&parse(score(&[&measures]))), "sVn @nd Vp soU sIN mun + daUn soU sIN");
}

#[test]
fn words_in_a_second_voice_and_on_unpitched_notes_are_sung() {
    let stray = rest(2)
        + "<backup><duration>2</duration></backup>"
        + &word("E4", "on").replace("<lyric", "<voice>2</voice><lyric");
    let spoken = "<note><unpitched><display-step>G</display-step><display-octave>4</display-octave></unpitched><duration>2</duration>";
    let measures = [
        word("C4", "sun"),
        stray,
        format!("{spoken}{}</note>", lyric(1, "single", "the")),
        word("C4", "hill"),
    ];
    let score = parse(score(&[&measures]));
    assert_eq!(
        (&*sung(&score), &*melody(&score)),
        ("sVn An D@ hIl", "60@0+1 64@1+1 67@2+1 60@3+1")
    );
}

#[test]
fn rests_do_not_overfill_a_bar() {
    let tune =
        [COMMON_TIME.to_owned() + &note("C4", 8, &lyric(1, "single", "sun")), word("D4", "on")];
    let other = [COMMON_TIME.to_owned() + &rest(8) + &rest(8), note("C3", 2, "")];
    assert_eq!(melody(&parse(score(&[&tune, &other]))), "60@0+4 62@4+1");
}

#[test]
fn a_tempo_may_be_only_text_and_a_warning_says_if_there_is_none() {
    let with = |text: &str| {
        let measure = direction(&format!("<words>{text}</words>")) + &word("C4", "sun");
        let score = parse(score(&[&[measure]]).replace(r#"<sound tempo="60"/>"#, ""));
        ((60.0 / score.notes[0].length).round(), score.warnings.concat())
    };
    for (text, bpm) in
        [("♩ = 60", 60.0), ("Lento (♩. = c. 40)", 60.0), ("h=45", 90.0), ("Slow, 72 BPM", 72.0)]
    {
        assert_eq!(with(text), (bpm, String::new()), "{text}");
    }
    assert_eq!(
        with("Andante"),
        (88.0, "song: no tempo was found but \"andante\", so 88 is taken".into())
    );
    assert_eq!(with("dolce"), (120.0, "song: no tempo was found, so 120 is taken".into()));
}

#[test]
fn dynamics_hairpins_and_articulations_are_followed_unless_ignored() {
    let marked = |name, text, mark: &str| {
        word(name, text).replace("<lyric", &format!("<notations>{mark}</notations><lyric"))
    };
    let measure = direction("<dynamics><p/></dynamics>")
        + &marked("C4", "sun", "<articulations><staccato/></articulations>")
        + &direction(r#"<wedge type="crescendo"/>"#)
        + &marked("D4", "on", "<articulations><breath-mark/></articulations>")
        + &direction(r#"<wedge type="stop"/>"#)
        + &direction("<dynamics><f/></dynamics>")
        + &marked("E4", "the", "<fermata/>")
        + &word("F4", "hill");
    let xml = score(&[&[measure]]);
    let (score, plain) =
        (parse(&xml), parse_with(&xml, |options| options.ignore_expression = true));
    assert_eq!(melody(&plain), "60@0+1 62@1+1 64@2+1 65@3+1");
    let lengths: Vec<_> = score.notes.iter().map(|note| note.length).collect();
    assert!(
        lengths[0] < 0.7 && lengths[1] < 0.95 && lengths[2] > 1.4 && lengths[3] == 1.0,
        "{lengths:?}"
    );
    let levels = [0.3, 1.3, 1.7, 2.5].map(|time| score.curves.level.value_at(time).unwrap());
    assert!(levels.is_sorted_by(|a, b| a < b) && levels[3] > 2.0 * levels[0], "{levels:?}");
}

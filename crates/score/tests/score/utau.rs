use crate::{error, melody, parse, parse_with, sung};

fn ust(header: &str, notes: &[&str]) -> String {
    let block = |(index, note): (usize, &&str)| {
        format!("[#{index:04}]\r\n{}\r\n", note.replace(';', "\r\n"))
    };
    let blocks: String = notes.iter().enumerate().map(block).collect();
    format!("[#VERSION]\r\nUST Version1.2\r\n[#SETTING]\r\n{header}\r\n{blocks}[#TRACKEND]\r\n")
}

/// A beat for each lyric between bars.
pub(crate) fn ust_of(lyrics: &str) -> String {
    let notes: Vec<_> =
        lyrics.split('|').map(|lyric| format!("Length=480;Lyric={lyric};NoteNum=60")).collect();
    ust("Tempo=60", &notes.iter().map(String::as_str).collect::<Vec<_>>())
}

pub(crate) const USTX: &str = "ustx_version: '0.6'
bpm: 999
tempos:
- {position: 0, bpm: 60}
- {position: 960, bpm: 120}
tracks:
- {track_name: Hum, mute: true}
- {track_name: Lead, voice_color_names: ['', Soft]}
voice_parts:
- track_no: 1
  position: 1920
  notes:
  - {position: 0, duration: 480, tone: 67, lyric: 'read[r iy d]', tuning: 50}
  - {position: 480, duration: 480, tone: 67, lyric: no}
  - {position: 960, duration: 480, tone: 67, lyric: 2}
- track_no: 0
  position: 0
  notes:
  - {position: 0, duration: 480, tone: 48, lyric: null}
- track_no: 1
  position: 0
  notes:
  - position: 0
    duration: 480
    tone: 60
    lyric: hello
    phoneme_expressions: [{index: 0, abbr: clr, value: 1}, {index: 0, abbr: vol, value: 50}]
  - {position: 480, duration: 480, tone: 62, lyric: +~}
  - {position: 960, duration: 240, tone: 64, lyric: +}
  - {position: 1200, duration: 240, tone: 65, lyric: +}
";

#[test]
fn ust_follows_rests_and_tempo() {
    let notes = [
        "Length=480;Lyric=さ;NoteNum=57;PreUtterance=;Flags=g-5;Intensity=50",
        "Length=480;Lyric=R;Tempo=120,0",
        "Length=960;Lyric=く;NoteNum=59;Tempo=;Intensity=",
    ];
    let score = parse(ust("Tempo=60,00", &notes));
    assert_eq!((&*melody(&score), &*sung(&score)), ("57@0+1 59@1.5+1", "sa kM"));
    assert_eq!((score.notes[0].velocity, score.warnings.len()), (0.5, 0));
}

#[test]
fn a_broken_header_tempo_gives_way_to_the_first_notes() {
    for header in ["Tempo=0", "Tempo=12000", ""] {
        assert_eq!(
            melody(&parse(ust(header, &["Length=480;Lyric=a;NoteNum=60;Tempo=30"]))),
            "60@0+2"
        );
        assert!(parse(ust(header, &["Length=480;Lyric=a;NoteNum=60"])).warnings[0].contains("120"));
    }
}

#[test]
fn version_2_places_notes_by_delta() {
    let notes = [
        "Delta=480;Duration=240;Length=480;Lyric=a;NoteNum=60",
        "Delta=960;Duration=480;Lyric=a;NoteNum=62",
    ];
    assert_eq!(melody(&parse(ust("Tempo=60", &notes))), "60@1+0.5 62@3+1");
}

#[test]
fn ust_is_shift_jis_unless_it_says_otherwise() {
    let with = |header: &str, lyric: &[u8]| {
        let text = ust(header, &["Length=480;Lyric=@;NoteNum=60"]);
        let (before, after) = text.split_once('@').unwrap();
        sung(&parse([before.as_bytes(), lyric, after.as_bytes()].concat()))
    };
    assert_eq!(with("Tempo=60", b"\x82\xa9"), "ka");
    assert_eq!(with("Charset=EUC-JP", b"\xa4\xab"), "ka");
    assert_eq!(with("Tempo=60", "か".as_bytes()), "ka");
}

#[test]
fn aliases_are_read_as_their_syllables() {
    let score = parse(ust_of("- さ|a k|く2|u らA3|ー|a ん強_C#4|n R|息|* あ↑|a -"));
    assert_eq!(sung(&score), "sa kM 4a + N\\ a");
    assert_eq!(melody(&score), "60@0+2 60@2+1 60@3+1 60@4+1 60@5+1 60@8+1");
    let colours: Vec<_> = score.notes.iter().filter_map(|note| note.colour.as_deref()).collect();
    assert_eq!(colours, ["強"]);

    let romaji = parse_with(ust_of("- sa|a kuA3|ra|し[sh i]"), |options| {
        options.lexicon.prefer_romaji(true)
    });
    assert_eq!(sung(&romaji), "sa kM 4a Si");
    assert_eq!(sung(&parse(ust_of("ri|ver|R|won-|+|der"))), "rI v@` wVn + d@`");
}

#[test]
fn ust_faults_name_their_line() {
    for (from, to, message) in [
        ("Length=480", "Length=long", "song:6: Length is \"long\""),
        ("Length=480", "Length=-480", "song:6: Length is \"-480\""),
        ("Length=480", "Length=480e12", "song:5: the note at 0.00 s: it ends at 1.0e12 s"),
        ("Length=480", "", "song:5: the note has no Length"),
        ("NoteNum=60", "NoteNum=", "song:5: the note has no NoteNum"),
        ("=la", "=桜", "song:5: the note at 0.00 s: cannot sing \"桜\""),
    ] {
        let error = error(ust_of("la").replace(from, to));
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn a_ust_without_its_end_may_be_cut_short() {
    let whole = ust_of("la|la");
    let score = parse(&whole[..whole.find("[#0001]").unwrap()]);
    assert_eq!(score.notes.len(), 1);
    assert_eq!(score.warnings, ["song: there is no [#TRACKEND], so the file may be cut short"]);
}

#[test]
fn an_unsung_symbol_is_named_with_its_note() {
    let warnings = parse(ust_of("la|la♪")).warnings;
    assert_eq!(warnings, ["song:9: the note at 1.00 s: the symbol \"♪\" is not sung"]);
}

#[test]
fn ustx_joins_the_clips_of_a_track() {
    let score = parse(USTX);
    assert_eq!(sung(&score), "h@ + loU + rid noU tu");
    assert_eq!(
        melody(&score),
        "60@0+1 62@1+1 64@2+0.25 65@2.25+0.25 67.5@3+0.5 67@3.5+0.5 67@4+0.5"
    );
    assert_eq!((score.notes[0].colour.as_deref(), score.notes[0].velocity), (Some("Soft"), 0.5));
    assert_eq!(sung(&parse_with(USTX, |options| options.part = Some(1))), "nVl");
}

#[test]
fn an_old_ustx_has_one_tempo() {
    let old = USTX.replace("tempos:", "unknown:").replace("999", "30");
    assert!(melody(&parse(old)).starts_with("60@0+2 62@2+2 64@4+1"));
}

#[test]
fn ustx_faults_name_their_line() {
    for (from, to, line) in [
        ("tone: 60", "tone: high", 25),
        ("tone: 62", "tone: 620", 28),
        ("tone: 62", "tone: .nan", 28),
    ] {
        let error = error(USTX.replace(from, to));
        assert!(error.starts_with(&format!("song:{line}: ")), "{error}");
    }
    assert!(error(format!("{USTX}deep: {}", "[".repeat(100_000))).contains("not a valid USTX"));
}

/// One track, with a beat for each lyric between bars.
fn ustx_of(phonemizer: &str, lyrics: &str) -> String {
    let note = |(beat, lyric): (usize, &str)| {
        format!("  - {{position: {}, duration: 480, tone: 60, lyric: '{lyric}'}}\n", 480 * beat)
    };
    let notes: String = lyrics.split('|').enumerate().map(note).collect();
    format!(
        "ustx_version: '0.6'\nbpm: 60\ntracks:\n- phonemizer: {phonemizer}Phonemizer\nvoice_parts:\n- notes:\n{notes}"
    )
}

#[test]
fn english_aliases_are_sung_as_their_syllables() {
    for (lyrics, syllables, notes) in [
        ("- s|s ah|ah n|n -", "sVn", "60@1+2"),
        ("- sA3|s ah2A3|ah nA3|n iyA3|iyA3|R", "sV ni +", "60@1+2 60@3+1 60@4+1"),
        ("l8", "laU", "60@0+1"),
        ("-hE|E l|l8|8 d|d6|6n|n-", "hi laU dUn", "60@0+2 60@2+2 60@4+2"),
        ("-st|tA|An|nts-|R|-br|_rI|It-", "steInts braIt", "60@1+2.16 60@6+1.08"),
        ("- w3|3 ld-|R|- spi|i k|kIN", "w@`ld spi kIN", "60@0+1.16 60@3+2 60@5+1"),
    ] {
        let score = parse(ust_of(lyrics));
        assert_eq!((&*sung(&score), &*melody(&score)), (syllables, notes), "{lyrics}");
        assert_eq!(score.warnings, [""; 0]);
    }
    assert_eq!(sung(&parse(ust_of("I|am|A|boy|1|3"))), "aI {m @ bOI wVn Tri");
    assert_eq!(
        sung(&parse(ustx_of("EnglishVCCV", "to|?bo|the|sun|and|moon"))),
        "tu bu D@ sVn @nd mun"
    );
}

#[test]
fn a_hint_is_read_by_the_tracks_phonemizer_or_gives_way_to_its_word() {
    assert_eq!(sung(&parse(ustx_of("EnXSampa", "bird[b 3 d]"))), "b@`d");
    assert_eq!(sung(&parse(ustx_of("EnglishVCCV", "x[b I t]"))), "baIt");
    assert_eq!(sung(&parse(ustx_of("Default", "x[b I t]|x[b 3 d]"))), "bIt b@`d");
    let score = parse(ustx_of("Arpasing", "sun[s ## n]"));
    assert_eq!(sung(&score), "sVn");
    assert!(score.warnings[0].contains("the hint \"s ## n\" cannot be read"));
}

#[test]
fn whole_words_are_never_joined() {
    for score in [ust_of("now|here|to|get|her"), ustx_of("Arpasing", "now|here|to|get|her")] {
        assert_eq!(sung(&parse(score)), "naU hir tu gEt h@`");
    }
    assert_eq!(sung(&parse(ust_of("la|la|ri|ver"))), "lA lA rI v@`");
    let japanese = parse_with(ust_of("la|lu"), |options| options.lexicon.prefer_romaji(true));
    assert_eq!(sung(&japanese), "la lM");
}

#[test]
fn other_editors_breaths_are_rests_and_decomposed_kana_keep_their_voicing() {
    let score = parse(ust_of("AP|か\u{3099}|SP|br1|息2|R吸|Sil|は\u{309a}|a 息"));
    assert_eq!((&*sung(&score), &*melody(&score)), ("ga pa", "60@1+1 60@7+1"));
}

#[test]
fn an_unreadable_tempo_gets_a_warning() {
    for (score, line) in [(ust_of("la\nTempo=fast"), 8), (USTX.replace("bpm: 120", "bpm: fast"), 5)]
    {
        let warning = parse(score).warnings.remove(0);
        assert!(
            warning.starts_with(&format!("song:{line}: ")) && warning.contains("\"fast\""),
            "{warning}"
        );
    }
}

#[test]
fn one_warning_names_the_tuning_that_is_not_followed() {
    let warnings = parse(ust_of("la\nFlags=B60|la\nFlags=Y0")).warnings;
    assert!(
        warnings.len() == 1 && warnings[0].contains('B') && warnings[0].contains('Y'),
        "{warnings:?}"
    );
}

#[test]
fn a_replaced_phoneme_and_consonant_speed_are_followed() {
    let replaced = "'sun', phoneme_overrides: [{index: 1, phoneme: s ih}]";
    assert_eq!(sung(&parse(ustx_of("Arpasing", "sun").replace("'sun'", replaced))), "sIn");
    assert_eq!(parse(ust_of("la\nVelocity=200")).notes[0].onset.speed, 2.0);
}

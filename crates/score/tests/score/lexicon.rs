use ovpack_format::{Phoneme, Syllable};
use ovpack_score::Lexicon;

fn syllables(text: &str) -> Vec<Syllable> {
    Lexicon::default().syllables(text).unwrap()
}

fn said_by(lexicon: &Lexicon, text: &str) -> String {
    let syllables = lexicon.syllables(text).unwrap();
    syllables.iter().map(Syllable::to_string).collect::<Vec<_>>().join(" ")
}

fn assert_said(cases: &[(&str, &str)]) {
    let said: Vec<_> =
        cases.iter().map(|case| (case.0, said_by(&Lexicon::default(), case.0))).collect();
    let wrong: Vec<_> = said.iter().zip(cases).filter(|(said, case)| said.1 != case.1).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn consonants_open_the_next_syllable_where_they_can() {
    assert_said(&[
        ("extra", "Ek str@"),
        ("singing", "sIN IN"),
        ("atlas", "{t l@s"),
        ("umbrella", "@m brE l@"),
        ("miss tree", "mIs tri"),
        ("/voUk@lOId/", "voU k@ lOId"),
        ("/\"r{}Ts/ /h aI/", "r{Ts haI"),
    ]);
}

#[test]
fn syllables_know_their_word_and_stress() {
    let marks: Vec<_> =
        syllables("above us さく").iter().map(|s| (s.starts_word(), s.is_stressed())).collect();
    assert_eq!(marks, [(true, false), (false, true), (true, true), (false, true), (false, true)]);
}

#[test]
fn a_long_schwa_takes_its_spelt_vowel() {
    for (word, vowels) in [
        ("imitate", "I I eI"),
        ("heaven", "E E"),
        ("melody", "E oU i"),
        ("little", "I U"),
        ("the sofa", "V oU A"),
        ("today", "u eI"),
        ("lion", "aI V"),
        ("loveliness", "V i E"),
    ] {
        let long: Vec<_> = syllables(word).iter().map(|s| s.long_vowel().name()).collect();
        assert_eq!(long.join(" "), vowels, "{word}");
    }
}

#[test]
fn typed_lyrics_read_as_plain_ones() {
    for (typed, plain) in [
        ("“DON’T,” she said… (Oh!)", "don't she said oh"),
        ("don´t ‘go’", "don't go"),
        ("Café naïve cafe\u{301}", "cafe naive cafe"),
        ("ｌｏｖｅ\u{a0}me", "love me"),
        ("you & I, 24/7", "you and i twenty four seven"),
        ("one / two -- three—four and/or", "one two three four and or"),
        ("beau-ti-ful lit- tle ri -ver won\u{ad}der", "beautiful little river wonder"),
        ("glo- + _ -ry__", "glory"),
        ("moon-river twenty-one", "moon river twenty one"),
        ("さくら、サクラ。", "さ く ら さ く ら"),
    ] {
        assert_eq!(
            said_by(&Lexicon::default(), typed),
            said_by(&Lexicon::default(), plain),
            "{typed}"
        );
    }
}

#[test]
fn money_and_titles_are_said_in_full() {
    let lexicon = Lexicon::default();
    for (typed, plain) in [
        ("$5, £5 or € 5.", "five dollars five pounds or five euros"),
        ("$1 £1.00", "one dollar one pound"),
        ("$2.50 £0.20", "two dollars fifty twenty pence"),
        ("$1200", "one thousand two hundred dollars"),
        ("$1.25 million more", "one point two five million dollars more"),
        ("Dr. Who, dr no", "doctor who doctor no"),
        ("Mr. and Mrs. Jones", "mister and /mIsIz/ jones"),
        ("Oh St. + Peter of St. Ives", "oh saint peter of saint ives"),
        ("on Bour-bon St. tonight", "on bourbon street tonight"),
        ("21st fir-st", "twenty first first"),
    ] {
        assert_eq!(said_by(&lexicon, typed), said_by(&lexicon, plain), "{typed}");
    }
}

#[test]
fn hyphens_choose_the_number_of_syllables() {
    assert_said(&[
        ("ev-er-y", "E v@` i"),
        ("ev-ery", "Ev ri"),
        ("bless-ed", "blE s@d"),
        ("lovèd", "lV v@d"),
        ("la-la-la", "lA lA lA"),
    ]);
}

#[test]
fn unknown_words_come_from_known_ones_or_from_spelling() {
    assert_said(&[
        ("heav'n pow'r", "hEvn paUr"),
        ("wand'ring", "wAn drIN"),
        ("call'd", "kOld"),
        ("driftin'", "drIf tIn"),
        ("singeth", "sIn dZ@T"),
        ("moonrivers", "mun rI v@`z"),
        ("brillig toves", "brI lIg toUvz"),
        ("zorbled", "zOr b@ld"),
        ("Oooooh hmm", "u h@m"),
    ]);
}

#[test]
fn japanese_is_one_mora_a_syllable() {
    assert_said(&[
        ("きょうはさん", "k'o M ha sa N\\"),
        ("がっこー", "ga? ko o"),
        ("ま っ て", "ma? te"),
    ]);
    let mut lexicon = Lexicon::default();
    assert_eq!(said_by(&lexicon, "made"), "meId");
    lexicon.prefer_romaji(true);
    assert_eq!(
        said_by(&lexicon, "Made sa-ku-ra kin'en Tōkyō"),
        said_by(&lexicon, "までさくらきんえんとおきょお")
    );
    assert_eq!(said_by(&lexicon, "star"), "stAr");
}

#[test]
fn what_cannot_be_sung_is_named_with_its_line() {
    for (text, message) in [
        ("la\n桜の", "line 2: cannot sing \"桜\": write it in kana"),
        ("/kXt/", "line 1: cannot sing \"/kXt/\": unknown phoneme \"X\""),
        ("/st/", "a syllable needs a vowel"),
        (&"a".repeat(101), "over 100 letters"),
    ] {
        let error = Lexicon::default().syllables(text).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn a_file_of_pronunciations_outranks_the_dictionary() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("words.txt");
    std::fs::write(
        &path,
        "\u{feff}# mine\r\nWind /waInd/\r\n\r\nread  R IY1 D # now\r\n桜 = さくら\r\n",
    )
    .unwrap();
    let mut lexicon = Lexicon::default();
    lexicon.add_file(&path).unwrap();
    assert_eq!(said_by(&lexicon, "wind READ 桜の"), "waInd rid sa kM 4a no");

    std::fs::write(&path, "love /luv/\nlive lIv\n").unwrap();
    let error = lexicon.add_file(&path).unwrap_err().to_string();
    assert!(error.contains("words.txt:2: \"live\" as \"lIv\": expected /X-SAMPA/"), "{error}");
    assert_eq!(said_by(&lexicon, "love"), "lVv");
}

#[test]
fn every_common_word_but_the_homographs_is_sung_as_listed() {
    let words = ovpack_score::common_words();
    assert!(words.len() > 30_000);
    let is_sung_otherwise = |word: &&ovpack_score::CommonWord| {
        let said = syllables(&word.spelling);
        word.phonemes.iter().any(|p| p.is_vowel())
            && !said.iter().flat_map(|s| s.phonemes()).eq(&word.phonemes)
    };
    let others: Vec<_> = words.iter().filter(is_sung_otherwise).map(|it| &*it.spelling).collect();
    let homographs = "bass content lead live lives perfect putting read record records separate sow subject tear tears use uses wind wound";
    assert_eq!(others.join(" "), homographs);
}

#[test]
fn frequent_units_rank_above_rare_ones() {
    let units = ovpack_score::unit_frequencies();
    let rank = |pair| {
        units.iter().position(|unit| unit.0[..] == Phoneme::parse_all(pair).unwrap()).unwrap()
    };
    assert!(rank("D@") < 30 && rank("nd") < 50 && rank("t_") < 50);
    assert!(rank("OIz") > 300);
    assert!((units.iter().map(|unit| unit.1).sum::<f64>() - 1.0).abs() < 1e-9);
}

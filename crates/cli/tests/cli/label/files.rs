//! A file for each prompt.

use super::singer::{WORDS, names, open, record, sing, studio_with_files, text};
use crate::support::{Studio, assert_says};

const SHEEP: [&str; 4] = ["- sh", "sh iy", "iy p", "p -"];

#[test]
fn numbered_files_get_an_oto_ini_by_utaus_conventions() {
    let studio = studio_with_files();
    assert_says(&studio.succeed(&["label", "v"]).stderr, &["Labelled 12 prompts", "oto.ini"]);
    let voicebank = open(&studio);
    assert_eq!(names(&voicebank, "01.wav"), SHEEP);
    assert!(voicebank.takes.iter().all(|take| voicebank.automatic(take).is_some()));

    let oto = text(&studio, "v/oto.ini");
    assert!(oto.starts_with("#Automatic labels"));
    let mut aliases = std::collections::HashSet::new();
    for line in oto.lines().skip(1) {
        let fields: Vec<_> = line.split(['=', ',']).collect();
        assert!(aliases.insert(fields[1]), "{line} repeats an alias");
        let [offset, fixed, cutoff, preutterance, overlap] =
            [2, 3, 4, 5, 6].map(|at| fields[at].parse::<i32>().unwrap());
        assert!(offset >= 0 && overlap >= 0 && preutterance <= fixed && fixed <= -cutoff, "{line}");
    }
    assert!(["iy -", "iy -1", "iy"].iter().all(|alias| aliases.contains(alias)));
}

#[test]
fn every_way_of_naming_a_file_finds_its_prompt() {
    let sheep = sing("sheep");
    for (file, list, contents) in [
        ("a b.wav", "prompts.txt", "\u{feff}# Tuesday\r\nA B.WAV\tSheep!\r\n"),
        ("x.wav", "prompts.txt", "x.wav, /Sip/"),
        ("A3/x.wav", "prompts.txt", "A3\\x.wav\tsheep"),
        ("sheep.wav", "prompts.txt", "moon\nsheep"),
        ("A3/002 (again).wav", "prompts.txt", "moon\nsheep"),
        ("0.wav", "prompts.txt", "sheep\nmoon"),
        ("7.wav", "index.csv", "7.wav,sh_iy_p"),
        ("sh_iy_p.wav", "readme.txt", ""),
    ] {
        let studio = Studio::new();
        studio.write(&format!("v/{list}"), contents);
        record(&studio, &format!("v/{file}"), &sheep);
        studio.succeed(&["label", "v"]);
        assert_eq!(names(&open(&studio), file), SHEEP, "{file}");
    }
}

#[test]
fn japanese_names_get_vcv_and_cv_aliases_in_shift_jis() {
    let studio = Studio::new();
    record(&studio, "v/_さしさRま.wav", &[sing("/sA Si sA/"), sing("/mA/")].concat());
    record(&studio, "v/shi.wav", &sing("/Si/"));
    studio.succeed(&["label", "v"]);
    assert!(studio.read("v/oto.ini").starts_with(b"#Charset:Shift_JIS\r\n"));
    let voicebank = open(&studio);
    assert_eq!(names(&voicebank, "_さしさRま.wav"), ["- さ", "a し", "i さ", "a -", "- ま", "a -"]);
    assert_eq!(names(&voicebank, "shi.wav"), ["し"]);
}

#[test]
fn a_retake_in_a_file_of_its_own_joins_a_long_recording() {
    let studio = super::singer::studio();
    record(&studio, "v/audio.wav", &WORDS.map(sing).concat());
    studio.succeed(&["label", "v"]);
    let takes = open(&studio).takes.len();
    record(&studio, "v/1.wav", &sing("sheep"));
    assert_says(&studio.succeed(&["build", "v", "-o", "v.ovpack"]).stderr, &["Labelled 1 prompt "]);
    let voicebank = open(&studio);
    assert_eq!(names(&voicebank, "1.wav"), SHEEP);
    assert!(voicebank.takes.len() >= takes + SHEEP.len());
    assert_eq!(voicebank.subbanks.len(), 1);
}

//! How the names in a voicebank find its files, and none outside it.

use crate::bank::{Bank, RAMP_FLAC, assert_problems, ramp, replaced, units, zip};

#[test]
fn a_name_may_differ_from_the_disk() {
    for (written, on_disk) in [
        ("A.WAV", "sub/a.wav"),
        ("deep\\É.wav", "sub/Deep/é.wav"),
        ("deep¥a.wav", "sub/deep/a.wav"),
        ("./../b.wav", "b.wav"),
        ("が.wav", "sub/か\u{3099}.wav"),
        ("か\u{3099}.wav", "sub/が.wav"),
        ("a.wav", "sub/a.flac"),
    ] {
        let bank = Bank::empty().with("character.txt", "").with(on_disk, RAMP_FLAC);
        assert_eq!(units(&bank.with("sub/OTO.INI", format!("{written}=aa")).clean()), "A");
    }
}

#[test]
fn no_path_leads_outside() {
    let bank = Bank::empty().with("../outside.wav", ramp()).with("a.wav", ramp());
    let absolute = bank.path("../outside.wav").canonicalize().unwrap();
    let names =
        ["../outside.wav", "x\\..\\..\\outside.wav", "C:\\outside.wav", absolute.to_str().unwrap()];
    let oto = names.map(|name| format!("{name}=iy\n")).concat() + "a.wav=aa";
    let voicebank = bank.with("oto.ini", oto).open();
    assert_eq!(units(&voicebank), "A");
    assert_problems(&voicebank, &["leads outside the voicebank"; 4]);
}

#[test]
fn a_place_is_spelt_as_the_system_spells_paths() {
    let bank = Bank::aliases("aa").with("low/oto.ini", "b.wav=aa");
    assert_eq!(bank.open().problems[0].place.file, bank.path("low/oto.ini").to_str().unwrap());
}

#[cfg(unix)]
#[test]
fn only_the_oddvoices_recording_may_be_a_link_to_outside() {
    let link = |bank: &Bank, name, target| std::os::unix::fs::symlink(target, bank.path(name));
    let bank = Bank::empty().with("../outside.wav", ramp()).with("labels.txt", "0\t1\tA");
    link(&bank, "audio.wav", "../outside.wav").unwrap();
    assert_eq!(units(&bank.clean()), "A");

    let bank = Bank::utau("in.wav=aa\naudio.wav=iy\nout.wav=iy\nup/outside.wav=iy")
        .with("../outside.wav", ramp());
    link(&bank, "in.wav", "a.wav").unwrap();
    link(&bank, "up", "..").unwrap();
    for name in ["audio.wav", "out.wav", "readme.txt"] {
        link(&bank, name, "../outside.wav").unwrap();
    }
    let voicebank = bank.open();
    assert_eq!((units(&voicebank).as_str(), voicebank.terms.as_str()), ("A", ""));
    assert_problems(
        &voicebank,
        &[
            "Notice a.wav: recordings left out",
            "Fault oto.ini:2: \"audio.wav\" leads outside",
            "Fault oto.ini:4: \"up/outside.wav\" is missing",
            "Fault out.wav: the link leads outside",
            "Fault readme.txt: the link leads outside",
            "Notice up: a link to a folder is not followed",
        ],
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_shift_jis_name_on_disk_is_found() {
    use std::os::unix::ffi::OsStrExt;
    let bank = Bank::empty().with("oto.ini", "あ.wav=あ");
    let name = std::ffi::OsStr::from_bytes(b"\x82\xa0.wav");
    std::fs::write(bank.path("").join(name), ramp()).unwrap();
    assert_eq!(bank.clean().recordings[0].name, "あ.wav");
}

#[test]
fn several_voicebanks_in_one_folder_are_refused() {
    let bank = Bank::empty().with("one/character.txt", "").with("two/character.txt", "");
    bank.assert_refused("several voicebanks, such as \"one\" and \"two\"");
}

#[test]
fn a_name_that_unzipping_garbled_is_found() {
    // Shift-JIS as code page 437, Windows-1252 and GBK; and UTF-8 as Windows-1252.
    for on_disk in ["é¬.wav", "‚ª.wav", "偑.wav", "ã\u{81}Œ.wav"] {
        let bank = Bank::empty().with("oto.ini", "が.wav=が").with(on_disk, ramp());
        assert_eq!(units(&bank.clean()), "g a", "{on_disk}");
    }
}

#[test]
fn a_zips_names_are_in_the_banks_declared_encoding() {
    let yaml = b"text_file_encoding: gbk";
    let zip =
        zip(&[("character.yaml", yaml), ("oto.ini", "低.wav=aa".as_bytes()), ("XX.wav", &ramp())]);
    let bank = Bank::empty().with("a.zip", replaced(zip, b"XX.wav", b"\xb5\xcd.wav"));
    assert_eq!(bank.open_at("a.zip").unwrap().recordings[0].name, "低.wav");
}

#[test]
fn what_is_given_in_place_of_a_voicebank_is_named() {
    let two = zip(&[("a/character.txt", b""), ("b/character.txt", b"")]);
    for (name, bytes, message) in [
        ("a.rar", &b"Rar!\x1a\x07\0"[..], "this is a RAR archive; unpack it first"),
        ("a.ovpack", b"OVPACK\r\n", "this is a pack"),
        ("a.wav", &ramp(), "this is a recording"),
        ("oto.ini", b"a.wav=aa", "give its folder"),
        ("two.zip", &two, "unzip it, and give the folder of one"),
    ] {
        let error = Bank::empty().with(name, bytes).open_at(name).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    let long = vec![b'\n'; 17 << 20];
    for bank in [Bank::utau(&long), Bank::oddvoices(&long)] {
        let error = bank.open_at("").unwrap_err();
        assert!(error.message.contains("over the limit of 16 MiB"), "{error}");
    }
}

//! Zipped voicebanks.

use std::fs;
use std::io::Cursor;

use ovpack_voicebank::{Error, Voicebank};
use zip::{ZipWriter, write::SimpleFileOptions};

use crate::bank::{Bank, RAMP_FLAC, assert_problems, ramp, replaced, units, zip};

fn open(zip: Vec<u8>) -> Result<Voicebank, Error> {
    let bank = Bank::empty().with("bank.zip", zip);
    let outcome = bank.open_at("bank.zip");
    assert_eq!(fs::read_dir(bank.path("")).unwrap().count(), 1);
    assert_eq!(fs::read_dir(bank.path("..")).unwrap().count(), 1);
    outcome
}

#[test]
fn a_zip_reads_as_its_folder_however_it_is_wrapped() {
    let oto = b"a.wav=s aa,100,0,-200\nb.flac=aa s,500";
    let folder = Bank::utau(oto).with("b.flac", RAMP_FLAC);
    let read = |voicebank: &Voicebank| {
        Vec::from_iter(voicebank.takes.iter().map(|take| voicebank.read(take, 0.01).unwrap()))
    };
    for (top, name) in [("", "bank"), ("Ann/", "Ann"), ("v2\\Ann\\", "Ann")] {
        let [a, b, ini] = ["a.wav", "b.flac", "oto.ini"].map(|file| format!("{top}{file}"));
        let litter = ("__MACOSX/Ann/._oto.ini", &b"\0\x05\x16\x07"[..]);
        let zipped = open(zip(&[(&b, RAMP_FLAC), (&ini, oto), (&a, &ramp()), litter])).unwrap();
        assert_problems(&zipped, &[]);
        assert_eq!((zipped.name.as_str(), units(&zipped).as_str()), (name, "s A, A s"));
        assert!(read(&zipped) == read(&folder.clean()));
    }
}

#[test]
fn shift_jis_names_are_decoded_before_they_are_split() {
    // The second byte of ソ is a backslash.
    let bytes = zip(&[("QQQQ/oto.ini", "ソラ.wav=そ".as_bytes()), ("QQQQ/QQQQ.wav", &ramp())]);
    let voicebank = open(replaced(bytes, b"QQQQ", b"\x83\x5c\x83\x89")).unwrap();
    assert_eq!((voicebank.name.as_str(), units(&voicebank).as_str()), ("ソラ", "s o"));
}

#[test]
fn terms_beside_the_wrapped_folder_are_kept() {
    let voicebank = open(zip(&[
        ("readme.txt", b"Credit me."),
        ("a.wav", &ramp()),
        ("Ann/character.txt", b""),
        ("Ann/oto.ini", b"a.wav=aa\n../a.wav=iy"),
        ("Ann/a.wav", &ramp()),
    ]))
    .unwrap();
    assert_eq!(voicebank.terms, "Credit me.");
    assert_problems(&voicebank, &["Fault oto.ini:2: \"../a.wav\" leads outside"]);
}

#[test]
fn a_member_that_leads_outside_is_reported_and_not_unpacked() {
    let bytes = zip(&[("oto.ini", b"a.wav=aa"), ("a.wav", &ramp()), ("QQ/b.wav", b"")]);
    let voicebank = open(replaced(bytes, b"QQ/b", b"../b")).unwrap();
    assert_problems(&voicebank, &["Fault bank.zip: \"../b.wav\" leads outside the zip"]);
}

#[test]
fn a_damaged_member_spoils_only_its_takes() {
    let mut bytes =
        zip(&[("b.wav", &ramp()), ("a.wav", &ramp()), ("oto.ini", b"a.wav=aa\nb.wav=iy")]);
    bytes[1000] ^= 1;
    let voicebank = open(bytes).unwrap();
    assert_eq!(units(&voicebank), "A");
    assert_problems(&voicebank, &["Fault b.wav: cannot unzip"]);
}

#[test]
fn a_link_in_a_zip_is_not_followed() {
    let bytes = zip(&[("oto.ini", b"a.wav=aa\nb.wav=iy"), ("a.wav", &ramp())]);
    let mut writer = ZipWriter::new_append(Cursor::new(bytes)).unwrap();
    writer.add_symlink("b.wav", "a.wav", SimpleFileOptions::default()).unwrap();
    let voicebank = open(writer.finish().unwrap().into_inner()).unwrap();
    assert_problems(&voicebank, &["Fault b.wav: a link in a zip is not followed"]);
}

#[test]
fn a_cut_zip_or_another_file_is_refused() {
    for bytes in [zip(&[("a.wav", &ramp())])[..500].to_vec(), b"words".to_vec(), Vec::new()] {
        let message = open(bytes).unwrap_err().to_string();
        assert!(message.contains("bank.zip: expected a voicebank's folder or a zip"), "{message}");
    }
}

#[test]
fn a_size_over_the_limit_is_refused_and_a_false_size_is_caught() {
    let bytes = zip(&[("oto.ini", b"a.wav=aa"), ("a.wav", &[7; 77_777])]);
    let claiming = |size: u32| {
        let bytes = replaced(bytes.clone(), &77_777_u32.to_le_bytes(), &size.to_le_bytes());
        open(bytes).unwrap_err().to_string()
    };
    assert!(claiming(1 << 30).contains("unzips to 1024 MiB, over the limit of 256 MiB"));
    assert!(claiming(100).contains("a.wav: cannot unzip"));
}

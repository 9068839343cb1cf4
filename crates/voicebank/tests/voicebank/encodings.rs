//! Text in the encodings of users' systems.

use ovpack_voicebank::{Options, Voicebank};

use crate::bank::{Bank, assert_problems, ramp, units};

const OTO: &str = "あ.wav=a か,100\r\n";
const SHIFT_JIS: &[u8] = b"\x82\xa0.wav=a \x82\xa9,100\r\n";
/// As a Chinese system saves it.
const GBK: &[u8] = b"\xa4\xa2.wav=a \xa4\xab,100\r\n";

fn bank(oto: impl AsRef<[u8]>) -> Bank {
    Bank::empty().with("oto.ini", oto).with("あ.wav", ramp())
}

#[test]
fn unicode_and_shift_jis_are_detected() {
    let mut forms = vec![SHIFT_JIS.to_vec()];
    for text in [OTO.to_owned(), format!("\u{feff}{OTO}")] {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            forms.push(text.encode_utf16().flat_map(to_bytes).collect());
        }
        forms.push(text.into());
    }
    for oto in forms {
        assert_eq!(units(&bank(oto).clean()), "a k a");
    }
}

#[test]
fn windows_1252_is_detected() {
    let bank = Bank::empty().with("oto.ini", b"caf\xe9.wav=k ae").with("café.wav", ramp());
    assert_eq!(bank.with("character.txt", b"name=Ren\xe9e").clean().name, "Renée");
}

#[test]
fn a_guess_that_looks_wrong_is_reported() {
    let voicebank = Bank::aliases("aa").with("character.txt", b"name=\xc0\xed\xed\xe0").open();
    assert_problems(&voicebank, &["Notice character.txt:1: if \"name=Àííà\" looks garbled"]);
}

#[test]
fn another_encoding_is_declared_or_asked_for() {
    assert_eq!(units(&bank(GBK).clean()), "a k a");
    bank(b"\xb5\xcd.wav=a").assert_refused("try --encoding");
    let declared = [b"\r\n#Charset:GB2312\r\n", GBK].concat();
    let yaml = |encoding| format!("text_file_encoding: {encoding}");
    assert_eq!(units(&bank(GBK).with("character.yaml", yaml("gbk")).clean()), "a k a");
    assert_eq!(units(&bank(declared).with("character.yaml", yaml("shift_jis")).clean()), "a k a");

    let bank = bank([b"#Charset:Shift_JIS\n", GBK].concat());
    let mut options = Options::default();
    options.encoding = Some("gbk".into());
    assert_eq!(units(&Voicebank::open(&bank.path(""), &options).unwrap()), "a k a");
    options.encoding = Some("morse".into());
    let error = Voicebank::open(&bank.path(""), &options).unwrap_err();
    assert!(error.message.contains("unknown encoding \"morse\""), "{error}");
}

#[test]
fn a_declaration_left_from_before_conversion_is_overruled() {
    let bank = bank(format!("#Charset:Shift_JIS\n{OTO}"));
    assert_eq!(units(&bank.with("character.yaml", "text_file_encoding: sjis").clean()), "a k a");
}

#[test]
fn broken_bytes_spoil_only_their_line() {
    let voicebank = bank([SHIFT_JIS, b";\xff\r\n", SHIFT_JIS].concat()).open();
    assert_eq!(units(&voicebank), "a k a, a k a");
    assert_problems(&voicebank, &["Fault oto.ini:2: the text is not valid Shift_JIS"]);
}

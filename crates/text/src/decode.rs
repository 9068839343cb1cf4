//! The one place where users' bytes become text.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252,
};

/// Why bytes could not be read as text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// No encoding has this name.
    #[error("unknown encoding {0:?}; try utf-8, shift_jis or windows-1252")]
    UnknownEncoding(String),
    /// Some bytes mean nothing in the encoding.
    #[error("the text is not valid {encoding}; save it as UTF-8")]
    #[non_exhaustive]
    Malformed {
        /// The encoding that was marked, declared or detected.
        encoding: &'static str,
        /// The line of the first such bytes, from 1.
        line: usize,
        /// The whole text, with U+FFFD in their place.
        salvaged: String,
    },
}

impl DecodeError {
    /// The line at fault, from 1. The message leaves it to the caller, who knows the file.
    pub fn line(&self) -> Option<usize> {
        match self {
            Self::Malformed { line, .. } => Some(*line),
            Self::UnknownEncoding(_) => None,
        }
    }
}

/// Decodes a text file, turning every line end into `\n`.
///
/// The first of these decides: a byte-order mark, the zero bytes of UTF-16, valid UTF-8,
/// the `declared` name, a guess among the East Asian encodings and Windows-1252. UTF-8 outranks a
/// declaration because editors convert a file and leave its declaration as it was.
///
/// ```
/// assert_eq!(ovpack_text::decode(b"\x82\xa0\r\n", None)?, "あ\n");
/// assert_eq!(ovpack_text::decode(b"don\x92t", None)?, "don’t");
/// # Ok::<(), ovpack_text::DecodeError>(())
/// ```
pub fn decode(bytes: &[u8], declared: Option<&str>) -> Result<String, DecodeError> {
    let encoding = match (unicode_form(bytes), declared) {
        (Some(encoding), _) => encoding,
        (None, Some(name)) => match named(name)? {
            // Bytes in which a declaration could be read as ASCII are not UTF-16.
            encoding if encoding == UTF_16LE || encoding == UTF_16BE => detect(bytes),
            encoding => encoding,
        },
        (None, None) => detect(bytes),
    };
    convert(bytes, encoding)
}

/// Decodes in the encoding that the user asked for. Only a byte-order mark overrules it.
pub fn decode_as(bytes: &[u8], encoding: &str) -> Result<String, DecodeError> {
    convert(bytes, named(encoding)?)
}

fn named(name: &str) -> Result<&'static Encoding, DecodeError> {
    let label = name.trim().to_ascii_lowercase();
    let label = match label.as_str() {
        "cp932" | "932" | "shiftjis" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "latin-1" => "latin1",
        "utf16" => "utf-16",
        other => other,
    };
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or_else(|| DecodeError::UnknownEncoding(name.to_owned()))
}

fn convert(bytes: &[u8], encoding: &'static Encoding) -> Result<String, DecodeError> {
    let (text, encoding, malformed) = encoding.decode(bytes);
    // Some tools add a second mark to a marked file, or pad its end as DOS did.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    if !malformed {
        return Ok(text);
    }
    let sound_part = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
    let line = sound_part.matches('\n').count() + 1;
    Err(DecodeError::Malformed { encoding: encoding.name(), line, salvaged: text })
}

fn unicode_form(bytes: &[u8]) -> Option<&'static Encoding> {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    marked.or_else(|| unmarked_utf16(bytes)).or_else(|| str::from_utf8(bytes).ok().map(|_| UTF_8))
}

/// In UTF-16 the high byte of ASCII is 0 and that of kana is 0x30.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (pairs, _) = bytes[..bytes.len().min(4096)].as_chunks::<2>();
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find_map(|(high, encoding)| {
        let is_ascii = |pair: &&[u8; 2]| pair[high] == 0 && pair[1 - high] != 0;
        let ascii = pairs.iter().filter(is_ascii).count();
        let is_kana = |pair: &&[u8; 2]| pair[high] == 0x30 && pair[1 - high] > 0x40;
        let kana = pairs.iter().filter(is_kana).count();
        // One zero after 8-bit text is a terminator, and without zeros 0x30 is a digit.
        let has_zeros = ascii > 1 || (ascii == 1 && ascii + kana == pairs.len());
        (has_zeros && (ascii + kana) * 2 > pairs.len()).then_some(encoding)
    })
}

/// Chooses for bytes that are not valid UTF-8. A damaged file keeps its encoding, so that
/// the damage is reported and the rest is not garbled.
fn detect(bytes: &[u8]) -> &'static Encoding {
    let (mut sound, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|symbol| !symbol.is_ascii()).count();
        broken += chunk.invalid().len();
    }
    if sound > 2 * broken {
        UTF_8
    } else if let Some(encoding) = other_east_asian(bytes) {
        encoding
    } else if japanese_evidence(bytes) > 0 {
        SHIFT_JIS
    } else {
        WINDOWS_1252
    }
}

/// GBK, Big5, EUC-KR or EUC-JP, where there is enough text to tell.
fn other_east_asian(bytes: &[u8]) -> Option<&'static Encoding> {
    const FEWEST_BYTES: usize = 16;
    const MOST_BYTES: usize = 1 << 16;
    let high: Vec<u8> = bytes.iter().copied().filter(|byte| !byte.is_ascii()).collect();
    // GBK and EUC-JP have their kana in the same two rows, which in Shift-JIS is no text at all.
    if high.len() >= 4 && high.chunks(2).all(|pair| matches!(pair, [0xA4 | 0xA5, 0xA1..=0xF6])) {
        return Some(GBK);
    }
    if high.len() < FEWEST_BYTES {
        return None;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let first = bytes.iter().position(|byte| !byte.is_ascii())?;
    let sample = &bytes[first..bytes.len().min(first + MOST_BYTES)];
    detector.feed(sample, first + sample.len() == bytes.len());
    let guess = detector.guess(None, Utf8Detection::Deny);
    // Nearly any Shift-JIS is valid GBK, but hardly any GBK has Shift-JIS's kana.
    let sounds_japanese = || {
        let text = SHIFT_JIS.decode_without_bom_handling(sample).0;
        let count = |test: fn(&char) -> bool| text.chars().filter(test).count();
        4 * count(|it| matches!(it, 'ぁ'..='ヶ')) > count(|it| !it.is_ascii())
    };
    Some(guess).filter(|guess| [GBK, BIG5, EUC_KR, EUC_JP].contains(guess) && !sounds_japanese())
}

/// Weighs each character as Shift-JIS against Windows-1252. Statistical detectors need more
/// text than one lyric or file name gives.
fn japanese_evidence(bytes: &[u8]) -> i64 {
    let is_half_width_kana = |byte: &u8| (0xA6..=0xDF).contains(byte);
    let (mut evidence, mut at) = (0, 0);
    while at < bytes.len() {
        let follows_letter = at > 0 && bytes[at - 1].is_ascii_alphabetic();
        let (weight, length) = match bytes[at..] {
            [0..=0x7F, ..] => (0, 1),
            // Kana and Japanese punctuation; in the West these bytes are unused or rare.
            [0x81..=0x83, 0x40..=0xFC, ..] => (3, 2),
            [0x88..=0x9F, 0x80..=0xFC, ..] => (2, 2),
            // A kanji, or a curly quote or dash that runs into a word.
            [0x88..=0x9F, 0x40..=0x7E, ref rest @ ..] => {
                let in_word = follows_letter || rest.first().is_some_and(u8::is_ascii_lowercase);
                (if in_word { -1 } else { 1 }, 2)
            }
            // Accented letters are far more common than the kanji that share their bytes.
            [0xE0..=0xFC, 0x40..=0xFC, ..] => (-1, 2),
            [first, second, ..] if [first, second].iter().all(is_half_width_kana) => {
                (if follows_letter { -1 } else { 2 }, 2)
            }
            _ => (-1, 1),
        };
        evidence += weight;
        at += length;
    }
    evidence
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn any_bytes_give_lines_or_the_line_at_fault(bytes: Vec<u8>) {
            match decode(&bytes, None) {
                Ok(text) => prop_assert!(!text.contains('\r')),
                Err(error) => prop_assert!((1..=bytes.len()).contains(&error.line().unwrap())),
            }
        }

        #[test]
        fn kana_among_ascii_survives_each_encoding(text in "[a-z ,=]{0,9}[ぁ-んァ-ン]{2,9}[0-9,]{2,9}") {
            let utf16 = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            for bytes in [SHIFT_JIS.encode(&text).0.into_owned(), utf16, text.clone().into()] {
                prop_assert_eq!(&decode(&bytes, None)?, &text);
            }
        }
    }

    #[test]
    fn short_legacy_text_is_told_apart() {
        for text in ["あ", "a か", "息", "桜", "ay ・er", "ｱｲｳ", "aa強", "音源", "ン"]
        {
            assert_eq!(decode(&SHIFT_JIS.encode(text).0, None).unwrap(), text);
        }
        for text in ["café", "Renée", "I’m", "’tis", "Größe", "ação", "él", "“Hi”", "À", "© Zoë"]
        {
            assert_eq!(decode(&WINDOWS_1252.encode(text).0, None).unwrap(), text);
        }
    }

    #[test]
    fn longer_chinese_and_korean_text_is_recognised() {
        for (encoding, text) in [
            (GBK, "本音源禁止用于商业用途，请注明作者"),
            (GBK, "Lyric=さ\nLyric=く"),
            (BIG5, "本音源禁止用於商業用途，請註明作者"),
            (EUC_KR, "이 음원은 상업적으로 사용할 수 없습니다"),
            (SHIFT_JIS, "音源利用規約、商用利用禁止、再配布禁止"),
            (WINDOWS_1252, "Àéîõü çà et là, déjà été à l’hôtel, über Größe, él añadió"),
        ] {
            assert_eq!(decode(&encoding.encode(text).0, None).unwrap(), text);
        }
    }

    #[test]
    fn utf16_is_read_with_or_without_a_mark() {
        for text in ["\u{feff}さくら", "a か,100\n", "さくら\n", "a"] {
            for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<u8> = text.encode_utf16().flat_map(to_bytes).collect();
                assert_eq!(decode(&bytes, None).unwrap(), text.trim_start_matches('\u{feff}'));
            }
        }
        assert_eq!(decode(b"la \0", None).unwrap(), "la ");
    }

    #[test]
    fn marks_go_and_line_ends_become_one() {
        assert_eq!(decode(b"\xef\xbb\xbfa\r\nb\rc\n\x1a", None).unwrap(), "a\nb\nc\n");
    }

    #[test]
    fn utf8_outranks_a_declaration_but_not_a_request() {
        assert_eq!(decode("é".as_bytes(), Some("Shift_JIS")).unwrap(), "é");
        assert_eq!(decode(b"\xe4\xe0", Some("windows-1251")).unwrap(), "да");
        assert_eq!(decode_as("é".as_bytes(), "latin-1").unwrap(), "Ã©");
        assert_eq!(decode_as(b"", "morse"), Err(DecodeError::UnknownEncoding("morse".into())));
    }

    #[test]
    fn damage_is_reported_with_its_line() {
        for encoding in [UTF_8, SHIFT_JIS] {
            let bytes = [&*encoding.encode("さくら\r\n").0, b"\xff"].concat();
            let salvaged = "さくら\n\u{fffd}".to_owned();
            let expected = DecodeError::Malformed { encoding: encoding.name(), line: 2, salvaged };
            assert_eq!(decode(&bytes, None), Err(expected));
        }
    }
}

//! Japanese in hiragana, katakana and romaji.

use ovpack_format::Phoneme;
use unicode_normalization::UnicodeNormalization;

/// Rows of the syllabary, in the order a, i, u, e, o. A space marks a gap.
#[rustfmt::skip]
const ROWS: &[(&str, &str)] = &[
    ("", "あいうえお"), ("k", "かきくけこ"), ("g", "がぎぐげご"), ("s", "さ すせそ"),
    ("z", "ざ ずぜぞ"), ("t", "た  てと"), ("d", "だ  でど"), ("n", "なにぬねの"),
    ("h", "はひ へほ"), ("b", "ばびぶべぼ"), ("p", "ぱぴぷぺぽ"), ("m", "まみむめも"),
    ("y", "や ゆ よ"), ("r", "らりるれろ"), ("w", "わ"), ("", " ゐ ゑを"),
    ("sh", " し"), ("j", " じ"), ("j", " ぢ"), ("ch", " ち"), ("ts", "  つ"), ("z", "  づ"),
    ("f", "  ふ"), ("v", "ヷヸゔヹヺ"), ("k", "ゕ  ゖ"), ("w", "ゎ"),
];
const SMALL_VOWELS: &str = "ぁぃぅぇぉ";
const SMALL_GLIDES: &str = "ゃ ゅ ょ";
const VOWELS: &str = "aiueo";

/// Romaji as voicebanks spell it: Hepburn, with `si`, `ti` and `tu` for すぃ, てぃ and とぅ.
#[rustfmt::skip]
const CONSONANTS: &[(&str, &str)] = &[
    ("k", "k"), ("g", "g"), ("s", "s"), ("z", "z"), ("t", "t"), ("d", "d"), ("n", "n"),
    ("h", "h"), ("b", "b"), ("p", "p"), ("m", "m"), ("y", "j"), ("r", "4"), ("w", "w"),
    ("v", "v"), ("f", "p\\"), ("sh", "S"), ("ch", "tS"), ("ts", "t_s"), ("j", "dZ"),
    ("ky", "k'"), ("gy", "g'"), ("ny", "J"), ("hy", "C"), ("by", "b'"), ("py", "p'"),
    ("my", "m'"), ("ry", "4'"), ("ty", "t'"), ("dy", "d'"), ("sy", "S"), ("zy", "dZ"),
    ("jy", "dZ"), ("fy", "C"), ("vy", "b'"), ("dz", "z"),
];

#[derive(Clone, Copy)]
enum Mora {
    /// A consonant in romaji, which may be empty, and a vowel.
    Open(&'static str, char),
    /// The same with a /w/ between them, as in くぁ.
    Labialised(&'static str, char),
    /// ん
    Nasal,
    /// っ
    Stop,
}

/// Splits Japanese into morae, each a vowel with any consonants before it.
/// `None` if the text is empty or holds anything but kana, romaji and spaces.
///
/// ```
/// # use ovpack_text::kana::morae;
/// assert_eq!(format!("{:?}", morae("きょう").unwrap()), "[[/k'/, /o/], [/M/]]");
/// assert_eq!(morae("キョウ"), morae("kyou"));
/// assert_eq!(morae("今日"), None);
/// ```
pub fn morae(text: &str) -> Option<Vec<Vec<Phoneme>>> {
    let text: String = text.nfkc().flat_map(char::to_lowercase).map(to_hiragana).collect();
    let mut morae = Vec::new();
    for mut rest in text.split_whitespace() {
        while !rest.is_empty() {
            rest = read_romaji(rest, &mut morae).or_else(|| read_kana(rest, &mut morae))?;
        }
    }
    if morae.is_empty() { None } else { morae.into_iter().map(phonemes).collect() }
}

/// The consonant with this romaji spelling, as in the CVVC alias `a ky`.
///
/// ```
/// assert_eq!(ovpack_text::kana::consonant("sh").unwrap().name(), "S");
/// ```
pub fn consonant(romaji: &str) -> Option<Phoneme> {
    CONSONANTS.iter().find(|pair| pair.0 == romaji).and_then(|pair| Phoneme::named(pair.1))
}

/// Whether a voice has more of the vowels that only Japanese uses than of those that only English
/// does.
pub fn is_japanese(phonemes: impl Iterator<Item = Phoneme> + Clone) -> bool {
    let has = |name: &&str| phonemes.clone().any(|phoneme| phoneme.name() == *name);
    let count = |names: [&str; 5]| names.into_iter().filter(has).count();
    count(["a", "e", "o", "M", "N\\"]) > count(["A", "E", "oU", "I", "{"])
}

fn to_hiragana(symbol: char) -> char {
    const KATAKANA_OFFSET: u32 = 'ア' as u32 - 'あ' as u32;
    match symbol {
        'ァ'..='ヶ' | 'ヽ' => char::from_u32(symbol as u32 - KATAKANA_OFFSET).unwrap_or(symbol),
        _ => symbol,
    }
}

/// Reads one mora, or two for a vowel with a macron, and returns the rest.
fn read_romaji<'a>(text: &'a str, morae: &mut Vec<Mora>) -> Option<&'a str> {
    for onset in CONSONANTS.iter().map(|pair| pair.0).chain([""]) {
        let Some(mut rest) = text.strip_prefix(onset).map(str::chars) else { continue };
        let Some(letter) = rest.next() else { continue };
        if letter == 'w'
            && ["k", "g"].contains(&onset)
            && let Some(vowel) = rest.next().and_then(|it| vowel_in("ai eo", it))
        {
            morae.push(Mora::Labialised(onset, vowel));
            return Some(rest.as_str());
        }
        let long = vowel_in("āīūēō", letter).or_else(|| vowel_in("âîûêô", letter));
        if let Some(vowel) = long.or_else(|| vowel_in(VOWELS, letter)) {
            morae.push(Mora::Open(onset, vowel));
            morae.extend(long.map(|vowel| Mora::Open("", vowel)));
            return Some(rest.as_str());
        }
    }
    let (mora, length) = match text.as_bytes() {
        [b'n', b'n'] | [b'n', b'\'', ..] => (Mora::Nasal, 2),
        [b'n', ..] | [b'm', b'b' | b'p' | b'm', ..] => (Mora::Nasal, 1),
        [b't', b'c', b'h', ..] => (Mora::Stop, 1),
        [first @ b'a'..=b'z', second, ..] if first == second => (Mora::Stop, 1),
        _ => return None,
    };
    morae.push(mora);
    Some(&text[length..])
}

/// Reads one kana, which if small may change the mora before, and returns the rest.
fn read_kana<'a>(text: &'a str, morae: &mut Vec<Mora>) -> Option<&'a str> {
    let mut rest = text.chars();
    let kana = rest.next()?;
    let before = morae.last().copied();
    if let Some(blended) = before.and_then(|before| blend(before, kana)) {
        morae.pop();
        morae.push(blended);
        return Some(rest.as_str());
    }
    morae.push(match (kana, before) {
        ('ん', _) | ('ー', Some(Mora::Nasal)) => Mora::Nasal,
        ('っ', _) => Mora::Stop,
        ('ー', Some(Mora::Open(_, vowel) | Mora::Labialised(_, vowel))) => Mora::Open("", vowel),
        ('ゝ', Some(repeated)) => repeated,
        _ => ROWS
            .iter()
            .chain(&[("", SMALL_VOWELS), ("y", SMALL_GLIDES)])
            .find_map(|(onset, row)| Some(Mora::Open(onset, vowel_in(row, kana)?)))?,
    });
    Some(rest.as_str())
}

/// The one mora that a small kana makes with the one before, as in きゃ and ふぁ.
fn blend(before: Mora, small: char) -> Option<Mora> {
    let Mora::Open(onset, base) = before else { return None };
    if let Some(vowel) = vowel_in(SMALL_GLIDES, small) {
        let blends = matches!((onset, base), (_, 'i') | ("t" | "d", 'e') | ("f" | "v", 'u'));
        return blends.then(|| Mora::Open(palatalised(onset), vowel));
    }
    let vowel = vowel_in(SMALL_VOWELS, small).filter(|&vowel| vowel != base)?;
    match (onset, base, vowel) {
        ("", 'u', _) => Some(Mora::Open("w", vowel)),
        ("s" | "z", 'u', 'i') | ("ts" | "f" | "v", 'u', _) => Some(Mora::Open(onset, vowel)),
        (_, 'u', _) => Some(Mora::Labialised(onset, vowel)),
        ("t" | "d", 'e', 'i') | ("t" | "d" | "h", 'o', 'u') => Some(Mora::Open(onset, vowel)),
        (_, 'i', 'e') => Some(Mora::Open(palatalised(onset), vowel)),
        _ => None,
    }
}

fn palatalised(onset: &'static str) -> &'static str {
    let mut spellings = CONSONANTS.iter().map(|pair| pair.0);
    spellings.find(|spelling| spelling.strip_suffix('y') == Some(onset)).unwrap_or(onset)
}

/// The vowel of the column in which a row holds the symbol.
fn vowel_in(row: &str, symbol: char) -> Option<char> {
    row.chars().zip(VOWELS.chars()).find(|pair| pair.0 == symbol).map(|pair| pair.1)
}

fn phonemes(mora: Mora) -> Option<Vec<Phoneme>> {
    let (onset, last) = match mora {
        Mora::Labialised(onset, vowel) => {
            return Some([vec![consonant(onset)?], phonemes(Mora::Open("w", vowel))?].concat());
        }
        Mora::Open(onset, 'u') => (consonant(onset), Phoneme::named("M")),
        Mora::Open(onset, vowel) => (consonant(onset), Phoneme::named(&vowel.to_string())),
        Mora::Nasal => (None, Phoneme::named("N\\")),
        Mora::Stop => (None, Phoneme::named("?")),
    };
    Some(onset.into_iter().chain([last?]).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spelt(text: &str) -> String {
        let names = |mora: &Vec<Phoneme>| mora.iter().map(|p| p.name()).collect::<String>();
        morae(text).unwrap().iter().map(names).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn plain_and_irregular_kana() {
        assert_eq!(spelt("きしちつふらうんをっ"), "ki Si tSi t_sM p\\M 4a M N\\ o ?");
        assert_eq!(spelt("じぢずづにひゐゑ"), "dZi dZi zM zM ni hi i e");
    }

    #[test]
    fn small_kana_blend_or_stand_alone() {
        assert_eq!(spelt("きゃしゅちょじゃにゃひゅりょ"), "k'a SM tSo dZa Ja CM 4'o");
        assert_eq!(spelt("すぃうぃいぇてぃとぅでゅふぁしぇヴぁ"), "si wi je ti tM d'M p\\a Se va");
        assert_eq!(spelt("くぁぐぃすぇつぁ kwa"), "kwa gwi swe t_sa kwa");
        assert_eq!(spelt("かぁあぃねぇ"), "ka a a i ne e");
    }

    #[test]
    fn every_way_of_writing_agrees() {
        for text in ["ガッコー", "ｶﾞｯｺｰ", "か\u{3099}っこお", "gakkoo", "Gakkō", "ga kko o"]
        {
            assert_eq!(spelt(text), "ga ? ko o", "{text}");
        }
        assert_eq!(morae("konnichiwa"), morae("こんにちわ"));
        assert_eq!(morae("shimbun kin'en matcha nn"), morae("しんぶんきんえんまっちゃん"));
    }

    #[test]
    fn other_text_is_refused() {
        for text in ["", " ", "ー", "桜", "k", "star", "a-", "か2", "ll"] {
            assert_eq!(morae(text), None, "{text}");
        }
    }
}

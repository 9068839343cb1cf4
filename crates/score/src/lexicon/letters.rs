//! What kind of sign a character is, and the plain forms in which words are looked up.

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

pub(super) const APOSTROPHES: [char; 6] = ['\'', '’', '‘', 'ʼ', '`', '´'];

/// A word in lower case, with straight apostrophes.
pub(super) fn key(word: &str) -> String {
    word.replace(APOSTROPHES, "'").nfkc().flat_map(char::to_lowercase).collect()
}

/// A key in the letters a to z.
pub(super) fn without_accents(key: &str) -> String {
    let mut plain = String::new();
    for letter in key.nfd() {
        match letter {
            'a'..='z' | '\'' => plain.push(letter),
            'ß' => plain.push_str("ss"),
            'æ' => plain.push_str("ae"),
            'œ' => plain.push_str("oe"),
            'ð' | 'þ' => plain.push_str("th"),
            'ø' => plain.push('o'),
            'ł' => plain.push('l'),
            'đ' => plain.push('d'),
            'ı' => plain.push('i'),
            _ => {}
        }
    }
    plain
}

pub(crate) fn is_kana(symbol: char) -> bool {
    matches!(symbol, 'ぁ'..='ゖ' | 'ゝ' | 'ァ'..='ヺ' | 'ー' | 'ヽ')
}

/// Whether a reader would pass over it too. Unicode's own class has `#` and `@`, which are said.
pub(super) fn is_punctuation(sign: char) -> bool {
    sign.is_whitespace()
        || sign.is_control()
        || is_combining_mark(sign)
        || APOSTROPHES.contains(&sign)
        || "!\"(),-./:;?[\\]_{}~¡«·»¿・゠".contains(sign)
        || matches!(sign, '\u{2000}'..='\u{206f}' | '、'..='〃' | '〈'..='】' | '〔'..='〟')
}

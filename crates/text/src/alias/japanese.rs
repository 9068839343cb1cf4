//! Japanese aliases, in kana or romaji.

use std::collections::HashMap;
use std::sync::LazyLock;

use ovpack_format::Phoneme;

use crate::kana;

const VOWELS: [(&str, &str); 6] =
    [("a", "a"), ("i", "i"), ("M", "u"), ("e", "e"), ("o", "o"), ("N\\", "n")];
/// In lyrics these are long vowels.
const GLIDES: [(&str, &str); 4] = [("いぃ", "yi"), ("イィ", "yi"), ("うぅ", "wu"), ("ウゥ", "wu")];
/// Onsets that banks add for foreign words. In lyrics they would make "hello" romaji.
const FOREIGN_ONSETS: [(&str, &str); 8] = [
    ("l", "l"),
    ("sw", "s w"),
    ("zw", "z w"),
    ("nw", "n w"),
    ("bw", "b w"),
    ("pw", "p w"),
    ("mw", "m w"),
    ("rw", "4 w"),
];

/// The usual kana for each mora: the shortest, and of those the first, so じ and not ぢ.
static KANA: LazyLock<HashMap<Vec<Phoneme>, String>> = LazyLock::new(|| {
    let plain = || ('あ'..='ゔ').filter(|&kana| !"ぃぅぇぉっゃゅょゎ".contains(kana));
    let blends = "ゃゅょぁぃぅぇぉ".chars().flat_map(|small| plain().map(move |it| [it, small]));
    let mut table = HashMap::new();
    for spelling in plain().map(String::from).chain(blends.map(String::from_iter)) {
        if let Some([mora]) = kana::morae(&spelling).as_deref() {
            table.entry(mora.clone()).or_insert(spelling);
        }
    }
    table
});

/// One word of an alias. `n` is ん unless `may_be_consonant`.
pub(super) fn read(word: &str, may_be_consonant: bool) -> Option<Vec<Phoneme>> {
    let word = GLIDES.iter().find(|glide| glide.0 == word).map_or(word, |glide| glide.1);
    match word {
        "R" => return Some(vec![Phoneme::SILENCE]),
        // `* あ` is a vowel to fade into from any other.
        "*" => return Some(Vec::new()),
        "n" if may_be_consonant => return Some(vec![kana::consonant(word)?]),
        _ => {}
    }
    let Some(morae) = kana::morae(word) else {
        return kana::consonant(word).map(|consonant| vec![consonant]).or_else(|| foreign(word));
    };
    let mut phonemes = morae.concat();
    if word.ends_with(|it| "ぁぃぅぇぉァィゥェォー".contains(it)) {
        phonemes.dedup();
    }
    Some(phonemes)
}

fn foreign(word: &str) -> Option<Vec<Phoneme>> {
    FOREIGN_ONSETS.iter().find_map(|(onset, sounds)| {
        let rest = word.strip_prefix(onset).filter(|rest| rest.len() <= 2)?;
        let rest = if rest.is_empty() { Vec::new() } else { kana::morae(rest)?.concat() };
        Some([Phoneme::parse_all(sounds).ok()?, rest].concat())
    })
}

pub(super) fn spell(phonemes: &[Phoneme]) -> Option<String> {
    let romaji = |sound: Phoneme| match VOWELS.iter().find(|vowel| vowel.0 == sound.name()) {
        Some(vowel) => Some(vowel.1),
        None => (sound == Phoneme::SILENCE).then_some("-"),
    };
    match phonemes {
        &[vowel, Phoneme::SILENCE] => Some(format!("{} -", romaji(vowel)?)),
        [before, mora @ ..] if !mora.is_empty() && !before.is_consonant() => {
            Some(format!("{} {}", romaji(*before)?, KANA.get(mora)?))
        }
        mora => KANA.get(mora).cloned(),
    }
}

//! Spells units as UTAU's aliases.

use std::collections::HashMap;
use std::sync::LazyLock;

use ovpack_format::Phoneme;
use ovpack_text::{arpabet, kana};

const ROMAJI_VOWELS: [(&str, &str); 6] =
    [("a", "a"), ("i", "i"), ("M", "u"), ("e", "e"), ("o", "o"), ("N\\", "n")];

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

/// The aliases of an `oto.ini`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// `- s`, `s ih`, `ih`
    Arpasing,
    /// `か`, `- か`, `a か`, `a -`
    Japanese,
}

impl Style {
    /// The one that can spell more of some phonemes. `is_kana` settles a tie, as over /ki/.
    pub(crate) fn detect(phonemes: impl Iterator<Item = Phoneme>, is_kana: bool) -> Self {
        let vote = |vowel: Phoneme| {
            i64::from(romaji(vowel).is_some()) - i64::from(arpabet::symbol(vowel).is_some())
        };
        let votes: i64 = phonemes.filter(|phoneme| phoneme.is_vowel()).map(vote).sum();
        if votes > 0 || votes == 0 && is_kana { Self::Japanese } else { Self::Arpasing }
    }

    /// `None` for sounds of the other language.
    pub(super) fn alias(self, phonemes: &[Phoneme]) -> Option<String> {
        let or_silence = |phoneme, name: fn(Phoneme) -> Option<&'static str>| {
            if phoneme == Phoneme::SILENCE { Some("-") } else { name(phoneme) }
        };
        match (self, phonemes) {
            (Self::Arpasing, _) => {
                let symbols = phonemes.iter().map(|&it| or_silence(it, arpabet::symbol));
                Some(symbols.collect::<Option<Vec<_>>>()?.join(" "))
            }
            (Self::Japanese, &[vowel, Phoneme::SILENCE]) => Some(format!("{} -", romaji(vowel)?)),
            (Self::Japanese, [before, mora @ ..]) if !mora.is_empty() && !before.is_consonant() => {
                Some(format!("{} {}", or_silence(*before, romaji)?, KANA.get(mora)?))
            }
            (Self::Japanese, mora) => KANA.get(mora).cloned(),
        }
    }
}

fn romaji(vowel: Phoneme) -> Option<&'static str> {
    ROMAJI_VOWELS.iter().find(|pair| pair.0 == vowel.name()).map(|pair| pair.1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn aliases_are_the_plain_ones() {
        let alias = |style: Style, sounds| style.alias(&Phoneme::parse_all(sounds).unwrap());
        for (sounds, expected) in
            [("_ s", "- s"), ("dZ OI", "jh oy"), ("@`", "er"), ("N _", "ng -")]
        {
            assert_eq!(alias(Style::Arpasing, sounds).unwrap(), expected);
        }
        for (sounds, expected) in [
            ("o", "お"),
            ("dZ i", "じ"),
            ("s i", "すぃ"),
            ("_ k' a", "- きゃ"),
            ("M w i", "u うぃ"),
            (r"a N\", "a ん"),
            (r"N\ t_s M", "n つ"),
            ("e _", "e -"),
        ] {
            assert_eq!(alias(Style::Japanese, sounds).unwrap(), expected);
        }
        assert_eq!(alias(Style::Arpasing, "k a"), None);
        assert_eq!(alias(Style::Japanese, "k {"), None);
    }
}

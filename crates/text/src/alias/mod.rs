//! The styles in which UTAU voicebanks spell their sounds. `n`, `a` and `3` differ among them.

mod english;
mod japanese;
mod unread;

use ovpack_format::Phoneme;

use self::english::{Alphabet, VCCV, X_SAMPA};
pub use self::unread::UnreadStyle;
use crate::arpabet;

/// A style that is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// `- s`, `s ih`, `ih`
    Arpasing,
    /// `- s`, `s`, `ih`, `ih -`
    CPlusV,
    /// `-sA`, `A b`, `nts-`
    Vccv,
    /// `- spi`, `u st`, `V bl-`
    XSampa,
    /// CV and VCV: `か`, `a か`. Here `a n` ends in ん.
    Japanese,
    /// `か`, `a k`. Here `a n` ends in the consonant of な.
    JapaneseCvvc,
}

/// Pieces of the names of OpenUtau's phonemizers, in lower case. The first that fits decides.
const PHONEMIZERS: [(&str, Style); 8] = [
    ("arpa", Style::Arpasing),
    ("cpv", Style::CPlusV),
    ("englishvccv", Style::Vccv),
    ("enxsampa", Style::XSampa),
    ("endelta", Style::XSampa),
    ("japanesecvvc", Style::JapaneseCvvc),
    ("japanese", Style::Japanese),
    ("toja", Style::Japanese),
];

impl Style {
    /// All of them, for a message.
    pub const LIST: &str = "English Arpasing, C+V, VCCV and X-SAMPA, and Japanese CV, VCV and CVVC";

    /// The style that one of OpenUtau's phonemizers asks for.
    pub fn of_phonemizer(name: &str) -> Option<Self> {
        let name = name.to_lowercase();
        PHONEMIZERS.iter().find(|(piece, _)| name.contains(piece)).map(|&(_, style)| style)
    }

    /// The name of its alphabet, for a message.
    pub fn alphabet_name(self) -> &'static str {
        match self {
            Self::Arpasing | Self::CPlusV => "ARPAbet",
            Self::Vccv => "VCCV",
            Self::XSampa => "X-SAMPA",
            Self::Japanese | Self::JapaneseCvvc => "kana or romaji",
        }
    }

    /// Whether it is CV, VCV or CVVC.
    pub fn is_japanese(self) -> bool {
        matches!(self, Self::Japanese | Self::JapaneseCvvc)
    }

    /// Whether its symbols run together, and may be capitals or digits.
    pub fn is_unspaced(self) -> bool {
        self.alphabet().is_some()
    }

    fn alphabet(self) -> Option<&'static Alphabet> {
        match self {
            Self::Vccv => Some(&VCCV),
            Self::XSampa => Some(&X_SAMPA),
            _ => None,
        }
    }

    /// The phonemes of an alias that has no prefix or suffix, or else the word that is unknown.
    pub fn read(self, sounds: &str) -> Result<Vec<Phoneme>, &str> {
        let mut phonemes = Vec::new();
        for (position, word) in words(sounds).enumerate() {
            let more = match (self.alphabet(), word) {
                (_, "-") => Some(vec![Phoneme::SILENCE]),
                (Some(alphabet), _) => alphabet.read(word),
                (None, _) if self.is_japanese() => {
                    japanese::read(word, self == Self::JapaneseCvvc && position > 0)
                }
                (None, _) => arpabet::phoneme(word).map(|phoneme| vec![phoneme]),
            };
            phonemes.extend(more.ok_or(word)?);
        }
        Ok(phonemes)
    }

    /// The plain alias for some phonemes; `None` if the style cannot spell them.
    pub fn spell(self, phonemes: &[Phoneme]) -> Option<String> {
        if self.is_japanese() {
            return japanese::spell(phonemes);
        }
        let symbol = |&phoneme: &Phoneme| match self.alphabet() {
            _ if phoneme == Phoneme::SILENCE => Some("-"),
            Some(alphabet) => alphabet.symbol(phoneme),
            None => arpabet::symbol(phoneme),
        };
        let symbols = phonemes.iter().map(symbol).collect::<Option<Vec<_>>>()?;
        let is_joined = match (self, phonemes) {
            (Self::Vccv | Self::XSampa, [first, last]) if first.is_consonant() => last.is_vowel(),
            _ => false,
        };
        let has_silence = phonemes.contains(&Phoneme::SILENCE);
        Some(symbols.join(if is_joined || self == Self::Vccv && has_silence { "" } else { " " }))
    }
}

/// A hyphen is a word even without a space, as in `-あ`.
fn words(sounds: &str) -> impl Iterator<Item = &str> {
    let pieces = sounds.split_whitespace().flat_map(|word| word.split_inclusive('-'));
    let split = |piece| match str::strip_suffix(piece, '-') {
        Some(rest) => [rest, "-"],
        None => [piece, ""],
    };
    pieces.flat_map(split).filter(|word| !word.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_aliases_are_spelt_and_read_back() {
        for (style, sounds, alias) in [
            (Style::Arpasing, "_ s", "- s"),
            (Style::Arpasing, "dZ OI", "jh oy"),
            (Style::Arpasing, "@`", "er"),
            (Style::Vccv, "dZ OI", "jQ"),
            (Style::Vccv, "eI b", "A b"),
            (Style::Vccv, "N _", "ng-"),
            (Style::XSampa, "w @`", "w3"),
            (Style::XSampa, "t S", "t S"),
            (Style::Japanese, "o", "お"),
            (Style::Japanese, "dZ i", "じ"),
            (Style::Japanese, "s i", "すぃ"),
            (Style::Japanese, "k w a", "くぁ"),
            (Style::Japanese, "_ k' a", "- きゃ"),
            (Style::Japanese, "M w i", "u うぃ"),
            (Style::Japanese, r"a N\", "a ん"),
            (Style::Japanese, r"N\ t_s M", "n つ"),
            (Style::Japanese, "e _", "e -"),
        ] {
            let phonemes = Phoneme::parse_all(sounds).unwrap();
            assert_eq!(style.spell(&phonemes).as_deref(), Some(alias));
            assert_eq!(style.read(alias), Ok(phonemes));
        }
        assert_eq!(Style::Arpasing.spell(&Phoneme::parse_all("k a").unwrap()), None);
        assert_eq!(Style::Japanese.spell(&Phoneme::parse_all("k {").unwrap()), None);
    }
}

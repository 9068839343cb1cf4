//! The languages that a voice is judged by.

use std::fmt;
use std::str::FromStr;

use ovpack_text::kana;
use ovpack_text::message::quoted;

use crate::unit::Unit;

/// The morae that begin with a consonant, roughly the commonest first.
const MORAE: &str = "し か の と た て な く に は こ る き つ ま で が も ら り す れ さ だ よ \
    ち け せ わ そ じ み め しょ ど ろ や ひ ほ ば ご ね ぶ ふ げ きょ じょ しゅ む ず び ぎ ゆ へ \
    じゅ ちょ ぐ べ ぜ ぼ ざ ちゅ きゅ しゃ ぞ りょ ぱ ちゃ ぷ ぬ ぽ ぎょ ひょ じゃ ぴ ぺ にゅ \
    りゅ きゃ びょ ひゃ みょ ぎゃ ぎゅ りゃ にょ ぴょ みゃ にゃ ひゅ びゃ びゅ みゅ ぴゃ ぴゅ";

/// A language that a voice sings. It is parsed from its code, and displayed as its name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// General American.
    #[default]
    English,
    /// Standard Japanese.
    Japanese,
}

/// A code that names no [`Language`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown language {}; expected {}", quoted(.0), Language::codes())]
pub struct UnknownLanguage(String);

impl Language {
    /// Every language.
    pub const ALL: &[Self] = &[Self::English, Self::Japanese];

    /// Its ISO 639-1 code, such as `en`.
    pub fn code(self) -> &'static str {
        match self {
            Self::English => "en",
            Self::Japanese => "ja",
        }
    }

    fn codes() -> String {
        Self::ALL.iter().map(|it| it.code()).collect::<Vec<_>>().join(" or ")
    }

    /// An estimate of each unit's share of the language, largest first.
    pub(crate) fn unit_shares(self) -> Vec<(Unit, f64)> {
        match self {
            Self::English => ovpack_score::unit_frequencies(),
            Self::Japanese => morae().map(|(_, unit, share)| (unit, share)).collect(),
        }
    }
}

impl FromStr for Language {
    type Err = UnknownLanguage;

    fn from_str(code: &str) -> Result<Self, Self::Err> {
        let known = Self::ALL.iter().find(|it| it.code().eq_ignore_ascii_case(code));
        known.copied().ok_or_else(|| UnknownLanguage(code.into()))
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::English => "English",
            Self::Japanese => "Japanese",
        })
    }
}

/// With shares by Zipf's law, since only their order is known.
pub(crate) fn morae() -> impl Iterator<Item = (&'static str, Unit, f64)> {
    MORAE.split(' ').zip(5..).filter_map(|(mora, rank)| {
        let unit = kana::morae(mora)?.first()?[..].try_into().ok()?;
        Some((mora, unit, 0.1 / f64::from(rank)))
    })
}

//! Phonemes, named in X-SAMPA.

use std::fmt;

use bytemuck::{Pod, Zeroable};

use crate::{
    phonetics::{Class, PlaceOfArticulation},
    vocabulary::{ALIASES, Entry, MERGERS, VOCABULARY},
};

/// One sound of a language, or silence.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Pod, Zeroable)]
#[repr(transparent)]
pub struct Phoneme(u8);

impl Phoneme {
    /// Silence, written `_`.
    pub const SILENCE: Self = Self(0);
    /// Stands in the second place of a unit that is one held vowel.
    pub const NONE: Self = Self(u8::MAX);

    /// Every phoneme of the vocabulary, silence first.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..VOCABULARY.len() as u8).map(Self)
    }

    /// The phoneme with this X-SAMPA name.
    pub fn named(name: &str) -> Option<Self> {
        let name = ALIASES.iter().find(|alias| alias.0 == name).map_or(name, |alias| alias.1);
        Self::all().find(|phoneme| phoneme.name() == name)
    }

    /// Splits X-SAMPA into phonemes, longest name first. Spaces only separate.
    ///
    /// ```
    /// # use ovpack_format::Phoneme;
    /// let names: Vec<_> = Phoneme::parse_all("tS{}t S")?.iter().map(|p| p.name()).collect();
    /// assert_eq!(names, ["tS", "{", "t", "S"]);
    /// # Ok::<(), ovpack_format::UnknownPhoneme>(())
    /// ```
    pub fn parse_all(text: &str) -> Result<Vec<Self>, UnknownPhoneme> {
        Self::parse_each(text).collect()
    }

    /// As [`Self::parse_all`], without allocating. It ends after an error.
    pub(crate) fn parse_each(text: &str) -> impl Iterator<Item = Result<Self, UnknownPhoneme>> {
        const LONGEST_NAME: usize = 3;
        let mut rest = text;
        std::iter::from_fn(move || {
            let text = std::mem::take(&mut rest).trim_start();
            let symbol = text.chars().next()?;
            let found = (1..=LONGEST_NAME).rev().find_map(|length| {
                let phoneme = Self::named(text.get(..length)?)?;
                rest = &text[length..];
                Some(phoneme)
            });
            Some(found.ok_or(UnknownPhoneme(symbol)))
        })
    }

    /// The row in the vocabulary, as stored in packs.
    pub fn index(self) -> usize {
        usize::from(self.0)
    }

    /// The X-SAMPA name; empty if the phoneme is not in this version's vocabulary.
    pub fn name(self) -> &'static str {
        VOCABULARY.get(self.index()).map_or("", |entry| entry.name)
    }

    /// How it is made.
    pub fn class(self) -> Class {
        self.entry().class
    }

    /// Where it is made.
    pub fn place(self) -> PlaceOfArticulation {
        self.entry().place
    }

    /// Whether the vocal folds vibrate.
    pub fn is_voiced(self) -> bool {
        self.entry().voiced
    }

    /// Whether it can carry a note.
    pub fn is_vowel(self) -> bool {
        matches!(self.class(), Class::Vowel | Class::Diphthong)
    }

    /// Whether it is neither a vowel nor silence.
    pub fn is_consonant(self) -> bool {
        !self.is_vowel() && self.class() != Class::Silence
    }

    /// Whether it is a resonant, voiced sound: a vowel, nasal or approximant.
    pub fn is_sonorant(self) -> bool {
        self.is_vowel() || matches!(self.class(), Class::Nasal | Class::Approximant)
    }

    /// Whether it is a closure followed by a burst.
    pub fn is_plosive(self) -> bool {
        matches!(self.class(), Class::Stop | Class::Affricate)
    }

    /// Whether it is a mere flick of the tongue, as in "butter" or the Japanese r.
    pub fn is_tap(self) -> bool {
        self.name().starts_with('4')
    }

    /// Whether it is the catch in "uh-oh", which also stands for the Japanese っ.
    pub fn is_glottal_stop(self) -> bool {
        self.name() == "?"
    }

    /// What to sing in its place when a voice lacks it, best first.
    pub fn substitutes(self) -> impl Iterator<Item = Self> {
        self.entry().substitutes.iter().filter_map(|name| Self::named(name))
    }

    /// The vowel that this one merges with, before `next`, in accents that lack it.
    pub fn merger(self, next: Self) -> Option<Self> {
        let fits = |from, before: Option<&str>| {
            from == self.name() && before.is_none_or(|name| name == next.name())
        };
        MERGERS.iter().find(|row| fits(row.0, row.1)).and_then(|row| Self::named(row.2))
    }

    fn entry(self) -> &'static Entry {
        VOCABULARY.get(self.index()).unwrap_or(&VOCABULARY[0])
    }
}

impl fmt::Display for Phoneme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Phoneme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "/{self}/")
    }
}

/// X-SAMPA text held a symbol that begins no known phoneme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UnknownPhoneme(char);

impl fmt::Display for UnknownPhoneme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "unknown phoneme \"{}\"", self.0.escape_debug())
    }
}

impl std::error::Error for UnknownPhoneme {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_and_substitute_parses() {
        for phoneme in Phoneme::all() {
            assert_eq!(Phoneme::parse_all(phoneme.name()), Ok(vec![phoneme]));
            assert_eq!(phoneme.substitutes().count(), phoneme.entry().substitutes.len());
        }
    }

    #[test]
    fn stored_numbers_keep_their_meaning() {
        let names: Vec<_> = Phoneme::all().map(Phoneme::name).collect();
        assert!(names.join(" ").starts_with(
            "_ A { @ V O E @` I i U u aI aU eI oU OI p b t d k g ? 4 tS dZ f v T D s z S Z h m n N l r w j \
             a e o M N\\ t_s p\\ C J k' g' p' b' t' d' m' 4'"
        ));
    }

    #[test]
    fn an_unknown_symbol_is_named() {
        assert_eq!(Phoneme::parse_all("aIé").unwrap_err().to_string(), "unknown phoneme \"é\"");
    }
}

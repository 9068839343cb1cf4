//! What an alias says: its phonemes, and any pitch and colour written after them.

use ovpack_format::Phoneme;
use ovpack_text::{arpabet, kana};

/// Endings and breaths that banks record beside their units.
const EFFECT_WORDS: [&str; 9] = ["R", "B", "H", "br", "bre", "breath", "inhale", "exhale", "vf"];
/// Glottal stops, breaths in and out, and vocal fry.
const EFFECT_MARKS: [char; 7] = ['・', '息', '吸', '吐', '_', '\'', '’'];

/// The way in which a voicebank spells. `n`, `a` and `r` mean different things in each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spelling {
    Arpasing,
    /// CV and VCV, where `a n` ends in ん.
    Japanese,
    /// Here `a n` ends in the consonant of な.
    JapaneseCvvc,
}

pub(super) enum Meaning<'a> {
    Unit {
        phonemes: Vec<Phoneme>,
        pitch: &'a str,
        colour: &'a str,
    },
    /// An effect, a lone consonant or a cluster: well formed, but not a unit.
    Extra,
    /// Holds the word that is not understood.
    Unknown(&'a str),
}

impl Spelling {
    pub(super) fn name(self) -> &'static str {
        if self == Self::Arpasing { "ARPAbet" } else { "kana or romaji" }
    }

    /// Reads an alias from which any declared prefix and suffix are gone.
    pub(super) fn read(self, alias: &str) -> Meaning<'_> {
        let (before, pitch, after) = self.split_at_pitch(alias.trim());
        let (sounds, colour) = split_colour(before);
        let sounds = sounds.trim_end_matches(|symbol: char| symbol.is_ascii_digit());
        let colour = if colour.is_empty() { after } else { colour };
        let colour =
            colour.trim_matches(|symbol: char| symbol.is_ascii_digit() || "_ ".contains(symbol));
        let words = words(sounds);
        let mut phonemes = Vec::new();
        for (position, word) in words.iter().enumerate() {
            match self.phonemes(word, position) {
                Some(more) => phonemes.extend(more),
                None if is_effect(word) => return Meaning::Extra,
                None => return Meaning::Unknown(word),
            }
        }
        let carries_note = |phoneme: Phoneme| phoneme.is_vowel() || phoneme.name() == "N\\";
        let is_unit = match phonemes[..] {
            [] => return Meaning::Unknown(alias),
            [held] => carries_note(held),
            [first, second] => [first, second] != [Phoneme::SILENCE; 2],
            [before, consonant, vowel] => {
                (before == Phoneme::SILENCE || carries_note(before))
                    && consonant.is_consonant()
                    && vowel.is_vowel()
            }
            _ => false,
        };
        // In `a息` and `あ・` the mark is an effect, not the name of a colour.
        if is_unit && !EFFECT_MARKS.iter().any(|&mark| colour.chars().eq([mark])) {
            Meaning::Unit { phonemes, pitch, colour }
        } else {
            Meaning::Extra
        }
    }

    fn phonemes(self, word: &str, position: usize) -> Option<Vec<Phoneme>> {
        let single = match (self, word) {
            (_, "-") => Some(Phoneme::SILENCE),
            (Self::Arpasing, _) => arpabet::phoneme(word),
            (_, "R") => Some(Phoneme::SILENCE),
            // `* あ` is a vowel to fade into from any other.
            (_, "*") => return Some(Vec::new()),
            (Self::JapaneseCvvc, "n") if position > 0 => kana::consonant(word),
            _ if is_effect(word) => None,
            _ => match kana::morae(word) {
                Some(morae) => return Some(morae.concat()),
                None => kana::consonant(word),
            },
        };
        single.map(|phoneme| vec![phoneme])
    }

    /// The note name that an alias ends with, and whether an underscore stands before it.
    pub(super) fn final_pitch(self, alias: &str) -> Option<(&str, bool)> {
        let (_, pitch, _) = self.split_at_pitch(alias);
        let before = alias.strip_suffix(pitch).filter(|_| !pitch.is_empty())?;
        Some((pitch, before.ends_with('_')))
    }

    /// Splits round the last note name, such as `A3` or `F#4`.
    fn split_at_pitch(self, alias: &str) -> (&str, &str, &str) {
        let found = (1..alias.len()).rev().find_map(|at| match alias.as_bytes()[at - 1..] {
            // The second take of the breath `aa B`.
            [b' ', b'B', ..] if self == Self::Arpasing => None,
            [_, b'A'..=b'G', b'#' | b'b', b'1'..=b'7', ..] => Some((at, at + 3)),
            [_, b'A'..=b'G', b'1'..=b'7', ..] => Some((at, at + 2)),
            _ => None,
        });
        let Some((start, end)) = found else { return (alias, "", "") };
        let before = alias[..start].trim_end();
        (before.strip_suffix('_').unwrap_or(before), &alias[start..end], &alias[end..])
    }
}

/// A colour is what follows the last word and cannot be part of it, as in `s tP` or `あ強`.
fn split_colour(alias: &str) -> (&str, &str) {
    let last_word = alias.rsplit(' ').next().unwrap_or(alias);
    let is_kana = |symbol: char| matches!(symbol, 'ぁ'..='ゖ' | 'ァ'..='ヺ' | 'ー');
    let is_sound = |symbol: char| symbol.is_ascii_lowercase() || is_kana(symbol) || symbol == '-';
    let Some((at, _)) = last_word.char_indices().skip(1).find(|&(_, symbol)| !is_sound(symbol))
    else {
        return (alias, "");
    };
    let (sounds, colour) = alias.split_at(alias.len() - last_word.len() + at);
    // `aa_` and `aa_aa` are vocal fry, and `AA` is a misspelling.
    let is_fry = colour.strip_prefix('_').is_some_and(|rest| rest.is_empty() || sounds == rest);
    let is_capitals = last_word[..at]
        .ends_with(|symbol: char| symbol.is_ascii_uppercase() && !"RBN".contains(symbol));
    if is_fry || is_capitals { (alias, "") } else { (sounds, colour) }
}

/// A hyphen is a word even without a space, as in `-あ`.
fn words(sounds: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for word in sounds.split_whitespace() {
        match (word.strip_prefix('-'), word.strip_suffix('-')) {
            (Some(rest), _) if !rest.is_empty() => words.extend(["-", rest]),
            (_, Some(rest)) if !rest.is_empty() => words.extend([rest, "-"]),
            _ => words.push(word),
        }
    }
    words
}

fn is_effect(word: &str) -> bool {
    EFFECT_WORDS.contains(&word) || word.contains(EFFECT_MARKS)
}

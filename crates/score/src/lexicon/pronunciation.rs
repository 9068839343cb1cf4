//! Pronunciations, and their division into syllables.

use ovpack_format::{Phoneme, Syllable, SyllableError};
use ovpack_text::{arpabet, kana};

use crate::error::Unplaced;

/// Clusters with which an English syllable may open.
#[rustfmt::skip]
const ONSETS: &[&str] = &[
    "pl", "bl", "kl", "gl", "fl", "sl", "pr", "br", "tr", "dr", "kr", "gr", "fr", "Tr", "Sr",
    "tw", "dw", "kw", "gw", "sw", "Tw", "pj", "bj", "kj", "gj", "fj", "vj", "mj", "hj",
    "sp", "st", "sk", "sm", "sn", "sf", "spl", "spr", "str", "skr", "skw", "spj", "skj",
];

/// A phoneme in a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct StressedPhoneme {
    pub phoneme: Phoneme,
    pub stressed: bool,
}

impl StressedPhoneme {
    pub(super) fn is(self, name: &str) -> bool {
        self.phoneme.name() == name
    }
}

/// For X-SAMPA in this crate's own tables. Only a schwa is taken to be unstressed.
pub(super) fn sounds(x_sampa: &str) -> Vec<StressedPhoneme> {
    from_x_sampa(x_sampa).unwrap_or_default()
}

/// Marks of stress, length and syllable breaks only separate, as do slashes and silence.
pub(super) fn from_x_sampa(text: &str) -> Unplaced<Vec<StressedPhoneme>> {
    let text = text.replace(['/', '"', '%', ':', '.', '-'], " ");
    let phonemes = Phoneme::parse_all(&text).map_err(|error| error.to_string())?;
    let sounding = phonemes.into_iter().filter(|&phoneme| phoneme != Phoneme::SILENCE);
    Ok(sounding
        .map(|phoneme| StressedPhoneme { phoneme, stressed: phoneme.name() != "@" })
        .collect())
}

pub(super) fn from_arpabet(text: &str) -> Option<Vec<StressedPhoneme>> {
    let sound = |symbol: &str| {
        let name = if symbol == "ah0" { "ax" } else { symbol.trim_end_matches(['0', '1', '2']) };
        Some(StressedPhoneme {
            phoneme: arpabet::phoneme(name)?,
            stressed: !symbol.ends_with(['0', 'x']),
        })
    };
    text.to_lowercase().split_whitespace().map(sound).collect()
}

pub(super) fn from_japanese(text: &str) -> Option<Vec<StressedPhoneme>> {
    let phonemes = kana::morae(text)?.into_iter().flatten();
    Some(phonemes.map(|phoneme| StressedPhoneme { phoneme, stressed: true }).collect())
}

pub(super) fn syllable_count(sounds: &[StressedPhoneme]) -> usize {
    sounds.iter().filter(|sound| sound.phoneme.is_vowel()).count()
}

/// Divides one word as a singer does: each vowel is held as long as can be, so every
/// consonant that can open the next syllable goes there.
pub(super) fn syllabify(sounds: &[StressedPhoneme]) -> Unplaced<Vec<Syllable>> {
    let phonemes: Vec<_> = sounds.iter().map(|sound| sound.phoneme).collect();
    let vowels: Vec<_> = (0..phonemes.len()).filter(|&at| phonemes[at].is_vowel()).collect();
    if vowels.is_empty() {
        return Err(SyllableError::NoVowel.to_string());
    }
    let mut syllables = Vec::new();
    let mut start = 0;
    for (index, &vowel) in vowels.iter().enumerate() {
        let end = vowels.get(index + 1).map_or(phonemes.len(), |&next| {
            (vowel + 1..next).find(|&at| is_onset(&phonemes[at..next])).unwrap_or(next)
        });
        let syllable = Syllable::new(&phonemes[start..end]).map_err(|error| error.to_string())?;
        syllables.push(syllable.with_word_start(index == 0).with_stress(sounds[vowel].stressed));
        start = end;
    }
    Ok(syllables)
}

/// Japanese is sung with no break between words.
pub(super) fn run_together(syllables: Vec<Syllable>) -> Vec<Syllable> {
    syllables.into_iter().map(|syllable| syllable.with_word_start(false)).collect()
}

fn is_onset(consonants: &[Phoneme]) -> bool {
    match consonants {
        [single] => single.name() != "N",
        [_, _] | [_, _, _] => {
            ONSETS.contains(&&*consonants.iter().map(|p| p.name()).collect::<String>())
        }
        _ => false,
    }
}

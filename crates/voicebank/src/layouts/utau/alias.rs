//! What an alias says: its phonemes, and any pitch and colour written round them.

use ovpack_format::Phoneme;
use ovpack_text::alias::Style;

use super::affixes::{Affixes, split_at_pitch};

/// Breaths in, by themselves.
const BREATHS: [&str; 7] = ["br", "breath", "inhale", "息", "吸", "息吸", "ブレス"];
/// Endings and breaths that banks record beside their units.
const EFFECT_WORDS: [&str; 9] = ["R", "B", "H", "br", "bre", "breath", "inhale", "exhale", "vf"];
/// Glottal stops, breaths in and out, and vocal fry.
const EFFECT_MARKS: [char; 7] = ['・', '息', '吸', '吐', '_', '\'', '’'];
/// Of a unit: "strengths" ends in fewer.
const MOST_PHONEMES: usize = 8;

pub(super) struct Alias<'a> {
    pub(super) meaning: Meaning<'a>,
    pub(super) pitch: &'a str,
    pub(super) colour: &'a str,
    /// As it is written, without the number of a take.
    pub(super) suffix: &'a str,
}

#[derive(PartialEq)]
pub(super) enum Meaning<'a> {
    Unit(Vec<Phoneme>),
    /// A breath out, vocal fry or a glottal attack.
    Effect,
    LoneConsonant,
    /// Phonemes whose preutterance could mean several things, as in `kai`.
    SeveralSyllables,
    /// Holds the word that is not understood.
    Unknown(&'a str),
}

/// Reads an alias from which any declared prefix and suffix are gone.
pub(super) fn read<'a>(alias: &'a str, style: Style, affixes: &Affixes) -> Alias<'a> {
    let is_sounds = |text: &str| style.is_unspaced() && style.read(text).is_ok();
    let (leading_pitch, rest) = affixes.split_prefix(alias.trim(), is_sounds);
    let (sounds, suffix) = match style.is_unspaced() {
        true => split_unspaced(rest, style, affixes),
        false => split_spaced(rest, style),
    };
    let [before, pitch, after] = split_at_pitch(suffix);
    let [before, after] = [before, after].map(|it| it.trim_matches(is_filler));
    let colour = if before.is_empty() { after } else { before };
    let meaning = match meaning(sounds, style) {
        // In `a息` and `あ・` the mark is an effect, not the name of a colour.
        Meaning::Unit(_) if EFFECT_MARKS.iter().any(|&mark| colour.chars().eq([mark])) => {
            Meaning::Effect
        }
        Meaning::Unit(held) if held.len() == 1 && marks_effect(sounds, suffix, affixes) => {
            Meaning::Effect
        }
        meaning => meaning,
    };
    Alias { meaning, pitch: if pitch.is_empty() { leading_pitch } else { pitch }, colour, suffix }
}

fn is_filler(symbol: char) -> bool {
    symbol.is_ascii_digit() || "_ ".contains(symbol)
}

/// A suffix is a pitch, and what follows the last word and cannot be part of it: `s tP`, `あ強`.
fn split_spaced(alias: &str, style: Style) -> (&str, &str) {
    let before = match split_at_pitch(alias) {
        ["", ..] => alias,
        // The second take of the breath `aa B`.
        [before, pitch, _] if before.ends_with(' ') && pitch.starts_with('B') => {
            if style.is_japanese() { before } else { alias }
        }
        [before, ..] => before,
    };
    let before = before.trim_end();
    let is_kana = |symbol: char| matches!(symbol, 'ぁ'..='ゖ' | 'ァ'..='ヺ' | 'ー');
    let is_sound = |symbol: char| symbol.is_ascii_lowercase() || is_kana(symbol) || symbol == '-';
    let word = before.rsplit(' ').next().unwrap_or(before);
    let breath = BREATHS.iter().filter(|it| word.starts_with(**it)).map(|it| it.len()).max();
    let others = word.char_indices().skip(1).filter(|&(at, _)| at >= breath.unwrap_or(0));
    let end =
        others.into_iter().find(|&(_, symbol)| !is_sound(symbol)).map_or(word.len(), |it| it.0);
    // `AA` is a misspelling, not a colour.
    let is_capitals =
        word[..end].ends_with(|it: char| it.is_ascii_uppercase() && !"RBN".contains(it));
    let (sounds, suffix) =
        alias.split_at(before.len() - if is_capitals { 0 } else { word.len() - end });
    (sounds.trim_end_matches(|it: char| it.is_ascii_digit()), without_take_number(suffix))
}

/// Here capitals and digits are sounds, so a suffix must be usual, or a pitch that is no sound.
fn split_unspaced<'a>(alias: &'a str, style: Style, affixes: &Affixes) -> (&'a str, &'a str) {
    let is_sounds = |text: &str| style.read(text).is_ok();
    let length = match affixes.usual_suffix(alias, is_sounds).len() {
        0 if is_sounds(alias.trim_start_matches('_')) => alias.len(),
        0 => split_at_pitch(alias)[0].len().max(alias.len().min(1)),
        suffix => alias.len() - suffix,
    };
    let (sounds, suffix) = alias.split_at_checked(length).unwrap_or((alias, ""));
    let is_take_number = |it: char| it.is_ascii_digit() && !is_sounds(it.encode_utf8(&mut [0; 4]));
    (
        sounds.trim_end_matches(['_', ' ']).trim_end_matches(is_take_number),
        without_take_number(suffix),
    )
}

fn without_take_number(suffix: &str) -> &str {
    suffix.trim_start_matches(|symbol: char| symbol.is_ascii_digit())
}

/// Whether a vowel's suffix is the mark of an effect before the suffix that the folder's aliases
/// have, as in `aa_A3`, `aa_aaF` and `awBW`.
fn marks_effect(vowel: &str, suffix: &str, affixes: &Affixes) -> bool {
    let after_fry = suffix.strip_prefix('_').and_then(|rest| rest.strip_prefix(vowel));
    let after_mark = suffix.strip_prefix(|it| EFFECT_MARKS.contains(&it) || "RBH".contains(it));
    let is_pitch = split_at_pitch(suffix)[0].is_empty();
    let mut rests = [after_fry, after_mark].into_iter().flatten().filter(|_| !is_pitch);
    rests.any(|rest| {
        rest.is_empty() && suffix.starts_with('_')
            || affixes.is_rare_beside(suffix, without_take_number(rest))
    })
}

fn meaning(sounds: &str, style: Style) -> Meaning<'_> {
    if is_breath(sounds, style) {
        return Meaning::Unit(vec![Phoneme::SILENCE]);
    }
    // In VCCV it marks a sound without its attack.
    let unmarked = sounds.strip_prefix('_').filter(|_| style.is_unspaced());
    let is_effect = |word: &str| EFFECT_WORDS.contains(&word) || word.contains(EFFECT_MARKS);
    let mut phonemes = match style.read(unmarked.unwrap_or(sounds)) {
        Ok(_) if style.is_japanese() && sounds.ends_with(" bre") => return Meaning::Effect,
        Ok(phonemes) => phonemes,
        Err(word) if is_effect(word) => return Meaning::Effect,
        Err(word) => return Meaning::Unknown(word),
    };
    // In `b9l` and `_8n` the last consonant only says how the vowel is coloured.
    let last_vowel = phonemes.iter().rposition(|it| it.is_vowel());
    if let Some(last) =
        last_vowel.filter(|&at| style == Style::Vccv && (at > 0 || unmarked.is_some()))
    {
        phonemes.truncate(last + 1);
    }
    match phonemes[..] {
        [] => Meaning::Unknown(sounds),
        [consonant] if consonant.is_consonant() && style == Style::CPlusV => {
            Meaning::Unit(vec![consonant, Phoneme::SILENCE])
        }
        [consonant] if consonant.is_consonant() => Meaning::LoneConsonant,
        _ if phonemes.iter().all(|&it| it == Phoneme::SILENCE) => Meaning::Effect,
        _ if is_unit(&phonemes) => Meaning::Unit(phonemes),
        _ => Meaning::SeveralSyllables,
    }
}

/// In VCCV and X-SAMPA `br` is a cluster, and in X-SAMPA `br3` is a syllable.
fn is_breath(sounds: &str, style: Style) -> bool {
    let name = sounds.trim_matches(|it: char| is_filler(it) || it == '-');
    let is_numbered = sounds.starts_with("br") && sounds.ends_with(['1', '3']);
    match style {
        Style::Vccv if name == "br" => is_numbered,
        Style::XSampa if name == "br" => false,
        _ => BREATHS.contains(&name),
    }
}

/// Vowels and silences may stand only at its ends.
fn is_unit(phonemes: &[Phoneme]) -> bool {
    phonemes.len() <= MOST_PHONEMES
        && phonemes
            .get(1..phonemes.len() - 1)
            .is_none_or(|inner| inner.iter().all(|it| it.is_consonant()))
}

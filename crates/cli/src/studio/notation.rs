//! Spells phonemes as a voicebank's own labels do.

use ovpack_format::Phoneme;
use ovpack_voicebank::Voicebank;

/// Where romaji differs from X-SAMPA. A kana cannot spell half of its mora.
#[rustfmt::skip]
const ROMAJI: [(&str, &str); 11] = [
    ("M", "u"), ("N\\", "n"), ("S", "sh"), ("tS", "ch"), ("dZ", "j"), ("t_s", "ts"), ("p\\", "f"),
    ("C", "hy"), ("J", "ny"), ("j", "y"), ("?", "っ"),
];

/// X-SAMPA, unless the voicebank has aliases that can spell it.
pub(super) fn symbol(phoneme: Phoneme, voicebank: &Voicebank) -> String {
    let mora = Phoneme::named("a").and_then(|a| voicebank.alias(&[a]));
    if mora.is_some_and(|kana| !kana.is_ascii()) {
        return romaji(phoneme);
    }
    voicebank.alias(&[phoneme]).unwrap_or_else(|| phoneme.name().into())
}

pub(super) fn romaji(phoneme: Phoneme) -> String {
    let row = ROMAJI.iter().find(|row| row.0 == phoneme.name());
    row.map_or_else(|| phoneme.name().replace('4', "r").replace('\'', "y"), |row| row.1.into())
}

/// As its alias would be written, or else symbol by symbol.
pub(super) fn spell(unit: &[Phoneme], voicebank: &Voicebank) -> String {
    let unit = unit.strip_suffix(&[Phoneme::NONE]).unwrap_or(unit);
    let symbols = || Vec::from_iter(unit.iter().map(|&phoneme| symbol(phoneme, voicebank)));
    voicebank.alias(unit).unwrap_or_else(|| symbols().join(" "))
}

/// With spaces between the phonemes.
pub(super) fn x_sampa(phonemes: impl IntoIterator<Item = Phoneme>) -> String {
    phonemes.into_iter().map(Phoneme::name).collect::<Vec<_>>().join(" ")
}

/// A finding's text in a singer's words, with each `/phoneme/` spelt anew.
pub(super) fn respell(text: &str, voicebank: &Voicebank) -> String {
    let word = |word: &str| {
        let (name, rest) = word.strip_prefix('/')?.split_once('/')?;
        Some(format!("\"{}\"{rest}", symbol(Phoneme::named(name)?, voicebank)))
    };
    let text = text.replace(" phoneme", " sound").replace("'s units", "'s pairs of sounds");
    text.split(' ').map(|it| word(it).unwrap_or_else(|| it.into())).collect::<Vec<_>>().join(" ")
}

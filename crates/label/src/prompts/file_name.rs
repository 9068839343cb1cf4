//! Recordings that spell their own sounds, as UTAU makers name them: `_かんかかきかくか`, `ge`,
//! `ah-iy-ih`, `k_ae_t`.

use ovpack_format::Phoneme;
use ovpack_text::{arpabet, kana, note_name};
use unicode_normalization::UnicodeNormalization;

use crate::align::{Transcript, Word};

const SEPARATORS: [char; 3] = ['_', '-', ' '];

/// How the names in a folder are spelt. `ao` is one vowel in ARPAbet and two in romaji.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Alphabet {
    /// Kana, and no Latin words: for a folder with a list, where "take" and "demo" are not romaji.
    Kana,
    /// Kana and romaji.
    Japanese,
    Arpabet,
}

impl Alphabet {
    /// The one that explains more of the names.
    pub(crate) fn detect(stems: &[&str]) -> Self {
        let count = |it: Self| stems.iter().filter(|stem| it.read(stem).is_some()).count();
        if count(Self::Arpabet) > count(Self::Japanese) { Self::Arpabet } else { Self::Japanese }
    }

    /// The sounds of a file's name, without its extension.
    pub(crate) fn read(self, stem: &str) -> Option<Transcript> {
        let stem: String = stem.nfkc().collect();
        let sounds = without_suffix(&stem);
        match self {
            Self::Arpabet => read_arpabet(sounds),
            Self::Kana if sounds.is_ascii() => None,
            Self::Kana | Self::Japanese => read_japanese(sounds),
        }
    }
}

/// Without a pitch or the number of a take, as in `ka_C4`, `ka2` and `ka (2)`.
fn without_suffix(stem: &str) -> &str {
    let is_pitch = |at: usize| {
        stem.get(at..).is_some_and(|end| {
            end.starts_with(|it: char| it.is_ascii_uppercase()) && note_name::parse(end).is_some()
        })
    };
    let pitch = (stem.len().saturating_sub(3).max(1)..stem.len()).find(|&at| is_pitch(at));
    let is_count = |symbol: char| symbol.is_ascii_digit() || "()".contains(symbol);
    let sounds = &stem[..pitch.unwrap_or(stem.len())];
    sounds.trim_matches(|symbol| is_count(symbol) || SEPARATORS.contains(&symbol))
}

/// Symbols between separators, sung as one word.
pub(super) fn read_arpabet(text: &str) -> Option<Transcript> {
    let symbols = text.split(SEPARATORS).filter(|symbol| !symbol.is_empty());
    let phoneme = |symbol: &str| {
        arpabet::phoneme(&symbol.trim_end_matches(['0', '1', '2']).to_ascii_lowercase())
    };
    let phonemes: Vec<Phoneme> = symbols.map(phoneme).collect::<Option<_>>()?;
    let has_vowel = phonemes.iter().any(|phoneme| phoneme.is_vowel());
    has_vowel.then(|| Transcript { words: vec![phonemes.into()] })
}

/// A word for each mora, so that a pause may follow any. `R` and `・` mark pauses.
fn read_japanese(text: &str) -> Option<Transcript> {
    let is_pause = |symbol: char| symbol == '・' || symbol == 'R' && !text.is_ascii();
    let pieces = text.split(|symbol| SEPARATORS.contains(&symbol) || is_pause(symbol));
    let pieces: Vec<_> = pieces.filter(|&piece| !piece.is_empty() && piece != "R").collect();
    Some(kana::morae(&pieces.join(" "))?.into_iter().map(Word::from).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::prompts::prompt::usual_phonemes;

    fn sounds(alphabet: Alphabet, stem: &str) -> Option<String> {
        let names: Vec<_> = usual_phonemes(&alphabet.read(stem)?).map(Phoneme::name).collect();
        Some(names.join(" "))
    }

    #[test]
    fn names_are_read_without_their_marks_pitch_and_number() {
        for (alphabet, stem, expected) in [
            (Alphabet::Japanese, "_かんかき", r"k a N\ k a k i"),
            (Alphabet::Japanese, "_うRいR", "M i"),
            (Alphabet::Japanese, "か\u{3099}_C#4", "g a"),
            (Alphabet::Japanese, "_ka-n-a_R (2)", r"k a N\ a"),
            (Alphabet::Japanese, "Ryo2", "4' o"),
            (Alphabet::Kana, "012_キャ", "k' a"),
            (Alphabet::Arpabet, "ah-iy-ihA3", "V i I"),
            (Alphabet::Arpabet, "K_AE1_T", "k { t"),
        ] {
            assert_eq!(sounds(alphabet, stem).as_deref(), Some(expected), "{stem}");
        }
        assert_eq!(sounds(Alphabet::Kana, "take"), None);
        assert_eq!(sounds(Alphabet::Japanese, "12"), None);
        assert_eq!(sounds(Alphabet::Arpabet, "s_t"), None);
    }

    #[test]
    fn a_name_that_fits_both_alphabets_follows_its_folder() {
        assert_eq!(Alphabet::detect(&["ao", "ka", "n"]), Alphabet::Japanese);
        assert_eq!(Alphabet::detect(&["ao", "k_ae_t", "ay-er"]), Alphabet::Arpabet);
    }
}

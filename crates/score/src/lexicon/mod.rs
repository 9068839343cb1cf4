//! Lyrics to syllables.

mod dictionary;
mod elongation;
mod frequencies;
mod homographs;
mod letter_to_sound;
mod letters;
mod long_vowel;
mod morphology;
mod numbers;
mod pasted;
mod pronunciation;
mod tokens;
mod words;

use std::path::Path;

use ovpack_format::{Phoneme, Syllable};
use ovpack_text::message::quoted;

pub use self::frequencies::{CommonWord, common_words, unit_frequencies};
pub(crate) use self::letters::is_kana;
use self::pronunciation::StressedPhoneme;
pub(crate) use self::tokens::{Link, Tokens};
use self::tokens::{Token, TokenKind};
use self::words::Words;
use crate::error::{Error, Result, Unplaced};
use crate::{input, limits};

/// Pronounces English, Japanese and `/X-SAMPA/`.
///
/// ```
/// let syllables = ovpack_score::Lexicon::default().syllables("Twin-kle, /stAr/ さくら")?;
/// assert_eq!(format!("{syllables:?}"), "[/twIN/, /k@l/, /stAr/, /sa/, /kM/, /4a/]");
/// # Ok::<(), ovpack_score::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    words: Words,
}

/// A word of lyrics, a run of kana, or the phonemes between two slashes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Word {
    /// As typed, without hyphens.
    pub text: String,
    /// At least one, and none is empty. The first is the one that would be sung.
    pub pronunciations: Vec<Vec<Phoneme>>,
}

/// What one note sings.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Slot {
    pub lyric: String,
    /// `None` holds the vowel before.
    pub syllable: Option<Syllable>,
    /// The number with which its text was pushed to `Tokens`: in a running text, its line.
    pub origin: usize,
}

impl Lexicon {
    /// Adds pronunciations that outrank all others. Each line is a word and then
    /// `/X-SAMPA/`, ARPAbet or kana; `#` starts a comment. On an error, none is added.
    pub fn add_file(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let text = input::read_lyrics(path, None)?;
        let mut entries = Vec::new();
        for (number, line) in (1..).zip(text.lines()) {
            let line = line.split('#').next().unwrap_or(line).trim();
            if !line.is_empty() && !line.starts_with(";;;") {
                let located = |cause| Error::new(cause).on_line(number).in_file(path.display());
                entries.push(entry(line).map_err(located)?);
            }
        }
        self.words.own.extend(entries);
        Ok(())
    }

    /// Says whether a word that could be romaji, such as "made", is Japanese.
    pub fn prefer_romaji(&mut self, prefer: bool) {
        self.words.prefers_romaji = prefer;
    }

    /// What is sung where a score has no words: "la", or its Japanese kin.
    pub(crate) fn wordless(&self) -> &'static str {
        if self.words.prefers_romaji { "ra" } else { "la" }
    }

    /// The syllables of a text.
    pub fn syllables(&self, text: &str) -> Result<Vec<Syllable>> {
        let slots = self.sing(text, &mut Vec::new())?;
        Ok(slots.into_iter().filter_map(|slot| slot.syllable).collect())
    }

    /// The words of a text, each with every way to say it.
    ///
    /// ```
    /// let words = ovpack_score::Lexicon::default().words("either /s t/ かん")?;
    /// let ways: Vec<_> = words.iter().map(|word| format!("{:?}", word.pronunciations)).collect();
    /// assert_eq!(ways[0], "[[/i/, /D/, /@`/], [/aI/, /D/, /@`/]]");
    /// assert_eq!(ways[1..], ["[[/s/, /t/]]", r"[[/k/, /a/, /N\/]]"]);
    /// # Ok::<(), ovpack_score::Error>(())
    /// ```
    pub fn words(&self, text: &str) -> Result<Vec<Word>> {
        let tokens = self.in_context(Tokens::of_text(text)?);
        let mut words = Vec::new();
        for word in tokens::words(&tokens) {
            let located = |cause| Error::new(word[0].blame(cause)).on_line(word[0].origin);
            let pronunciations = self.pronunciations(word).map_err(located)?;
            if !pronunciations[0].is_empty() {
                let text = word.iter().map(|token| token.text.as_str()).collect();
                words.push(Word { text, pronunciations });
            }
        }
        Ok(words)
    }

    fn pronunciations(&self, word: &[Token]) -> Unplaced<Vec<Vec<Phoneme>>> {
        let bare =
            |sounds: Vec<StressedPhoneme>| sounds.iter().map(|sound| sound.phoneme).collect();
        if word[0].kind != TokenKind::Latin {
            return Ok(vec![bare(self.spelt_sounds(&word[0])?)]);
        }
        let mut sung = Vec::new();
        self.sing_word(word, &mut sung)?;
        let syllables = sung.iter().filter_map(|slot| slot.syllable.as_ref());
        let mut all = vec![syllables.flat_map(Syllable::phonemes).copied().collect()];
        let key: String = word.iter().map(|token| token.key.as_str()).collect();
        for other in self.words.other_ways(&key).into_iter().map(bare) {
            if !all.contains(&other) {
                all.push(other);
            }
        }
        Ok(all)
    }

    /// A running text, with an item for each note that it needs.
    #[doc(hidden)]
    pub fn sing(&self, text: &str, warnings: &mut Vec<Error>) -> Result<Vec<Slot>> {
        let (text, unsung) = pasted::strip(text);
        let tokens = Tokens::of_text(&text)?;
        warnings.extend(unsung.into_iter().chain(self.language_warning(&tokens)));
        let located = |(line, cause): (usize, String)| Error::new(cause).on_line(line);
        warnings.extend(tokens.unsung().map(located));
        self.pronounce(tokens).map_err(located)
    }

    /// A warning if English words are about to be read as romaji.
    pub(crate) fn language_warning(&self, tokens: &Tokens) -> Option<Error> {
        let word = quoted(self.words.english_as_romaji(tokens.latin_words())?);
        Some(Error::new(format!(
            "{word} is read as romaji; if the words are English, give --english or /X-SAMPA/"
        )))
    }

    /// Fails with the origin of the token at fault, and the cause.
    pub(crate) fn pronounce(
        &self,
        tokens: Tokens,
    ) -> std::result::Result<Vec<Slot>, (usize, String)> {
        let tokens = self.in_context(tokens);
        let mut sung = Vec::new();
        for word in tokens::words(&tokens) {
            let first = &word[0];
            self.sing_word(word, &mut sung).map_err(|cause| (first.origin, first.blame(cause)))?;
            limits::check_count(sung.len(), "syllables")
                .map_err(|error| (first.origin, error.to_string()))?;
        }
        Ok(sung)
    }

    /// Settles what depends on a word's neighbours.
    fn in_context(&self, tokens: Tokens) -> Vec<Token> {
        let mut tokens = tokens.into_vec();
        self.words.rejoin_unmarked(&mut tokens);
        self.words.spell_out_titles(&mut tokens);
        self.words.choose_senses(&mut tokens);
        tokens
    }

    fn sing_word(&self, word: &[Token], sung: &mut Vec<Slot>) -> Unplaced<()> {
        let pieces: Vec<_> = word.iter().filter(|token| token.kind != TokenKind::Hold).collect();
        let keys: Vec<_> = pieces.iter().map(|token| token.key.as_str()).collect();
        let mut syllables = match word[0].kind {
            TokenKind::Hold => Vec::new(),
            TokenKind::Latin => {
                self.words.latin_word(&keys, word[0].room, word[0].sense.clone())?
            }
            TokenKind::Phonemes => vec![close_or_sing(&self.spelt_sounds(&word[0])?, sung)?],
            TokenKind::Kana | TokenKind::OtherScript => {
                let syllables = close_or_sing(&self.spelt_sounds(&word[0])?, sung)?;
                vec![pronunciation::run_together(syllables)]
            }
        }
        .into_iter();
        for token in word {
            let is_hold = token.kind == TokenKind::Hold;
            let own = if is_hold { None } else { syllables.next() }.unwrap_or_default();
            // A piece of a word keeps its note even where it has no vowel of its own.
            if own.is_empty() && matches!(token.kind, TokenKind::Hold | TokenKind::Latin) {
                sung.push(Slot { lyric: String::new(), syllable: None, origin: token.origin });
            }
            sung.extend(own.into_iter().enumerate().map(|(index, syllable)| Slot {
                lyric: if index == 0 { token.text.clone() } else { String::new() },
                syllable: Some(syllable),
                origin: token.origin,
            }));
        }
        Ok(())
    }

    /// For any token but a Latin word.
    fn spelt_sounds(&self, token: &Token) -> Unplaced<Vec<StressedPhoneme>> {
        match token.kind {
            TokenKind::Hold => Ok(Vec::new()),
            TokenKind::Phonemes => pronunciation::from_x_sampa(&token.text),
            _ => (self.words.own.get(&token.key).cloned())
                .or_else(|| pronunciation::from_japanese(&token.key))
                .ok_or("write it in kana or Latin letters, or give its pronunciation".into()),
        }
    }
}

/// Consonants with no vowel, such as a lone っ, close the syllable before.
fn close_or_sing(sounds: &[StressedPhoneme], sung: &mut [Slot]) -> Unplaced<Vec<Syllable>> {
    if sounds.is_empty() {
        return Ok(Vec::new());
    }
    let before = sung.iter_mut().rev().find_map(|sung| sung.syllable.as_mut());
    match before {
        Some(before) if pronunciation::syllable_count(sounds) == 0 => {
            let closing = sounds.iter().map(|sound| sound.phoneme);
            let phonemes: Vec<Phoneme> = before.phonemes().iter().copied().chain(closing).collect();
            *before = Syllable::new(&phonemes)
                .map_err(|error| error.to_string())?
                .with_word_start(before.starts_word())
                .with_stress(before.is_stressed())
                .with_long_vowel(before.long_vowel());
            Ok(Vec::new())
        }
        _ => pronunciation::syllabify(sounds),
    }
}

/// One line of a file of pronunciations.
fn entry(line: &str) -> Unplaced<(String, Vec<StressedPhoneme>)> {
    let is_separator = |symbol: char| symbol.is_whitespace() || "=:,;".contains(symbol);
    let (word, written) = line.split_once(is_separator).unwrap_or((line, ""));
    let written = written.trim_matches(is_separator);
    let blame = |cause: String| format!("{} as {}: {cause}", quoted(word), quoted(written));
    let sounds = if written.starts_with('/') {
        pronunciation::from_x_sampa(written).map_err(blame)?
    } else if let Some(sounds) =
        pronunciation::from_japanese(written).filter(|_| !written.is_ascii())
    {
        sounds
    } else {
        let expected = "expected /X-SAMPA/ between slashes, ARPAbet or kana";
        pronunciation::from_arpabet(written).ok_or_else(|| blame(expected.into()))?
    };
    pronunciation::syllabify(&sounds).map_err(blame)?;
    Ok((letters::key(&word.replace('-', "")), sounds))
}

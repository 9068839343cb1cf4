//! A prompt, and its sounds.

use ovpack_format::Phoneme;
use ovpack_score::Lexicon;
use ovpack_text::kana;
use ovpack_voicebank::Place;

use crate::align::{Transcript, Word};

/// A longer prompt is found sentence by sentence, so that one slip does not lose all of it.
const LONGEST_WHOLE: usize = 100;

/// A line for the singer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Prompt {
    /// Its number in the list, from 1.
    pub number: usize,
    /// As written.
    pub text: String,
    /// The recording that the list names for it, relative to the list.
    pub file: Option<String>,
    /// Its line in the list.
    pub place: Place,
    /// At least one, and more only for long prose.
    pub(crate) transcripts: Vec<Transcript>,
}

impl Prompt {
    /// Its phonemes, in the usual pronunciation.
    pub fn phonemes(&self) -> impl Iterator<Item = Phoneme> {
        self.transcripts.iter().flat_map(usual_phonemes)
    }
}

pub(crate) fn usual_phonemes(transcript: &Transcript) -> impl Iterator<Item = Phoneme> {
    transcript.words.iter().flat_map(|word| word.pronunciations.iter().take(1).flatten().copied())
}

/// The sounds of words, kana or `/X-SAMPA/`. Empty if there is only punctuation.
pub(super) fn transcribe(text: &str, lexicon: &Lexicon) -> Result<Vec<Transcript>, String> {
    let whole = transcript(text, lexicon)?;
    let mut parts = if usual_phonemes(&whole).count() > LONGEST_WHOLE && !text.contains('/') {
        sentences(text).map(|sentence| transcript(sentence, lexicon)).collect::<Result<_, _>>()?
    } else {
        vec![whole]
    };
    parts.retain(|part| !part.words.is_empty());
    Ok(parts)
}

fn transcript(text: &str, lexicon: &Lexicon) -> Result<Transcript, String> {
    let words = lexicon.words(text).map_err(|error| error.cause().to_owned())?;
    let words = words.into_iter().flat_map(|word| match &word.pronunciations[..] {
        // Japanese is written without spaces, so a pause may follow any mora.
        [only] if is_kana(&word.text) => morae(only).collect(),
        _ => vec![Word { pronunciations: word.pronunciations }],
    });
    Ok(words.collect())
}

fn sentences(text: &str) -> impl Iterator<Item = &str> {
    let mut before = ' ';
    text.split(move |symbol: char| {
        let ends = "。！？".contains(symbol) || symbol == ' ' && ".!?;".contains(before);
        before = symbol;
        ends
    })
}

pub(super) fn is_kana(text: &str) -> bool {
    !text.is_ascii() && kana::morae(text).is_some()
}

/// A word for each mora.
pub(super) fn morae(phonemes: &[Phoneme]) -> impl Iterator<Item = Word> {
    phonemes.split_inclusive(|phoneme| phoneme.is_vowel()).map(|mora| mora.to_vec().into())
}

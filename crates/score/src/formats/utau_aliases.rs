//! Scores whose notes are an English bank's aliases, as in `- s`, `s ah`, `ah n`, `n -`.
//!
//! Each alias overlaps the one before, and its note starts where its vowel starts or ends. The
//! singer places consonants itself, so only the vowels keep their notes.

use ovpack_format::Phoneme;
use ovpack_text::alias::Style;

use super::utau_lyric::{self, without_pitch};
use crate::draft::{Draft, DraftNote, Lyric, TIME_EPSILON};
use crate::error::Result;
use crate::lexicon::Link;

/// What a closing consonant adds to its syllable, where silence follows.
const CODA_SECONDS: f64 = 0.08;

/// The English style in which most lyrics are aliases, and many could be nothing else.
pub(super) fn detect<'a>(
    lyrics: impl Iterator<Item = &'a str>,
    declared: Option<Style>,
) -> Option<Style> {
    let lyrics: Vec<_> = lyrics.map(str::trim).filter(|it| utau_lyric::is_sung(it)).collect();
    let has_spaced_start = lyrics.iter().any(|lyric| lyric.starts_with("- "));
    let lax =
        if has_spaced_start { [Style::XSampa, Style::Vccv] } else { [Style::Vccv, Style::XSampa] };
    let styles =
        declared.filter(|it| !it.is_japanese()).into_iter().chain([Style::Arpasing]).chain(lax);
    let count = |style: Style| {
        let read: Vec<_> = lyrics.iter().filter(|it| phonemes(it, style).is_some()).collect();
        let telling = read.iter().filter(|it| is_plainly_alias(it, style)).count();
        let is_likely = 5 * read.len() >= 4 * lyrics.len() && 4 * telling >= lyrics.len().max(1);
        is_likely.then_some((read.len(), style))
    };
    // Of equals, the first.
    styles.rev().filter_map(count).max_by_key(|(count, _)| *count).map(|(_, style)| style)
}

/// Whether a lyric that the style can read could be neither a word nor romaji.
pub(super) fn is_plainly_alias(lyric: &str, style: Style) -> bool {
    let lyric = without_pitch(lyric).filter(|rest| rest.len() > 1).unwrap_or(lyric);
    if !style.is_unspaced() {
        let is_words = phonemes(lyric, style).is_some_and(|all| all.iter().all(|it| it.is_vowel()));
        return lyric.contains(' ') && !is_words;
    }
    let is_odd = |symbol: char| "@{&".contains(symbol) || symbol.is_ascii_digit();
    let is_capital = |symbol: char| symbol.is_ascii_uppercase();
    lyric.contains(|it: char| !it.is_ascii_digit())
        && (lyric.contains(is_odd) && !lyric.ends_with(['2', '4', '5', '7'])
            || lyric.chars().skip(1).any(is_capital) && lyric.contains(char::is_lowercase)
            || lyric.contains(is_capital) && lyric.contains(' '))
}

/// Without its pitch and the number of its take. `None` if it is not one alias of the style.
pub(super) fn phonemes(lyric: &str, style: Style) -> Option<Vec<Phoneme>> {
    let lyric = lyric.trim_start_matches(['?', '!', '_']);
    let bare = without_pitch(lyric).map(|rest| rest.trim_end_matches('_'));
    let unnumbered = bare.unwrap_or(lyric).trim_end_matches(|it: char| it.is_ascii_digit());
    [Some(lyric), bare, Some(unnumbered)].into_iter().flatten().find_map(|sounds| {
        let phonemes = style.read(sounds).ok()?;
        let later_vowels = phonemes.iter().skip(1).filter(|it| it.is_vowel()).count();
        let is_sound = phonemes.iter().any(|&it| it != Phoneme::SILENCE);
        (later_vowels <= 1 && is_sound).then_some(phonemes)
    })
}

/// The aliases since the last silence.
#[derive(Default)]
pub(super) struct Phrase {
    /// The last few phonemes, with which the next alias may begin.
    sung: Vec<Phoneme>,
    /// The consonants since the last vowel.
    waiting: Vec<Phoneme>,
    has_vowel: bool,
    end: f64,
}

impl Phrase {
    pub(super) fn add(
        &mut self,
        draft: &mut Draft,
        note: DraftNote,
        alias: &[Phoneme],
    ) -> Result<()> {
        if note.start > self.end + TIME_EPSILON || alias[0] == Phoneme::SILENCE {
            self.close(draft);
        }
        let is_held = alias.len() == 1 && self.sung.last() == Some(&alias[0]);
        let vowel =
            alias.iter().rposition(|it| it.is_vowel()).filter(|&at| at > 0 || alias.len() == 1);
        let mut overlaps = (0..=vowel.unwrap_or(alias.len())).rev();
        let overlap = overlaps.find(|&length| self.sung.ends_with(&alias[..length])).unwrap_or(0);
        let ends = alias.last() == Some(&Phoneme::SILENCE);
        // An alias may leave a vowel that the bank spells otherwise where it reaches it.
        let is_left = vowel != Some(0)
            && overlap == 0
            && alias[0].is_vowel()
            && self.has_vowel
            && self.waiting.is_empty();
        let new = alias[overlap.max(is_left.into())..].iter().filter(|&&it| it != Phoneme::SILENCE);

        let mut has_note = false;
        for &phoneme in new.clone() {
            self.sung.push(phoneme);
            if !phoneme.is_vowel() {
                self.waiting.push(phoneme);
                continue;
            }
            // One consonant opens the syllable, and any others close the one before.
            let closing = if self.has_vowel { self.waiting.len().saturating_sub(1) } else { 0 };
            self.close_syllable(draft, closing);
            self.waiting.push(phoneme);
            let text = format!("/{}/", names(&std::mem::take(&mut self.waiting)));
            let lyric = if is_held { Lyric::Hold } else { Lyric::Text(text, Link::Apart) };
            draft.add(DraftNote { lyric, ..note.clone() })?;
            (self.has_vowel, has_note) = (true, true);
        }
        if let Some(last) = draft.notes.last_mut().filter(|_| self.has_vowel && !has_note) {
            let coda = note.start + CODA_SECONDS * new.count() as f64;
            last.end = if ends { note.end.min(coda) } else { note.end };
        }
        self.end = note.end;
        if ends {
            self.close(draft);
        }
        Ok(())
    }

    /// A hold carries the phrase on.
    pub(super) fn hold_until(&mut self, end: f64) {
        self.end = end;
    }

    /// Gives the last syllable its closing consonants.
    pub(super) fn close(&mut self, draft: &mut Draft) {
        if self.has_vowel {
            self.close_syllable(draft, self.waiting.len());
            self.waiting.clear();
        }
        self.sung.clone_from(&self.waiting);
        self.has_vowel = false;
    }

    fn close_syllable(&mut self, draft: &mut Draft, consonants: usize) {
        let coda: Vec<_> = self.waiting.drain(..consonants).collect();
        let syllable = draft.notes.iter_mut().rev().find_map(|note| match &mut note.lyric {
            Lyric::Text(text, _) => Some(text),
            _ => None,
        });
        if let Some(text) = syllable.filter(|_| !coda.is_empty()) {
            text.insert_str(text.len() - 1, &format!(" {}", names(&coda)));
        }
    }
}

pub(super) fn names(phonemes: &[Phoneme]) -> String {
    phonemes.iter().map(|phoneme| phoneme.name()).collect::<Vec<_>>().join(" ")
}

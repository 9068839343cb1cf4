//! Words in Latin letters, whole or split over notes.

use std::collections::HashMap;

use ovpack_format::Syllable;

use super::homographs::{self, Neighbours};
use super::letters::without_accents;
use super::pronunciation::{self, StressedPhoneme, sounds, syllabify, syllable_count};
use super::tokens::{self, Link, Token, TokenKind, word_length};
use super::{dictionary, elongation, letter_to_sound, long_vowel, morphology};
use crate::error::Unplaced;

/// The most unmarked pieces that are tried as one word.
const MOST_REJOINED: usize = 6;

/// The user's own pronunciations, in front of the dictionary and the rules.
#[derive(Clone, Debug, Default)]
pub(super) struct Words {
    pub own: HashMap<String, Vec<StressedPhoneme>>,
    pub prefers_romaji: bool,
}

impl Words {
    /// The syllables of each piece of a word. A whole word is fitted to `room` notes if it can be.
    pub(super) fn latin_word(
        &self,
        pieces: &[&str],
        room: Option<usize>,
        sense: Option<Vec<StressedPhoneme>>,
    ) -> Unplaced<Vec<Vec<Syllable>>> {
        let whole = pieces.concat();
        if let Some(romaji) = self.romaji(&whole) {
            return Ok(share(pronunciation::run_together(syllabify(&romaji)?), pieces));
        }
        let fits = |sounds: &Vec<_>| {
            (pieces.len()..=room.unwrap_or(usize::MAX).max(pieces.len()))
                .contains(&syllable_count(sounds))
        };
        let sounds = match pieces {
            _ if sense.as_ref().is_some_and(fits) => sense,
            [_] => Some(self.whole_word(&whole, room.unwrap_or(usize::MAX))),
            _ => self.split_word(pieces),
        };
        let Some(sounds) = sounds else { return self.piece_by_piece(pieces) };
        let mut syllables = syllabify(&with_a_vowel(sounds))?;
        long_vowel::mark(&mut syllables, &without_accents(&whole));
        Ok(share(syllables, pieces))
    }

    /// All that a reader might say for a word, unless it is taken for romaji.
    pub(super) fn other_ways(&self, key: &str) -> Vec<Vec<StressedPhoneme>> {
        if self.romaji(key).is_some() { Vec::new() } else { self.known(key) }
    }

    fn whole_word(&self, word: &str, room: usize) -> Vec<StressedPhoneme> {
        let known = self.known(word);
        let fitting = known.iter().find(|sounds| syllable_count(sounds) <= room).or(known.first());
        contracted(fitting.cloned().unwrap_or_else(|| letter_to_sound::pronounce(word)), room)
    }

    /// `None` if the pieces are better taken one by one.
    fn split_word(&self, pieces: &[&str]) -> Option<Vec<StressedPhoneme>> {
        let (whole, count) = (pieces.concat(), pieces.len());
        let known = self.known(&whole);
        let fitting = known.iter().find(|sounds| syllable_count(sounds) == count);
        let is_listed = |piece: &&str| self.is_word(piece) || dictionary::usual(piece).is_some();
        match fitting.or(known.first()) {
            Some(sounds) if syllable_count(sounds) >= count => {
                Some(contracted(sounds.clone(), count))
            }
            Some(sounds) if whole.ends_with("ed") => Some(with_sounded_ed(sounds)),
            Some(sounds) if self.is_word(&whole) || elongation::has_triple(&whole) => {
                Some(sounds.clone())
            }
            _ if pieces.iter().all(is_listed) => None,
            _ => Some(contracted(letter_to_sound::pronounce(&whole), count))
                .filter(|sounds| syllable_count(sounds) == count),
        }
    }

    /// For a compound such as "moon-river", and for words of no known language.
    fn piece_by_piece(&self, pieces: &[&str]) -> Unplaced<Vec<Vec<Syllable>>> {
        let mut all = Vec::new();
        for (index, piece) in pieces.iter().enumerate() {
            let mut syllables = self.latin_word(&[piece], None, None)?.concat();
            syllables[0] = syllables[0].with_word_start(index == 0);
            all.push(syllables);
        }
        Ok(all)
    }

    /// Joins pieces that are a word together, where the file does not say which are.
    pub(super) fn rejoin_unmarked(&self, tokens: &mut [Token]) {
        let mut tokens: Vec<_> =
            tokens.iter_mut().filter(|token| token.kind != TokenKind::Hold).collect();
        let mut start = 0;
        while start < tokens.len() {
            let run = tokens[start..].iter().take(MOST_REJOINED).enumerate();
            let run = run.take_while(|(index, token)| {
                let is_open = matches!(token.link, Link::Unmarked | Link::ApartIfWord);
                token.kind == TokenKind::Latin && (*index == 0 || is_open)
            });
            let pieces: Vec<_> = run.map(|(_, token)| token.key.as_str()).collect();
            // Where notes hold words, only a common one is put together: "la la" is not Lala.
            let stay_apart = |pieces: &[&str]| {
                tokens[start + 1].link == Link::ApartIfWord
                    && (pieces.iter().all(|it| self.is_word(it)) || !self.is_word(&pieces.concat()))
            };
            let is_word_start = tokens[start].link != Link::Joined;
            let mut counts = (2..=pieces.len()).rev().filter(|_| is_word_start);
            let count = counts
                .find(|&count| {
                    self.belong_together(&pieces[..count]) && !stay_apart(&pieces[..count])
                })
                .unwrap_or(1);
            tokens[start + 1..start + count].iter_mut().for_each(|token| token.link = Link::Joined);
            start += count;
        }
    }

    /// The dictionary knows Mr. and Mrs., but has Dr. and St. as parts of an address.
    pub(super) fn spell_out_titles(&self, mut tokens: &mut [Token]) {
        let is_name = |token: &Token| token.text.starts_with(char::is_uppercase);
        let mut follows_name = false;
        while !tokens.is_empty() {
            let word;
            (word, tokens) = tokens.split_at_mut(word_length(tokens));
            if let [token] = word
                && !self.own.contains_key(&token.key)
            {
                let next = tokens.iter().find(|next| next.kind != TokenKind::Hold);
                let ends_name = follows_name && !next.is_some_and(is_name);
                match token.key.as_str() {
                    "dr" => token.key = "doctor".into(),
                    "st" => token.key = if ends_name { "street" } else { "saint" }.into(),
                    _ => {}
                }
            }
            if word[0].kind != TokenKind::Hold {
                follows_name = is_name(&word[0]);
            }
        }
    }

    /// Gives each homograph the pronunciation that its neighbours call for.
    pub(super) fn choose_senses(&self, tokens: &mut [Token]) {
        let (mut words, mut first) = (Vec::new(), 0);
        for word in tokens::words(tokens) {
            if word[0].kind != TokenKind::Hold {
                let key: String = word.iter().map(|token| token.key.as_str()).collect();
                words.push((first, key, word[0].starts_clause));
            }
            first += word.len();
        }
        for clause in words.chunk_by(|_, (.., starts_clause)| !starts_clause) {
            let key = |index: usize| clause.get(index).map_or("", |(_, key, _)| key);
            for (index, (first, word, _)) in clause.iter().enumerate() {
                let before = [2, 1].map(|back| key(index.wrapping_sub(back)));
                let sense = homographs::sense(word, &Neighbours { before, after: key(index + 1) });
                tokens[*first].sense = sense.filter(|_| !self.own.contains_key(word));
            }
        }
    }

    /// A common English word that will be read as romaji, if the others suggest English too.
    pub(super) fn english_as_romaji<'a>(
        &self,
        mut words: impl Iterator<Item = &'a str> + Clone,
    ) -> Option<&'a str> {
        let is_english = |word: &str| dictionary::is_common(word);
        let has_english = words.clone().any(|word| is_english(word) && self.romaji(word).is_none());
        let is_all_english = words.clone().count() > 1 && words.clone().all(is_english);
        let is_misread = |word: &&str| {
            is_english(word) && self.romaji(word).is_some_and(|it| syllable_count(&it) > 1)
        };
        words.find(is_misread).filter(|_| has_english || is_all_english)
    }

    /// "had" and "a" stay two words, although Hada is a name in the dictionary.
    fn belong_together(&self, pieces: &[&str]) -> bool {
        let whole = pieces.concat();
        let fits = |sounds: &Vec<StressedPhoneme>| syllable_count(sounds) == pieces.len();
        let mut listed = dictionary::entries(&without_accents(&whole)).into_iter();
        self.own.get(&whole).is_some_and(fits)
            || listed.any(|entry| fits(&entry.sounds))
                && self.romaji(&whole).is_none()
                && (self.is_word(&whole) || !pieces.iter().all(|piece| self.is_word(piece)))
    }

    fn is_word(&self, key: &str) -> bool {
        let is_letter_word = matches!(key, "i" | "o");
        is_letter_word || self.own.contains_key(key) || dictionary::is_common(&without_accents(key))
    }

    fn romaji(&self, key: &str) -> Option<Vec<StressedPhoneme>> {
        let applies = self.prefers_romaji && !self.own.contains_key(key);
        applies.then(|| pronunciation::from_japanese(key).or_else(|| with_l(key))).flatten()
    }

    /// Pronunciations that rest on more than spelling, the usual one first.
    fn known(&self, key: &str) -> Vec<Vec<StressedPhoneme>> {
        let plain = without_accents(key);
        let bare = plain.trim_matches('\'');
        if let Some(own) = [key, &plain, bare].iter().find_map(|key| self.own.get(*key)) {
            return vec![own.clone()];
        }
        let shortened = elongation::shortened(&plain);
        let mut listed = dictionary::entries(shortened.as_ref().unwrap_or(&plain));
        if listed.is_empty() {
            listed = dictionary::entries(bare);
        }
        let mut known: Vec<_> = listed.into_iter().map(|entry| entry.sounds).collect();
        if known.is_empty() {
            let stem = |stem: &str| self.own.get(stem).cloned().or_else(|| dictionary::usual(stem));
            known.extend(morphology::derive(plain.trim_start_matches('\''), &stem));
        }
        if let Some(usual) = known.first().filter(|_| key.ends_with("èd") || key.ends_with("éd"))
        {
            known = vec![with_sounded_ed(usual)];
        }
        known
    }
}

/// "La" to "lo", which Japanese banks add to their morae.
fn with_l(key: &str) -> Option<Vec<StressedPhoneme>> {
    let vowel = key.strip_prefix('l').filter(|vowel| ["a", "i", "u", "e", "o"].contains(vowel))?;
    Some([sounds("l"), pronunciation::from_japanese(vowel)?].concat())
}

/// Runs neighbouring vowels together, as in "flow'r" and "glo-rious", down to `room` syllables.
fn contracted(mut word: Vec<StressedPhoneme>, room: usize) -> Vec<StressedPhoneme> {
    for at in (1..word.len()).rev() {
        let (first, second) = (word[at - 1], word[at]);
        if syllable_count(&word) > room && first.phoneme.is_vowel() && second.phoneme.is_vowel() {
            if first.is("i") && !first.stressed {
                word.splice(at - 1..at, sounds("j"));
            } else if !second.stressed && (second.is("@`") || second.is("@")) {
                word.splice(at..=at, sounds(if second.is("@`") { "r" } else { "" }));
            }
        }
    }
    word
}

/// "Bless-ed", with the ending as a syllable of its own.
fn with_sounded_ed(usual: &[StressedPhoneme]) -> Vec<StressedPhoneme> {
    match usual {
        [.., before, last]
            if (last.is("d") || last.is("t")) && !before.is("I") && !before.is("@") =>
        {
            [&usual[..usual.len() - 1], &sounds("@d")].concat()
        }
        _ => usual.to_vec(),
    }
}

/// "Hmm" and "shh" need something to carry their note.
fn with_a_vowel(mut word: Vec<StressedPhoneme>) -> Vec<StressedPhoneme> {
    if syllable_count(&word) == 0 {
        let at = word.iter().position(|sound| sound.phoneme.is_sonorant()).unwrap_or(word.len());
        word.splice(at..at, sounds("@"));
    }
    word
}

/// One syllable to each piece, and any over to the pieces that are spelt with more.
fn share(syllables: Vec<Syllable>, pieces: &[&str]) -> Vec<Vec<Syllable>> {
    let mut spare = syllables.len().saturating_sub(pieces.len());
    let mut syllables = syllables.into_iter();
    let mut shares = Vec::new();
    for (index, piece) in pieces.iter().enumerate() {
        let spelt = long_vowel::vowel_spellings(&without_accents(piece)).len();
        let extra =
            if index + 1 == pieces.len() { spare } else { spelt.saturating_sub(1).min(spare) };
        spare -= extra;
        shares.push(syllables.by_ref().take(1 + extra).collect());
    }
    shares
}

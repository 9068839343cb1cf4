//! Cuts typed lyrics into words, pieces of words, phonemes and holds.

use std::collections::BTreeMap;

use ovpack_text::message::quoted;
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

use super::letters::{APOSTROPHES, is_kana, is_punctuation, key};
use super::numbers;
use super::pronunciation::StressedPhoneme;
use crate::error::{Error, Result, Unplaced};
use crate::limits;

const HYPHENS: [char; 3] = ['-', '‐', '‑'];
/// Marks that take no room: the soft hyphen, zero-width spaces and the byte-order mark.
const INVISIBLE: [char; 6] = ['\u{ad}', '\u{200b}', '\u{200c}', '\u{200d}', '\u{2060}', '\u{feff}'];

/// How a text stands to the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Link {
    /// It starts a word.
    Apart,
    /// It carries on a word.
    Joined,
    /// The file does not mark where words end.
    #[default]
    Unmarked,
    /// As [`Self::Unmarked`], where whole words are not pieces of others.
    ApartIfWord,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
    Latin,
    Kana,
    OtherScript,
    Phonemes,
    Hold,
}

pub(super) struct Token {
    pub kind: TokenKind,
    /// As typed.
    pub text: String,
    /// As looked up.
    pub key: String,
    pub link: Link,
    pub origin: usize,
    /// How many notes there are for it, if it has them to itself.
    pub room: Option<usize>,
    /// Whether punctuation or the start of a line comes before it.
    pub starts_clause: bool,
    /// The pronunciation that its neighbours call for.
    pub sense: Option<Vec<StressedPhoneme>>,
}

impl Token {
    pub(super) fn blame(&self, cause: String) -> String {
        format!("cannot sing {}: {cause}", quoted(&self.text))
    }
}

/// The tokens of a song, gathered a line or a note at a time.
#[derive(Default)]
pub(crate) struct Tokens {
    tokens: Vec<Token>,
    /// What is known so far of the next token.
    link: Link,
    after_hyphen: bool,
    starts_clause: bool,
    /// The symbols that were passed over, each with the origin of its first use.
    unsung: BTreeMap<char, usize>,
}

impl Tokens {
    /// Of a running text. The origin of each is its line.
    pub(super) fn of_text(text: &str) -> Result<Self> {
        let mut tokens = Self::default();
        for (number, line) in (1..).zip(text.lines()) {
            tokens.starts_clause = true;
            let pushed = tokens.push(line, Link::Apart, number);
            pushed.map_err(|cause| Error::new(cause).on_line(number))?;
        }
        Ok(tokens)
    }

    /// Adds text. A hyphen outranks `link`.
    pub(crate) fn push(&mut self, text: &str, link: Link, origin: usize) -> Unplaced<()> {
        limits::check_lyric(text).map_err(|error| error.to_string())?;
        if link != Link::Unmarked && (link != Link::ApartIfWord || self.link == Link::Unmarked) {
            self.link = link;
        }
        // Compatibility forms would turn an acute accent, typed as an apostrophe, into a space.
        let text: String = text.replace('´', "'").replace(INVISIBLE, "").nfkc().collect();
        let mut before = ' ';
        let mut rest = text.as_str();
        while let Some(symbol) = rest.chars().next() {
            let (taken, after) = rest.split_at(self.read(rest, symbol, before, origin)?);
            (before, rest) = (taken.chars().next_back().unwrap_or(' '), after);
            limits::check_count(self.tokens.len(), "syllables")
                .map_err(|error| error.to_string())?;
        }
        Ok(())
    }

    /// Says how many notes there are for the text that was just pushed.
    pub(crate) fn set_room(&mut self, origin: usize, notes: usize) {
        let mut own = self.tokens.iter_mut().rev().take_while(|token| token.origin == origin);
        if let (Some(only), None) = (own.next(), own.next()) {
            only.room = Some(notes);
        }
    }

    /// A warning for each symbol that was passed over, with the origin of its first use.
    pub(crate) fn unsung(&self) -> impl Iterator<Item = (usize, String)> {
        let mut symbols = Vec::from_iter(&self.unsung);
        symbols.sort_by_key(|&(_, origin)| origin);
        symbols.into_iter().map(|(symbol, &origin)| {
            (origin, format!("the symbol \"{}\" is not sung", symbol.escape_debug()))
        })
    }

    /// The keys of the words, or pieces of words, in Latin letters.
    pub(super) fn latin_words(&self) -> impl Iterator<Item = &str> + Clone {
        self.tokens.iter().filter(|it| it.kind == TokenKind::Latin).map(|it| it.key.as_str())
    }

    pub(super) fn into_vec(self) -> Vec<Token> {
        self.tokens
    }

    /// Reads what `rest` starts with, and returns its length.
    fn read(&mut self, rest: &str, symbol: char, before: char, origin: usize) -> Unplaced<usize> {
        let after = rest[symbol.len_utf8()..].chars().next().unwrap_or(' ');
        let is_apostrophe = APOSTROPHES.contains(&symbol);
        if symbol == '/' && !before.is_alphanumeric() && !after.is_whitespace() && after != '/' {
            // A slash that opens a word is as stray as the first, and closes nothing.
            let closes = |length: &usize| {
                !rest[..=*length].ends_with(' ')
                    || !rest[length + 2..].starts_with(char::is_alphabetic)
            };
            let closed = rest[1..].find('/').filter(closes).map(|length| &rest[..length + 2]);
            if let Some(phonemes) = closed {
                self.add(TokenKind::Phonemes, phonemes, origin);
                return Ok(phonemes.len());
            }
            self.link = Link::Apart;
            self.unsung.entry(symbol).or_insert(origin);
        } else if let Some((words, length)) =
            symbol.is_ascii_digit().then(|| numbers::read(rest)).or_else(|| numbers::money(rest))
        {
            words.iter().for_each(|word| self.add_whole_word(word, origin));
            return Ok(length);
        } else if symbol == 'ー' && !is_kana(before) {
            self.add(TokenKind::Hold, "", origin);
        } else if let Some(kind) = script(if is_apostrophe { after } else { symbol })
            .filter(|&kind| !is_apostrophe || kind == TokenKind::Latin)
        {
            let belongs = |symbol: char| {
                let is_apostrophe = APOSTROPHES.contains(&symbol);
                if is_apostrophe {
                    kind == TokenKind::Latin
                } else {
                    script(symbol) == Some(kind) || is_combining_mark(symbol)
                }
            };
            let word = &rest[..rest.find(|symbol| !belongs(symbol)).unwrap_or(rest.len())];
            if kind == TokenKind::Latin && word.chars().count() > limits::WORD_LETTERS {
                return Err(format!(
                    "{} is over {} letters long",
                    quoted(word),
                    limits::WORD_LETTERS
                ));
            }
            self.add(kind, word, origin);
            return Ok(word.len());
        } else {
            self.read_sign(symbol, before, after, origin);
        }
        Ok(symbol.len_utf8())
    }

    fn read_sign(&mut self, sign: char, before: char, after: char, origin: usize) {
        let in_word = |symbol: char| symbol.is_alphabetic() || APOSTROPHES.contains(&symbol);
        let is_dash = HYPHENS.contains(&before) || HYPHENS.contains(&after);
        match sign {
            '&' => self.add_whole_word("and", origin),
            '%' => self.add_whole_word("percent", origin),
            '+' | '_' if !in_word(before) && !in_word(after) && before != sign => {
                self.add(TokenKind::Hold, "", origin);
            }
            _ if HYPHENS.contains(&sign) && !is_dash && (in_word(before) || in_word(after)) => {
                self.after_hyphen = true;
            }
            _ => {
                self.link = Link::Apart;
                self.starts_clause |= ".,;:!?…()\n\r".contains(sign);
                if !is_punctuation(sign) {
                    self.unsung.entry(sign).or_insert(origin);
                }
            }
        }
    }

    fn add_whole_word(&mut self, word: &str, origin: usize) {
        (self.link, self.after_hyphen) = (Link::Apart, false);
        self.add(TokenKind::Latin, word, origin);
        self.link = Link::Apart;
    }

    fn add(&mut self, kind: TokenKind, text: &str, origin: usize) {
        let link = if self.after_hyphen { Link::Joined } else { self.link };
        if kind != TokenKind::Hold {
            (self.link, self.after_hyphen) = (Link::Unmarked, false);
        }
        self.tokens.push(Token {
            kind,
            text: text.into(),
            key: key(text),
            link,
            origin,
            room: None,
            starts_clause: kind != TokenKind::Hold && std::mem::take(&mut self.starts_clause),
            sense: None,
        });
    }
}

/// The tokens of each word.
pub(super) fn words(mut tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    std::iter::from_fn(move || {
        tokens.first()?;
        tokens.split_off(..word_length(tokens))
    })
}

/// How many of the tokens make the first word, counting holds between its pieces.
pub(super) fn word_length(tokens: &[Token]) -> usize {
    const MOST_PIECES: usize = 16;
    if tokens[0].kind != TokenKind::Latin {
        return 1;
    }
    let others =
        tokens.iter().enumerate().skip(1).filter(|(_, token)| token.kind != TokenKind::Hold);
    let pieces = others
        .take_while(|(_, token)| token.kind == TokenKind::Latin && token.link == Link::Joined);
    pieces.take(MOST_PIECES - 1).last().map_or(1, |(index, _)| index + 1)
}

fn script(symbol: char) -> Option<TokenKind> {
    match symbol {
        _ if !symbol.is_alphabetic() || APOSTROPHES.contains(&symbol) => None,
        _ if is_kana(symbol) => Some(TokenKind::Kana),
        '\0'..='ɏ' | 'Ḁ'..='ỿ' => Some(TokenKind::Latin),
        _ => Some(TokenKind::OtherScript),
    }
}

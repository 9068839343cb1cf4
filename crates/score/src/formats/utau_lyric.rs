//! What users of UTAU and OpenUtau write on a note.

use ovpack_format::Phoneme;
use ovpack_text::alias::Style;
use ovpack_text::message::quoted;
use ovpack_text::{arpabet, kana, note_name};
use unicode_normalization::UnicodeNormalization;

use super::utau_aliases::{self, Phrase, names};
use crate::draft::{Draft, DraftNote, Lyric, TIME_EPSILON};
use crate::error::Result;
use crate::lexicon::{Link, is_kana};
use crate::limits;
use crate::tuning::AliasLayout;

/// Rests and breaths, as UTAU, DiffSinger, ENUNU and VOCALOID write them. The singer breathes in
/// any rest by itself.
const SILENT: [&str; 17] = [
    "",
    "R",
    "r",
    "RR",
    "pau",
    "sil",
    "Sil",
    "Asp",
    "AP",
    "SP",
    "EP",
    "br",
    "Br",
    "BR",
    "bre",
    "ブレス",
    "・",
];
/// A lyric that holds one of these, and no kana before it, is a rest or a breath too.
const SILENT_MARKS: [char; 4] = ['息', '吸', '吐', '休'];
/// What comes first in a VCV or CVVC alias: the vowel before, or silence.
const LEAD_INS: [&str; 9] = ["-", "*", "a", "i", "u", "e", "o", "n", "N"];

/// Reads the lyrics of one track, in order.
pub(super) struct LyricReader {
    /// That of the track's phonemizer.
    declared: Option<Style>,
    /// The English style of which the lyrics are aliases, if they are.
    aliases: Option<Style>,
    /// How one word stands to the next.
    link: Link,
    phrase: Phrase,
}

impl LyricReader {
    pub(super) fn new<'a>(
        lyrics: impl Iterator<Item = &'a str>,
        declared: Option<Style>,
        link: Link,
    ) -> Self {
        let aliases = utau_aliases::detect(lyrics, declared);
        Self { declared, aliases, link, phrase: Phrase::default() }
    }

    /// Adds a note, unless its lyric makes it a rest or the end of the note before.
    pub(super) fn add(&mut self, draft: &mut Draft, note: DraftNote, written: &str) -> Result<()> {
        limits::check_lyric(written).map_err(|error| note.error(error))?;
        let written: String = written.trim().nfc().collect();
        if let Some(alias) = self.english_alias(&written) {
            return self.phrase.add(draft, note, &alias);
        }
        match continuation(&written) {
            Some(_) => self.phrase.hold_until(note.end),
            None => self.phrase.close(draft),
        }
        add_word(draft, note, written.trim_start_matches(['?', '!']), self)
    }

    pub(super) fn finish(mut self, draft: &mut Draft) {
        self.phrase.close(draft);
    }

    fn english_alias(&self, lyric: &str) -> Option<Vec<Phoneme>> {
        // In VCCV and X-SAMPA, `r` and `br` are sounds.
        let is_sound = self.aliases.is_some_and(Style::is_unspaced) && ["r", "br"].contains(&lyric);
        if !is_sung(lyric) && !is_sound {
            return None;
        }
        // Among words, one that plainly is an alias, or that OpenUtau is told is one.
        let is_alias = |&style: &Style| {
            let is_forced = lyric.starts_with('?') && self.declared == Some(style);
            !style.is_japanese() && (is_forced || utau_aliases::is_plainly_alias(lyric, style))
        };
        let is_cvvc = || Style::JapaneseCvvc.read(without_suffix(lyric).0).is_ok();
        let lone =
            self.declared.or_else(|| (!is_cvvc()).then_some(Style::Arpasing)).filter(is_alias);
        utau_aliases::phonemes(lyric, self.aliases.or(lone)?)
    }
}

/// Whether a lyric is neither a rest, a breath nor a hold.
pub(super) fn is_sung(lyric: &str) -> bool {
    !is_silent(without_suffix(lyric).0) && continuation(lyric).is_none()
}

fn is_silent(lyric: &str) -> bool {
    let before_mark = lyric.split_once(SILENT_MARKS).map(|(before, _)| before);
    SILENT.contains(&lyric)
        || before_mark.is_some_and(|before| ["", "R", "-", "_"].contains(&before))
}

fn add_word(
    draft: &mut Draft,
    mut note: DraftNote,
    written: &str,
    reader: &LyricReader,
) -> Result<()> {
    let (alias, colour) = without_suffix(written);
    let lyric = match alias.split_whitespace().collect::<Vec<_>>()[..] {
        [] => "",
        [vowel, "-"] if LEAD_INS.contains(&vowel) => "",
        [lead, sung] if LEAD_INS.contains(&lead) && (is_japanese(sung) || is_silent(sung)) => sung,
        [lead, consonant] if LEAD_INS.contains(&lead) && kana::consonant(consonant).is_some() => {
            // The next syllable brings its own consonant, so this time goes to the vowel.
            if let Some(before) = draft
                .notes
                .last_mut()
                .filter(|before| (before.end - note.start).abs() < TIME_EPSILON)
            {
                let extended = DraftNote { end: note.end, ..before.clone() };
                draft.notes.pop();
                draft.add(extended)?;
            }
            return Ok(());
        }
        ["cl"] => "っ",
        _ => alias,
    };
    if is_silent(lyric) {
        return Ok(());
    }
    note.colour = note.colour.or(colour.map(String::from));
    note.lyric = match (
        continuation(lyric),
        lyric.strip_suffix(']').and_then(|rest| rest.split_once('[')),
    ) {
        (Some(mark), _) => mark,
        (None, Some((word, hint))) => match hinted(word, hint, reader.declared) {
            Some(phonemes) => Lyric::Text(format!("/{}/", names(&phonemes)), Link::Apart),
            None => {
                let unread = format!(
                    "the hint {} cannot be read, so {} is sung",
                    quoted(hint),
                    quoted(word)
                );
                draft.warnings.extend((!hint.trim().is_empty()).then(|| note.error(unread)));
                Lyric::Text(word.into(), Link::Apart)
            }
        },
        (None, None) => Lyric::Text(lyric.into(), reader.link),
    };
    draft.add(note)
}

/// The marks for a note that carries on a word.
pub(super) fn continuation(lyric: &str) -> Option<Lyric> {
    match lyric {
        "+~" | "+*" | "-" | "_" | "~" => Some(Lyric::Hold),
        _ => matches!(lyric.trim_end_matches(|c: char| c.is_ascii_digit()), "+" | "...")
            .then_some(Lyric::Next),
    }
}

/// The phonemes of an alias that is to replace the phonemizer's choice.
pub(super) fn alias_phonemes(
    written: &str,
    layout: AliasLayout,
    style: Option<Style>,
) -> Option<Vec<Phoneme>> {
    if let Some(style) = style.filter(|style| style.is_unspaced()) {
        return utau_aliases::phonemes(written.trim(), style);
    }
    let read = |symbol: &str| {
        let english =
            || Some(vec![arpabet::phoneme(symbol.trim_end_matches(|c: char| c.is_ascii_digit()))?]);
        let japanese = || {
            kana::morae(symbol)
                .map(|morae| morae.concat())
                .or_else(|| Some(vec![kana::consonant(symbol)?]))
        };
        let x_sampa = || Phoneme::parse_all(symbol.trim_matches(['-', '_'])).ok();
        match layout {
            _ if matches!(symbol, "-" | "*" | "R") => Some(Vec::new()),
            AliasLayout::Mora => japanese().or_else(english).or_else(x_sampa),
            AliasLayout::Phoneme => english().or_else(japanese),
            AliasLayout::Syllable => x_sampa(),
        }
    };
    let symbols = without_suffix(written.trim()).0.split_whitespace();
    symbols.map(read).collect::<Option<Vec<_>>>().map(|pieces| pieces.concat())
}

/// Kana, or one mora of romaji: "a name" is English.
fn is_japanese(text: &str) -> bool {
    kana::morae(text).is_some_and(|morae| morae.len() == 1 || !text.is_ascii())
}

/// `None` if no note name ends it.
pub(super) fn without_pitch(written: &str) -> Option<&str> {
    [3, 2].into_iter().find_map(|length| {
        let (rest, name) = written.split_at_checked(written.len().checked_sub(length)?)?;
        (name.starts_with(char::is_uppercase) && note_name::parse(name).is_some()).then_some(rest)
    })
}

/// Drops an alias's take number and pitch, as in `a か2_A3`. What else follows kana is a colour.
fn without_suffix(written: &str) -> (&str, Option<&str>) {
    let pitch = without_pitch(written);
    let is_filler = |symbol: char| symbol.is_ascii_digit() || !symbol.is_alphanumeric();
    let bare = pitch.unwrap_or(written).trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    let last_word = bare.rsplit(' ').next().unwrap_or(bare);
    let suffix = last_word.trim_start_matches(is_kana);
    if suffix.len() < last_word.len() && !suffix.contains(is_kana) && !written.contains('[') {
        let colour = Some(suffix.trim_matches(is_filler)).filter(|colour| !colour.is_empty());
        (&bare[..bare.len() - suffix.len()], colour)
    } else if is_japanese(last_word) || !last_word.is_empty() && SILENT.contains(&last_word) {
        (bare, None)
    } else {
        (written, None)
    }
}

/// The phonemes of `word[hint]`: in the track's own alphabet, or else in any that fits.
fn hinted(word: &str, hint: &str, declared: Option<Style>) -> Option<Vec<Phoneme>> {
    let symbols = || hint.split([' ', ',']).filter(|symbol| !symbol.is_empty());
    let spaced = symbols().collect::<Vec<_>>().join(" ");
    let arpabet =
        |symbol: &str| arpabet::phoneme(symbol.to_lowercase().trim_end_matches(['0', '1', '2']));
    let english = || symbols().map(arpabet).collect::<Option<Vec<_>>>();
    let is_japanese = !word.is_ascii() || declared.is_some_and(Style::is_japanese);
    let japanese =
        || Some(kana::morae(&symbols().collect::<String>()).filter(|_| is_japanese)?.concat());
    let own =
        declared.filter(|style| style.is_unspaced()).and_then(|style| style.read(&spaced).ok());
    let x_sampa = || Phoneme::parse_all(&spaced).ok().or_else(|| Style::XSampa.read(&spaced).ok());
    own.or_else(english).or_else(japanese).or_else(x_sampa).filter(|all| !all.is_empty())
}

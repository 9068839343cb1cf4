//! What users of UTAU and OpenUtau write on a note.

use ovpack_format::Phoneme;
use ovpack_text::message::quoted;
use ovpack_text::{arpabet, kana, note_name};

use crate::draft::{Draft, DraftNote, Lyric, TIME_EPSILON};
use crate::error::Result;
use crate::lexicon::{Link, is_kana};
use crate::limits;
use crate::tuning::AliasLayout;

/// Rests, and breaths, which no pack holds.
const SILENT: [&str; 9] = ["", "R", "r", "pau", "sil", "br", "息", "吸", "息吸い"];
/// What comes first in a VCV or CVVC alias: the vowel before, or silence.
const LEAD_INS: [&str; 9] = ["-", "*", "a", "i", "u", "e", "o", "n", "N"];

/// Adds a note, unless its lyric makes it a rest or the end of the note before.
pub(super) fn add(draft: &mut Draft, mut note: DraftNote, written: &str) -> Result<()> {
    limits::check_lyric(written).map_err(|error| note.error(error))?;
    let written = written.trim().trim_start_matches(['?', '!']);
    let (alias, colour) = without_suffix(written);
    let lyric = match alias.split_whitespace().collect::<Vec<_>>()[..] {
        [] => "",
        [vowel, "-"] if LEAD_INS.contains(&vowel) => "",
        [lead, sung]
            if LEAD_INS.contains(&lead) && (is_japanese(sung) || SILENT.contains(&sung)) =>
        {
            sung
        }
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
        [first, second] if is_arpasing(first, second) => {
            let advice = "write words, or a syllable's phonemes as [k aa]";
            return Err(note.error(format!("{} is an Arpasing alias; {advice}", quoted(written))));
        }
        _ => alias,
    };
    if SILENT.contains(&lyric) {
        return Ok(());
    }
    note.colour = note.colour.or(colour.map(String::from));
    note.lyric = match (
        continuation(lyric),
        lyric.strip_suffix(']').and_then(|rest| rest.split_once('[')),
    ) {
        (Some(mark), _) => mark,
        (None, Some((word, hint))) if !hint.trim().is_empty() => {
            Lyric::Text(x_sampa(word, hint), Link::Apart)
        }
        (None, _) => Lyric::Text(lyric.into(), Link::Unmarked),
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
pub(super) fn alias_phonemes(written: &str, layout: AliasLayout) -> Option<Vec<Phoneme>> {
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

fn is_arpasing(first: &str, second: &str) -> bool {
    let phoneme =
        |symbol| if symbol == "-" { Some(Phoneme::SILENCE) } else { arpabet::phoneme(symbol) };
    phoneme(first).zip(phoneme(second)).is_some_and(|pair| !pair.0.is_vowel() || !pair.1.is_vowel())
}

/// Drops an alias's take number and pitch, as in `a か2_A3`. What else follows kana is a colour.
fn without_suffix(written: &str) -> (&str, Option<&str>) {
    let pitch = [3, 2].into_iter().find_map(|length| {
        let (rest, name) = written.split_at_checked(written.len().checked_sub(length)?)?;
        (name.starts_with(char::is_uppercase) && note_name::parse(name).is_some()).then_some(rest)
    });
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

/// The phonemes of `word[hint]`, which may be in ARPAbet, romaji or X-SAMPA.
fn x_sampa(word: &str, hint: &str) -> String {
    let symbols = || hint.split([' ', ',']).filter(|symbol| !symbol.is_empty());
    let english =
        |symbol: &str| arpabet::phoneme(symbol.to_lowercase().trim_end_matches(['0', '1', '2']));
    let japanese =
        || Some(kana::morae(&symbols().collect::<String>()).filter(|_| !word.is_ascii())?.concat());
    match symbols().map(english).collect::<Option<Vec<_>>>().or_else(japanese) {
        Some(phonemes) => {
            format!("/{}/", phonemes.iter().map(|p| p.name()).collect::<Vec<_>>().join(" "))
        }
        None => format!("/{}/", symbols().collect::<Vec<_>>().join(" ")),
    }
}

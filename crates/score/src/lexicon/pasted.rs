//! What comes along with lyrics that are pasted, and is not to be sung: headings, chord names, time
//! tags and repeat marks.

use ovpack_text::message::quoted;

use crate::error::Error;

const SECTIONS: [&str; 13] = [
    "verse",
    "chorus",
    "prechorus",
    "postchorus",
    "refrain",
    "bridge",
    "intro",
    "outro",
    "hook",
    "interlude",
    "instrumental",
    "coda",
    "repeat",
];
/// They may follow the root of a chord.
const QUALITIES: [&str; 8] = ["maj", "min", "dim", "aug", "sus", "add", "m", "M"];
const NAMED: usize = 6;

/// The text without them, line for line, and a warning that names them.
pub(super) fn strip(text: &str) -> (String, Option<Error>) {
    let is_sheet = text.contains('\n');
    let (mut kept, mut removed) = (String::new(), Vec::new());
    for (number, line) in (1..).zip(text.lines()) {
        let mut marks = Vec::new();
        let rest = without_marks(line, &mut marks);
        if is_sheet && !has_x_sampa(&rest) && (is_heading(&rest) || is_chords(&rest))
            || is_directive(line)
        {
            marks = vec![line.trim()];
        } else {
            kept += &rest;
        }
        kept.push('\n');
        removed.extend(marks.into_iter().map(|mark| (number, mark)));
    }
    let Some(&(line, _)) = removed.first() else { return (text.to_owned(), None) };
    let names: Vec<_> = removed.iter().take(NAMED).map(|(_, mark)| quoted(mark)).collect();
    let more = removed.len().saturating_sub(NAMED);
    let more = if more > 0 { format!(" and {more} more") } else { String::new() };
    let message =
        format!("not sung, as headings, chords, times or repeat marks: {}{more}", names.join(", "));
    (kept, Some(Error::new(message).on_line(line)))
}

fn without_marks<'a>(line: &'a str, marks: &mut Vec<&'a str>) -> String {
    let (mut kept, mut rest) = (String::new(), line);
    while let Some(symbol) = rest.chars().next() {
        let starts_word = kept.is_empty() || kept.ends_with(char::is_whitespace);
        let is_first = starts_word && kept.trim_end().is_empty();
        let length = mark_length(rest, starts_word, is_first);
        let taken;
        (taken, rest) = rest.split_at(length.unwrap_or(symbol.len_utf8()));
        if length.is_some() { marks.push(taken) } else { kept += taken }
    }
    kept
}

/// The length of the mark that a text begins with.
fn mark_length(text: &str, starts_word: bool, starts_line: bool) -> Option<usize> {
    const LONGEST: usize = 120;
    let until = |close: char| {
        let (at, _) = text.char_indices().take(LONGEST).find(|it| it.1 == close)?;
        Some(&text[..at + close.len_utf8()])
    };
    let mark = match text.chars().next()? {
        '[' => until(']'),
        '【' => until('】'),
        '<' => until('>').filter(|it| is_time(it.trim_matches(['<', '>']))),
        '(' => until(')').filter(|it| is_heading(it) || is_count(it.trim_matches(['(', ')']))),
        _ if starts_word => text.split(char::is_whitespace).next().filter(|word| {
            let is_verse = word.len() <= 3 && word.strip_suffix(['.', ')']).is_some_and(is_number);
            let is_label = word.ends_with(':') && is_heading(word);
            is_count(word)
                || ["|:", ":|", "||:", ":||"].contains(word)
                || starts_line && word.len() < text.len() && (is_verse || is_label || is_time(word))
        }),
        _ => None,
    };
    mark.map(str::len)
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `x2`, `2x`, `× 2`.
fn is_count(text: &str) -> bool {
    let times = ['x', 'X', '×'];
    let count = text.strip_prefix(times).or_else(|| text.strip_suffix(times));
    count.or_else(|| text.strip_suffix("times")).is_some_and(|count| is_number(count.trim()))
}

/// `00:12` or `0:12.50`, but not the hour `3:15`.
fn is_time(text: &str) -> bool {
    text.contains(':')
        && text.split([':', '.', ',']).all(is_number)
        && (text.starts_with('0') || text.contains('.'))
}

/// `Verse 2:`, `(repeat chorus)`, `Pre-Chorus`.
fn is_heading(text: &str) -> bool {
    let text = text.to_lowercase().replace('-', "");
    let mut words = text.split(|it: char| !it.is_alphabetic()).filter(|word| !word.is_empty());
    let is_section = |word: &str| SECTIONS.contains(&word);
    let is_ordinal = |word: &str| {
        "x i ii iii iv one two three four twice final last st nd rd pre"
            .split(' ')
            .any(|it| it == word)
    };
    words.clone().any(is_section) && words.all(|word| is_section(word) || is_ordinal(word))
}

/// ChordPro's `{title: Song}`, and the times of a subtitle.
fn is_directive(line: &str) -> bool {
    let line = line.trim();
    line.starts_with('{') && line.ends_with('}')
        || line.split_once("-->").is_some_and(|it| is_time(it.0.trim()))
}

/// `/Em/` is a sound. The slashes of `C /B` and `G / /` enclose nothing.
fn has_x_sampa(line: &str) -> bool {
    let words = line.split_whitespace().filter(|word| !word.trim_matches('/').is_empty());
    words.skip_while(|word| !word.starts_with('/')).any(|word| word.ends_with('/'))
}

/// A line of nothing else. "A" alone is a word.
fn is_chords(line: &str) -> bool {
    let mut names = line.split([' ', '\t', '|', '/', '-']).filter(|name| !name.is_empty());
    let is_chord = |name: &str| {
        let Some(rest) = name.strip_prefix(|root| ('A'..='G').contains(&root)) else {
            return false;
        };
        let rest = QUALITIES.iter().fold(rest.to_owned(), |rest, it| rest.replace(it, ""));
        rest.chars().all(|it| it.is_ascii_digit() || "#b♯♭+()°".contains(it))
    };
    names.clone().all(is_chord) && names.any(|name| name != "A")
}

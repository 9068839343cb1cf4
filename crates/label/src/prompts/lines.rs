//! What the lines of every kind of list have in common.

use crate::text;

/// The lines that are neither blank nor remarks, with their numbers.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.lines().map(|line| line.trim_start_matches('\u{feff}').trim());
    let is_blank = |line: &str| line.chars().all(|it| it.is_whitespace() || ",;\"".contains(it));
    (1..).zip(lines).filter(move |(_, line)| !is_blank(line) && !is_remark(line))
}

fn is_remark(line: &str) -> bool {
    line.trim_start_matches('"').starts_with('#') && split_file_name(line).is_none()
}

/// Splits a line that starts with the name of a recording and a tab. Editors and spreadsheets turn
/// tabs into spaces and commas, so after an audio extension those will do.
pub(super) fn split_file_name(line: &str) -> Option<(&str, &str)> {
    let is_separator = |symbol: char| symbol.is_whitespace() || ",;".contains(symbol);
    let ends = line.match_indices(is_separator).map(|(at, _)| at).chain([line.len()]);
    let (name, rest) = ends.map(|at| line.split_at(at)).find(|(name, _)| {
        !name.starts_with("# ")
            && ovpack_voicebank::audio_name(text::unquoted(name).as_ref()).is_some()
    })?;
    Some((text::unquoted(name), rest.trim_start_matches(is_separator)))
}

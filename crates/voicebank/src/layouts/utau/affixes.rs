//! The pitches and colours that a bank writes round its aliases without declaring them.
//!
//! One alias does not show where its sounds end: `bA3` is a VCCV syllable on the pitch A3, or else
//! nonsense. The other aliases of its folder do.

use std::collections::HashMap;

/// In characters.
const LONGEST_SUFFIX: usize = 16;
/// An affix is usual if one alias in so many has it.
const ONE_IN: usize = 10;
/// No more aliases than this are single vowels with one effect.
const MOST_EFFECTS: usize = 40;

/// How many of a folder's aliases end in each way, and begin with each pitch.
pub(super) struct Affixes<'a> {
    suffixes: HashMap<&'a str, usize>,
    leading_pitches: HashMap<&'a str, usize>,
    aliases: usize,
}

impl<'a> Affixes<'a> {
    pub(super) fn count(aliases: &[&'a str]) -> Self {
        let (mut suffixes, mut leading_pitches) = (HashMap::new(), HashMap::new());
        for alias in aliases {
            suffixes_of(alias).for_each(|suffix| *suffixes.entry(suffix).or_default() += 1);
            if let Some(pitch) = leading_pitch(alias) {
                *leading_pitches.entry(pitch).or_default() += 1;
            }
        }
        Self { suffixes, leading_pitches, aliases: aliases.len() }
    }

    fn ending_in(&self, suffix: &str) -> usize {
        if suffix.is_empty() { self.aliases } else { self.suffixes.get(suffix).map_or(0, |&it| it) }
    }

    fn is_often(&self, count: usize) -> bool {
        count * ONE_IN >= self.aliases && count >= self.aliases.min(2)
    }

    pub(super) fn is_usual(&self, suffix: &str) -> bool {
        self.is_often(self.ending_in(suffix))
    }

    /// Whether `suffix` is a rare variant of the `plain` one that it ends with.
    pub(super) fn is_rare_beside(&self, suffix: &str, plain: &str) -> bool {
        let count = self.ending_in(suffix);
        count <= MOST_EFFECTS && 2 * count < self.ending_in(plain)
    }

    /// The pitch that an alias begins with, and the rest. Where a pitch could be sounds, as `A3`
    /// can in VCCV, it must be usual.
    pub(super) fn split_prefix<'s>(
        &self,
        alias: &'s str,
        is_sounds: impl Fn(&str) -> bool,
    ) -> (&'s str, &'s str) {
        let is_usual = |pitch| self.is_often(self.leading_pitches.get(pitch).map_or(0, |&it| it));
        let pitch = leading_pitch(alias).filter(|&pitch| !is_sounds(pitch) || is_usual(pitch));
        let Some(pitch) = pitch else { return ("", alias) };
        let rest = &alias[pitch.len()..];
        (pitch, rest.strip_prefix(['_', ' ']).unwrap_or(rest))
    }

    /// The longest usual suffix that begins with a pitch or with something other than a sound; or
    /// that holds a pitch, and that nearly all aliases have.
    pub(super) fn usual_suffix<'s>(
        &self,
        alias: &'s str,
        is_sounds: impl Fn(&str) -> bool,
    ) -> &'s str {
        let is_affix = |suffix: &&str| {
            let first = &suffix[..suffix.chars().next().map_or(0, char::len_utf8)];
            // Several symbols end in these.
            let is_symbol = is_sounds(first) || ":`\\".contains(first);
            let is_nearly_all = 5 * self.ending_in(suffix) >= 4 * self.aliases && self.aliases > 4;
            self.is_usual(suffix)
                && !suffix.contains([' ', '-'])
                && (!is_symbol
                    || pitch_length(suffix).is_some()
                    || is_nearly_all && !split_at_pitch(suffix)[1].is_empty())
        };
        suffixes_of(alias).filter(is_affix).last().unwrap_or_default()
    }
}

/// The shortest first, and never the whole.
fn suffixes_of(alias: &str) -> impl Iterator<Item = &str> {
    let starts = alias.char_indices().rev().take(LONGEST_SUFFIX).filter(|&(at, _)| at > 0);
    starts.map(|(at, _)| &alias[at..])
}

/// The length of the note name, such as `A3` or `F#4`, that a text begins with.
fn pitch_length(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'A'..=b'G', b'#' | b'b', b'1'..=b'7', ..] => Some(3),
        [b'A'..=b'G', b'1'..=b'7', ..] => Some(2),
        _ => None,
    }
}

fn leading_pitch(alias: &str) -> Option<&str> {
    pitch_length(alias).filter(|&length| length < alias.len()).map(|length| &alias[..length])
}

/// What stands before the last note name, that name, and what stands after it.
pub(super) fn split_at_pitch(text: &str) -> [&str; 3] {
    let mut starts = text.char_indices().rev().map(|(at, _)| at);
    match starts.find_map(|at| Some((at, at + pitch_length(&text[at..])?))) {
        Some((start, end)) => [&text[..start], &text[start..end], &text[end..]],
        None => [text, "", ""],
    }
}

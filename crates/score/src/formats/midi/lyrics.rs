//! Finds the words of a MIDI part, and the ways in which the file marks their ends.

use super::file::File;
use super::part::Part;
use super::track::Text;
use crate::draft::Lyric;
use crate::error::{Error, Result};
use crate::formats::{parts, utau_lyric};
use crate::input;
use crate::lexicon::Link;
use crate::options::Options;

/// Lyric tracks beyond these serve only their own track.
const MOST_COMPARED: usize = 16;
/// How well plain text events must agree with a part to be its lyrics, not remarks.
const LEAST_AGREEMENT: f64 = 0.5;

/// The lyric events of one track.
pub(super) struct LyricTrack<'a> {
    track_index: usize,
    events: Vec<Text<'a>>,
    /// Whether they are text events in a file that does not say it is karaoke.
    may_be_remarks: bool,
}

impl<'a> LyricTrack<'a> {
    pub(super) fn all(file: &File<'a>) -> Vec<Self> {
        let has_words =
            |events: &[Text]| events.iter().any(|text| !text.bytes.trim_ascii().is_empty());
        let is_header = |text: &Text| text.bytes.starts_with(b"@");
        let has_lyrics = file.tracks.iter().any(|track| has_words(&track.lyrics));
        let is_karaoke = file.tracks.iter().any(|track| track.texts.iter().any(is_header));
        let lyric_tracks = file.tracks.iter().enumerate().map(|(track_index, track)| {
            let events = if has_lyrics { &track.lyrics } else { &track.texts };
            // A percent sign starts a chord symbol, and braces hold a title or a language.
            let is_sung = |text: &Text| {
                !is_header(text) && !matches!(text.bytes, [b'%', ..] | [b'{', b'@' | b'#', ..])
            };
            let events = events.iter().copied().filter(is_sung).collect();
            Self { track_index, events, may_be_remarks: !has_lyrics && !is_karaoke }
        });
        let is_timed =
            |lyric_track: &Self| has_lyrics || lyric_track.events.iter().any(|text| text.tick > 0);
        lyric_tracks
            .filter(|lyric_track| has_words(&lyric_track.events) && is_timed(lyric_track))
            .collect()
    }

    /// The lyrics in the part's own track, or else the one that agrees best, with its agreement.
    pub(super) fn best<'s>(
        lyric_tracks: &'s [Self],
        part: &Part,
        file: &File,
    ) -> Option<(&'s Self, f64)> {
        let others = lyric_tracks.iter().take(MOST_COMPARED);
        let rated = lyric_tracks
            .iter()
            .find(|lyric_track| lyric_track.is_beside(part))
            .into_iter()
            .chain(others);
        let rated =
            rated.map(|lyric_track| (lyric_track, lyric_track.agreement(part, file.tolerance())));
        let rated: Vec<_> = rated
            .filter(|(lyric_track, agreement)| {
                !lyric_track.may_be_remarks || *agreement > LEAST_AGREEMENT
            })
            .collect();
        let merits = rated.iter().map(|(lyric_track, agreement)| {
            (lyric_track.is_beside(part) && *agreement > 0.0, *agreement)
        });
        rated.get(parts::first_best(merits)).copied()
    }

    pub(super) fn is_beside(&self, part: &Part) -> bool {
        self.track_index == part.track_index
    }

    /// From 0 to 1, where each onset has an event and each event an onset.
    fn agreement(&self, part: &Part, tolerance: u64) -> f64 {
        const MOST_SAMPLED: usize = 2000;
        let sample = &self.events[..self.events.len().min(MOST_SAMPLED)];
        let near = sample.iter().map(|text| (part.onset_near(text.tick), text.tick));
        let mut met: Vec<_> =
            near.filter(|&(onset, tick)| part.onsets[onset].abs_diff(tick) <= tolerance).collect();
        met.dedup_by_key(|(onset, _)| *onset);
        2.0 * met.len() as f64 / (self.events.len() + part.onsets.len()) as f64
    }

    /// Fills in a lyric for each onset, or returns the text if it is not timed.
    pub(super) fn lay(
        &self,
        part: &Part,
        options: &Options,
        lyrics: &mut [Lyric],
    ) -> Result<Option<String>> {
        let texts = self.decode(options)?;
        let word_ends = WordEnds::of(&texts);
        let mut before = " ";
        for (event, text) in self.events.iter().zip(&texts) {
            let lyric = &mut lyrics[part.onset_near(event.tick)];
            let mark = if text.is_empty() {
                Some(Lyric::Hold)
            } else {
                utau_lyric::continuation(text.trim())
            };
            let link = word_ends.link(before, text);
            if mark.is_none() || text.ends_with(char::is_whitespace) {
                before = text;
            }
            match (mark, lyric) {
                (Some(_), Lyric::Text(..)) => {}
                (Some(mark), lyric) => *lyric = mark,
                (None, _) if text.trim().is_empty() => {}
                (None, Lyric::Text(earlier, _)) => {
                    earlier.push_str(if link == Link::Joined { "" } else { " " });
                    earlier.push_str(text);
                }
                (None, lyric) => *lyric = Lyric::Text(text.clone(), link),
            }
        }
        let is_untimed = lyrics[1..].iter().all(|lyric| !matches!(lyric, Lyric::Text(..)));
        if let (true, Lyric::Text(whole, _)) = (is_untimed, &mut lyrics[0]) {
            let whole = std::mem::take(whole);
            lyrics[0] = Lyric::Next;
            return Ok(Some(whole));
        }
        Ok(None)
    }

    pub(super) fn is_encoding_guessed(&self, options: &Options) -> bool {
        let bytes = self.events.iter().flat_map(|event| event.bytes).filter(|&&byte| byte != 0);
        input::is_guess(&Vec::from_iter(bytes.copied()), options.encoding.as_deref())
    }

    /// Decodes the events together, since one syllable is too little to tell an encoding by.
    fn decode(&self, options: &Options) -> Result<Vec<String>> {
        const SEPARATOR: u8 = 0x1F;
        let mut joined = Vec::new();
        for event in &self.events {
            joined.extend(event.bytes.iter().filter(|&&byte| byte != 0 && byte != SEPARATOR));
            joined.push(SEPARATOR);
        }
        let text = input::decode(&joined, options.encoding.as_deref(), None).map_err(|error| {
            Error::new(format!("{}, or name its encoding with --encoding", error.in_lyrics()))
        })?;
        Ok(text.split_terminator(char::from(SEPARATOR)).map(with_line_break_as_space).collect())
    }
}

/// A leading slash starts a line of karaoke, unless another closes it as X-SAMPA.
fn with_line_break_as_space(text: &str) -> String {
    let rest = text.trim_start().trim_start_matches(['/', '\\']);
    let is_break =
        rest.len() < text.trim_start().len() && rest.matches('/').count().is_multiple_of(2);
    if is_break { format!("\n{rest}") } else { text.into() }
}

#[derive(Clone, Copy)]
enum WordEnds {
    Spaces,
    Hyphens,
    Unmarked,
}

impl WordEnds {
    fn of(texts: &[String]) -> Self {
        /// English has fewer syllables than this to a word, so rarer spaces are strays.
        const SYLLABLES_TO_A_SPACE: usize = 4;
        let words: Vec<_> =
            texts.iter().filter(|text| text.contains(char::is_alphabetic)).collect();
        let spaced =
            texts.iter().filter(|text| text.starts_with(' ') || text.ends_with(' ')).count();
        if spaced > 0 && spaced * SYLLABLES_TO_A_SPACE >= words.len() {
            Self::Spaces
        } else if words
            .iter()
            .any(|text| text.trim().ends_with('-') || text.trim().starts_with('-'))
        {
            Self::Hyphens
        } else {
            Self::Unmarked
        }
    }

    fn link(self, before: &str, text: &str) -> Link {
        let has_space =
            before.ends_with(char::is_whitespace) || text.starts_with(char::is_whitespace);
        match self {
            _ if has_space => Link::Apart,
            Self::Spaces if before.ends_with(['.', ',', '!', '?', ';', ':']) => Link::Apart,
            Self::Spaces => Link::Joined,
            Self::Hyphens => Link::Apart,
            Self::Unmarked => Link::Unmarked,
        }
    }
}

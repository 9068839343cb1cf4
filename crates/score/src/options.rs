//! What the caller may choose.

use crate::lexicon::Lexicon;

/// How to read a score.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Lyrics to sing in place of the score's own.
    pub lyrics: Option<String>,
    /// The part to sing, from 1. By default, the one with the lyrics.
    pub part: Option<usize>,
    /// The part to sing, by its name or a piece of that, in any case. It outranks `part`.
    pub part_name: Option<String>,
    /// The encoding of the score's text. By default, it is detected.
    pub encoding: Option<String>,
    /// How words are pronounced.
    pub lexicon: Lexicon,
    /// Leaves out the tuning of a UST or USTX.
    pub ignore_tuning: bool,
    /// Leaves out MusicXML's dynamics, fermatas and articulations, and MIDI's volume.
    pub ignore_expression: bool,
}

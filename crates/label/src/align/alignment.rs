//! What the aligner finds. Times are in seconds from the start of the recording.

use std::ops::Range;

use ovpack_format::Phoneme;

/// What one recording holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Alignment {
    /// Whether it says what it should. There are takes only if it does.
    pub verdict: Verdict,
    /// Every whole reading of a transcript, in order of time.
    pub takes: Vec<Take>,
    /// Sound that is in no take: false starts, coughs and other words.
    pub unmatched: Vec<Range<f64>>,
}

/// What a recording is, as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// At least one transcript was found.
    Matched,
    /// Nothing can be heard.
    Silence,
    /// There is sound, but no voice.
    Noise,
    /// A voice says something else, or only a part of a transcript.
    OtherWords,
}

/// One whole reading of a transcript.
#[derive(Clone, Debug, PartialEq)]
pub struct Take {
    /// Its place among the recording's transcripts.
    pub transcript: usize,
    /// End to end. The first and the last are silences, which are empty if the take runs on from
    /// its neighbour or touches an end of the recording. Each pause is a silence too.
    pub phones: Vec<Phone>,
    /// From 0 to 1: how likely it is that other words were sung.
    pub doubt: f32,
}

/// A phoneme as it was sung.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Phone {
    /// Which it is.
    pub phoneme: Phoneme,
    /// The place in the transcript of its word. Silences have none.
    pub word: Option<usize>,
    /// When it starts. A plosive starts with its closure.
    pub start: f64,
    /// When its second part starts: the release of a stop or affricate, or the middle of the
    /// glide of a diphthong. Taps and other phonemes have one part.
    pub turn: Option<f64>,
    /// When it ends.
    pub end: f64,
    /// From 0 to 1: how likely it is that another sound was sung here.
    pub doubt: f32,
    /// From 0 to 1: how likely it is that `start` is more than 50 ms out.
    pub start_doubt: f32,
}

//! A phoneme as it is sung.

use ovpack_format::{Phoneme, Take};

use crate::{Consonants, Note};

/// One phoneme of a passage, with the two takes that share it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Phone {
    pub phoneme: Phoneme,
    pub note: Note,
    /// False for the vowel of a syllable that speech would not stress.
    pub stressed: bool,
    /// Whether it is held as long as two, as after っ.
    pub geminate: bool,
    pub position: WordPosition,
    /// What the note asks of a consonant's length.
    pub timing: Consonants,
    /// The take whose second half begins the phoneme, and the one whose first half ends it.
    pub incoming: Option<Take>,
    pub outgoing: Option<Take>,
    /// The seconds sung from each.
    pub spans: [f32; 2],
    /// When it begins.
    pub start: f64,
}

/// Where a phone stands, where one word runs on into the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum WordPosition {
    Initial,
    Medial,
    Final,
}

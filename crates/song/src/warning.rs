//! What was sung otherwise than it was written.

use std::fmt;

use ovpack_runtime::{Control, EngineKind, Phoneme};
use ovpack_score::Score;
use ovpack_text::message::{counted, quoted};

/// Something to tell the user. The song is sung all the same.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// What was guessed or left out in reading the score or the lyrics.
    Reading(String),
    /// A control was set that the engine ignores.
    IdleControl(Control, EngineKind),
    /// The score asks for a colour that the voice lacks.
    MissingColour(String),
    /// The song lies far from where the voice was recorded.
    #[non_exhaustive]
    OutOfRange {
        /// How many notes do.
        notes: usize,
        /// They lie further than this many octaves from every recording.
        octaves: u8,
        /// The [`Options::transpose`](crate::Options::transpose) that fits, if one does better.
        transpose: Option<f32>,
    },
    /// Pairs of phonemes that the voice lacks, and that were made from others.
    MissingUnits(Vec<[Phoneme; 2]>),
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Reading(message) => f.write_str(message),
            Self::IdleControl(control, engine) => write!(f, "{control} does nothing in {engine}"),
            Self::MissingColour(name) => {
                let name = quoted(name);
                write!(f, "the voice has no colour {name}, so it sings in its ordinary one")
            }
            Self::OutOfRange { notes, octaves, .. } => {
                let distance = if *octaves == 1 { "an octave" } else { "two octaves" };
                let notes = counted(*notes, "note");
                write!(f, "the score has {notes} over {distance} from the voice's pitch")
            }
            Self::MissingUnits(units) => {
                let name = |[first, second]: &[Phoneme; 2]| {
                    format!("/{}/", format!("{first} {second}").trim_end())
                };
                let names = units.iter().map(name).collect::<Vec<_>>().join(", ");
                let count = counted(units.len(), "unit");
                write!(f, "the voice lacks {count}, sung from the nearest that it has: {names}")
            }
        }
    }
}

/// What was said in reading the parts: once if it was said of all, and else with its part's name.
pub(crate) fn of_reading(scores: &[Score]) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for (index, score) in scores.iter().enumerate() {
        for message in &score.warnings {
            if !scores.iter().all(|other| other.warnings.contains(message)) {
                warnings
                    .push(Warning::Reading(format!("{message} (part {})", quoted(&score.part))));
            } else if index == 0 {
                warnings.push(Warning::Reading(message.clone()));
            }
        }
    }
    warnings
}

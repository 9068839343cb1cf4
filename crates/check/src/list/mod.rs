//! Recording lists: what to sing so that a voice has the units of its language.

mod english;
mod prompt;
mod set_cover;

pub use self::prompt::Prompt;
use crate::coverage::Coverage;
use crate::unit;

const PROMPTS_A_SECTION: usize = 25;

/// What to sing for a new voice.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RecordingList {
    /// The most useful first, so that a singer can stop early.
    pub prompts: Vec<Prompt>,
}

impl RecordingList {
    /// Few and easy words that between them hold the units of English.
    pub fn english() -> Self {
        Self { prompts: english::prompts() }
    }

    /// Of a voice that has recorded all of it.
    pub fn coverage(&self) -> Coverage {
        coverage(&self.prompts)
    }

    /// The text of `recording-list.txt`, for a voice on the note named `pitch`.
    pub fn to_text(&self, pitch: &str) -> String {
        let mut list = format!(
            "# Sing each line on {pitch}, about a second a syllable, with a pause before and after.\n\
             # Run two words together. Hold a vowel that is a label by itself for two seconds.\n\
             # Sounds and labels are X-SAMPA, in General American; _ is silence.\n\
             # The units that English needs most come first, so you can stop after any section.\n\
             #\n\
             # {:<4}{:<18}{:<20}Labels, between commas\n",
            "", "Sing", "Sounds"
        );
        for (number, prompt) in (1..).zip(&self.prompts) {
            let labels: Vec<_> = prompt.units.iter().map(|&unit| unit::label(unit)).collect();
            let sounds: String = prompt.phonemes.iter().map(|phoneme| phoneme.name()).collect();
            list += &format!(
                "{number:>4}  {:<18}{:<20}{}\n",
                prompt.text,
                format!("/{sounds}/"),
                labels.join(", ")
            );
            if number % PROMPTS_A_SECTION == 0 || number == self.prompts.len() {
                list += &format!("# So far: {}\n\n", coverage(&self.prompts[..number]));
            }
        }
        list
    }
}

fn coverage(prompts: &[Prompt]) -> Coverage {
    Coverage::new(prompts.iter().flat_map(|prompt| prompt.units.iter().copied()))
}

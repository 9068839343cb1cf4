//! Recording lists: what to sing so that a voice has the units of its language.

mod english;
mod japanese;
mod prompt;
mod set_cover;

pub use self::prompt::Prompt;
use crate::coverage::Coverage;
use crate::language::Language;
use crate::unit;

const PROMPTS_A_SECTION: usize = 25;
const COLUMN_WIDTH: usize = 22;

/// What to sing for a new voice.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RecordingList {
    /// The most useful first, so that a singer can stop early.
    pub prompts: Vec<Prompt>,
    language: Language,
}

impl RecordingList {
    /// Few and easy prompts that between them hold the units of the language.
    pub fn new(language: Language) -> Self {
        let prompts = match language {
            Language::English => english::prompts(),
            Language::Japanese => japanese::prompts(),
        };
        Self { prompts, language }
    }

    /// Of a voice that has recorded all of it.
    pub fn coverage(&self) -> Coverage {
        coverage(&self.prompts)
    }

    /// The text of `recording-list.txt`, for a voice on the note named `pitch`.
    pub fn to_text(&self, pitch: &str) -> String {
        let manner = match self.language {
            Language::English => {
                "about a second a syllable, with a pause before and after.\n\
                 # Run two words together. Hold a vowel that is a label by itself for two seconds."
            }
            Language::Japanese => {
                "about two kana a second, with a pause before and after.\n\
                 # Sing every kana as written: は is ha, and おう is o-u. Hold a lone kana for two seconds."
            }
        };
        let mut list = format!(
            "# Sing each line on {pitch}, {manner}\n\
             # After a slip, sing the line again. What is needed most comes first, so you can stop early.\n\
             # Save it all as audio.wav, or each line by its number (1.wav, 2.wav, ...), in this folder.\n\
             # Then run `ovpack build`, which places the labels. Sounds and labels are X-SAMPA; _ is silence.\n\
             #\n\
             # {:<4}{}{}Labels, between commas\n",
            "",
            column("Sing"),
            column("Sounds"),
        );
        for (number, prompt) in (1..).zip(&self.prompts) {
            let labels: Vec<_> = prompt.units.iter().map(|&unit| unit::label(unit)).collect();
            let sounds = format!("/{}/", unit::x_sampa(&prompt.phonemes));
            let (text, sounds, labels) = (column(&prompt.text), column(&sounds), labels.join(", "));
            list += &format!("{number:>4}  {text}{sounds}{labels}\n");
            if number % PROMPTS_A_SECTION == 0 || number == self.prompts.len() {
                list += &format!("# So far: {}\n\n", coverage(&self.prompts[..number]));
            }
        }
        list
    }
}

/// Padded with at least two spaces. A kana is as wide as two letters.
fn column(text: &str) -> String {
    let width: usize = text.chars().map(|symbol| if symbol.is_ascii() { 1 } else { 2 }).sum();
    text.to_owned() + &" ".repeat(COLUMN_WIDTH.saturating_sub(width).max(2))
}

fn coverage(prompts: &[Prompt]) -> Coverage {
    Coverage::new(prompts.iter().flat_map(|prompt| prompt.units.iter().copied()))
}

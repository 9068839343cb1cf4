//! Where no suffix is declared, `aa_A3` may be the vowel `aa` with the suffix `_A3`, or the ending
//! `aa_` with the suffix `A3`. The aliases beside it tell which.

use std::collections::HashMap;

use super::alias::Spelling;

pub(super) struct Underscores {
    spelling: Spelling,
    /// For each folder and note name, how many more aliases have an underscore than lack it.
    leads: HashMap<(String, String), isize>,
}

impl Underscores {
    /// Takes each alias with its folder.
    pub(super) fn count<'a>(
        aliases: impl Iterator<Item = (&'a str, &'a str)>,
        spelling: Spelling,
    ) -> Self {
        let mut leads = HashMap::new();
        for (alias, folder) in aliases {
            if let Some((pitch, is_underscored)) = spelling.final_pitch(alias) {
                *leads.entry((folder.into(), pitch.into())).or_default() +=
                    if is_underscored { 1 } else { -1 };
            }
        }
        Self { spelling, leads }
    }

    /// Whether the alias has an underscore before its note name, where most have none.
    pub(super) fn marks_ending(&self, alias: &str, folder: &str) -> bool {
        let Some((pitch, true)) = self.spelling.final_pitch(alias) else { return false };
        self.leads.get(&(folder.into(), pitch.into())).is_some_and(|&lead| lead < 0)
    }
}

//! How much of its language a voice can sing without a fall-back.

use std::collections::HashSet;
use std::fmt;

use ovpack_format::{Phoneme, Take};
use ovpack_text::kana;
use ovpack_text::message::counted;

use crate::language::Language;
use crate::unit::Unit;

/// The units of a voice. It is displayed as "904 units covering 99.0 % of English".
#[derive(Clone, Debug)]
pub struct Coverage {
    units: HashSet<Unit>,
    phonemes: HashSet<Phoneme>,
}

impl Coverage {
    /// Of these units, which may repeat.
    pub fn new(units: impl IntoIterator<Item = Unit>) -> Self {
        let units: HashSet<_> = units.into_iter().filter(|&it| it != Take::BREATH).collect();
        Self { phonemes: units.iter().flatten().copied().collect(), units }
    }

    /// How many different units there are.
    pub fn unit_count(&self) -> usize {
        self.units.len()
    }

    /// Japanese if it has more of the vowels that only Japanese uses than of those that only
    /// English does.
    pub fn language(&self) -> Language {
        match kana::is_japanese(self.phonemes.iter().copied()) {
            true => Language::Japanese,
            false => Language::English,
        }
    }

    /// The units that it lacks, each with its share of the language, largest first.
    pub fn missing(&self) -> Vec<(Unit, f64)> {
        let mut needed = self.language().unit_shares();
        needed.retain(|&(unit, _)| !self.has(unit));
        needed
    }

    /// The share of sung English that it has units for; `None` for another language, whose
    /// shares are not known well enough.
    pub fn share(&self) -> Option<f64> {
        let lacking = || self.missing().iter().map(|missing| missing.1).sum::<f64>();
        (self.language() == Language::English).then(|| (1.0 - lacking()).max(0.0))
    }

    /// A vowel that the voice lacks altogether counts as the one that it merges with.
    pub fn has(&self, [first, second]: Unit) -> bool {
        let sung = |phoneme: Phoneme, next| match self.phonemes.contains(&phoneme) {
            true => phoneme,
            false => phoneme.merger(next).unwrap_or(phoneme),
        };
        self.units.contains(&[sung(first, second), sung(second, Phoneme::SILENCE)])
    }
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (units, language) = (counted(self.unit_count(), "unit"), self.language());
        // Rounded down, so that 100 % means all.
        match self.share().map(|share| (share * 1e3).floor() / 10.0) {
            Some(percent) => write!(f, "{units} covering {percent:.1} % of {language}"),
            None => write!(f, "{units} of {language}"),
        }
    }
}

//! How much of English a voice can sing without a fall-back.

use std::collections::HashSet;

use ovpack_format::Phoneme;
use ovpack_runtime::Pack;
use ovpack_text::message::counted;

/// The units of a voice.
pub(crate) struct Coverage {
    units: HashSet<[Phoneme; 2]>,
    phonemes: HashSet<Phoneme>,
}

impl Coverage {
    pub(crate) fn new(units: impl IntoIterator<Item = [Phoneme; 2]>) -> Self {
        let units: HashSet<_> = units.into_iter().collect();
        Self { phonemes: units.iter().flatten().copied().collect(), units }
    }

    pub(crate) fn of_pack(pack: &Pack) -> Self {
        Self::new(pack.view().takes.iter().map(|take| take.unit))
    }

    pub(crate) fn unit_count(&self) -> usize {
        self.units.len()
    }

    /// Whether it has more of the vowels that only Japanese uses than of those that only English does.
    pub(crate) fn is_japanese(&self) -> bool {
        let count = |names: [&str; 4]| {
            self.phonemes.iter().filter(|has| names.contains(&has.name())).count()
        };
        count(["a", "e", "o", "M"]) > count(["A", "E", "oU", "I"])
    }

    /// The English units that it lacks, with the share of sung English that each is, largest first.
    pub(crate) fn missing(&self) -> Vec<([Phoneme; 2], f64)> {
        let mut needed = ovpack_score::unit_frequencies();
        needed.retain(|&(unit, _)| !self.has(unit));
        needed
    }

    /// The share of sung English that it has units for; `None` for a Japanese voice.
    pub(crate) fn share(&self) -> Option<f64> {
        let lacking = || self.missing().iter().map(|missing| missing.1).sum::<f64>();
        (!self.is_japanese()).then(|| (1.0 - lacking()).max(0.0))
    }

    /// A vowel that the voice lacks altogether counts as the one that it merges with.
    pub(crate) fn has(&self, [first, second]: [Phoneme; 2]) -> bool {
        let sung = |phoneme: Phoneme, next| match self.phonemes.contains(&phoneme) {
            true => phoneme,
            false => phoneme.merger(next).unwrap_or(phoneme),
        };
        self.units.contains(&[sung(first, second), sung(second, Phoneme::SILENCE)])
    }
}

/// A unit as it is written in a label.
pub(crate) fn unit_name([first, second]: [Phoneme; 2]) -> String {
    format!("{first} {second}").trim_end().into()
}

/// A count of units and their [`Coverage::share`], in words.
pub(crate) fn describe(unit_count: usize, share: Option<f64>) -> String {
    let units = counted(unit_count, "unit");
    match share {
        // Rounded down, so that 100 % means all.
        Some(share) => format!("{units} covering {:.1} % of English", (share * 1e3).floor() / 10.0),
        None => format!("{units} of Japanese"),
    }
}

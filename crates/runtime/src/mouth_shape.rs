//! Visemes, for lip sync.

use std::fmt;

use ovpack_format::{Class, Phoneme, PlaceOfArticulation as Place};

/// What a phoneme looks like. These are the fifteen visemes of MPEG-4, under the names that
/// Oculus Lipsync gave them, for which many avatars have blend shapes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MouthShape {
    /// `sil`: at rest.
    #[default]
    Silence,
    /// `PP`: the lips shut, as for p, b and m.
    Pp,
    /// `FF`: teeth on lip, as for f and v.
    Ff,
    /// `TH`: the tongue between the teeth.
    Th,
    /// `DD`: as for t and d.
    Dd,
    /// `kk`: a little open, as for k, g and h.
    Kk,
    /// `CH`: as in "chair", "join" and "she".
    Ch,
    /// `SS`: as for s and z.
    Ss,
    /// `nn`: as for n and l.
    Nn,
    /// `RR`: as in "red" and "bird".
    Rr,
    /// `aa`: wide open, as in "car".
    Aa,
    /// `E`: as in "bed".
    E,
    /// `ih`: spread, as in "tip".
    Ih,
    /// `oh`: round, as in "toe".
    Oh,
    /// `ou`: pursed, as in "book" and for w.
    Ou,
}

impl MouthShape {
    /// Every shape, in the order in which avatars number them.
    pub const ALL: &'static [Self] = {
        use MouthShape::*;
        &[Silence, Pp, Ff, Th, Dd, Kk, Ch, Ss, Nn, Rr, Aa, E, Ih, Oh, Ou]
    };

    /// The shape of a phoneme. A diphthong has that of the vowel on which it is held.
    pub fn of(phoneme: Phoneme) -> Self {
        match phoneme.name() {
            "A" | "a" | "{" | "@" | "V" | "aI" | "aU" => Self::Aa,
            "E" | "e" | "eI" => Self::E,
            "I" | "i" | "j" | "C" => Self::Ih,
            "O" | "o" | "oU" | "OI" => Self::Oh,
            "U" | "u" | "M" | "w" | "p\\" => Self::Ou,
            "r" | "@`" => Self::Rr,
            "T" | "D" => Self::Th,
            "p'" | "b'" | "m'" => Self::Pp,
            "t'" | "d'" | "4'" => Self::Dd,
            "l" | "J" | "N\\" => Self::Nn,
            _ => Self::of_articulation(phoneme.class(), phoneme.place()),
        }
    }

    fn of_articulation(class: Class, place: Place) -> Self {
        match (class, place) {
            (Class::Silence, _) => Self::Silence,
            (Class::Fricative, Place::Labial) => Self::Ff,
            (_, Place::Labial) => Self::Pp,
            (Class::Stop, Place::Alveolar) => Self::Dd,
            (Class::Nasal, Place::Alveolar) => Self::Nn,
            (_, Place::Alveolar) => Self::Ss,
            (_, Place::Postalveolar) => Self::Ch,
            _ => Self::Kk,
        }
    }

    /// The name that `--timings` and the other hosts use.
    pub fn name(self) -> &'static str {
        const NAMES: [&str; MouthShape::ALL.len()] = [
            "sil", "PP", "FF", "TH", "DD", "kk", "CH", "SS", "nn", "RR", "aa", "E", "ih", "oh",
            "ou",
        ];
        NAMES[self as usize]
    }
}

impl fmt::Display for MouthShape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_phoneme_has_its_shape() {
        let row = |&shape: &MouthShape| {
            let phonemes = Phoneme::all().filter(|&phoneme| MouthShape::of(phoneme) == shape);
            format!("{shape}: {}", phonemes.map(Phoneme::name).collect::<Vec<_>>().join(" "))
        };
        let expected = [
            "sil: _",
            "PP: p b m p' b' m'",
            "FF: f v",
            "TH: T D",
            "DD: t d 4 t' d' 4'",
            "kk: k g ? h N k' g'",
            "CH: tS dZ S Z",
            "SS: s z t_s",
            r"nn: n l N\ J",
            "RR: @` r",
            "aa: A { @ V aI aU a",
            "E: E eI e",
            "ih: I i j C",
            "oh: O oU OI o",
            r"ou: U u w M p\",
        ];
        assert_eq!(MouthShape::ALL.iter().map(row).collect::<Vec<_>>(), expected);
    }
}

//! Units, and their names.

use ovpack_format::Phoneme;

/// A diphone, or a held vowel followed by [`Phoneme::NONE`].
pub type Unit = [Phoneme; 2];

/// A unit in X-SAMPA, with a space between its phonemes.
pub fn unit_name([first, second]: Unit) -> String {
    format!("{first} {second}").trim_end().into()
}

/// As in `labels.txt`: the phonemes run together, unless they would then read as others.
pub(crate) fn label(unit: Unit) -> String {
    let together = format!("{}{}", unit[0], unit[1]);
    let is_clear =
        unit[1] == Phoneme::NONE || Phoneme::parse_all(&together).is_ok_and(|read| read == unit);
    if is_clear { together } else { unit_name(unit) }
}

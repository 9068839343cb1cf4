//! Units, and their names.

use ovpack_format::Phoneme;

/// A diphone, or a held vowel followed by [`Phoneme::NONE`].
pub type Unit = [Phoneme; 2];

/// A unit in X-SAMPA, with a space between its phonemes.
pub fn unit_name([first, second]: Unit) -> String {
    format!("{first} {second}").trim_end().into()
}

/// As in `labels.txt`.
pub(crate) fn label(unit: Unit) -> String {
    x_sampa(unit.strip_suffix(&[Phoneme::NONE]).unwrap_or(&unit))
}

/// The phonemes run together, except where two would then read as another.
pub(crate) fn x_sampa(phonemes: &[Phoneme]) -> String {
    let mut text = String::from(phonemes.first().map_or("", |first| first.name()));
    for pair in phonemes.windows(2) {
        let is_clear =
            Phoneme::parse_all(&format!("{}{}", pair[0], pair[1])).as_deref() == Ok(pair);
        text.extend([if is_clear { "" } else { " " }, pair[1].name()]);
    }
    text
}

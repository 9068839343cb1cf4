//! Equal temperament, with A4 (MIDI note 69) at 440 Hz.

/// The frequency of a MIDI note, which may lie between keys.
///
/// ```
/// assert_eq!(ovpack_format::note_to_hertz(57.0), 220.0);
/// ```
#[inline]
pub fn note_to_hertz(note: f32) -> f32 {
    440.0 * ((note - 69.0) / 12.0).exp2()
}

/// The MIDI note of a frequency, with cents as its fraction.
///
/// ```
/// assert_eq!(ovpack_format::hertz_to_note(880.0), 81.0);
/// ```
#[inline]
pub fn hertz_to_note(hertz: f32) -> f32 {
    69.0 + 12.0 * (hertz / 440.0).log2()
}

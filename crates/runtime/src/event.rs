//! What a singer is told to do.

use crate::{Control, Curve, Error, Segment};

/// The time of an event that is to happen at once. Any time in the past means the same.
pub const NOW: u64 = 0;

/// Something that happens at one sample.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// Sings the next syllable, ending the note before.
    Note(Note),
    /// Starts the closing consonants of the note that is sounding.
    Release,
    /// Changes a control. The value is clamped to the control's range.
    Set(Control, f32),
    /// Falls silent at once and forgets the notes and the curves that are waiting.
    Stop,
    /// Starts a segment of a curve. Its values are clamped to the curve's range. Send a pitch
    /// 30 ms early or more, since the singer reads ahead to be on time.
    Draw(Curve, Segment),
    /// Ends the last note to start by then, as if it had been sent with that length: the closing
    /// consonants come before the end. It is for a sender who is early, but learns lengths late.
    /// Send it after its note.
    End,
}

impl Event {
    pub(crate) fn checked(self) -> Result<Self, Error> {
        let finite = match self {
            Self::Note(Note { pitch, velocity, onset, coda, .. }) => {
                [pitch, velocity, onset.speed, onset.extension, coda.speed, coda.extension]
                    .iter()
                    .all(|number| number.is_finite())
            }
            Self::Draw(_, segment) => segment.from.is_finite() && segment.to.is_finite(),
            Self::Set(_, value) => value.is_finite(),
            Self::Release | Self::Stop | Self::End => true,
        };
        if finite { Ok(self) } else { Err(Error::NotFinite) }
    }
}

/// A pitch to sing, with or without a length.
///
/// **With a length**, the vowel lands on the note's time, provided that the note
/// is sent early enough for its opening consonants, and the closing consonants
/// fit within the length. **Without one**, as from a keyboard, the opening
/// consonants start at the note's time and [`Event::Release`] starts the closing ones.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Note {
    pub(crate) pitch: f32,
    pub(crate) velocity: f32,
    pub(crate) length: Option<u64>,
    pub(crate) melisma: bool,
    pub(crate) glide: bool,
    pub(crate) colour: u32,
    pub(crate) onset: Consonants,
    pub(crate) coda: Consonants,
}

impl Note {
    /// A note at full velocity. `pitch` is a MIDI note number and may be fractional.
    pub fn new(pitch: f32) -> Self {
        let (onset, coda) = Default::default();
        Self {
            pitch,
            velocity: 1.0,
            length: None,
            melisma: false,
            glide: true,
            colour: 0,
            onset,
            coda,
        }
    }

    /// Gives the note a length, in samples.
    #[must_use]
    pub fn with_length(self, samples: u64) -> Self {
        Self { length: Some(samples), ..self }
    }

    /// Scales the note's amplitude, from 0 to 1.
    #[must_use]
    pub fn with_velocity(self, velocity: f32) -> Self {
        Self { velocity, ..self }
    }

    /// Says whether the note carries on the vowel before it, taking no syllable.
    #[must_use]
    pub fn with_melisma(self, melisma: bool) -> Self {
        Self { melisma, ..self }
    }

    /// Says whether the pitch glides from the note before, as it does by default, or jumps.
    #[must_use]
    pub fn with_glide(self, glide: bool) -> Self {
        Self { glide, ..self }
    }

    /// Chooses a colour by its index in [`Metadata::colours`](crate::Metadata::colours).
    #[must_use]
    pub fn with_colour(self, colour: u32) -> Self {
        Self { colour, ..self }
    }

    /// Times the consonants before the vowel.
    #[must_use]
    pub fn with_onset(self, onset: Consonants) -> Self {
        Self { onset, ..self }
    }

    /// Times the consonants after the vowel, if this is the syllable's last note.
    #[must_use]
    pub fn with_coda(self, coda: Consonants) -> Self {
        Self { coda, ..self }
    }
}

/// The timing of a cluster of consonants, which is still compressed where a note lacks room.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Consonants {
    pub(crate) speed: f32,
    pub(crate) extension: f32,
}

impl Default for Consonants {
    fn default() -> Self {
        Self { speed: 1.0, extension: 0.0 }
    }
}

impl Consonants {
    /// A ratio from 0.25 to 4, which multiplies `phoneme_speed`.
    #[must_use]
    pub fn with_speed(self, speed: f32) -> Self {
        Self { speed, ..self }
    }

    /// Seconds, up to 1, by which the cluster is longer; or shorter, if negative.
    #[must_use]
    pub fn with_extension(self, seconds: f32) -> Self {
        Self { extension: seconds, ..self }
    }

    /// The timing of each of `count` consonants, within the ranges.
    pub(crate) fn shared(self, count: usize) -> Self {
        let extension = self.extension.clamp(-1.0, 1.0) / count.max(1) as f32;
        Self { speed: self.speed.clamp(0.25, 4.0), extension }
    }
}

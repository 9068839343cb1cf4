//! The records that every engine shares, laid out as they are stored.

use bytemuck::{Pod, Zeroable};

use crate::phoneme::Phoneme;

/// Frames a second. Frame `n` of a clip is centred `n / FRAME_RATE` seconds into it.
pub const FRAME_RATE: f32 = 100.0;

/// The number of values in a [`MelSpectrum`].
pub const MEL_BANDS: usize = 16;

/// The shape of a spectrum: mel-spaced band levels about their mean, in half decibels.
pub type MelSpectrum = [i8; MEL_BANDS];

/// The first release's name for [`MEL_BANDS`].
pub const TIMBRE_BANDS: usize = MEL_BANDS;

/// The first release's name for [`MelSpectrum`].
pub type Timbre = MelSpectrum;

/// The takes that were recorded at one pitch and in one colour.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Subbank {
    /// The MIDI notes that it serves: note `n` is bit `n % 8` of byte `n / 8`.
    pub notes: [u8; 16],
    /// The median recorded pitch, as a MIDI note.
    pub pitch: f32,
    /// An index into [`Metadata::colours`](crate::Metadata::colours).
    pub colour: u32,
}

impl Subbank {
    /// Whether the voice's designer gave this note to the subbank.
    pub fn serves(&self, note: u8) -> bool {
        self.notes.get(usize::from(note / 8)).is_some_and(|byte| byte >> (note % 8) & 1 == 1)
    }
}

/// One recording of a unit: the passage from one phoneme to the next, or a held vowel.
///
/// Times are seconds into the clip.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Take {
    /// The two phonemes. The second of a held vowel is [`Phoneme::NONE`].
    pub unit: [Phoneme; 2],
    /// An index into the subbanks.
    pub subbank: u16,
    /// An index into the clips.
    pub clip: u32,
    /// Where the take starts.
    pub start: f32,
    /// Where the closure of a first phoneme that is a plosive bursts; otherwise `start`.
    pub release: f32,
    /// Where the first phoneme gives way to the second; `start` in a held vowel.
    pub boundary: f32,
    /// From here to `end` the sound is steady enough to hold.
    pub steady: f32,
    /// Where the take ends.
    pub end: f32,
    /// How unlike the voice's other takes of these phonemes it is, in decibels.
    pub cost: f32,
    /// The spectrum at the start and at the end, by which joins are judged.
    pub timbres: [MelSpectrum; 2],
}

impl Take {
    /// The unit of a breath in. It is a held silence, which the first release never sings.
    pub const BREATH: [Phoneme; 2] = [Phoneme::SILENCE, Phoneme::NONE];

    /// How many takes of a unit in a subbank a singer chooses among, breaths apart.
    #[doc(hidden)]
    pub const CANDIDATES: usize = 8;

    /// The phonemes that it starts and ends in: the same, for a held vowel.
    pub fn phonemes_at_ends(&self) -> [Phoneme; 2] {
        let [first, second] = self.unit;
        [first, if second == Phoneme::NONE { first } else { second }]
    }
}

/// A stretch of one recording, with its analyses. Takes that follow one another may share it.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Clip {
    /// Its first sample in the waveform.
    pub first_sample: u32,
    /// Its length in samples.
    pub sample_count: u32,
    /// Its first mark.
    pub first_mark: u32,
    /// How many marks it has.
    pub mark_count: u32,
    /// Its first frame, in the frames and in each engine's frames.
    pub first_frame: u32,
    /// How many frames it has.
    pub frame_count: u32,
    /// The recorded amplitude of a sample of 1.
    pub scale: f32,
}

/// The level of a clip at one moment.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Frame {
    /// The RMS amplitude as recorded.
    pub level: f32,
    /// The factor that matches the recording to the rest of the voice.
    pub gain: f32,
}

/// The centre of one PSOLA grain.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Mark {
    /// Samples into the clip.
    pub position: f32,
    /// The pitch period in samples; 0 where the sound is unvoiced.
    pub period: f32,
    /// The RMS amplitude, as recorded, under a Hann window of two periods.
    pub level: f32,
}

//! The pitch, level and spectrum of an excerpt, frame by frame.

use std::ops::Range;

use ovpack_format::{FRAME_RATE, Phoneme};

use crate::features::mel::{MelFilterbank, MelSpectrum};
use crate::features::pitch;
use crate::features::rms::RmsMeter;
use crate::input::excerpt::{CONTEXT_FRAMES, Excerpt};

/// Each has one value for each of the excerpt's frames.
pub(crate) struct Tracks {
    /// Hertz, or 0 where unvoiced.
    pub pitch: Vec<f32>,
    /// RMS amplitudes.
    pub levels: Vec<f32>,
    pub mel_spectra: Vec<MelSpectrum>,
}

impl Tracks {
    pub(crate) fn measure(
        excerpt: &Excerpt,
        narrow: &[f32],
        rms: &RmsMeter,
        filterbank: &MelFilterbank,
    ) -> Self {
        let count = excerpt.frame_count();
        let frames = CONTEXT_FRAMES..CONTEXT_FRAMES + count;
        let options = pitch::Options { range: excerpt.pitch_range.hertz() };
        // A breath may whistle, but must not be sung on the note.
        let pitch = match excerpt.label.phonemes[..] {
            [Phoneme::SILENCE] => vec![0.0; count],
            _ => pitch::track_narrowband(narrow, frames, &options),
        };
        let level = |(frame, &hertz): (usize, &f32)| {
            let whole_periods = (hertz / FRAME_RATE).round().max(1.0) / hertz;
            let half_window = if hertz > 0.0 { whole_periods } else { 1.0 / FRAME_RATE };
            rms.at(excerpt.position(time_of(frame)), half_window * excerpt.sample_rate as f32)
        };
        let levels = pitch.iter().enumerate().map(level).collect();
        let centres = (0..count).map(|frame| excerpt.index(time_of(frame)));
        Self { pitch, levels, mel_spectra: filterbank.measure(&excerpt.samples, centres) }
    }

    /// The frames nearest to the times from `start` to `end`: at least one.
    pub(crate) fn frames(&self, start: f32, end: f32) -> Range<usize> {
        frames_between(start, end, self.levels.len())
    }
}

/// The seconds from the first frame to this one.
pub fn time_of(frame: usize) -> f32 {
    frame as f32 / FRAME_RATE
}

/// Of `count` frames, those nearest to the times from `start` to `end`: at least one.
pub(crate) fn frames_between(start: f32, end: f32, count: usize) -> Range<usize> {
    let [first, last] =
        [start, end].map(|time| ((time * FRAME_RATE + 0.5) as usize).min(count - 1));
    first..last.max(first) + 1
}

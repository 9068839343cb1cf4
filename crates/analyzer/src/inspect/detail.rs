//! The workings of one take's analysis, for a report to draw.

use ovpack_voicebank::Problem;

use super::view::TakeView;
use crate::analysis::Analysis;
use crate::dsp::resample::{NARROW_RATE, narrowband, resample};
use crate::psola::dps::{Reference, SMOOTHING_SECONDS, raw_centres, smoothed};
use crate::psola::marks;

/// A take's recording, and what was measured of it. Times are seconds in the recording.
#[non_exhaustive]
pub struct Detail {
    /// As recorded, at the rate that was asked for.
    pub samples: Vec<f32>,
    /// The time of the first sample.
    pub start: f64,
    /// The time of the first frame.
    pub origin: f64,
    /// For each frame, hertz, or 0 where unvoiced.
    pub pitch: Vec<f32>,
    /// For each frame, four formants in hertz.
    pub formants: Vec<[f32; 4]>,
    /// The times of the pack's voiced marks.
    pub marks: Vec<f64>,
    /// For each pitch period: its time, and its DPS centre in periods, raw and smoothed.
    pub centres: Vec<(f64, f32, f32)>,
}

impl TakeView<'_> {
    /// Reads it again, with `margin` seconds on either side.
    pub fn detail(&self, margin: f64, sample_rate: u32) -> Result<Detail, Problem> {
        let Analysis { origin, clip, .. } = self.analysis();
        let audio = self.voicebank.read(&self.span(), margin)?;
        let pitch: Vec<_> = clip.frames.iter().map(|frame| frame.pitch).collect();
        let pack_rate = f64::from(self.voice.settings.sample_rate);
        let voiced = clip.marks.iter().filter(|mark| mark.period > 0.0);
        Ok(Detail {
            samples: resample(&audio.samples, audio.sample_rate, sample_rate),
            start: audio.start,
            origin: *origin,
            formants: self.formants()?,
            marks: voiced.map(|mark| origin + f64::from(mark.position) / pack_rate).collect(),
            centres: centres(&audio, *origin, &pitch),
            pitch,
        })
    }
}

/// Repeats the alignment, since a clip keeps only its outcome.
fn centres(audio: &ovpack_voicebank::Audio, origin: f64, pitch: &[f32]) -> Vec<(f64, f32, f32)> {
    let (narrow, rate) = (narrowband(&audio.samples, audio.sample_rate), NARROW_RATE as f32);
    let reference = Reference { samples: &narrow, scale: 1.0, sample_rate: rate };
    let marks = marks::lay_out(pitch, (origin - audio.start) as f32 * rate, rate);
    let mut centres = Vec::new();
    for run in marks.split(|mark| mark.period == 0.0).filter(|run| !run.is_empty()) {
        let raw = raw_centres(run, reference);
        for ((mark, raw), smooth) in
            run.iter().zip(&raw).zip(smoothed(&raw, SMOOTHING_SECONDS * rate / run[0].period))
        {
            let turn = raw.arg() / std::f32::consts::TAU;
            let time = audio.start + f64::from(mark.position / rate);
            centres.push((time, turn + (smooth - turn).round(), smooth));
        }
    }
    centres
}

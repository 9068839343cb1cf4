//! The workings of the analysis, for a report to draw.

use ovpack_format::{FRAME_RATE, Phoneme};
use ovpack_voicebank::{Problem, Take, Voicebank};

use crate::Voice;
use crate::analysis::Analysis;
use crate::dsp::resample::{NARROW_RATE, narrowband, resample};
use crate::dsp::statistics::{decibels, median, root_mean_square};
use crate::features::landmarks::{END_SECONDS, is_sustained};
use crate::features::tracks::frames_between;
use crate::psola::dps::{Reference, raw_centres, smoothed};
use crate::psola::marks;
use crate::spectral::formants;

/// One take of a voice. Times are seconds in its recording.
#[derive(Clone, Copy)]
pub struct TakeView<'a> {
    /// Whether it is the first choice for its unit in its subbank.
    pub is_best: bool,
    voice: &'a Voice,
    voicebank: &'a Voicebank,
    take: &'a ovpack_format::Take,
}

/// The takes of the voice that was made from `voicebank`: by unit, then subbank, the best first.
pub fn takes<'a>(voice: &'a Voice, voicebank: &'a Voicebank) -> Vec<TakeView<'a>> {
    let groups = voice.takes.chunk_by(|a, b| (a.unit, a.subbank) == (b.unit, b.subbank));
    let view = |(rank, take)| TakeView { is_best: rank == 0, voice, voicebank, take };
    groups.flat_map(|takes| takes.iter().enumerate().map(view)).collect()
}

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

impl<'a> TakeView<'a> {
    /// The second of a held vowel is [`Phoneme::NONE`].
    pub fn unit(&self) -> [Phoneme; 2] {
        self.take.unit
    }

    /// The index of its label among the voicebank's takes.
    pub fn label(&self) -> usize {
        self.analysis().label
    }

    /// 0 for the main subbank.
    pub fn subbank(&self) -> usize {
        self.analysis().subbank
    }

    /// The MIDI note at which its subbank was sung.
    pub fn subbank_note(&self) -> f32 {
        self.voice.subbanks[self.subbank()].pitch
    }

    /// The length of its clip, which may hold another take too.
    pub fn seconds(&self) -> f64 {
        self.analysis().clip.frames.len() as f64 / f64::from(FRAME_RATE)
    }

    /// Its start, its boundary, the start of its steady part, and its end.
    pub fn landmarks(&self) -> [f64; 4] {
        let ovpack_format::Take { start, boundary, steady, end, .. } = *self.take;
        [start, boundary, steady, end].map(|time| self.analysis().origin + f64::from(time))
    }

    /// The phoneme at each end that has a level, with its dBFS before and after matching.
    pub fn levels(&self) -> impl Iterator<Item = (Phoneme, f32, f32)> + use<'a> {
        let (take, frames) = (self.take, &self.voice.frames[self.take.clip as usize]);
        let ends = take.phonemes_at_ends().into_iter().zip([take.start, take.end - END_SECONDS]);
        let sounding = ends.filter(|&(phoneme, _)| is_sustained(phoneme));
        sounding.map(|(phoneme, start)| {
            let frames = frames[frames_between(start, start + END_SECONDS, frames.len())].iter();
            let before = root_mean_square(frames.clone().map(|frame| frame.level));
            let after = root_mean_square(frames.map(|frame| frame.level * frame.gain));
            (phoneme, decibels(before), decibels(after))
        })
    }

    /// The vowel that it ends on, with its first two formants where it is steady.
    pub fn vowel(&self) -> Option<(Phoneme, [f32; 2])> {
        let vowel = Some(self.take.phonemes_at_ends()[1]).filter(|it| it.is_vowel())?;
        let formants = self.formants().ok()?;
        let steady = &formants[frames_between(self.take.steady, self.take.end, formants.len())];
        let middle = |index: usize| median(steady.iter().map(|it| it[index]).collect());
        Some((vowel, [middle(0)?, middle(1)?]))
    }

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

    fn analysis(&self) -> &'a Analysis {
        &self.voice.analyses[self.take.clip as usize]
    }

    /// The stretch of the recording that its clip holds.
    fn span(&self) -> Take {
        let Analysis { origin, label, .. } = self.analysis();
        Take {
            start: *origin,
            end: origin + self.seconds(),
            ..self.voicebank.takes[*label].clone()
        }
    }

    /// The pack's, or tracked now if none of its engines needed them.
    fn formants(&self) -> Result<Vec<[f32; 4]>, Problem> {
        let stored = &self.analysis().clip.engines.formants;
        if stored.is_empty() {
            let audio = self.voicebank.read(&self.span(), 0.0)?;
            return Ok(formants::track(&audio.samples, audio.sample_rate));
        }
        Ok(stored.iter().map(|frame| frame.formants.map(|it| it.frequency.into())).collect())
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
        for ((mark, raw), smooth) in run.iter().zip(&raw).zip(smoothed(&raw, run[0].period / rate))
        {
            let turn = raw.arg() / std::f32::consts::TAU;
            let time = audio.start + f64::from(mark.position / rate);
            centres.push((time, turn + (smooth - turn).round(), smooth));
        }
    }
    centres
}

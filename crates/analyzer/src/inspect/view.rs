//! The takes of a voice, as the analysis left them.

use ovpack_format::{FRAME_RATE, Phoneme};
use ovpack_voicebank::{Problem, Take, Voicebank};

use crate::Voice;
use crate::analysis::Analysis;
use crate::dsp::statistics::{decibels, median, root_mean_square};
use crate::features::landmarks::{END_SECONDS, is_sustained};
use crate::features::tracks::frames_between;
use crate::spectral::formants;

/// One take of a voice. Times are seconds in its recording.
#[derive(Clone, Copy)]
pub struct TakeView<'a> {
    /// Whether it is the first choice for its unit in its subbank.
    pub is_best: bool,
    pub(super) voice: &'a Voice,
    pub(super) voicebank: &'a Voicebank,
    take: &'a ovpack_format::Take,
}

/// The takes of the voice that was made from `voicebank`: by unit, then subbank, the best first.
/// Breaths are left out.
pub fn takes<'a>(voice: &'a Voice, voicebank: &'a Voicebank) -> Vec<TakeView<'a>> {
    let groups = voice.takes.chunk_by(|a, b| (a.unit, a.subbank) == (b.unit, b.subbank));
    let view = |(rank, take)| TakeView { is_best: rank == 0, voice, voicebank, take };
    let units = groups.filter(|takes| takes[0].unit != ovpack_format::Take::BREATH);
    units.flat_map(|takes| takes.iter().enumerate().map(view)).collect()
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

    pub(super) fn analysis(&self) -> &'a Analysis {
        &self.voice.analyses[self.take.clip as usize]
    }

    /// The stretch of the recording that its clip holds.
    pub(super) fn span(&self) -> Take {
        let Analysis { origin, label, .. } = self.analysis();
        Take {
            start: *origin,
            end: origin + self.seconds(),
            ..self.voicebank.takes[*label].clone()
        }
    }

    /// The pack's, or tracked now if none of its engines needed them.
    pub(super) fn formants(&self) -> Result<Vec<[f32; 4]>, Problem> {
        let stored = self.analysis().clip.engines.formant_frames();
        if stored.is_empty() {
            let audio = self.voicebank.read(&self.span(), 0.0)?;
            return Ok(formants::track(&audio.samples, audio.sample_rate));
        }
        Ok(stored.iter().map(|frame| frame.formants.map(|it| it.frequency.into())).collect())
    }
}

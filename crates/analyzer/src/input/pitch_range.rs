//! The pitch at which each subbank was sung, which keeps the tracker from octave errors.

use ovpack_text::note_name;
use ovpack_voicebank::{Problem, Take, Voicebank};
use rayon::prelude::*;
use twox_hash::XxHash3_64;

use crate::dsp::statistics::median;
use crate::features::pitch;

/// Enough takes for a steady median, and few enough to cost nothing.
const SURVEYED_TAKES: usize = 16;
const SURVEYED_SECONDS: f64 = 0.15;
/// Wide enough for scoops and for speech, and short of an octave.
const REACH_SEMITONES: f32 = 9.0;
/// A stated pitch this far from the audio's is more likely a slip than a choice.
const DOUBTFUL_SEMITONES: f32 = 5.0;

/// The MIDI notes within which a subbank's pitch is sought.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Register {
    pub lowest: f32,
    pub highest: f32,
}

impl Register {
    pub(crate) fn around(note: f32) -> Self {
        Self { lowest: note - REACH_SEMITONES, highest: note + REACH_SEMITONES }
    }

    pub(crate) fn middle(self) -> f32 {
        0.5 * (self.lowest + self.highest)
    }

    pub(crate) fn options(self) -> pitch::Options {
        pitch::Options { range: hertz(self.lowest)..=hertz(self.highest) }
    }
}

pub(crate) fn hertz(note: f32) -> f32 {
    440.0 * ((note - 69.0) / 12.0).exp2()
}

pub(crate) fn note(hertz: f32) -> f32 {
    69.0 + 12.0 * (hertz / 440.0).log2()
}

/// A register for each subbank: as `voice.toml` states it, or else as the audio shows it.
pub(crate) fn find(voicebank: &Voicebank, problems: &mut Vec<Problem>) -> Vec<Register> {
    let (settings, count) = (&voicebank.settings, voicebank.subbanks.len());
    if let (Some([lowest, highest]), 1) = (settings.range, count) {
        return vec![Register { lowest: lowest - 3.0, highest: highest + 3.0 }];
    }
    let heard: Vec<_> = (0..count).map(|subbank| survey(voicebank, subbank)).collect();
    if let (Some(stated), &[heard]) = (settings.pitch, &heard[..]) {
        let Some(heard) = heard.filter(|heard| (heard - stated).abs() >= DOUBTFUL_SEMITONES) else {
            return vec![Register::around(stated)];
        };
        let place = voicebank.setting_place("pitch").unwrap_or(&voicebank.takes[0].place);
        let [stated, heard] = [stated, heard].map(|note| note_name::name(note.round() as u8));
        let message = format!(
            "the pitch is given as {stated}, but the takes sound near {heard}, which is used; \
             correct \"pitch\" in voice.toml, or insist on it with a \"range\""
        );
        problems.push(Problem::notice(place.clone(), message));
    }
    let all = Register { lowest: 33.0, highest: 88.0 };
    heard.into_iter().map(|note| note.map_or(all, Register::around)).collect()
}

/// The median note of some vowels. Which takes are heard depends on their labels' text alone,
/// and the note is whole, so that a retake seldom changes it and with it every analysis.
fn survey(voicebank: &Voicebank, subbank: usize) -> Option<f32> {
    let ends_in_vowel = |take: &Take| take.phonemes.last().is_some_and(|last| last.is_vowel());
    let mut takes: Vec<_> = voicebank.takes.iter().filter(|take| take.subbank == subbank).collect();
    takes.sort_by_cached_key(|take| {
        (!ends_in_vowel(take), XxHash3_64::oneshot(bytemuck::cast_slice(&take.phonemes)))
    });
    takes.truncate(SURVEYED_TAKES);
    let notes = takes.into_par_iter().flat_map_iter(|take| {
        let start = take.boundary.unwrap_or(take.end - SURVEYED_SECONDS).max(take.start);
        let vowel = Take { start, end: take.end.min(start + SURVEYED_SECONDS), ..take.clone() };
        let track = voicebank.read(&vowel, 0.0).map(|audio| {
            pitch::track(&audio.samples, audio.sample_rate, &pitch::Options::default())
        });
        track.unwrap_or_default().into_iter().filter(|&hertz| hertz > 0.0).map(note)
    });
    median(notes.collect()).map(f32::round)
}

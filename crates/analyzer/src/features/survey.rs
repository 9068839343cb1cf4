//! Surveys the pitch at which each subbank was sung, which keeps the tracker from octave errors.

use ovpack_format::hertz_to_note;
use ovpack_text::note_name;
use ovpack_voicebank::{Problem, Take, Voicebank};
use rayon::prelude::*;
use twox_hash::XxHash3_64;

use super::pitch;
use crate::dsp::statistics::median;
use crate::input::pitch_range::PitchRange;

/// Enough takes for a steady median, and few enough to cost nothing.
const SURVEYED_TAKES: usize = 16;
const SURVEYED_SECONDS: f64 = 0.15;
/// A stated pitch this far from the audio's is more likely a slip than a choice.
const DOUBTFUL_SEMITONES: f32 = 5.0;

/// A range for each subbank: as `voice.toml` states it, or else as the audio shows it.
pub(crate) fn pitch_ranges(voicebank: &Voicebank, problems: &mut Vec<Problem>) -> Vec<PitchRange> {
    let (settings, count) = (&voicebank.settings, voicebank.subbanks.len());
    if let (Some([lowest, highest]), 1) = (settings.range, count) {
        return vec![PitchRange { lowest: lowest - 3.0, highest: highest + 3.0 }];
    }
    let heard: Vec<_> = (0..count).map(|subbank| median_note(voicebank, subbank)).collect();
    if let (Some(stated), &[heard]) = (settings.pitch, &heard[..]) {
        let Some(heard) = heard.filter(|heard| (heard - stated).abs() >= DOUBTFUL_SEMITONES) else {
            return vec![PitchRange::around(stated)];
        };
        let place = voicebank.setting_place("pitch").unwrap_or(&voicebank.takes[0].place);
        let [stated, heard] = [stated, heard].map(|note| note_name::name(note.round() as u8));
        let message = format!(
            "the pitch is given as {stated}, but the takes sound near {heard}, which is used; \
             correct \"pitch\" in voice.toml, or insist on it with a \"range\""
        );
        problems.push(Problem::notice(place.clone(), message));
    }
    heard.into_iter().map(|note| note.map_or(PitchRange::ANY, PitchRange::around)).collect()
}

/// The median note of some vowels. Which takes are heard depends on their labels' text alone,
/// and the note is whole, so that a retake seldom changes it and with it every analysis.
fn median_note(voicebank: &Voicebank, subbank: usize) -> Option<f32> {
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
        track.unwrap_or_default().into_iter().filter(|&hertz| hertz > 0.0).map(hertz_to_note)
    });
    median(notes.collect()).map(f32::round)
}

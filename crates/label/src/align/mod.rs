//! Forced alignment: finds where each phoneme of known words lies in a singer's recordings.

mod alignment;
mod features;
mod transcript;

use std::ops::Range;

use ovpack_format::Phoneme;

pub use alignment::{Alignment, Phone, Take, Verdict};
pub use features::{FeatureExtractor, Features};
pub use transcript::{Transcript, Word};

/// A recording, and what it should say.
#[derive(Clone, Copy, Debug)]
pub struct Recording<'a> {
    /// Its sound.
    pub features: &'a Features,
    /// Its one prompt, or a list of prompts in order. Any may be repeated, broken off or missing.
    pub transcripts: &'a [Transcript],
}

/// Aligns all the recordings of one singer, and returns a result for each.
pub fn align(recordings: &[Recording]) -> Vec<Alignment> {
    recordings.iter().map(align_by_level).collect()
}

/// Gives each stretch of sound to the next transcript, and shares it out by typical lengths.
fn align_by_level(recording: &Recording) -> Alignment {
    let features = recording.features;
    let levels: Vec<u8> = features.spectra.iter().map(|s| *s.iter().max().unwrap_or(&0)).collect();
    let threshold = levels.iter().max().map_or(0, |peak| peak.saturating_sub(60)).max(100);
    let pause = if recording.transcripts.len() == 1 { f64::INFINITY } else { 0.4 };
    let mut sounds: Vec<Range<f64>> = Vec::new();
    for frame in (0..levels.len()).filter(|&frame| levels[frame] > threshold) {
        match sounds.last_mut() {
            Some(last) if features.time(frame) - last.end < pause => {
                last.end = features.time(frame + 1);
            }
            _ => sounds.push(features.time(frame)..features.time(frame + 1)),
        }
    }
    let unmatched = sounds.split_off(sounds.len().min(recording.transcripts.len()));
    let take = |(index, sound): (usize, &Range<f64>)| {
        let words = recording.transcripts[index].words.iter().enumerate();
        let spoken = words.flat_map(|(word, each)| {
            each.pronunciations.iter().take(1).flatten().map(move |&phoneme| (phoneme, word))
        });
        let weight = |phoneme: Phoneme| if phoneme.is_vowel() { 3.0 } else { 1.0 };
        let unit = (sound.end - sound.start) / spoken.clone().map(|p| weight(p.0)).sum::<f64>();
        let mut time = (sound.start - 0.1).max(features.span().start);
        let lead = (Phoneme::SILENCE, None, sound.start - time);
        let tail = (Phoneme::SILENCE, None, (features.span().end - sound.end).min(0.1));
        let middle = spoken.map(|(phoneme, word)| (phoneme, Some(word), unit * weight(phoneme)));
        let phones =
            [lead].into_iter().chain(middle).chain([tail]).map(|(phoneme, word, length)| {
                let start = time;
                time += length;
                Phone { phoneme, word, start, turn: None, end: time, doubt: 0.5, start_doubt: 0.5 }
            });
        Take { transcript: index, phones: phones.collect(), doubt: 0.5 }
    };
    let takes: Vec<Take> = sounds.iter().enumerate().map(take).collect();
    let verdict = if takes.is_empty() { Verdict::Silence } else { Verdict::Matched };
    Alignment { verdict, takes, unmatched }
}

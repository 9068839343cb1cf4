//! Judges a take by itself, while the singer can still sing it again.
//!
//! `ovpack check` compares a take with the rest of the voice. The first take has no such rest, so
//! these limits are fixed.

use ovpack_analyzer::inspect::{decibels, median};
use ovpack_analyzer::pitch;
use ovpack_format::hertz_to_note;
use ovpack_label::TakeOutcome;
use ovpack_label::align::Verdict;
use ovpack_text::note_name;
use serde::Serialize;

/// Long enough to hold three periods of the lowest voice.
const RMS_WINDOW_SECONDS: f32 = 0.05;
const SHORTEST_SECONDS: f32 = 0.3;
/// Of the loudest window, in dBFS.
const SILENT_LEVEL: f32 = -60.0;
const QUIET_LEVEL: f32 = -40.0;
/// Fewer flat samples are a stray peak.
const CLIPPED_SAMPLES: usize = 4;
/// From the quietest window to the loudest, in decibels.
const LEAST_SIGNAL_TO_NOISE: f32 = 30.0;
const OFF_NOTE_SEMITONES: f32 = 1.0;

/// Why a take should be sung again.
#[derive(Debug, Serialize)]
pub(super) struct Flaw {
    title: &'static str,
    advice: String,
    /// Whether the singer may use the take all the same.
    usable: bool,
}

impl Flaw {
    fn new(title: &'static str, advice: impl Into<String>) -> Self {
        Self { title, advice: advice.into(), usable: true }
    }

    fn unusable(title: &'static str, advice: impl Into<String>) -> Self {
        Self { usable: false, ..Self::new(title, advice) }
    }

    fn silence() -> Self {
        Self::unusable("Nothing heard", "Check that the microphone is on: the level should move.")
    }
}

/// The flaw that would explain any others, of a take that was to be sung on a MIDI `note`.
pub(super) fn of_sound(samples: &[f32], sample_rate: u32, note: Option<f32>) -> Option<Flaw> {
    if (samples.len() as f32) < SHORTEST_SECONDS * sample_rate as f32 {
        return Some(Flaw::unusable("Too short", "Press the key once, and then sing."));
    }
    let (floor, loudest) = level_range(samples, sample_rate);
    let at_full_scale = samples.iter().filter(|sample| sample.abs() >= 0.9999).count();
    if loudest < SILENT_LEVEL {
        Some(Flaw::silence())
    } else if ovpack_check::count_flat(samples).max(at_full_scale) >= CLIPPED_SAMPLES {
        Some(Flaw::new(
            "Clipped",
            "It was too loud for the microphone. Move back, or turn its gain down.",
        ))
    } else if loudest < QUIET_LEVEL {
        Some(Flaw::new("Too quiet", "Come closer to the microphone, or turn its gain up."))
    } else if loudest - floor < LEAST_SIGNAL_TO_NOISE {
        let advice = "It was never quiet, even before and after you sang. Turn off fans and \
                      loudspeakers, come closer, and leave a pause at each end.";
        Some(Flaw::new("Noisy", advice))
    } else {
        off_note(samples, sample_rate, note?)
    }
}

/// What the labeller heard, if it was not the `prompt`.
pub(super) fn of_words(outcome: TakeOutcome, prompt: &str) -> Option<Flaw> {
    let advice = format!("That did not sound like “{prompt}”. Sing it slowly and clearly.");
    Some(match outcome {
        TakeOutcome::Labelled => return None,
        TakeOutcome::Doubtful => Flaw::new("Another word", advice),
        TakeOutcome::Refused(Verdict::Silence) => Flaw::silence(),
        TakeOutcome::Refused(Verdict::Noise) => {
            Flaw::unusable("No singing heard", "Sing aloud; a whisper will not do.")
        }
        TakeOutcome::Refused(_) => Flaw::unusable("Another word", advice),
    })
}

/// The RMS of the quietest and the loudest window, in dBFS.
fn level_range(samples: &[f32], sample_rate: u32) -> (f32, f32) {
    // A browser gives zeros until the microphone has started, which say nothing of the room.
    let samples = &samples[samples.iter().take_while(|&&sample| sample == 0.0).count()..];
    let level = |window: &[f32]| {
        let mean = window.iter().sum::<f32>() / window.len() as f32;
        let energy: f32 = window.iter().map(|sample| (sample - mean).powi(2)).sum();
        decibels((energy / window.len() as f32).sqrt())
    };
    let levels =
        samples.chunks_exact((RMS_WINDOW_SECONDS * sample_rate as f32) as usize).map(level);
    levels.fold((0.0, f32::MIN), |(least, most), level| (least.min(level), most.max(level)))
}

fn off_note(samples: &[f32], sample_rate: u32, note: f32) -> Option<Flaw> {
    let track = pitch::track(samples, sample_rate, &pitch::Options::default());
    let sung = median(track.into_iter().filter(|&hertz| hertz > 0.0).map(hertz_to_note).collect())?;
    let side = if sung > note { "above" } else { "below" };
    let (distance, name) = ((sung - note).abs(), note_name::name(note.round() as u8));
    let advice = format!(
        "You sang {distance:.1} semitones {side} {name}. Hum along with the guide tone until the \
         needle is in the middle."
    );
    (distance >= OFF_NOTE_SEMITONES).then(|| Flaw::new("Off the note", advice))
}

#[cfg(test)]
mod tests {
    use std::f32::consts::TAU;

    use super::*;

    const RATE: u32 = 48_000;

    /// The flaw of a second of buzz between pauses, over mains hum, for a voice on A3.
    fn flaw(hertz: f32, gain: f32, hum: f32, ceiling: f32) -> Option<&'static str> {
        let sample = |index: u32| {
            let time = index as f32 / RATE as f32;
            let harmonic =
                |number: u8| (TAU * hertz * f32::from(number) * time).sin() / f32::from(number);
            let swell = (TAU / 2.0 * (time - 0.5).clamp(0.0, 1.0)).sin();
            let sung = gain * swell * (1..8).map(harmonic).sum::<f32>();
            (sung + hum * (TAU * 50.0 * time).sin()).clamp(-ceiling, ceiling)
        };
        let samples: Vec<_> = [0.0; 9_000].into_iter().chain((0..2 * RATE).map(sample)).collect();
        of_sound(&samples, RATE, Some(57.0)).map(|flaw| flaw.title)
    }

    #[test]
    fn each_flaw_is_told_from_a_good_take() {
        assert_eq!(flaw(224.0, 0.2, 1e-3, 1.0), None);
        assert_eq!(flaw(220.0, 0.9, 1e-3, 1.0), Some("Clipped"));
        assert_eq!(flaw(220.0, 0.4, 1e-3, 0.5), Some("Clipped"));
        assert_eq!(flaw(220.0, 0.2, 2e-2, 1.0), Some("Noisy"));
        assert_eq!(flaw(220.0, 0.005, 1e-5, 1.0), Some("Too quiet"));
        assert_eq!(flaw(220.0, 0.0, 0.0, 1.0), Some("Nothing heard"));
        for hertz in [110.0, 205.0, 236.0] {
            assert_eq!(flaw(hertz, 0.2, 1e-3, 1.0), Some("Off the note"));
        }
    }
}

//! Turns the readings of a recording into what the aligner reports.

use std::ops::Range;

use super::alignment::{Alignment, Phone, Take, Verdict};
use super::evidence::Evidence;
use super::features::FRAME_RATE;
use super::reading::{Reading, Segment};

/// A recording is silent if its loud level is below the first, or steady and below the second.
const SILENT_DB: f32 = -70.0;
const ROOM_TONE_DB: f32 = -50.0;
const STEADY_DB: f32 = 12.0;
/// In frames.
const LEAST_VOICE: usize = 8;
const SHORTEST_SOUND: usize = 10;

/// Why a recording is not worth searching, if it is not.
pub(super) fn lack_of_voice(evidence: &Evidence) -> Option<Verdict> {
    let (quiet, loud) = evidence.features.quiet_and_loud_levels();
    if loud < SILENT_DB || (loud < ROOM_TONE_DB && loud - quiet < STEADY_DB) {
        return Some(Verdict::Silence);
    }
    (!has_voice(evidence, 0..evidence.frames.len())).then_some(Verdict::Noise)
}

/// Without it, a click may pass for a short prompt.
pub(super) fn has_voice(evidence: &Evidence, frames: Range<usize>) -> bool {
    evidence.sonorant_frames(frames) >= LEAST_VOICE
}

pub(super) fn alignment(evidence: &Evidence, readings: &[Reading]) -> Alignment {
    let otherwise = if readings.is_empty() { Verdict::OtherWords } else { Verdict::Matched };
    let verdict = lack_of_voice(evidence).unwrap_or(otherwise);
    let time = |frame| evidence.features.time(frame);
    let unmatched =
        if verdict == Verdict::Silence { Vec::new() } else { unmatched(evidence, readings) };
    Alignment {
        verdict,
        takes: readings.iter().map(|reading| take(reading, time(0))).collect(),
        unmatched: unmatched.iter().map(|frames| time(frames.start)..time(frames.end)).collect(),
    }
}

fn take(reading: &Reading, origin: f64) -> Take {
    let time = |frame: f64| origin + frame / FRAME_RATE as f64;
    let phone = |parts: &[Segment]| Phone {
        phoneme: parts[0].state.phoneme(),
        word: parts[0].word,
        start: time(parts[0].start),
        turn: parts
            .get(1)
            .filter(|second| {
                second.state != parts[0].state && second.state.phoneme() == parts[0].state.phoneme()
            })
            .map(|second| time(second.start)),
        end: time(parts[parts.len() - 1].end),
        doubt: parts[0].doubt,
        start_doubt: parts[0].start_doubt,
    };
    let phones = reading.segments.chunk_by(Segment::leads_to).map(phone).collect();
    Take { transcript: reading.prompt, phones, doubt: reading.doubt }
}

/// The runs of loud frames that are in no reading. Runs with little between them are one.
fn unmatched(evidence: &Evidence, readings: &[Reading]) -> Vec<Range<usize>> {
    let mut is_sound: Vec<bool> =
        (0..evidence.frames.len()).map(|frame| evidence.is_loud(frame)).collect();
    let segments = readings.iter().flat_map(|reading| &reading.segments);
    for segment in segments.filter(|segment| !segment.is_aside) {
        is_sound[segment.frames()].fill(false);
    }
    let mut sounds: Vec<Range<usize>> = Vec::new();
    for frame in (0..is_sound.len()).filter(|&frame| is_sound[frame]) {
        match sounds.last_mut() {
            Some(last) if frame - last.end < 2 * SHORTEST_SOUND => last.end = frame + 1,
            _ => sounds.push(frame..frame + 1),
        }
    }
    sounds.retain(|sound| sound.len() >= SHORTEST_SOUND);
    sounds
}

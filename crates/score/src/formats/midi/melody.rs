//! How much a part is like a song's tune, apart from its lyrics.

use std::ops::RangeInclusive;

use super::part::Part;

const TUNE_NAMES: [&str; 8] = ["melod", "vocal", "voice", "vox", "lead", "sing", "soprano", "メロ"];
const OTHER_NAMES: [&str; 9] =
    ["bass", "cue", "click", "drum", "perc", "back", "harm", "guitar", "chord"];
const PROGRAM_CHANGE: u8 = 0xC0;
/// Of General MIDI.
const BASS_PROGRAMS: RangeInclusive<u8> = 32..=39;
/// Below this MIDI note, the lower a part is the likelier it is the bass.
const LOWEST_TUNE: f64 = 55.0;

/// On the scale of the agreement with lyrics, which runs from 0 to 1. A plain tune has 0.
/// `most_onsets` is that of the busiest part.
pub(super) fn likeness(part: &Part, name: &str, most_onsets: usize) -> f64 {
    let name = name.to_lowercase();
    let is_named = |names: &[&str]| names.iter().any(|it| name.contains(it));
    let is_bass = part.track.messages.iter().any(|it| {
        it.bytes[0] == PROGRAM_CHANGE | part.channel && BASS_PROGRAMS.contains(&it.bytes[1])
    });
    let count = part.notes.len() as f64;
    let mean_key = part.notes.iter().map(|note| f64::from(note.key)).sum::<f64>() / count;
    // A cue for each syllable agrees with the lyrics as no tune does.
    let is_cues = part.onsets.len() > 3 && part.notes.iter().all(|it| it.key == part.notes[0].key);
    let chords = 1.0 - part.onsets.len() as f64 / count;
    0.15 * f64::from(is_named(&TUNE_NAMES) && !is_named(&OTHER_NAMES))
        - 0.2 * f64::from(is_named(&OTHER_NAMES) || is_bass)
        - 0.02 * (LOWEST_TUNE - mean_key).clamp(0.0, 15.0)
        - 0.7 * f64::from(is_cues)
        - 0.1 * chords
        - 0.2 * f64::from(10 * part.onsets.len() < most_onsets)
}

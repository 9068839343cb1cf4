//! Whether a song suits a voice's range.

use ovpack_runtime::Pack;
use ovpack_score::Score;

use crate::warning::Warning;

/// How far from every recording the middle note of a song may lie, and how far any may.
const FAR_SEMITONES: [f32; 2] = [12.0, 24.0];

pub(crate) fn check(pack: &Pack, scores: &[Score], transpose: f32) -> Option<Warning> {
    let subbanks = pack.view().subbanks;
    // Positive above the nearest recording.
    let distance = |pitch: f32| {
        let distances = subbanks.iter().map(|subbank| pitch - subbank.pitch.round());
        distances.min_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0)
    };
    let notes = scores.iter().flat_map(|score| &score.notes);
    let mut pitches: Vec<_> = notes.map(|note| note.pitch + transpose).collect();
    pitches.sort_by(f32::total_cmp);
    let middle = *pitches.get(pitches.len() / 2)?;

    let far =
        if distance(middle).abs() > FAR_SEMITONES[0] { FAR_SEMITONES[0] } else { FAR_SEMITONES[1] };
    let notes = pitches.iter().filter(|&&pitch| distance(pitch).abs() > far).count();
    // Whole octaves keep the key, so the song still fits its accompaniment.
    let shift = -12.0 * (distance(middle) / 12.0).round();
    let transpose = (shift != 0.0).then_some(transpose + shift);
    (notes > 0).then_some(Warning::OutOfRange { notes, octaves: (far / 12.0) as u8, transpose })
}

//! Where one phoneme gives way to the next.

use std::array;

use ovpack_format::{Class, FRAME_RATE, Phoneme};

use crate::features::mel::MelSpectrum;
use crate::features::tracks::{Tracks, time_of};

/// Amplitudes, as shares of the loudest frame's, at which a sound has begun and has ended.
const BEGUN: f32 = 0.15;
const VOWEL_ENDED: f32 = 0.5;
const CONSONANT_ENDED: f32 = 0.2;
/// From a burst to a voiced sound, at the least.
const SHORTEST_RELEASE: f32 = 0.01;

/// The boundary of a unit between `start` and `end`. A label's word is taken, except before
/// silence, where UTAU's marks the end of the note and not that of the sound.
pub(super) fn find(
    [first, second]: [Phoneme; 2],
    start: f32,
    labelled: Option<f32>,
    end: f32,
    tracks: &Tracks,
) -> f32 {
    let frames = tracks.frames(start, end);
    let levels = &tracks.levels[frames.clone()];
    let loudest = levels.iter().copied().fold(0.0, f32::max);
    let time = |offset: Option<usize>| time_of(frames.start + offset.unwrap_or(0));
    let is_voiced = |&hertz: &f32| hertz > 0.0;
    match (first.class(), second.class(), labelled) {
        (_, Class::Silence, _) => {
            let ended = if first.is_vowel() { VOWEL_ENDED } else { CONSONANT_ENDED };
            time(levels.iter().rposition(|&level| level >= ended * loudest)) + 0.5 / FRAME_RATE
        }
        (_, _, Some(boundary)) => boundary,
        (Class::Silence, Class::Stop | Class::Affricate, _) => start,
        (Class::Vowel | Class::Diphthong, Class::Stop | Class::Affricate, _) => {
            time(levels.iter().rposition(|&level| level >= VOWEL_ENDED * loudest))
                + 0.5 / FRAME_RATE
        }
        (Class::Silence, ..) => {
            time(levels.iter().position(|&level| level >= BEGUN * loudest)) - 0.5 / FRAME_RATE
        }
        (Class::Stop, ..) if second.is_sonorant() => {
            let mut sound = levels.iter().zip(&tracks.pitch[frames.clone()]);
            let voiced =
                sound.position(|(&level, hertz)| is_voiced(hertz) && level >= 0.4 * loudest);
            time(voiced).max(start + SHORTEST_RELEASE)
        }
        _ => time(Some(change_point(&tracks.mel_spectra[frames.clone()]))) - 0.5 / FRAME_RATE,
    }
}

/// The first frame of the second of two stretches, each as uniform as can be.
fn change_point(frames: &[MelSpectrum]) -> usize {
    let add =
        |sum: MelSpectrum, frame: &MelSpectrum| array::from_fn(|band| sum[band] + frame[band]);
    let whole = frames.iter().fold(MelSpectrum::default(), add);
    let mut before = MelSpectrum::default();
    let separations = (1..frames.len()).map(|index| {
        before = add(before, &frames[index - 1]);
        let (earlier, later) = (index as f32, (frames.len() - index) as f32);
        let step = |(before, whole): (&f32, &f32)| before / earlier - (whole - before) / later;
        let squares: f32 = before.iter().zip(&whole).map(|sums| step(sums).powi(2)).sum();
        (index, earlier * later * squares)
    });
    separations.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |best| best.0)
}

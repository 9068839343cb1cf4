//! Where one phoneme gives way to the next.

use ovpack_format::{Class, FRAME_RATE, Phoneme};

use super::stretches::Stretches;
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
        (Class::Diphthong, ..)
            if second.is_vowel()
                || second.class() == Class::Approximant
                || second.name() == "h" =>
        {
            time(Some(end_of_glide(&tracks.mel_spectra[frames.clone()]))) - 0.5 / FRAME_RATE
        }
        _ => time(Some(change_point(&tracks.mel_spectra[frames.clone()]))) - 0.5 / FRAME_RATE,
    }
}

/// The first frame of the second of two stretches, each as uniform as can be.
fn change_point(frames: &[MelSpectrum]) -> usize {
    let (stretches, end) = (Stretches::new(frames), frames.len());
    let fit = |cut: &usize| stretches.fit(0..*cut) + stretches.fit(*cut..end);
    (1..end).max_by(|a, b| fit(a).total_cmp(&fit(b))).unwrap_or(0)
}

/// Likewise for the last of three: a diphthong's nucleus, its glide, and the next sound. With two,
/// the glide, which may be the largest change, would be taken for the boundary.
fn end_of_glide(frames: &[MelSpectrum]) -> usize {
    let (stretches, end) = (Stretches::new(frames), frames.len());
    let fit = |&(glide, vowel): &(usize, usize)| {
        stretches.fit(0..glide) + stretches.fit(glide..vowel) + stretches.fit(vowel..end)
    };
    let cuts = (2..end).flat_map(|vowel| (1..vowel).map(move |glide| (glide, vowel)));
    let best = cuts.map(|cut| (cut.1, fit(&cut))).max_by(|a, b| a.1.total_cmp(&b.1));
    best.map_or(end / 2, |best| best.0)
}

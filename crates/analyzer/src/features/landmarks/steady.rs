//! The part of a vowel that can be held.

use ovpack_format::{Class, Phoneme};

use crate::dsp::statistics::{decibels, median};
use crate::features::mel::{self, MelSpectrum};
use crate::features::tracks::{Tracks, time_of};

/// A vowel has shaken off the consonant before it by about then.
const SETTLING_SECONDS: f32 = 0.06;
/// A diphthong is known by this much of its start, before the glide.
const NUCLEUS_SECONDS: f32 = 0.12;
/// How far a steady frame may be from the vowel's typical one, in spectrum and in level.
const TIMBRE_DECIBELS: f32 = 3.5;
const LEVEL_DECIBELS: f32 = 5.0;
/// The least amplitude of a sung frame, as a share of the loudest's.
const FAINTEST: f32 = 0.2;

/// The start and end of the longest stretch, between two times, that sounds like the vowel.
pub(super) fn find(vowel: Phoneme, start: f32, end: f32, tracks: &Tracks) -> (f32, f32) {
    let (start, end) = voiced_part(start, end, tracks);
    let settled = start + SETTLING_SECONDS.min(0.5 * (end - start));
    let is_diphthong = vowel.class() == Class::Diphthong;
    let typical =
        tracks.frames(settled, if is_diphthong { end.min(settled + NUCLEUS_SECONDS) } else { end });
    let level = median(tracks.levels[typical.clone()].to_vec()).unwrap_or(0.0);
    let is_whispered = tracks.pitch[typical.clone()].iter().all(|&hertz| hertz == 0.0);
    let shapes: Vec<MelSpectrum> = tracks.mel_spectra[typical].iter().map(mel::shape).collect();
    let shape = mel::median(&shapes);

    let is_steady = |frame: usize| {
        (is_whispered || tracks.pitch[frame] > 0.0)
            && decibels(tracks.levels[frame] / level).abs() < LEVEL_DECIBELS
            && mel::distance(&mel::shape(&tracks.mel_spectra[frame]), &shape) < TIMBRE_DECIBELS
    };
    let (first, last) = longest_stretch(start, end, tracks, is_steady).unwrap_or((settled, end));
    (first.max(settled.min(0.5 * (first + last))), last)
}

/// Leaves out any silence or breath that a loose label takes in. A whisper is kept whole.
pub(super) fn voiced_part(start: f32, end: f32, tracks: &Tracks) -> (f32, f32) {
    let loudest = tracks.levels[tracks.frames(start, end)].iter().copied().fold(0.0, f32::max);
    let is_sung =
        |frame: usize| tracks.pitch[frame] > 0.0 && tracks.levels[frame] >= FAINTEST * loudest;
    longest_stretch(start, end, tracks, is_sung).unwrap_or((start, end))
}

/// Leaves out the silence round a breath.
pub(super) fn audible_part(start: f32, end: f32, tracks: &Tracks) -> (f32, f32) {
    let loudest = tracks.levels[tracks.frames(start, end)].iter().copied().fold(0.0, f32::max);
    let is_audible = |frame: usize| tracks.levels[frame] >= FAINTEST * loudest;
    longest_stretch(start, end, tracks, is_audible).unwrap_or((start, end))
}

fn longest_stretch(
    start: f32,
    end: f32,
    tracks: &Tracks,
    holds: impl Fn(usize) -> bool,
) -> Option<(f32, f32)> {
    let frames: Vec<_> = tracks.frames(start, end).map(|frame| (frame, holds(frame))).collect();
    let runs = frames.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1);
    let run = runs.max_by_key(|run| run.len())?;
    let time = |frame: usize| time_of(frame).clamp(start, end);
    Some((time(run[0].0), time(run[run.len() - 1].0)))
}

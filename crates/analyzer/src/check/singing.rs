//! Flaws of the singing: vowels that are off pitch or unsteady.

use ovpack_text::note_name;

use super::evidence::Evidence;
use super::norms::Norms;
use super::{Flaw, Kind};
use crate::dsp::statistics::{decibels, median};
use ovpack_format::hertz_to_note as note;

const OFF_PITCH_SEMITONES: f32 = 1.4;
/// How far a vowel may waver about its course, in semitones and in decibels.
const WAVERING: [f32; 2] = [1.1, 6.5];
/// A voice that is loose throughout, or sung with vibrato, is allowed this many deviations.
const DEVIATIONS: f32 = 4.0;
/// The frames that it takes to tell a pitch, and to tell wavering from a scoop.
const FEWEST_PITCHED: usize = 3;
const FEWEST_HELD: usize = 8;

pub(super) fn off_pitch(take: &Evidence, norms: &Norms) -> Option<Flaw> {
    let error = sung_note(take)? - norms.pitch.middle;
    let limit = OFF_PITCH_SEMITONES.max(DEVIATIONS * norms.pitch.deviation);
    Flaw::of(Kind::OffPitch, error.abs() / limit, || {
        let name = note_name::name(norms.pitch.middle.round() as u8);
        let side = if error > 0.0 { "above" } else { "below" };
        let message = format!("is sung {:.1} semitones {side} the voice's {name}", error.abs());
        (message, format!("Sing it again on {name}, with a guide tone."))
    })
}

pub(super) fn unsteady(take: &Evidence, norms: &Norms) -> Option<Flaw> {
    let [pitch, level] = wavering(take)?;
    let limit = |index: usize| {
        let usual = norms.wavering[index];
        WAVERING[index].max(usual.middle + DEVIATIONS * usual.deviation)
    };
    let degrees = [pitch / limit(0), level / limit(1)];
    Flaw::of(Kind::Unsteady, degrees[0].max(degrees[1]), || {
        let message = match degrees[0] > degrees[1] {
            true => format!("has a vowel whose pitch wavers by {pitch:.1} semitones"),
            false => format!("has a vowel whose level wavers by {level:.0} dB"),
        };
        let advice =
            "Hold the vowel evenly and without vibrato, or end the label before it wavers.";
        (message, advice.into())
    })
}

/// The middle pitch of the take's vowels, as a MIDI note.
pub(super) fn sung_note(take: &Evidence) -> Option<f32> {
    let pitches = take.vowels().flat_map(|vowel| &take.tracks.pitch[vowel.core()]);
    let notes: Vec<_> = pitches.filter(|&&hertz| hertz > 0.0).map(|&hertz| note(hertz)).collect();
    (notes.len() >= FEWEST_PITCHED).then(|| median(notes))?
}

/// How far the pitch and the level swing in the vowel that a take ends on, which is held in song.
pub(super) fn wavering(take: &Evidence) -> Option<[f32; 2]> {
    let core = take.vowels().next_back().filter(|vowel| vowel.sound.is_last)?.core();
    let pitches = take.tracks.pitch[core.clone()].iter().filter(|&&hertz| hertz > 0.0);
    let notes: Vec<_> = pitches.map(|&hertz| note(hertz)).collect();
    let levels: Vec<_> = take.tracks.levels[core].iter().map(|&level| decibels(level)).collect();
    (levels.len() >= FEWEST_HELD).then(|| [swing(&notes), swing(&levels)])
}

/// The lesser of the largest rise and the largest fall: a scoop or a fade alone is no swing.
fn swing(values: &[f32]) -> f32 {
    let largest_rise = |sign: f32| {
        let follow = |(lowest, rise): (f32, f32), value: &f32| {
            (lowest.min(sign * value), rise.max(sign * value - lowest))
        };
        values.iter().fold((f32::MAX, 0.0), follow).1
    };
    largest_rise(1.0).min(largest_rise(-1.0))
}

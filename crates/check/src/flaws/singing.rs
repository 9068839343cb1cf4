//! Flaws of the singing: vowels that are off pitch or unsteady.

use ovpack_text::note_name;

use super::flaw::Flaw;
use super::measures::Measures;
use super::norms::Norms;
use crate::finding::Kind;

const OFF_PITCH_SEMITONES: f32 = 1.4;
/// How far a vowel may waver about its course, in semitones and in decibels.
const WAVERING: [f32; 2] = [1.1, 6.5];
/// A voice that is loose throughout, or sung with vibrato, is allowed this many deviations.
const DEVIATIONS: f32 = 4.0;

pub(super) fn off_pitch(take: &Measures, norms: &Norms) -> Option<Flaw> {
    let error = take.sung_note()? - norms.pitch.middle;
    let limit = OFF_PITCH_SEMITONES.max(DEVIATIONS * norms.pitch.deviation);
    Flaw::of(Kind::OffPitch, error.abs() / limit, || {
        let name = note_name::name(norms.pitch.middle.round() as u8);
        let side = if error > 0.0 { "above" } else { "below" };
        let message = format!("is sung {:.1} semitones {side} the voice's {name}", error.abs());
        (message, format!("Sing it again on {name}, with a guide tone."))
    })
}

pub(super) fn unsteady(take: &Measures, norms: &Norms) -> Option<Flaw> {
    let [pitch, level] = take.wavering()?;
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

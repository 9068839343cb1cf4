//! Flaws of the labels: in the wrong place, or naming the wrong phoneme.

use std::ops::Range;

use ovpack_analyzer::inspect::{
    MelSpectrum, SURROUNDING_FRAMES, mean_spectrum, spectral_shape, time_of,
};
use ovpack_format::{Phoneme, TIMBRE_BANDS};
use ovpack_voicebank::Automatic;

use super::flaw::Flaw;
use super::gaussian::GaussianModel;
use super::measures::{Measures, Segment};
use super::neighbours::Neighbours;
use super::norms::Norms;
use super::recording;
use crate::finding::Kind;

/// A sound is known by at most this many frames.
const TELLING_FRAMES: usize = 12;
/// Smaller moves are a matter of taste.
const LEAST_MOVE_FRAMES: usize = 5;
/// The rest are in the units of [`GaussianModel`]'s distances. One odd frame counts for at most this.
const WORST_MISFIT: f32 = 30.0;
/// For each frame that a label is moved.
const MOVING_COST: f32 = 0.1;
/// How much better a label must fit elsewhere; more with no vowel, as consonants run together.
const LEAST_GAIN: f32 = 7.9;
const LEAST_CONSONANT_GAIN: f32 = 11.5;
/// How much likelier another phoneme must be than the labelled one.
const VOWEL_MARGIN: f32 = 16.5;
const CONSONANT_MARGIN: f32 = 60.0;
/// What lies beyond a label may be another phoneme, so it counts for less.
const GLIDE_WEIGHT: f32 = 0.4;
/// The frames next to a label that say no more than the label's own.
const GLIDE_GAP: usize = 5;

/// How far under its usual level a label holds nothing; and the same, where it holds no voice or
/// lies beside a far louder sound.
const SILENT_DECIBELS: f32 = 45.0;
const BESIDE_DECIBELS: f32 = 25.0;

/// The sounds of a subbank.
pub(super) struct Models {
    /// Of single frames.
    frames: GaussianModel,
    /// Of the means of cores.
    vowels: GaussianModel,
    consonants: GaussianModel,
    /// Of what lies beyond the label's vowels, where a diphthong glides.
    glides: GaussianModel,
}

impl Models {
    pub(super) fn new(takes: &[Measures]) -> Self {
        let all = || takes.iter().flat_map(|take| take.segments.iter().map(move |it| (take, it)));
        let frames = all().map(|(take, it)| (it.phone, take.spectra(near_boundary(it)).to_vec()));
        let cores = |belongs: fn(Phoneme) -> bool| {
            let chosen = all().filter(|(_, segment)| belongs(segment.phone.phoneme));
            GaussianModel::fit(chosen.map(|(take, it)| (it.phone, vec![core_spectrum(take, it)])))
        };
        let vowels = all().filter(|(_, segment)| segment.phone.phoneme.is_vowel());
        Self {
            glides: GaussianModel::fit(
                vowels.map(|(take, it)| (it.phone, vec![glide_spectrum(take, it)])),
            ),
            frames: GaussianModel::fit(frames),
            vowels: cores(Phoneme::is_vowel),
            consonants: cores(|phoneme| !phoneme.is_vowel()),
        }
    }
}

pub(super) fn doubtful(automatic: Automatic) -> Option<Flaw> {
    let percent = 100.0 * automatic.doubt;
    let prompt = automatic.prompt.map_or("it".into(), |number| format!("prompt {number}"));
    let degree = if automatic.is_doubtful() { 2.0 * automatic.doubt } else { 0.0 };
    Flaw::of(Kind::Doubtful, degree, || {
        let message = format!("was placed automatically, and is doubtful ({percent:.0} %)");
        (message, format!("Listen: move or delete the label, or sing {prompt} again."))
    })
}

/// A take that is far too faint to be a quiet one was not sung badly: its label is elsewhere.
pub(super) fn on_silence(take: &Measures, norms: &Norms) -> Option<Flaw> {
    let level = take.loudest(take.frames());
    let lack = recording::usual_level(take, norms)?.middle - level;
    let is_beside_sound = take.loudest_around() - level > BESIDE_DECIBELS;
    let limit = if is_beside_sound || take.sung_note().is_none() && take.has_vowel() {
        BESIDE_DECIBELS
    } else {
        SILENT_DECIBELS
    };
    Flaw::of(Kind::Misplaced, lack / limit, || {
        let advice = "Move the label onto its sound, or delete it.";
        (format!("lies on silence, {lack:.0} dB under the voice's other takes"), advice.into())
    })
}

/// Slides the label along its recording, to see whether its phonemes fit much better elsewhere.
pub(super) fn misplaced(take: &Measures, models: &Models, neighbours: &Neighbours) -> Option<Flaw> {
    if !take.segments.iter().all(|segment| models.frames.knows(segment.phone)) {
        return None;
    }
    let mut misfits = [0.0; 2 * SURROUNDING_FRAMES + 1];
    for segment in &take.segments {
        let frames = near_boundary(segment);
        let around = &take.spectra[frames.start..frames.end + 2 * SURROUNDING_FRAMES];
        let each: Vec<_> = around.iter().map(|it| misfit(it, segment, &models.frames)).collect();
        for (misfit, window) in misfits.iter_mut().zip(each.windows(frames.len())) {
            *misfit += window.iter().sum::<f32>() / (frames.len() * take.segments.len()) as f32;
        }
    }
    // Of places that fit about as well, the nearest.
    let cost =
        |place: usize| misfits[place] + MOVING_COST * place.abs_diff(SURROUNDING_FRAMES) as f32;
    let best = (0..misfits.len()).min_by(|&a, &b| cost(a).total_cmp(&cost(b)))?;
    let distance =
        Some(best.abs_diff(SURROUNDING_FRAMES)).filter(|&frames| frames >= LEAST_MOVE_FRAMES)?;
    let shift = time_of(best) - time_of(SURROUNDING_FRAMES);
    if neighbours.contradict(take.take, shift.into()) {
        return None;
    }
    let gain = misfits[SURROUNDING_FRAMES] - misfits[best];
    let limit = if take.has_vowel() { LEAST_GAIN } else { LEAST_CONSONANT_GAIN };
    Flaw::of(Kind::Misplaced, gain / limit, || {
        let side = if best > SURROUNDING_FRAMES { "later" } else { "earlier" };
        let shift = format!("{:.0} ms {side}", 1e3 * time_of(distance));
        let message = format!("seems misplaced: its phonemes are heard about {shift}");
        (message, format!("Listen, and move the label {shift}."))
    })
}

/// Whether a sound of the take is much more like another phoneme than its own.
pub(super) fn unlike(take: &Measures, models: &Models) -> Option<Flaw> {
    let judge = |segment: &Segment| {
        let own = segment.phone;
        let (model, limit) = match own.phoneme {
            Phoneme::SILENCE => return None,
            vowel if vowel.is_vowel() => (&models.vowels, VOWEL_MARGIN),
            _ => (&models.consonants, CONSONANT_MARGIN),
        };
        let mut all: Vec<_> = model.surprises(core_spectrum(take, segment), own).collect();
        if own.phoneme.is_vowel() {
            let glides = models.glides.surprises(glide_spectrum(take, segment), own);
            all.iter_mut().zip(glides).for_each(|(core, glide)| core.1 += GLIDE_WEIGHT * glide.1);
        }
        let surprise = all.iter().find(|it| it.0 == own)?.1;
        let is_closure = |rival: Phoneme| own.phoneme.is_plosive() && rival == Phoneme::SILENCE;
        let rivals =
            all.iter().filter(|it| it.0.is_last == own.is_last && !is_closure(it.0.phoneme));
        let (rival, least) = rivals.min_by(|a, b| a.1.total_cmp(&b.1))?;
        // A sound that is far from every phoneme must lean further to be called another.
        let doubt = 0.5 + 0.5 * least.max(0.0) / TIMBRE_BANDS as f32;
        Some((own.phoneme, rival.phoneme, (surprise - least) / (doubt * limit)))
    };
    let worst = take.segments.iter().filter_map(judge).max_by(|a, b| a.2.total_cmp(&b.2));
    let (own, rival, degree) = worst?;
    Flaw::of(Kind::Unlike, degree, || {
        let heard = if rival == Phoneme::SILENCE { "silence".into() } else { format!("/{rival}/") };
        let message = format!("has a /{own}/ that sounds more like this voice's {heard}");
        (message, format!("Listen: correct the label, or sing it again with a clear /{own}/."))
    })
}

/// How much nearer a frame is to some other sound than to the segment's.
fn misfit(spectrum: &MelSpectrum, segment: &Segment, model: &GaussianModel) -> f32 {
    let (mut own, mut nearest) = (0.0, f32::MAX);
    for (phone, distance) in model.distances(spectrum) {
        nearest = nearest.min(distance);
        if phone == segment.phone {
            own = distance;
        }
    }
    (own - nearest).min(WORST_MISFIT)
}

fn near_boundary(Segment { phone, frames }: &Segment) -> Range<usize> {
    match phone.is_last {
        true => frames.start..frames.end.min(frames.start + TELLING_FRAMES),
        false => frames.start.max(frames.end.saturating_sub(TELLING_FRAMES))..frames.end,
    }
}

fn core_spectrum(take: &Measures, segment: &Segment) -> MelSpectrum {
    let core = Segment { phone: segment.phone, frames: segment.core() };
    let mean = mean_spectrum(take.spectra(near_boundary(&core)));
    // A consonant is known by its level too.
    if segment.phone.phoneme.is_vowel() { spectral_shape(&mean) } else { mean }
}

fn glide_spectrum(take: &Measures, Segment { phone, frames }: &Segment) -> MelSpectrum {
    let first =
        if phone.is_last { SURROUNDING_FRAMES + frames.end + GLIDE_GAP } else { frames.start };
    spectral_shape(&mean_spectrum(&take.spectra[first..first + SURROUNDING_FRAMES - GLIDE_GAP]))
}

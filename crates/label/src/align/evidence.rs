//! What the network hears in a recording, before its words or its singer are known.
//!
//! Posteriors over priors stand in for likelihoods (Bourlard and Morgan, 1994).

use std::ops::Range;
use std::sync::LazyLock;

use ndarray::Array2;
use rayon::prelude::*;

use super::features::{BANDS, Features, decibels, peak};
use super::network::NETWORK;
use super::scores::Scores;
use super::state::State;

/// Frames that go through the network together.
const BLOCK: usize = 512;
/// The network is surer than it should be of singers that it has not heard.
const LOGIT_SCALE: f32 = 0.7;
/// No frame counts against a state by more than this ratio.
const LEAST_RATIO: f32 = 0.02;
/// Vowels differ with accent and pitch, so each gets the evidence for any vowel, at this weight.
const ANY_VOWEL_WEIGHT: f32 = 2.0;
const VOICE_PENALTY: f32 = 2.0;
/// In frames. Anything shorter may be the closure of a stop.
const SHORTEST_PAUSE: usize = 14;

/// The log odds of a boundary above which the sound counts as changing.
const CHANGE: f32 = -1.5;
/// In frames.
const SHORTEST_STEP: f32 = 2.0;
const LONGEST_STEP: f32 = 20.0;
/// How much longer a step is for each frame that it lies from a change.
const STEP_GROWTH: f32 = 0.6;

pub(super) struct Evidence<'a> {
    pub features: &'a Features,
    /// In decibels.
    pub loud_level: f32,
    pub scores: Scores,
    pub frames: Vec<Frame>,
    /// Where there is no voice, in order.
    pub pauses: Vec<Range<usize>>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    /// The log odds that a state starts here.
    pub boundary: f32,
    /// The probability of a vowel, nasal or approximant.
    pub sonorant: f32,
    /// The probability of silence or noise.
    pub pause: f32,
    /// The share of one independent observation that it counts for: less where a sound is held.
    pub weight: f32,
}

impl<'a> Evidence<'a> {
    pub(super) fn new(features: &'a Features) -> Self {
        let count = features.spectra.len();
        let loud_level = features.quiet_and_loud_levels().1;
        let (mut scores, mut frames) = (Scores::new(count), vec![Frame::default(); count]);
        let blocks = scores.bytes.par_chunks_mut(BLOCK * State::count());
        blocks.zip(frames.par_chunks_mut(BLOCK)).enumerate().for_each(
            |(block, (scores, frames))| {
                let context = NETWORK.context();
                let levels =
                    Array2::from_shape_fn((frames.len() + 2 * context, BANDS), |(row, band)| {
                        let frame = (block * BLOCK + row).saturating_sub(context).min(count - 1);
                        decibels(features.spectra[frame][band]) - loud_level
                    });
                interpret(NETWORK.logits(levels), scores, frames);
            },
        );
        weigh(&mut frames);
        let pauses = pauses(&frames);
        Self { features, loud_level, scores, frames, pauses }
    }

    /// The number of the stretch of sound that a frame is in, or follows.
    pub(super) fn stretch(&self, frame: usize) -> usize {
        self.pauses.partition_point(|pause| pause.start.midpoint(pause.end) <= frame)
    }

    /// Whether any of these frames is in a pause.
    pub(super) fn touches_pause(&self, frames: &Range<usize>) -> bool {
        let next = self.pauses.partition_point(|pause| pause.end <= frames.start);
        self.pauses.get(next).is_some_and(|pause| pause.start < frames.end)
    }

    /// Whether a frame is about as loud as the voice.
    pub(super) fn is_loud(&self, frame: usize) -> bool {
        decibels(peak(&self.features.spectra[frame])) > self.loud_level - 20.0
    }

    /// How many of these frames hold a vowel, nasal or approximant.
    pub(super) fn sonorant_frames(&self, frames: Range<usize>) -> usize {
        self.frames[frames].iter().filter(|frame| frame.sonorant > 0.5).count()
    }
}

/// The network's classes that make up a state or a family of states.
struct Classes {
    members: Vec<usize>,
    prior: f32,
}

impl Classes {
    fn of(is_member: impl Fn(State) -> bool) -> Self {
        let states = State::all().filter(|&state| is_member(state));
        let mut members: Vec<usize> = states.flat_map(State::classes).copied().collect();
        members.sort_unstable();
        members.dedup();
        Self { prior: members.iter().map(|&class| NETWORK.priors[class]).sum(), members }
    }

    fn probability(&self, posteriors: &[f32]) -> f32 {
        self.members.iter().map(|&class| posteriors[class]).sum()
    }
}

fn interpret(mut logits: Array2<f32>, scores: &mut [i8], frames: &mut [Frame]) {
    static STATES: LazyLock<Vec<(Classes, bool)>> = LazyLock::new(|| {
        State::all()
            .map(|own| (Classes::of(|state| state == own), own.phoneme().is_vowel()))
            .collect()
    });
    let vowels = Classes::of(|state| state.phoneme().is_vowel() && state.phoneme().name() != "N\\");
    let sonorants = Classes::of(|state| state.phoneme().is_sonorant());

    let rows = logits.rows_mut().into_iter().zip(scores.chunks_mut(STATES.len()));
    for ((row, scores), frame) in rows.zip(frames) {
        let row = row.into_slice().expect("rows are contiguous");
        let (&mut boundary, posteriors) = row.split_last_mut().expect("there is a boundary output");
        softmax(posteriors);
        let sonorant = sonorants.probability(posteriors);
        let pause = STATES[State::SILENCE.index()].0.probability(posteriors);
        *frame = Frame { boundary, sonorant, pause, weight: 0.0 };
        let any_vowel = ANY_VOWEL_WEIGHT * vowels.probability(posteriors) / vowels.prior;
        for (score, (classes, is_vowel)) in scores.iter_mut().zip(&*STATES) {
            let ratio = classes.probability(posteriors) / classes.prior;
            *score = Scores::encode((ratio + f32::from(*is_vowel) * any_vowel + LEAST_RATIO).ln());
        }
        // A pause may last for ever, so it must not creep over a voice that is hard to make out.
        let silence = &mut scores[State::SILENCE.index()];
        *silence = Scores::encode(Scores::decode(*silence) - VOICE_PENALTY * sonorant);
    }
}

fn softmax(logits: &mut [f32]) {
    let top = logits.iter().copied().fold(f32::MIN, f32::max);
    logits.iter_mut().for_each(|logit| *logit = (LOGIT_SCALE * (*logit - top)).exp());
    let scale = logits.iter().sum::<f32>().recip();
    logits.iter_mut().for_each(|share| *share *= scale);
}

/// By each frame's distance from the nearest change, on either side.
fn weigh(frames: &mut [Frame]) {
    for _direction in 0..2 {
        let mut distance = 0.0;
        for frame in frames.iter_mut() {
            distance = if frame.boundary > CHANGE { 0.0 } else { distance };
            let step = (SHORTEST_STEP + STEP_GROWTH * distance).min(LONGEST_STEP);
            frame.weight = frame.weight.max(step.recip());
            distance += 1.0;
        }
        frames.reverse();
    }
}

fn pauses(frames: &[Frame]) -> Vec<Range<usize>> {
    let is_pause = |frame: &Frame| frame.pause > 0.3;
    let (mut pauses, mut start) = (Vec::new(), 0);
    for run in frames.chunk_by(|one, next| is_pause(one) == is_pause(next)) {
        let is_at_end = start == 0 || start + run.len() == frames.len();
        if is_pause(&run[0]) && (run.len() >= SHORTEST_PAUSE || is_at_end) {
            pauses.push(start..start + run.len());
        }
        start += run.len();
    }
    pauses
}

//! Forced alignment: finds where each phoneme of known words lies in a singer's recordings.
//!
//! `docs/labelling.md` describes the method.

mod alignment;
mod boundaries;
mod doubt;
mod duration;
mod evidence;
mod features;
mod graph;
mod network;
mod outcome;
mod reading;
mod scores;
mod search;
mod singer;
mod state;
#[cfg(test)]
mod tests;
mod transcript;
mod vowel_bias;

use rayon::prelude::*;

pub use alignment::{Alignment, Phone, Take, Verdict};
use evidence::Evidence;
pub use features::{FeatureExtractor, Features};
use graph::Graph;
use reading::Reading;
use scores::Scores;
use singer::Singer;
pub use transcript::{Transcript, Word};

/// How often the singer is learnt, and everything found again.
const ADAPTATIONS: usize = 2;

/// A recording, and what it should say.
#[derive(Clone, Copy, Debug)]
pub struct Recording<'a> {
    /// Its sound.
    pub features: &'a Features,
    /// Its one prompt, or a list of prompts in order. Any may be repeated, broken off or missing.
    pub transcripts: &'a [Transcript],
}

/// Aligns all the recordings of one singer, and returns a result for each.
pub fn align(recordings: &[Recording]) -> Vec<Alignment> {
    let mut evidence: Vec<Evidence> =
        recordings.par_iter().map(|each| Evidence::new(each.features)).collect();
    vowel_bias::remove(&mut evidence);
    let pass = |singer: Option<&Singer>| -> Vec<Vec<Reading>> {
        let read = |(index, evidence): (usize, &Evidence)| {
            let adapted = singer.map(|singer| singer.scores(index, evidence));
            read(
                recordings[index].transcripts,
                evidence,
                adapted.as_ref().unwrap_or(&evidence.scores),
            )
        };
        evidence.par_iter().enumerate().map(read).collect()
    };
    let mut readings = pass(None);
    for _ in 0..ADAPTATIONS {
        let singer = Singer::learn(evidence.iter().zip(readings.iter().map(Vec::as_slice)));
        readings = pass(Some(&singer));
    }
    for (found, recording) in readings.iter_mut().zip(recordings) {
        doubt::refuse(found, recording.transcripts.len());
    }
    let outcome = |(evidence, found): (_, &Vec<_>)| outcome::alignment(evidence, found);
    evidence.iter().zip(&readings).map(outcome).collect()
}

/// Finds the readings in one recording, places their boundaries and judges them.
fn read(transcripts: &[Transcript], evidence: &Evidence, scores: &Scores) -> Vec<Reading> {
    if outcome::lack_of_voice(evidence).is_some() {
        return Vec::new();
    }
    let graph = Graph::new(transcripts);
    let mut readings = reading::readings(&graph, &search::best_path(&graph, evidence, scores));
    readings.retain(|reading| outcome::has_voice(evidence, reading.frames()));
    readings.par_iter_mut().for_each(|reading| {
        boundaries::place(&mut reading.segments, evidence, scores);
        doubt::judge(reading, scores);
    });
    readings
}

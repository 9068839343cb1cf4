//! The whole readings of prompts on a path, as they stand between the passes.

use std::ops::Range;

use ovpack_format::Phoneme;

use super::graph::{Graph, Kind};
use super::search::Visit;
use super::state::State;

/// In frames. A shorter silence is left to the sounds beside it.
const SHORTEST_SILENCE: usize = 8;
/// The most frames of silence that a reading takes on each side.
const MARGIN: usize = 40;

/// One whole reading of a prompt. Its segments lie end to end, from silence to silence.
#[derive(Clone, Debug)]
pub(super) struct Reading {
    pub prompt: usize,
    pub segments: Vec<Segment>,
    /// How likely it is that other words were sung.
    pub doubt: f32,
}

/// A stay in one state. Its times are in frames.
#[derive(Clone, Copy, Debug)]
pub(super) struct Segment {
    pub state: State,
    pub word: Option<usize>,
    pub start: f64,
    pub end: f64,
    /// How likely it is that `start` is far out.
    pub start_doubt: f32,
    /// How likely it is that another phoneme was sung.
    pub doubt: f32,
}

impl Segment {
    pub(super) fn new(state: State, word: Option<usize>, frames: Range<usize>) -> Self {
        let (start, end) = (frames.start as f64, frames.end as f64);
        Self { state, word, start, end, start_doubt: 0.0, doubt: 0.0 }
    }

    pub(super) fn frames(&self) -> Range<usize> {
        self.start.round() as usize..self.end.round() as usize
    }

    /// Whether `next` is the second part of this one's phoneme.
    pub(super) fn leads_to(&self, next: &Self) -> bool {
        self.state != next.state && State::of(self.state.phoneme()) == [self.state, next.state]
    }
}

impl Reading {
    /// Its frames, but for the silence on each side.
    pub(super) fn sound(&self) -> Range<usize> {
        self.segments[0].frames().end..self.segments[self.segments.len() - 1].frames().start
    }
}

/// The readings on a path that reach the end of their prompt.
pub(super) fn readings(graph: &Graph, path: &[Visit]) -> Vec<Reading> {
    let node = |visit: &Visit| &graph.nodes[visit.node];
    let is_gap = |visit: &Visit| matches!(node(visit).kind, Kind::Gap | Kind::Filler);
    let parts: Vec<&[Visit]> =
        path.chunk_by(|one, next| !is_gap(one) && !is_gap(next) && !next.starts_prompt).collect();
    // A reading gets half of a pause, or all of one that is at an end of the recording.
    let margin = |index: usize| match parts.get(index) {
        Some([visit]) if node(visit).kind == Kind::Gap => {
            let is_outer = index == 0 || index + 1 == parts.len();
            MARGIN.min(visit.frames.len() / if is_outer { 1 } else { 2 })
        }
        _ => 0,
    };
    let mut readings = Vec::new();
    for (index, visits) in parts.iter().enumerate() {
        let last = &visits[visits.len() - 1];
        if !node(last).is_final {
            continue;
        }
        let (start, end) = (visits[0].frames.start, last.frames.end);
        let lead = start - margin(index.wrapping_sub(1))..start;
        let mut segments = vec![Segment::new(State::SILENCE, None, lead)];
        visits.iter().for_each(|visit| push_visit(&mut segments, node(visit).kind, &visit.frames));
        push_silence(&mut segments, end..end + margin(index + 1));
        if segments.len() > 2 {
            readings.push(Reading { prompt: node(last).prompt, segments, doubt: 0.0 });
        }
    }
    readings
}

fn push_visit(segments: &mut Vec<Segment>, kind: Kind, frames: &Range<usize>) {
    let last = segments.last_mut().expect("a silence comes first");
    match kind {
        Kind::Phone(phoneme, word) if phoneme != Phoneme::SILENCE => {
            let [first, second] = State::of(phoneme);
            if first == second || second.is_glide() {
                segments.push(Segment::new(first, word, frames.clone()));
            } else {
                let middle = frames.start.midpoint(frames.end);
                segments.push(Segment::new(first, word, frames.start..middle));
                segments.push(Segment::new(second, word, middle..frames.end));
            }
        }
        Kind::Glide => {
            let glide = Segment::new(State::of(last.state.phoneme())[1], last.word, frames.clone());
            segments.push(glide);
        }
        _ if frames.len() < SHORTEST_SILENCE => last.end = frames.end as f64,
        _ => push_silence(segments, frames.clone()),
    }
}

fn push_silence(segments: &mut Vec<Segment>, frames: Range<usize>) {
    match segments.last_mut() {
        Some(last) if last.state == State::SILENCE => last.end = frames.end as f64,
        _ => segments.push(Segment::new(State::SILENCE, None, frames)),
    }
}

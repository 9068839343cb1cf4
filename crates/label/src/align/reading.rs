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
    /// Whether it is a later part of the phone before.
    pub continues: bool,
    /// Whether it is a part of a pause that holds other words.
    pub is_aside: bool,
    pub start: f64,
    pub end: f64,
    /// How likely it is that `start` is far out.
    pub start_doubt: f32,
    /// How likely it is that another phoneme was sung.
    pub doubt: f32,
}

impl Reading {
    pub(super) fn frames(&self) -> Range<usize> {
        self.segments[0].frames().start..self.segments[self.segments.len() - 1].frames().end
    }
}

impl Segment {
    pub(super) fn new(state: State, word: Option<usize>, frames: Range<usize>) -> Self {
        let (start, end) = (frames.start as f64, frames.end as f64);
        Self {
            state,
            word,
            continues: false,
            is_aside: false,
            start,
            end,
            start_doubt: 0.0,
            doubt: 0.0,
        }
    }

    pub(super) fn frames(&self) -> Range<usize> {
        self.start.round() as usize..self.end.round() as usize
    }

    /// Whether `next` is a part of the same phone.
    pub(super) fn leads_to(&self, next: &Self) -> bool {
        next.continues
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
            match visit.frames.len() {
                length if is_outer => MARGIN.min(length),
                length if length < SHORTEST_SILENCE => 0,
                length => MARGIN.min(length / 2),
            }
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
            let release = (second != first && !second.is_glide()).then_some(second);
            let states: Vec<State> =
                [Some(first), release, State::offglide(phoneme)].into_iter().flatten().collect();
            let edge = |part: usize| frames.start + frames.len() * part / states.len();
            segments.extend(states.iter().enumerate().map(|(part, &state)| Segment {
                continues: part > 0,
                ..Segment::new(state, word, edge(part)..edge(part + 1))
            }));
        }
        Kind::Rest => match State::of(last.state.phoneme())[1] {
            glide if glide.is_glide() => {
                let glide = Segment::new(glide, last.word, frames.clone());
                segments.push(Segment { continues: true, ..glide });
            }
            _ => last.end = frames.end as f64,
        },
        Kind::Aside => {
            let continues = last.state == State::SILENCE;
            let aside = Segment::new(State::SILENCE, None, frames.clone());
            segments.push(Segment { continues, is_aside: true, ..aside });
        }
        _ if frames.len() < SHORTEST_SILENCE => last.end = frames.end as f64,
        _ => push_silence(segments, frames.clone()),
    }
}

fn push_silence(segments: &mut Vec<Segment>, frames: Range<usize>) {
    let last = segments.last_mut().expect("a silence comes first");
    let continues = last.state == State::SILENCE;
    if continues && !last.is_aside {
        last.end = frames.end as f64;
    } else {
        segments.push(Segment { continues, ..Segment::new(State::SILENCE, None, frames) });
    }
}

//! Everything that a singer may do with a list of prompts, as a hidden Markov model.
//!
//! Before each prompt, and after the last, lies a gap: a pause, and a filler for any other sound
//! (Rose and Paul, 1990). The search adds the moves from a gap to the start of a prompt.

use ovpack_format::{Class, Phoneme};

use super::state::State;
use super::transcript::Transcript;

/// Costs are negative log probabilities.
const PAUSE_COST: f32 = 2.0;
const LATER_PRONUNCIATION_COST: f32 = 0.5;
/// A prompt of this many words is kept although the singer stumbles in it, or leaves words out.
const LONG_PROMPT: usize = 12;
const ASIDE_COST: f32 = 12.0;
const OMISSION_COST: f32 = 6.0;

/// What a node stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// The pause of a gap.
    Gap,
    /// Other sound in a gap.
    Filler,
    /// Other sound between the words of a long prompt.
    Aside,
    /// The start of a phoneme of this word, or of a pause between words.
    Phone(Phoneme, Option<usize>),
    /// The rest of a vowel: for a diphthong, its glide.
    Rest,
}

pub(super) struct Node {
    pub kind: Kind,
    /// The prompt that it is in, or that the gap comes before.
    pub prompt: usize,
    /// It scores as the better of these.
    pub states: [State; 2],
    /// The nodes that may follow, and at what cost.
    pub arcs: Vec<(u32, f32)>,
    /// Whether the prompt may end here.
    pub is_final: bool,
}

pub(super) struct Graph {
    pub nodes: Vec<Node>,
    /// The first nodes of each prompt, and their costs.
    pub starts: Vec<Vec<(u32, f32)>>,
}

impl Graph {
    pub(super) fn new(transcripts: &[Transcript]) -> Self {
        let mut graph = Self { nodes: Vec::new(), starts: vec![Vec::new(); transcripts.len()] };
        for prompt in 0..=transcripts.len() {
            for kind in [Kind::Gap, Kind::Filler] {
                graph.add(kind, prompt, State::of(Phoneme::SILENCE));
            }
        }
        for (prompt, transcript) in transcripts.iter().enumerate() {
            graph.add_prompt(prompt, transcript);
        }
        graph
    }

    /// The pause of the gap before a prompt.
    pub(super) fn gap(prompt: usize) -> u32 {
        2 * prompt as u32
    }

    /// The filler of the gap before a prompt.
    pub(super) fn filler(prompt: usize) -> u32 {
        Self::gap(prompt) + 1
    }

    fn add_prompt(&mut self, prompt: usize, transcript: &Transcript) {
        let (mut ends, mut last_pause): (Vec<u32>, Option<u32>) = (Vec::new(), None);
        for (index, word) in transcript.words.iter().enumerate() {
            let ways = word.pronunciations.iter().filter(|phonemes| !phonemes.is_empty());
            let chains: Vec<[u32; 2]> = ways.map(|way| self.add_word(prompt, index, way)).collect();
            if chains.is_empty() {
                continue;
            }
            let cost = |rank: usize| if rank == 0 { 0.0 } else { LATER_PRONUNCIATION_COST };
            let mut arcs: Vec<(u32, f32)> =
                chains.iter().enumerate().map(|(rank, chain)| (chain[0], cost(rank))).collect();
            if ends.is_empty() {
                self.starts[prompt] = arcs;
            } else {
                let silence = Phoneme::SILENCE;
                let pause = self.add(Kind::Phone(silence, None), prompt, State::of(silence));
                self.nodes[pause as usize].arcs = arcs.clone();
                if transcript.words.len() >= LONG_PROMPT {
                    let aside = self.add(Kind::Aside, prompt, State::of(silence));
                    self.nodes[aside as usize].arcs = [&arcs[..], &[(pause, 0.0)]].concat();
                    self.nodes[pause as usize].arcs.push((aside, ASIDE_COST));
                    if let Some(before) = last_pause.replace(pause) {
                        self.nodes[before as usize].arcs.push((pause, OMISSION_COST));
                    }
                }
                arcs.push((pause, PAUSE_COST));
                ends.iter().for_each(|&end| self.nodes[end as usize].arcs = arcs.clone());
            }
            ends = chains.iter().map(|chain| chain[1]).collect();
        }
        ends.iter().for_each(|&end| self.nodes[end as usize].is_final = true);
    }

    /// Returns the first node and the last.
    fn add_word(&mut self, prompt: usize, word: usize, phonemes: &[Phoneme]) -> [u32; 2] {
        let first = self.nodes.len() as u32;
        for &phoneme in phonemes {
            let kind = Kind::Phone(phoneme, (phoneme != Phoneme::SILENCE).then_some(word));
            let states = State::of(phoneme);
            if phoneme.class() == Class::Diphthong {
                self.add(kind, prompt, [states[0]; 2]);
                self.add(Kind::Rest, prompt, [states[1]; 2]);
            } else if phoneme.is_vowel() {
                // Two nodes make it last two steps.
                self.add(kind, prompt, states);
                self.add(Kind::Rest, prompt, states);
            } else {
                // One node for a plosive, since either of its parts may be missing.
                self.add(kind, prompt, states);
            }
        }
        let last = self.nodes.len() as u32 - 1;
        (first..last).for_each(|node| self.nodes[node as usize].arcs = vec![(node + 1, 0.0)]);
        [first, last]
    }

    fn add(&mut self, kind: Kind, prompt: usize, states: [State; 2]) -> u32 {
        self.nodes.push(Node { kind, prompt, states, arcs: Vec::new(), is_final: false });
        self.nodes.len() as u32 - 1
    }
}

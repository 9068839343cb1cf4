//! Finds the likeliest path through the graph: a Viterbi beam search by token passing (Young,
//! Russell and Thornton, 1989).
//!
//! It runs at a variable frame rate (Ponting and Peeling, 1991). Steps are short where the sound
//! changes and long where it is held, so that one long vowel does not outvote its consonants.

use std::ops::Range;

use super::evidence::Evidence;
use super::graph::{Graph, Kind};
use super::scores::Scores;

/// The score of a step of sound that is taken for no prompt.
const FILLER_SCORE: f32 = 0.0;
// Costs are negative log probabilities.
const FILLER_COST: f32 = 4.0;
const BREAK_OFF_COST: f32 = 4.0;
const RUN_ON_COST: f32 = 6.0;
/// Just under breaking off, or a whole reading that is repeated could pass for a false start.
const REPEAT_COST: f32 = BREAK_OFF_COST - 0.2;
const SKIP_COST: f32 = 5.0;
/// Going anywhere else in the list costs this, and the choice among its prompts.
const JUMP_COST: f32 = 18.0;
/// Ending before the list does.
const STOP_COST: f32 = 10.0;
const MOST_SKIPPED: usize = 2;
const BEAM: f32 = 60.0;
const MOST_TOKENS: usize = 3000;

/// In frames: the start of a sound may lie this far from the end of a pause.
const ONSET: usize = 8;

/// A stay in one node.
#[derive(Clone, Debug)]
pub(super) struct Visit {
    pub node: usize,
    pub frames: Range<usize>,
    /// Whether it is the first of a reading of a prompt.
    pub starts_prompt: bool,
}

/// The best path so far that ends in a node.
#[derive(Clone, Copy)]
struct Token {
    node: u32,
    score: f32,
    /// The last link of its history.
    link: u32,
    /// How it came into the node in this step.
    entry: Entry,
}

#[derive(Clone, Copy, PartialEq)]
enum Entry {
    Stay,
    Arc,
    PromptStart,
}

/// An entry into a node. Links point back to earlier ones; the first points to itself.
#[derive(Clone, Copy)]
struct Link {
    node: u32,
    frame: u32,
    previous: u32,
    starts_prompt: bool,
}

/// The visits of the best path, which cover the recording.
pub(super) fn best_path(graph: &Graph, evidence: &Evidence, scores: &Scores) -> Vec<Visit> {
    let mut search = Search::new(graph);
    let mut was_pause = true;
    for step in steps(evidence) {
        let is_pause = evidence.touches_pause(&step);
        let after_pause =
            was_pause || evidence.touches_pause(&(step.start.saturating_sub(ONSET)..step.start));
        let ends_pause = was_pause && !evidence.touches_pause(&(step.end..step.end + 1));
        search.pass_tokens(after_pause, is_pause, ends_pause);
        search.score(&scores.means(step.clone()), step.start);
        was_pause = is_pause;
    }
    search.trace_back(evidence.frames.len())
}

fn steps(evidence: &Evidence) -> Vec<Range<usize>> {
    let (mut steps, mut start, mut filled) = (Vec::new(), 0, 0.0);
    for (index, frame) in evidence.frames.iter().enumerate() {
        filled += frame.weight;
        if filled > 0.8 {
            steps.push(start..index + 1);
            (start, filled) = (index + 1, 0.0);
        }
    }
    steps
}

struct Search<'a> {
    graph: &'a Graph,
    tokens: Vec<Token>,
    /// For each node, the place of its token in `tokens`, if the token there is indeed its own.
    places: Vec<u32>,
    links: Vec<Link>,
    /// The number of links at which the dead ones are next dropped.
    link_limit: usize,
    jump_cost: f32,
}

impl<'a> Search<'a> {
    fn new(graph: &'a Graph) -> Self {
        let node = Graph::gap(0);
        Self {
            graph,
            tokens: vec![Token { node, score: 0.0, link: 0, entry: Entry::Stay }],
            places: vec![0; graph.nodes.len()],
            links: vec![Link { node, frame: 0, previous: 0, starts_prompt: false }],
            link_limit: 0,
            jump_cost: JUMP_COST + (graph.starts.len() as f32).ln(),
        }
    }

    /// Other sound must be set off from a prompt by a pause, or it could take the prompt's edges.
    fn pass_tokens(&mut self, after_pause: bool, is_pause: bool, ends_pause: bool) {
        let graph = self.graph;
        let tokens = std::mem::take(&mut self.tokens);
        let is_gap = |token: &&Token| graph.nodes[token.node as usize].kind == Kind::Gap;
        let best_gap = tokens.iter().filter(is_gap).max_by(|a, b| a.score.total_cmp(&b.score));
        // A gap that is further behind than a jump costs can never lead.
        let least_gap = best_gap.map_or(f32::MIN, |best| best.score - self.jump_cost);
        for token in &tokens {
            let node = &graph.nodes[token.node as usize];
            let prompt = node.prompt;
            if node.kind == Kind::Gap && token.score < least_gap {
                continue;
            }
            self.offer(token, token.node, 0.0, Entry::Stay);
            match node.kind {
                Kind::Gap => {
                    let haste = if after_pause { 0.0 } else { RUN_ON_COST };
                    self.start(token, prompt, haste);
                    if after_pause {
                        self.offer(token, Graph::filler(prompt), FILLER_COST, Entry::Arc);
                        if let Some(before) = prompt.checked_sub(1) {
                            self.start(token, before, REPEAT_COST);
                        }
                    }
                    for skipped in 1..=MOST_SKIPPED {
                        self.start(token, prompt + skipped, haste + SKIP_COST * skipped as f32);
                    }
                }
                Kind::Filler if is_pause => self.offer(token, Graph::gap(prompt), 0.0, Entry::Arc),
                Kind::Filler => {}
                _ if node.is_final => {
                    self.offer(token, Graph::gap(prompt + 1), 0.0, Entry::Arc);
                    self.start(token, prompt + 1, RUN_ON_COST);
                }
                _ => {
                    for &(next, cost) in &node.arcs {
                        self.offer(token, next, cost, Entry::Arc);
                    }
                    if is_pause {
                        self.offer(token, Graph::gap(prompt), BREAK_OFF_COST, Entry::Arc);
                    }
                }
            }
        }
        if let Some(best) = best_gap.filter(|_| ends_pause) {
            (0..graph.starts.len()).for_each(|prompt| self.start(best, prompt, self.jump_cost));
        }
    }

    fn start(&mut self, from: &Token, prompt: usize, cost: f32) {
        for &(node, own_cost) in self.graph.starts.get(prompt).into_iter().flatten() {
            self.offer(from, node, cost + own_cost, Entry::PromptStart);
        }
    }

    fn offer(&mut self, from: &Token, node: u32, cost: f32, entry: Entry) {
        let token = Token { node, score: from.score - cost, link: from.link, entry };
        let place = &mut self.places[node as usize];
        match self.tokens.get_mut(*place as usize).filter(|held| held.node == node) {
            Some(held) if held.score >= token.score => {}
            Some(held) => *held = token,
            None => {
                *place = self.tokens.len() as u32;
                self.tokens.push(token);
            }
        }
    }

    /// Scores the step that starts at `frame`, prunes, and records who entered a node.
    fn score(&mut self, scores: &[f32], frame: usize) {
        let mut best = f32::MIN;
        for token in &mut self.tokens {
            let node = &self.graph.nodes[token.node as usize];
            token.score += match node.kind {
                Kind::Filler | Kind::Aside => FILLER_SCORE,
                _ => scores[node.states[0].index()].max(scores[node.states[1].index()]),
            };
            best = best.max(token.score);
        }
        self.tokens.retain(|token| token.score > best - BEAM);
        if self.tokens.len() > MOST_TOKENS {
            self.tokens.select_nth_unstable_by(MOST_TOKENS, |a, b| b.score.total_cmp(&a.score));
            self.tokens.truncate(MOST_TOKENS);
        }
        for token in &mut self.tokens {
            token.score -= best;
            if token.entry != Entry::Stay {
                let (node, starts_prompt) = (token.node, token.entry == Entry::PromptStart);
                self.links.push(Link {
                    node,
                    frame: frame as u32,
                    previous: token.link,
                    starts_prompt,
                });
                token.link = self.links.len() as u32 - 1;
            }
        }
        if self.links.len() > self.link_limit {
            self.drop_dead_links();
            self.link_limit = 4 * self.links.len() + 8 * MOST_TOKENS;
        }
    }

    fn drop_dead_links(&mut self) {
        let mut is_live = vec![false; self.links.len()];
        for token in &self.tokens {
            let mut link = token.link as usize;
            while !std::mem::replace(&mut is_live[link], true) {
                link = self.links[link].previous as usize;
            }
        }
        let (mut moved_to, mut kept) = (vec![0; self.links.len()], 0);
        for index in (0..self.links.len()).filter(|&index| is_live[index]) {
            let link = self.links[index];
            self.links[kept] = Link { previous: moved_to[link.previous as usize], ..link };
            moved_to[index] = kept as u32;
            kept += 1;
        }
        self.links.truncate(kept);
        self.tokens.iter_mut().for_each(|token| token.link = moved_to[token.link as usize]);
    }

    fn trace_back(&self, frames: usize) -> Vec<Visit> {
        let final_score = |token: &Token| {
            let node = &self.graph.nodes[token.node as usize];
            let is_cut = !node.is_final && !matches!(node.kind, Kind::Gap | Kind::Filler);
            let is_early = node.prompt + usize::from(node.is_final) < self.graph.starts.len();
            token.score - f32::from(is_cut) * BREAK_OFF_COST - f32::from(is_early) * STOP_COST
        };
        let best = self.tokens.iter().max_by(|a, b| final_score(a).total_cmp(&final_score(b)));
        let Some(best) = best else { return Vec::new() };
        let (mut index, mut end) = (best.link, frames);
        let mut path = Vec::new();
        while end > 0 {
            let Link { node, frame, previous, starts_prompt } = self.links[index as usize];
            path.push(Visit { node: node as usize, frames: frame as usize..end, starts_prompt });
            (index, end) = (previous, frame as usize);
        }
        path.reverse();
        path
    }
}

//! Dynamics, hairpins, fermatas and articulations. Times are in quarter notes.

use roxmltree::Node;

use super::text_of;
use crate::curve::Point;
use crate::tempo::TempoMap;
use crate::tuning::{Cut, Fermata, Tuning};

/// From one dynamic to the next; mezzo forte is 0.
const STEP_DECIBELS: f32 = 3.5;
/// The steps from pppp to ffff.
const STEPS: (f32, f32) = (-5.0, 4.0);
/// Of a hairpin that leads to no dynamic.
const HAIRPIN_STEPS: f32 = 1.5;
/// How soon after a hairpin a dynamic must stand to be its goal.
const GOAL_BEATS: f64 = 1.0;
/// The longest that a hairpin with no end, or the word "cresc.", lasts.
const OPEN_HAIRPIN_BEATS: f64 = 8.0;
/// A dynamic starts this much before its note, with the consonants.
const CHANGE_SECONDS: f64 = 0.06;
const ACCENT_SECONDS: f64 = 0.3;
/// What a breath takes from the note before it, and the greatest share of that note.
const BREATH: (f64, f64) = (0.25, 0.4);

#[derive(Clone, Copy)]
pub(super) struct Mark {
    /// The index of the part, and the number of the voice if it is only for one.
    part: usize,
    voice: Option<u32>,
    start: f64,
    end: f64,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// In steps.
    Dynamic(f32),
    /// 1 to grow louder, and -1 softer.
    Hairpin(f32),
    HairpinEnd,
    Accent,
    Fermata,
    /// With the share of the note that is sung.
    Staccato(f64),
    Breath,
    Unfollowed(&'static str),
}

impl Mark {
    /// Whether a voice of a part heeds it. All wait at a fermata.
    pub(super) fn concerns(&self, part: usize, voice: u32) -> bool {
        self.kind == Kind::Fermata || self.part == part && self.voice.is_none_or(|own| own == voice)
    }

    pub(super) fn delayed(self, beats: f64) -> Self {
        Self { start: self.start + beats, end: self.end + beats, ..self }
    }
}

/// The marks of a note or a direction that lasts from `start` until `end`.
pub(super) fn read(element: Node, part: usize, start: f64, end: f64, marks: &mut Vec<Mark>) {
    let voice = text_of(element, "voice").and_then(|voice| voice.parse().ok()).unwrap_or(1);
    let is_printed = element.descendants().any(|node| node.has_tag_name("dynamics"));
    for node in element.descendants().filter(Node::is_element) {
        let is_dynamic = node.parent().is_some_and(|parent| parent.has_tag_name("dynamics"));
        let kinds = match node.tag_name().name() {
            "other-dynamics" => dynamic(node.text().unwrap_or_default().trim()),
            name if is_dynamic => dynamic(name),
            "sound" if !is_printed => [None, node.attribute("dynamics").and_then(played_dynamic)],
            "fermata" if end <= start => [Some(Kind::Unfollowed("fermatas on bar lines")), None],
            _ => [other(node), None],
        };
        for kind in kinds.into_iter().flatten() {
            let is_for_part = is_dynamic || !element.has_tag_name("note");
            marks.push(Mark { part, voice: (!is_for_part).then_some(voice), start, end, kind });
        }
    }
}

/// An accent, a level to stay at, or both.
fn dynamic(name: &str) -> [Option<Kind>; 2] {
    let count = |letter| name.matches(letter).count() as f32;
    let is_all = |letter| !name.is_empty() && name.chars().all(|symbol| symbol == letter);
    let (is_accent, steps) = match name {
        "mf" => (false, Some(0.0)),
        "mp" => (false, Some(-1.0)),
        "n" => (false, Some(STEPS.0)),
        "pf" => (false, Some(0.5)),
        _ if is_all('f') => (false, Some(count('f'))),
        _ if is_all('p') => (false, Some(-1.0 - count('p'))),
        "fp" | "sfp" | "sfzp" | "sfpp" => (true, Some(-1.0 - count('p'))),
        "sf" | "sfz" | "sffz" | "fz" | "rf" | "rfz" => (true, None),
        _ => return [Some(Kind::Unfollowed("dynamics in words")), None],
    };
    [is_accent.then_some(Kind::Accent), steps.map(Kind::Dynamic)]
}

/// Takes a percentage of a forte's velocity, of which the amplitude is the square.
fn played_dynamic(percent: &str) -> Option<Kind> {
    let ratio = ovpack_text::number::parse(percent).filter(|&percent| percent >= 0.0)? / 100.0;
    Some(Kind::Dynamic(1.0 + 40.0 * ratio.log10() as f32 / STEP_DECIBELS))
}

fn other(node: Node) -> Option<Kind> {
    Some(match (node.tag_name().name(), node.attribute("type")) {
        ("wedge", Some("crescendo")) => Kind::Hairpin(1.0),
        ("wedge", Some("diminuendo")) => Kind::Hairpin(-1.0),
        ("wedge" | "dashes", Some("stop")) => Kind::HairpinEnd,
        ("fermata", _) => Kind::Fermata,
        ("staccato", _) => Kind::Staccato(0.5),
        ("staccatissimo" | "spiccato", _) => Kind::Staccato(0.33),
        ("detached-legato", _) => Kind::Staccato(0.75),
        ("breath-mark" | "caesura", _) => Kind::Breath,
        ("accent" | "strong-accent", _) => Kind::Accent,
        ("ornaments", _) if node.first_element_child().is_some() => Kind::Unfollowed("ornaments"),
        ("glissando" | "slide" | "scoop" | "plop" | "doit" | "falloff", _) => {
            Kind::Unfollowed("slides")
        }
        ("words", _) => {
            let text = node.text()?.to_lowercase();
            text.split(|symbol: char| !symbol.is_alphabetic()).find_map(|word| match word {
                "cresc" | "crescendo" => Some(Kind::Hairpin(1.0)),
                "dim" | "dimin" | "diminuendo" | "decresc" | "decrescendo" => {
                    Some(Kind::Hairpin(-1.0))
                }
                "rit" | "ritard" | "ritardando" | "rall" | "rallentando" | "accel"
                | "accelerando" => Some(Kind::Unfollowed("rit. and accel.")),
                _ => None,
            })?
        }
        _ => return None,
    })
}

/// Takes one voice's marks, timed from the start of a song that has so many `beats`.
pub(super) fn follow(mut marks: Vec<Mark>, beats: f64, tempo: &TempoMap) -> Tuning {
    // On one beat, a hairpin ends, a dynamic is reached, and then another hairpin starts.
    let rank = |mark: &Mark| match mark.kind {
        Kind::HairpinEnd => 0,
        Kind::Dynamic(_) => 1,
        _ => 2,
    };
    marks.iter_mut().for_each(|mark| mark.start = (mark.start * 1e9).round() / 1e9);
    marks.sort_by(|a, b| a.start.total_cmp(&b.start).then(rank(a).cmp(&rank(b))));
    let (mut tuning, mut accents) = (Tuning::default(), Vec::new());
    for mark in &marks {
        let (start, end) = (tempo.seconds(mark.start), tempo.seconds(mark.end));
        let mut cut = |seconds: f64| tuning.cuts.push(Cut { end, new_end: end - seconds });
        match mark.kind {
            Kind::Staccato(share) => cut((1.0 - share) * (end - start)),
            Kind::Breath => cut(BREATH.0.min(BREATH.1 * (end - start))),
            Kind::Fermata => tuning.fermatas.push(Fermata { start, end }),
            Kind::Unfollowed(name) => tuning.unfollowed.add(name),
            Kind::Accent => {
                let shape = [(-CHANGE_SECONDS, 0.0), (0.0, STEP_DECIBELS), (ACCENT_SECONDS, 0.0)];
                accents
                    .push(shape.map(|(after, value)| Point { time: start + after, value }).into());
            }
            Kind::Dynamic(_) | Kind::Hairpin(_) | Kind::HairpinEnd => {}
        }
    }
    marks
        .retain(|mark| matches!(mark.kind, Kind::Dynamic(_) | Kind::Hairpin(_) | Kind::HairpinEnd));
    if !marks.is_empty() {
        tuning.dynamics.push(levels(&marks, beats, tempo));
    }
    tuning.accents = accents;
    tuning
}

/// The decibels of the whole song, from its dynamics and hairpins in order.
fn levels(marks: &[Mark], beats: f64, tempo: &TempoMap) -> Vec<Point> {
    let mut points = vec![Point { time: -1.0, value: 0.0 }];
    let mut steps = 0.0_f32;
    let mut ramp = |start: f64, end: f64, from: f32, to: f32| {
        for (time, steps) in [(start, from), (end, to)] {
            let time = time.max(points[points.len() - 1].time);
            points.push(Point { time, value: steps * STEP_DECIBELS });
        }
    };
    for (index, mark) in marks.iter().enumerate() {
        let start = tempo.seconds(mark.start);
        let (start, end, goal) = match mark.kind {
            Kind::Dynamic(goal) => (start - CHANGE_SECONDS, start, goal),
            Kind::Hairpin(direction) => {
                let (end, goal) = hairpin(mark.start, &marks[index + 1..], beats);
                let goal = goal.filter(|goal| (goal - steps) * direction > 0.0);
                (
                    start,
                    tempo.seconds(end) - CHANGE_SECONDS,
                    goal.unwrap_or(steps + direction * HAIRPIN_STEPS),
                )
            }
            _ => continue,
        };
        let goal = goal.clamp(STEPS.0, STEPS.1);
        ramp(start, end, steps, goal);
        steps = goal;
    }
    ramp(tempo.seconds(beats), tempo.seconds(beats) + 1.0, steps, steps);
    points
}

/// The beat on which a hairpin ends, and the dynamic that stands there.
fn hairpin(start: f64, following: &[Mark], beats: f64) -> (f64, Option<f32>) {
    let end = match following.first() {
        Some(Mark { kind: Kind::HairpinEnd, start: end, .. }) => *end,
        next => next.map_or(beats, |next| next.start).min(start + OPEN_HAIRPIN_BEATS),
    };
    let goal = match following.iter().take(2).find(|mark| mark.kind != Kind::HairpinEnd) {
        Some(&Mark { kind: Kind::Dynamic(steps), start, .. }) if start <= end + GOAL_BEATS => {
            Some(steps)
        }
        _ => None,
    };
    (end, goal)
}

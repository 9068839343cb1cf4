//! What the page shows as soon as it opens.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::Path;

use ovpack_analyzer::Voice;
use ovpack_analyzer::inspect::{self, TakeView};
use ovpack_check::{Assessment, Finding, unit_name};
use ovpack_format::Phoneme;
use ovpack_text::note_name;
use ovpack_voicebank::Voicebank;
use rayon::prelude::*;
use serde::Serialize;

use super::rounded;
use crate::check;

const MOST_FINDINGS: usize = 3_000;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Overview<'a> {
    name: &'a str,
    credit: &'a str,
    /// What the findings' files begin with.
    source: String,
    take_count: usize,
    coverage: Option<f64>,
    tally: String,
    subbanks: Vec<Subbank<'a>>,
    /// Those that the voice has or should have, each with its class.
    phonemes: Vec<(&'static str, String)>,
    /// How many takes each unit has.
    units: BTreeMap<String, usize>,
    takes: Vec<Take<'a>>,
    /// Each with the index of its take.
    findings: Vec<(&'a Finding, Option<usize>)>,
    unlisted_findings: usize,
}

#[derive(Serialize)]
struct Subbank<'a> {
    name: &'a str,
    note: f64,
    pitch: String,
}

#[derive(Serialize)]
struct Take<'a> {
    unit: String,
    label: &'a str,
    subbank: usize,
    best: bool,
    line: Option<usize>,
    recording: &'a str,
    time: f64,
    /// Phonemes, each with its dBFS before and after matching.
    levels: Vec<(&'static str, f64, f64)>,
    vowel: Option<(&'static str, [u16; 2])>,
}

impl<'a> Overview<'a> {
    pub(super) fn new(
        voicebank: &'a Voicebank,
        voice: &Voice,
        listed: &[TakeView],
        assessment: &'a Assessment,
        source: &Path,
    ) -> Self {
        let findings = &assessment.findings;
        let (mut units, mut subbanks) = (BTreeMap::new(), BTreeMap::new());
        for take in inspect::takes(voice, voicebank) {
            *units.entry(unit_name(take.unit())).or_default() += 1;
            subbanks.entry(take.subbank()).or_insert_with(|| Subbank::of(&take, voicebank));
        }
        let key = |take: &TakeView| (Some(take.label()), Some(unit_name(take.unit())));
        let indices: HashMap<_, _> = listed.iter().map(key).zip(0..).collect();
        let with_take = |it: &'a Finding| (it, indices.get(&(it.take, it.unit.clone())).copied());
        Self {
            name: &voicebank.name,
            credit: &voicebank.credit,
            source: source.display().to_string(),
            take_count: voice.take_count(),
            coverage: assessment.coverage.share(),
            tally: check::tally(assessment),
            subbanks: subbanks.into_values().collect(),
            phonemes: phonemes(voice, findings),
            units,
            takes: listed.par_iter().map(|take| Take::new(take, voicebank)).collect(),
            findings: findings.iter().take(MOST_FINDINGS).map(with_take).collect(),
            unlisted_findings: findings.len().saturating_sub(MOST_FINDINGS),
        }
    }
}

fn phonemes(voice: &Voice, findings: &[Finding]) -> Vec<(&'static str, String)> {
    let names = findings.iter().flat_map(|finding| &finding.unit).flat_map(|unit| unit.split(' '));
    let mut all: BTreeSet<_> = names.filter_map(Phoneme::named).collect();
    all.extend(voice.units().flatten().filter(|&phoneme| phoneme != Phoneme::NONE));
    let mut all = Vec::from_iter(all);
    all.sort_by_key(|phoneme| phoneme.class() as u8);
    all.iter().map(|phoneme| (phoneme.name(), format!("{:?}", phoneme.class()))).collect()
}

impl<'a> Subbank<'a> {
    fn of(take: &TakeView, voicebank: &'a Voicebank) -> Self {
        Self {
            name: &voicebank.subbanks[voicebank.takes[take.label()].subbank].name,
            note: rounded(take.subbank_note(), 2),
            pitch: note_name::name(take.subbank_note().round() as u8),
        }
    }
}

impl<'a> Take<'a> {
    fn new(take: &TakeView, voicebank: &'a Voicebank) -> Self {
        let label = &voicebank.takes[take.label()];
        let level = |(phoneme, before, after): (Phoneme, f32, f32)| {
            (phoneme.name(), rounded(before, 1), rounded(after, 1))
        };
        Self {
            unit: unit_name(take.unit()),
            label: &label.label,
            subbank: take.subbank(),
            best: take.is_best,
            line: label.place.line,
            recording: &voicebank.recordings[label.recording].name,
            time: rounded(label.start, 3),
            levels: take.levels().map(level).collect(),
            vowel: take.vowel().map(|(vowel, hertz)| (vowel.name(), hertz.map(|it| it as u16))),
        }
    }
}

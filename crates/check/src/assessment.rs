//! All that is wrong with a voice, in the order in which to mend it.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use ovpack_analyzer::Voice;
use ovpack_analyzer::inspect::{self, TakeView};
use ovpack_voicebank::{self as voicebank, Problem, Voicebank};

use crate::coverage::Coverage;
use crate::finding::{Finding, Kind, Severity};
use crate::flaws::{self, Flaw};
use crate::missing::{self, Missing};
use crate::progress::Progress;
use crate::unit::{Unit, unit_name};

/// A missing unit that is at least this share of the language is met every few songs.
const COMMON_SHARE: f64 = 2e-4;
/// So that a gross flaw in a rare unit still comes before a slight one in a common unit.
const LEAST_SHARE: f64 = 5e-4;
/// Beyond this multiple of its limit, a flaw ruins a take whatever its size.
const RUINOUS_DEGREE: f32 = 4.0;

/// What a check finds in a voice.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assessment {
    /// Worst first: by severity, then by the size of the flaw and by how often the language
    /// needs the unit.
    pub findings: Vec<Finding>,
    /// The units that the voice has.
    pub coverage: Coverage,
}

impl Assessment {
    /// Checks the `voice` that was analysed from the `voicebank` at `path`, on rayon's threads.
    /// It reads every take of the voice again, and calls `progress` for each.
    pub fn new(
        path: &Path,
        voicebank: &Voicebank,
        voice: &Voice,
        progress: impl Fn() + Sync,
    ) -> Self {
        let coverage = Coverage::new(voice.units());
        let shares = coverage.language().unit_shares().into_iter().collect();
        let context = Context { file: path.display().to_string(), voicebank, shares };
        // Of the two takes that a label may give, one that is sung.
        let mut takes = inspect::takes(voice, voicebank);
        takes.sort_by_key(|take| take.is_best);
        let takes: BTreeMap<_, _> = takes.into_iter().map(|take| (take.label(), take)).collect();
        let flaws = flaws::find(&Vec::from_iter(takes.values().copied()), voicebank, progress);

        let mut findings = context.of_problems(voice, &flaws);
        findings.extend(flaws.into_iter().map(|flaw| {
            let take = flaw.take.and_then(|label| takes.get(&label));
            context.of_flaw(flaw, take)
        }));
        // A list that cannot be read was reported when the voice was labelled.
        let prompts = ovpack_label::prompts(path).unwrap_or_default();
        let progress = Progress::new(&prompts, voicebank);
        findings.extend(progress.as_ref().map(of_progress));
        let foreseen = progress.as_ref().map(Progress::foresees);
        let mut missing = missing::describe(&coverage, voicebank);
        missing.retain(|it| !foreseen.as_ref().is_some_and(|is_foreseen| is_foreseen(it.unit)));
        findings.extend(missing.into_iter().map(|it| context.of_missing(it)));
        findings.sort_by(|a, b| a.severity.cmp(&b.severity).then(b.weight.total_cmp(&a.weight)));
        Self { findings, coverage }
    }

    /// How many findings have this severity.
    pub fn count(&self, severity: Severity) -> usize {
        self.findings.iter().filter(|finding| finding.severity == severity).count()
    }
}

/// What it takes to place and weigh a finding.
struct Context<'a> {
    file: String,
    voicebank: &'a Voicebank,
    /// Each unit's share of the voice's language.
    shares: HashMap<Unit, f64>,
}

impl Context<'_> {
    /// The build's own warnings.
    fn of_problems(&self, voice: &Voice, flaws: &[Flaw]) -> Vec<Finding> {
        let Voicebank { takes, problems, .. } = self.voicebank;
        // The analysis gives one notice for all clipped takes, which here have a finding each.
        let is_repeat = |problem: &Problem| {
            let clipped = flaws.iter().filter(|flaw| flaw.kind == Kind::Clipped);
            clipped.filter_map(|flaw| flaw.take).any(|take| takes[take].place == problem.place)
        };
        let labels: BTreeMap<_, _> = takes.iter().map(|take| (&take.place, take)).collect();
        let describe = |problem: &Problem| match labels.get(&problem.place) {
            Some(take) => of_problem(problem).at(take, self.voicebank),
            None => of_problem(problem),
        };
        let analysed = voice.problems().iter().filter(|it| !is_repeat(it));
        problems.iter().chain(analysed).map(describe).collect()
    }

    fn of_flaw(&self, flaw: Flaw, take: Option<&TakeView>) -> Finding {
        let Flaw { kind, degree, message, advice, .. } = flaw;
        let Some(take) = take else {
            return Finding::new(Severity::Warning, kind, &self.file, message, advice, 1.0);
        };
        let label = &self.voicebank.takes[take.label()];
        let severity = if take.is_best { Severity::Warning } else { Severity::Note };
        let message = format!("{:?} {message}", label.label);
        let share = self.shares.get(&take.unit()).map_or(LEAST_SHARE, |it| it.max(LEAST_SHARE));
        // Doubts are listed by their own size, since the least sure is the first to listen to.
        let share = if kind == Kind::Doubtful { LEAST_SHARE } else { share };
        let weight = share * f64::from(degree.min(RUINOUS_DEGREE));
        let finding = Finding::new(severity, kind, &self.file, message, advice, weight);
        Finding { unit: Some(unit_name(take.unit())), take: flaw.take, ..finding }
            .at(label, self.voicebank)
    }

    fn of_missing(&self, Missing { unit, label, share, message, advice }: Missing) -> Finding {
        let severity = if share >= COMMON_SHARE { Severity::Warning } else { Severity::Note };
        let weight = share * f64::from(RUINOUS_DEGREE);
        let finding = Finding::new(severity, Kind::Missing, &self.file, message, advice, weight);
        Finding { unit: Some(unit_name(unit)), label: Some(label), ..finding }
    }
}

fn of_progress(progress: &Progress) -> Finding {
    let (place, message, advice) = (&progress.next().place, progress.message(), progress.advice());
    let finding =
        Finding::new(Severity::Warning, Kind::Unrecorded, &place.file, message, advice, f64::MAX);
    Finding { line: place.line, ..finding }
}

fn of_problem(Problem { severity, place, message, .. }: &Problem) -> Finding {
    let (severity, kind, advice) = match severity {
        voicebank::Severity::Fault => {
            (Severity::Error, Kind::LeftOut, "Correct or remove it; the voice is built without it.")
        }
        voicebank::Severity::Notice => {
            (Severity::Note, Kind::Notice, "Nothing needs doing if this is as you meant it.")
        }
    };
    let finding =
        Finding::new(severity, kind, &place.file, message.clone(), advice.into(), LEAST_SHARE);
    Finding { line: place.line, ..finding }
}

//! `ovpack check`.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::Result;
use ovpack_analyzer::{Options, Voice};
use ovpack_check::{Assessment, Finding, Kind, Severity};
use ovpack_text::message::{counted, printable_lines};
use ovpack_voicebank::Voicebank;
use serde::Serialize;

use crate::{messages, voice};

const EXAMPLES: &str = "\
An error is left out of the pack, a warning is likely to be heard, and a note seldom will be.
The exit status is 0 whenever the voice could be checked.

Examples:
  ovpack check my-voice | head -40
  ovpack check my-voice --json | jq '.findings[] | select(.kind == \"clipped\")'";

/// The version of the JSON. Adding a field or a kind does not change it.
const JSON_VERSION: u32 = 1;
/// A voice that is only begun lacks hundreds of units, which would bury its other findings.
const MISSING_IN_FULL: usize = 20;
const MISSING_BY_NAME: usize = 60;
const UNITS_A_LINE: usize = 12;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Print JSON, for scripts
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    voice: voice::Args,
}

#[derive(Serialize)]
struct Outcome<'a> {
    version: u32,
    name: &'a str,
    takes: usize,
    units: usize,
    coverage: Option<f64>,
    findings: &'a [Finding],
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let voicebank = args.voice.open()?;
    let voice = args.voice.analyse(&voicebank, Options::default())?;
    let assessment = assess(&args.voice.path, &voicebank, &voice);
    let Assessment { findings, coverage, .. } = &assessment;
    let mut out = BufWriter::new(io::stdout().lock());
    if args.json {
        let outcome = Outcome {
            version: JSON_VERSION,
            name: &voicebank.name,
            takes: voice.take_count(),
            units: coverage.unit_count(),
            coverage: coverage.share(),
            findings,
        };
        writeln!(out, "{}", serde_json::to_string_pretty(&outcome)?)?;
    } else {
        print(&mut out, findings)?;
    }
    out.flush()?;
    let takes = counted(voice.take_count(), "take");
    messages::tell(format_args!("Checked {takes}: {}", tally(&assessment)));
    Ok(())
}

/// Checks with a progress bar.
pub(crate) fn assess(path: &Path, voicebank: &Voicebank, voice: &Voice) -> Assessment {
    let bar = messages::progress_bar("Checking", voice.take_count() as u64);
    Assessment::new(path, voicebank, voice, || bar.inc(1))
}

/// "1 error, 2 warnings, 3 notes".
pub(crate) fn tally(assessment: &Assessment) -> String {
    let count = |severity: Severity| counted(assessment.count(severity), &severity.to_string());
    [Severity::Error, Severity::Warning, Severity::Note].map(count).join(", ")
}

/// Lines begin with `file:line:`, which editors and terminals can follow.
fn print(out: &mut impl Write, findings: &[Finding]) -> io::Result<()> {
    let is_rare_unit = |it: &Finding| it.kind == Kind::Missing && it.severity == Severity::Note;
    let mut missing = 0;
    let (folded, others): (Vec<_>, Vec<_>) = findings.iter().partition(|it| {
        missing += usize::from(it.kind == Kind::Missing);
        is_rare_unit(it) || it.kind == Kind::Missing && missing > MISSING_IN_FULL
    });
    for finding in others {
        let Finding { file, severity, message, advice, .. } = finding;
        let line = finding.line.map(|line| format!(":{line}")).unwrap_or_default();
        let place = match (finding.time, &finding.recording) {
            (Some(time), Some(recording)) => format!("At {time:.3} s in {recording}. "),
            _ => String::new(),
        };
        let text = format!("{file}{line}: {severity}: {message}\n    {place}{advice}");
        writeln!(out, "{}", printable_lines(&text))?;
    }
    if let Some(first) = folded.first() {
        let lacking = match folded.iter().filter(|it| !is_rare_unit(it)).count() {
            0 => counted(folded.len(), "rarer unit"),
            common => format!("{} ({common} common)", counted(folded.len(), "more unit")),
        };
        let (file, severity) = (printable_lines(&first.file), first.severity);
        writeln!(out, "{file}: {severity}: the voice lacks {lacking}, the most needed first:")?;
    }
    for line in folded[..folded.len().min(MISSING_BY_NAME)].chunks(UNITS_A_LINE) {
        let units: Vec<_> = line.iter().filter_map(|it| it.label.as_deref()).collect();
        writeln!(out, "    {}", units.join(", "))?;
    }
    if folded.len() > MISSING_BY_NAME {
        writeln!(out, "    and {} more, which --json lists", folded.len() - MISSING_BY_NAME)?;
    }
    Ok(())
}

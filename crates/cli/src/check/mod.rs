//! `ovpack check`.

mod findings;
mod missing;

use std::io::{self, BufWriter, Write};

use anyhow::Result;
use ovpack_analyzer::Options;
use ovpack_text::message::counted;
use serde::Serialize;

pub(crate) use self::findings::{Finding, Severity, find};
use crate::coverage::Coverage;
use crate::messages::{self, printable};
use crate::voice;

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
    let findings = find(&voice, &voicebank, &args.voice.path);
    let mut out = BufWriter::new(io::stdout().lock());
    if args.json {
        let coverage = Coverage::new(voice.units());
        let outcome = Outcome {
            version: JSON_VERSION,
            name: &voicebank.name,
            takes: voice.take_count(),
            units: coverage.unit_count(),
            coverage: coverage.share(),
            findings: &findings,
        };
        writeln!(out, "{}", serde_json::to_string_pretty(&outcome)?)?;
    } else {
        print(&mut out, &findings)?;
    }
    out.flush()?;
    let takes = counted(voice.take_count(), "take");
    messages::tell(format_args!("Checked {takes}: {}", tally(&findings)));
    Ok(())
}

/// "1 error, 2 warnings, 3 notes".
pub(crate) fn tally(findings: &[Finding]) -> String {
    let count = |severity: Severity| {
        counted(findings.iter().filter(|it| it.severity == severity).count(), severity.name())
    };
    [Severity::Error, Severity::Warning, Severity::Note].map(count).join(", ")
}

/// Lines begin with `file:line:`, which editors and terminals can follow.
fn print(out: &mut impl Write, findings: &[Finding]) -> io::Result<()> {
    let mut missing = 0;
    let (folded, others): (Vec<_>, Vec<_>) = findings.iter().partition(|it| {
        missing += usize::from(it.kind == "missing");
        it.is_rare_unit() || it.kind == "missing" && missing > MISSING_IN_FULL
    });
    for finding in others {
        let Finding { file, severity, message, advice, .. } = finding;
        let line = finding.line.map(|line| format!(":{line}")).unwrap_or_default();
        let place = match (finding.time, &finding.recording) {
            (Some(time), Some(recording)) => format!("At {time:.3} s in {recording}. "),
            _ => String::new(),
        };
        let text = format!("{file}{line}: {}: {message}\n    {place}{advice}", severity.name());
        writeln!(out, "{}", printable(&text))?;
    }
    if let Some(first) = folded.first() {
        let lacking = match folded.iter().filter(|it| !it.is_rare_unit()).count() {
            0 => counted(folded.len(), "rarer unit"),
            common => format!("{} ({common} common)", counted(folded.len(), "more unit")),
        };
        let (file, severity) = (printable(&first.file), first.severity.name());
        writeln!(out, "{file}: {severity}: the voice lacks {lacking}, the most needed first:")?;
    }
    for line in folded[..folded.len().min(MISSING_BY_NAME)].chunks(UNITS_A_LINE) {
        let units: Vec<_> =
            line.iter().flat_map(|it| &it.unit).map(|it| format!("/{it}/")).collect();
        writeln!(out, "    {}", units.join(" "))?;
    }
    if folded.len() > MISSING_BY_NAME {
        writeln!(out, "    and {} more, which --json lists", folded.len() - MISSING_BY_NAME)?;
    }
    Ok(())
}

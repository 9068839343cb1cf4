//! `ovpack build`.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clap::builder::TypedValueParser;
use ovpack_analyzer::{ENGINES, Options, Phase};
use ovpack_check::Coverage;
use ovpack_text::message::counted;
use ovpack_voicebank::{Problem, Severity};

use crate::messages;
use crate::suggest::OneOf;
use crate::{demo, pack, report, voice, watch};

const EXAMPLES: &str = "\
Examples:
  ovpack build my-voice -o my-voice.ovpack
  ovpack build my-voice -o my-voice.ovpack --watch     rebuild and sing on each save
  ovpack build bank.zip -o small.ovpack --engines psola --compact

Analyses are cached in $OVPACK_CACHE_DIR, or else in the user's cache folder.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The pack to write
    #[arg(long, short, value_name = "PACK")]
    output: PathBuf,
    /// How the phases of PSOLA grains are matched [default: dps]
    #[arg(long, value_name = "NAME", value_parser = phase_parser())]
    phase: Option<Phase>,
    /// The engines to analyse for, between commas [default: all]
    #[arg(long, value_name = "NAMES", value_delimiter = ',', value_parser = OneOf(ENGINES.into()).map(String::from))]
    engines: Option<Vec<String>>,
    /// Store the waveform in about a quarter of the space
    #[arg(long)]
    compact: bool,
    /// Fail on any fault, such as a line or take that cannot be used
    #[arg(long)]
    strict: bool,
    /// Also sing the voice's demo.json, or a folk song, into a WAV file beside the pack
    #[arg(long)]
    demo: bool,
    /// Also write the report, as an HTML file beside the pack
    #[arg(long)]
    report: bool,
    /// Build again, with the demo, whenever a file of the voice is saved
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    voice: voice::Args,
}

fn phase_parser() -> impl TypedValueParser<Value = Phase> {
    OneOf(Phase::ALL.iter().map(|phase| phase.name()).collect())
        .map(|name| Phase::named(name).unwrap_or_default())
}

pub(crate) fn run(args: &Args) -> Result<()> {
    for (extension, is_written) in [("wav", args.demo || args.watch), ("html", args.report)] {
        let clashes = is_written && args.beside(extension) == args.output;
        ensure!(
            !clashes,
            "{}: the {extension} file needs this name; end the pack's in .ovpack",
            args.output.display()
        );
    }
    if !args.watch {
        return build(args);
    }
    let outputs = [args.output.clone(), args.beside("wav"), args.beside("html")];
    watch::run(&args.voice.path, &outputs, || build(args))
}

impl Args {
    fn beside(&self, extension: &str) -> PathBuf {
        self.output.with_extension(extension)
    }

    fn tell(&self, problem: &Problem) {
        if self.strict && problem.severity == Severity::Fault {
            messages::tell(format_args!("error: {problem}"));
        } else {
            messages::warn(problem);
        }
    }

    fn options(&self) -> Options {
        let mut options = Options::default();
        options.phase = self.phase;
        options.engines.clone_from(&self.engines);
        options.compact = self.compact.then_some(true);
        options
    }
}

fn build(args: &Args) -> Result<()> {
    let started = Instant::now();
    let voicebank = args.voice.open()?;
    args.voice.refuse_to_replace(&args.output, &voicebank)?;
    voicebank.problems.iter().for_each(|problem| args.tell(problem));
    let voice = args.voice.analyse(&voicebank, args.options())?;
    voice.problems().iter().for_each(|problem| args.tell(problem));

    let problems: Vec<&Problem> = voicebank.problems.iter().chain(voice.problems()).collect();
    let faults = problems.iter().filter(|problem| problem.severity == Severity::Fault).count();
    let refusal = || format!("{}, so --strict wrote no pack", counted(faults, "fault"));
    ensure!(!args.strict || faults == 0, refusal());

    let coverage = Coverage::new(voice.units());
    let bytes = voice
        .save(&args.output)
        .with_context(|| format!("cannot write {}", args.output.display()))?;
    messages::tell(format_args!(
        "Built {} ({}) in {:.2} s: {} ({} analysed), {}, {}",
        args.output.display(),
        messages::size(bytes),
        started.elapsed().as_secs_f32(),
        counted(voice.take_count(), "take"),
        voice.take_count() - voice.cached_count(),
        coverage,
        counted(problems.len(), "warning"),
    ));
    if args.demo || args.watch {
        args.voice.refuse_to_replace(&args.beside("wav"), &voicebank)?;
        demo::sing(&args.voice.path, &args.output, &args.beside("wav"))?;
    }
    if args.report {
        let pack = pack::open(&args.output)?;
        report::write(&args.beside("html"), &args.voice, &voicebank, &voice, &pack)?;
    }
    Ok(())
}

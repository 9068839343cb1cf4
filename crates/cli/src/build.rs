//! `ovpack build`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clap::builder::TypedValueParser;
use ovpack_analyzer::{ENGINES, Options, Phase};
use ovpack_check::Coverage;
use ovpack_text::message::counted;
use ovpack_voicebank::{Problem, Severity, Voicebank};

use crate::output::{self, Kind};
use crate::suggest::OneOf;
use crate::{demo, files, messages, pack, report, voice, watch};

const EXAMPLES: &str = "\
Examples:
  ovpack build my-voice
  ovpack build my-voice --watch     rebuild and sing on each save
  ovpack build bank.zip -o small.ovpack --engines psola --compact --takes 1

Analyses are cached in $OVPACK_CACHE_DIR, or else in the user's cache folder.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The pack to write [default: the voice's name, in .ovpack]
    #[arg(long, short, value_name = "PACK")]
    output: Option<PathBuf>,
    /// How the phases of PSOLA grains are matched [default: dps]
    #[arg(long, value_name = "NAME", value_parser = phase_parser())]
    phase: Option<Phase>,
    /// The engines to analyse for, between commas [default: all]
    #[arg(long, value_name = "NAMES", value_delimiter = ',', value_parser = OneOf(ENGINES.into()).map(String::from))]
    engines: Option<Vec<String>>,
    /// Code the waveform more coarsely, for a smaller pack
    #[arg(long)]
    compact: bool,
    /// Code nothing, and write format version 1, which every release reads
    #[arg(long, conflicts_with = "compact")]
    lossless: bool,
    /// Keep only the best N takes of each unit [default: all that could be sung]
    #[arg(long, value_name = "N")]
    takes: Option<NonZeroUsize>,
    /// Fail on any fault, such as a line or take that cannot be used
    #[arg(long)]
    strict: bool,
    /// Also sing the voice's demo.json, or a folk song, into a WAV file beside the pack
    #[arg(long)]
    demo: bool,
    /// Also write the report, as an HTML file beside the pack
    #[arg(long)]
    report: bool,
    /// Build again, with the demo, whenever a file that the build reads is saved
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
    files::require_existing(&args.voice.path)?;
    let pack = match &args.output {
        Some(path) => path.clone(),
        None => output::choose(&output::named_after(&args.voice.path, "ovpack"), Kind::Pack)?,
    };
    for (extension, _) in args.extras() {
        ensure!(
            !pack.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension)),
            "{}: the {extension} file needs this name; end the pack's in .ovpack",
            pack.display()
        );
    }
    if args.watch {
        return watch::run(&args.voice, |voicebank| build(args, voicebank, &pack, Instant::now()));
    }
    let started = Instant::now();
    build(args, &args.voice.open()?, &pack, started)
}

impl Args {
    /// What is written beside the pack, with its extension.
    fn extras(&self) -> impl Iterator<Item = (&'static str, Kind)> {
        let demo = (self.demo || self.watch).then_some(("wav", Kind::Demo));
        demo.into_iter().chain(self.report.then_some(("html", Kind::Report)))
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
        (options.lossless, options.takes) = (self.lossless, self.takes);
        options
    }
}

fn build(args: &Args, voicebank: &Voicebank, pack: &Path, started: Instant) -> Result<()> {
    args.voice.refuse_to_replace(pack, voicebank)?;
    for (extension, _) in args.extras() {
        args.voice.refuse_to_replace(&pack.with_extension(extension), voicebank)?;
    }
    messages::grouped(&voicebank.problems).iter().for_each(|problem| args.tell(problem));
    let voice = args.voice.analyse(voicebank, args.options())?;
    messages::grouped(voice.problems()).iter().for_each(|problem| args.tell(problem));

    let problems: Vec<&Problem> = voicebank.problems.iter().chain(voice.problems()).collect();
    let faults = problems.iter().filter(|problem| problem.severity == Severity::Fault).count();
    let refusal = || format!("{}, so --strict wrote no pack", counted(faults, "fault"));
    ensure!(!args.strict || faults == 0, refusal());

    let coverage = Coverage::new(voice.units());
    let bytes = voice.save(pack).with_context(|| format!("cannot write {}", pack.display()))?;
    messages::tell(format_args!(
        "Built {} ({}) in {:.2} s: {} ({} analysed), {}, {}",
        pack.display(),
        messages::size(bytes),
        started.elapsed().as_secs_f32(),
        counted(voice.take_count(), "take"),
        voice.take_count() - voice.cached_count(),
        coverage,
        counted(problems.len(), "warning"),
    ));
    for (extension, kind) in args.extras() {
        let path = output::choose(&pack.with_extension(extension), kind)?;
        match kind {
            Kind::Report => {
                let phrases = report::phrases(&pack::open(pack)?)?;
                report::write(&path, &args.voice, voicebank, &voice, &phrases)?
            }
            _ => demo::sing(&args.voice.demo(), pack, &path)?,
        }
    }
    Ok(())
}

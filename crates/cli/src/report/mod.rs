//! `ovpack report`: one HTML file that shows a voice and needs nothing else.
//!
//! All that comes from a user's files reaches the page as JSON, which its scripts set as text.

mod details;
mod overview;
mod sound;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use ovpack_analyzer::{Options, Voice, inspect, replace};
use ovpack_runtime::Pack;
use ovpack_voicebank::Voicebank;
use serde::Serialize;

use self::overview::Overview;
use self::sound::Phrase;
pub(crate) use self::sound::phrases;
use crate::{check, messages, voice};

const EXAMPLES: &str = "\
Examples:
  ovpack report my-voice -o my-voice.html
  ovpack build my-voice -o my-voice.ovpack --report --watch     refresh it on each save";

const OPENING: &str = concat!(
    include_str!("page/head.html"),
    "<style>\n",
    include_str!("page/page.css"),
    "</style>\n",
    include_str!("page/body.html"),
);
/// Runs while the takes, which are most of the file, are still being read.
const SCRIPT: &str = concat!(
    "<script type=\"module\" async>\n",
    include_str!("page/elements.js"),
    include_str!("page/sound.js"),
    include_str!("page/spectrogram.js"),
    include_str!("page/plots.js"),
    include_str!("page/inspector.js"),
    include_str!("page/findings.js"),
    include_str!("page/coverage.js"),
    include_str!("page/charts.js"),
    include_str!("page/main.js"),
    "</script>\n",
);

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The page to write
    #[arg(long, short, value_name = "OUT.html")]
    output: PathBuf,
    #[command(flatten)]
    voice: voice::Args,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let voicebank = args.voice.open()?;
    let voice = args.voice.analyse(&voicebank, Options::default())?;
    // The pack is dropped before the checks, which need the most memory.
    let phrases = {
        let mut bytes = Vec::new();
        voice.write(&mut bytes)?;
        phrases(&Pack::from_bytes(&bytes)?)?
    };
    write(&args.output, &args.voice, &voicebank, &voice, &phrases)
}

/// Writes to `page` the report of the voicebank at `source`, and of its voice.
pub(crate) fn write(
    page: &Path,
    source: &voice::Args,
    voicebank: &Voicebank,
    voice: &Voice,
    phrases: &[Phrase],
) -> Result<()> {
    source.refuse_to_replace(page, voicebank)?;
    let assessment = check::assess(&source.path, voicebank, voice);
    let takes = details::choose(inspect::takes(voice, voicebank), &assessment.findings);
    let details = details::gather(&takes, &assessment.findings);
    let overview = Overview::new(voicebank, voice, &takes, &assessment, &source.path);
    replace(page, |out| {
        out.write_all(OPENING.as_bytes())?;
        embed(out, "overview", &overview)?;
        embed(out, "phrases", &phrases)?;
        out.write_all(SCRIPT.as_bytes())?;
        details.iter().try_for_each(|(take, detail)| embed(out, &format!("take-{take}"), detail))
    })
    .with_context(|| format!("cannot write {}", page.display()))?;
    messages::tell(format_args!("Wrote {}: {}", page.display(), check::tally(&assessment)));
    Ok(())
}

/// Data that the browser does not parse until a script asks for it.
fn embed(out: &mut impl Write, id: &str, value: &impl Serialize) -> io::Result<()> {
    // With no "<", no text can close the element.
    let json = serde_json::to_string(value)?.replace('<', "\\u003c");
    writeln!(out, "<script type=\"application/json\" id=\"{id}\">{json}</script>")
}

/// To a number of decimals, which keeps the page small.
fn rounded(value: impl Into<f64>, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    (value.into() * scale).round() / scale
}

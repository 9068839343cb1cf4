//! `ovpack info`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use ovpack_check::Coverage;
use ovpack_runtime::{EngineKind, Pack};
use ovpack_text::message::printable_lines;
use ovpack_text::note_name;
use serde::Serialize;

use crate::messages::size;

const EXAMPLES: &str = "\
Examples:
  ovpack info voice.ovpack
  ovpack info voice.ovpack --verify --json";

/// The semitones either side of a recorded pitch within which loudness and timbre hold.
const REACH: f32 = 12.0;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The pack to describe
    pack: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Check every byte against its checksum first
    #[arg(long)]
    verify: bool,
}

#[derive(Serialize)]
struct Info<'a> {
    name: &'a str,
    credit: &'a str,
    terms: &'a str,
    range: [String; 2],
    subbanks: Vec<Subbank<'a>>,
    units: usize,
    takes: usize,
    english_coverage: Option<f64>,
    #[serde(skip)]
    coverage: Coverage,
    engines: Vec<&'static str>,
    phase: &'a str,
    compact: bool,
    /// The format version.
    format: u32,
    sample_rate: u32,
    bytes: u64,
    sections: Vec<Section>,
    verified: bool,
}

#[derive(Serialize)]
struct Subbank<'a> {
    pitch: String,
    colour: &'a str,
    takes: usize,
}

#[derive(Serialize)]
struct Section {
    tag: String,
    holds: &'static str,
    bytes: u64,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let pack = crate::pack::open(&args.pack)?;
    if args.verify {
        pack.verify().with_context(|| args.pack.display().to_string())?;
    }
    let info = describe(&pack, args.verify);
    let text = if args.json {
        serde_json::to_string_pretty(&info)?
    } else {
        printable_lines(&table(&info))
    };
    Ok(writeln!(io::stdout(), "{text}")?)
}

fn describe<'a>(pack: &'a Pack, verified: bool) -> Info<'a> {
    let (metadata, view, sections) = (pack.metadata(), pack.view(), pack.layout().sections());
    let name = |note: f32| note_name::name(note.round().clamp(0.0, 127.0) as u8);
    let pitches = || view.subbanks.iter().map(|subbank| subbank.pitch);
    let subbanks = view.subbanks.iter().enumerate().map(|(index, subbank)| Subbank {
        pitch: name(subbank.pitch),
        colour: metadata.colours.get(subbank.colour as usize).map_or("", String::as_str),
        takes: view.takes.iter().filter(|take| usize::from(take.subbank) == index).count(),
    });
    let coverage = Coverage::new(view.takes.iter().map(|take| take.unit));
    Info {
        name: &metadata.name,
        credit: &metadata.credit,
        terms: &metadata.terms,
        range: [pitches().fold(f32::MAX, f32::min) - REACH, pitches().fold(0.0, f32::max) + REACH]
            .map(name),
        subbanks: subbanks.collect(),
        units: coverage.unit_count(),
        takes: view.takes.len(),
        english_coverage: coverage.share(),
        coverage,
        engines: EngineKind::ALL.iter().filter(|it| it.is_in(pack)).map(|it| it.name()).collect(),
        phase: &metadata.phase,
        compact: metadata.compact || !view.blocks.is_empty(),
        format: pack.layout().version(),
        sample_rate: view.sample_rate,
        bytes: sections.last().map_or(0, |last| last.offset + last.length),
        sections: sections
            .iter()
            .map(|it| Section {
                tag: it.tag.to_string(),
                holds: contents(&it.tag.0),
                bytes: it.length,
            })
            .collect(),
        verified,
    }
}

fn contents(tag: &[u8; 4]) -> &'static str {
    match tag {
        b"META" => "metadata",
        b"BANK" => "subbanks",
        b"TAKE" => "takes",
        b"CLIP" => "clips",
        b"FRAM" | b"FRMQ" => "levels",
        b"MARK" | b"MRKQ" => "pitch marks",
        b"WAVE" | b"MDCT" => "waveform",
        b"MDCO" => "waveform's index",
        b"WAVC" => "compact waveform",
        b"PCKT" | b"PCKQ" => "packets",
        b"LPCF" | b"LPCQ" => "LPC",
        b"FMNT" | b"FMNQ" => "formants",
        _ => "unknown",
    }
}

fn table(info: &Info) -> String {
    let stated = |text: &str| if text.is_empty() { "not stated".into() } else { text.to_owned() };
    let subbanks = info.subbanks.iter().map(|Subbank { pitch, colour, takes }| {
        format!("{} ({takes} takes)", format!("{pitch} {colour}").trim_end())
    });
    let sections = info.sections.iter().map(|it| format!("\n{:>9}  {}", size(it.bytes), it.holds));
    let rows = [
        ("Name", stated(info.name)),
        ("Credit", stated(info.credit)),
        ("Range", info.range.join(" to ")),
        ("Recorded", subbanks.collect::<Vec<_>>().join(", ")),
        ("Units", info.coverage.to_string()),
        ("Engines", info.engines.join(", ")),
        (
            "Audio",
            format!(
                "{} Hz, phase {}, format version {}",
                info.sample_rate, info.phase, info.format
            ),
        ),
        ("Size", size(info.bytes) + &sections.collect::<String>()),
        ("Verified", if info.verified { "every byte" } else { "the index only" }.into()),
        // Last, since it may be a whole readme.
        ("Terms", stated(info.terms)),
    ];
    rows.map(|(name, value)| format!("{name:<10}{}", value.replace('\n', "\n          ")))
        .join("\n")
}

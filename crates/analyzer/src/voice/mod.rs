//! A whole voice, analysed and ready to be written.

mod contents;
mod levels;
mod ranking;
mod stream;
mod subbanks;
pub mod unlabelled;

use std::fs::File;
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::Path;

use ovpack_format::mdct::HOP;
use ovpack_format::{Frame, Metadata, PackWriter, Phoneme, Subbank, Take};
use ovpack_replace::replace;
use ovpack_voicebank::{Problem, Voicebank};

use self::contents::Contents;
use crate::analysis::{Analysis, analyse_takes};
use crate::features::survey;
use crate::options::{AnalysisSettings, Coding};
use crate::storage::cache::Cache;
use crate::{Error, Options};

/// Fewer samples than this at full scale are a stray peak, and not heard.
const AUDIBLE_CLIPPING: u32 = 4;
/// Enough that a clipped take is sung only for want of a clean one, in decibels.
const CLIPPING_COST: f32 = 10.0;
/// Enough to rank a doubtful label last.
const DOUBT_COST: f32 = 100.0;

/// A whole voice, analysed and ready to be written.
#[derive(Debug)]
pub struct Voice {
    pub(crate) settings: AnalysisSettings,
    metadata: Metadata,
    pub(crate) subbanks: Vec<Subbank>,
    pub(crate) analyses: Vec<Analysis>,
    /// For each analysis, its levels and gains.
    pub(crate) frames: Vec<Vec<Frame>>,
    /// In the pack's order. A take's clip is an index into `analyses`.
    pub(crate) takes: Vec<Take>,
    /// The most takes of a unit in a subbank that are written, if it was asked for.
    most_takes: Option<usize>,
    problems: Vec<Problem>,
}

impl Voice {
    /// Analyses a voicebank on rayon's threads, with the same result for any number of them.
    /// `progress` is called once for each of the voicebank's takes.
    pub fn analyse(
        voicebank: &Voicebank,
        options: &Options,
        progress: impl Fn() + Sync,
    ) -> Result<Self, Error> {
        let (settings, engines) = options.resolve(voicebank)?;
        let mut problems = Vec::new();
        let (pitch_ranges, cache) = rayon::join(
            || survey::pitch_ranges(voicebank, &mut problems),
            || options.cache.as_deref().map(Cache::open),
        );
        let mut analyses =
            analyse_takes(voicebank, &pitch_ranges, &settings, cache, &progress, &mut problems);
        problems.extend(report_clipping(voicebank, &analyses));
        if let Err(message) = check_extent(&analyses) {
            return Err(Error { problems, ..Error::new(None, message) });
        }

        let mut metadata = Metadata::default();
        let subbanks =
            subbanks::describe(voicebank, &pitch_ranges, &mut analyses, &mut metadata.colours);
        metadata.name.clone_from(&voicebank.name);
        metadata.credit.clone_from(&voicebank.credit);
        metadata.terms.clone_from(&voicebank.terms);
        (metadata.phase, metadata.engines) = (settings.phase.name().into(), engines);
        metadata.compact = settings.has_waveform && settings.coding == Coding::Compact;
        let most_takes = options.takes.map(usize::from);
        let (frames, takes) =
            rayon::join(|| match_levels(&analyses), || list_takes(voicebank, &analyses));
        Ok(Self { settings, metadata, subbanks, analyses, frames, takes, most_takes, problems })
    }

    /// What the analysis left out or doubts, beyond the voicebank's own problems.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// The units that the voice has, in order. The second of a held vowel is [`Phoneme::NONE`].
    pub fn units(&self) -> impl Iterator<Item = [Phoneme; 2]> {
        let units = self.takes.chunk_by(|a, b| a.unit == b.unit).map(|takes| takes[0].unit);
        units.filter(|&unit| unit != Take::BREATH)
    }

    /// How many of the voicebank's takes are in the voice.
    pub fn take_count(&self) -> usize {
        self.analyses.len()
    }

    /// How many of those were found in the cache.
    pub fn cached_count(&self) -> usize {
        self.analyses.iter().filter(|analysis| analysis.was_cached).count()
    }

    /// Writes the pack and returns its length.
    pub fn write(&self, out: impl Write) -> io::Result<u64> {
        self.contents().writer().write(out)
    }

    /// As [`Self::write`], to a file that is [`replace`]d whole or not at all.
    pub fn save(&self, path: &Path) -> io::Result<u64> {
        let contents = self.contents();
        replace(path, |out| write_file(&contents.writer(), out))
    }

    fn contents(&self) -> Contents<'_> {
        let Self { settings, metadata, subbanks, analyses, frames, takes, most_takes, .. } = self;
        let takes = ranking::keep_best(takes, *most_takes, settings.coding == Coding::Lossless);
        let clips: Vec<_> = analyses.iter().map(|it| (it.shared_from, &it.clip)).collect();
        Contents::new(settings, metadata, subbanks, takes, &clips, frames)
    }
}

/// Takes the checksums on another thread while the body is written, then goes back for the head.
fn write_file(writer: &PackWriter, out: &mut BufWriter<File>) -> io::Result<u64> {
    if out.seek(SeekFrom::Start(writer.head_length())).is_err() {
        // A pipe can only be written in order.
        return writer.write(out);
    }
    let (written, head) = rayon::join(|| writer.write_body(&mut *out), || writer.head());
    written?;
    out.rewind()?;
    out.write_all(&head)?;
    Ok(writer.length())
}

fn check_extent(analyses: &[Analysis]) -> Result<(), &'static str> {
    let padded =
        |analysis: &Analysis| u64::from(analysis.clip.summary.sample_count) + 3 * HOP as u64;
    match analyses.iter().map(padded).sum::<u64>() {
        0 => Err("no take is left to build a voice from"),
        samples if samples > u64::from(u32::MAX) => {
            Err("the takes are too long for one pack; lower sample_rate in voice.toml")
        }
        _ => Ok(()),
    }
}

fn is_clipped(analysis: &Analysis) -> bool {
    analysis.clip.summary.clipped_samples >= AUDIBLE_CLIPPING
}

fn report_clipping(voicebank: &Voicebank, analyses: &[Analysis]) -> Option<Problem> {
    let mut clipped = analyses.iter().filter(|analysis| is_clipped(analysis));
    let first = &voicebank.takes[clipped.next()?.label];
    let others = match clipped.count() {
        0 => String::new(),
        count => format!(", as are {count} more takes, which `ovpack check` lists"),
    };
    let message = format!("{:?} at {:.3} s is clipped{others}", first.label, first.start);
    Some(Problem::notice(first.place.clone(), message))
}

fn match_levels(analyses: &[Analysis]) -> Vec<Vec<Frame>> {
    let subbanks = analyses.chunk_by(|a, b| a.subbank == b.subbank);
    let clips = subbanks.map(|run| run.iter().map(|analysis| &analysis.clip).collect::<Vec<_>>());
    levels::match_levels(&clips.collect::<Vec<_>>())
}

/// By unit, then by subbank, the best first.
fn list_takes(voicebank: &Voicebank, analyses: &[Analysis]) -> Vec<Take> {
    let mut takes = Vec::new();
    for (analysis, clip) in analyses.iter().zip(0..) {
        let automatic = voicebank.automatic(&voicebank.takes[analysis.label]);
        let cost = if is_clipped(analysis) { CLIPPING_COST } else { 0.0 }
            + if automatic.is_some_and(|it| it.is_doubtful()) { DOUBT_COST } else { 0.0 };
        let subbank = analysis.subbank as u16;
        takes.extend(analysis.clip.takes.iter().map(|take| Take { subbank, clip, cost, ..*take }));
    }
    ranking::add_costs(&mut takes);
    takes.sort_by(|a, b| {
        (a.unit, a.subbank).cmp(&(b.unit, b.subbank)).then(a.cost.total_cmp(&b.cost))
    });
    takes
}

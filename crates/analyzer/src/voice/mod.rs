//! A whole voice, analysed and ready to be written.

mod levels;
mod ranking;
mod subbanks;

use std::fs::File;
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::Path;

use bytemuck::cast_slice;
use ovpack_format::compact::BLOCK_SAMPLES;
use ovpack_format::{self as format, Frame, Metadata, PackWriter, Phoneme, Subbank, Tag, Take};
use ovpack_replace::replace;
use ovpack_voicebank::{Problem, Voicebank};

use crate::analysis::{Analysis, analyse_takes};
use crate::clip::AnalysedClip;
use crate::features::survey;
use crate::options::{AnalysisSettings, WaveformCoding};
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
    /// As in the pack. A take's clip is an index into `analyses`.
    pub(crate) takes: Vec<Take>,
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
        let (frames, takes) =
            rayon::join(|| match_levels(&analyses), || list_takes(voicebank, &analyses));
        Ok(Self { settings, metadata, subbanks, analyses, frames, takes, problems })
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
        self.with_writer(|writer| writer.write(out))
    }

    /// As [`Self::write`], to a file that is [`replace`]d whole or not at all.
    pub fn save(&self, path: &Path) -> io::Result<u64> {
        self.with_writer(|writer| replace(path, |out| write_file(writer, out)))
    }

    fn with_writer<T>(&self, work: impl FnOnce(&PackWriter) -> T) -> T {
        let (metadata, clips) = (self.metadata.encode(), self.list_clips());
        let mut writer = PackWriter::new(self.settings.sample_rate);
        writer.section(Tag::METADATA, [&metadata[..]]);
        writer.section(Tag::SUBBANKS, [cast_slice(&self.subbanks)]);
        writer.section(Tag::TAKES, [cast_slice(&self.takes)]);
        writer.section(Tag::CLIPS, [cast_slice(&clips)]);
        writer.section(Tag::FRAMES, self.frames.iter().map(|frames| cast_slice(frames)));
        type Array = fn(&AnalysedClip) -> &[u8];
        let bulk: [(Tag, Array); 6] = [
            (Tag::MARKS, |clip| cast_slice(&clip.marks)),
            (Tag::WAVEFORM, |clip| cast_slice(&clip.samples)),
            (Tag::COMPACT_WAVEFORM, |clip| cast_slice(&clip.blocks)),
            (Tag::PACKETS, |clip| cast_slice(&clip.engines.packets)),
            (Tag::LPC, |clip| cast_slice(&clip.engines.lpc)),
            (Tag::FORMANTS, |clip| cast_slice(&clip.engines.formants)),
        ];
        for (tag, array) in bulk {
            let pieces = self.analyses.iter().map(|analysis| array(&analysis.clip));
            if pieces.clone().any(|piece| !piece.is_empty()) {
                writer.section(tag, pieces);
            }
        }
        work(&writer)
    }

    fn list_clips(&self) -> Vec<format::Clip> {
        let alignment =
            if self.settings.waveform == WaveformCoding::Adpcm { BLOCK_SAMPLES } else { 1 };
        let mut last: format::Clip = bytemuck::Zeroable::zeroed();
        let follow = |Analysis { clip, .. }: &Analysis| {
            last = format::Clip {
                first_sample: (last.first_sample + last.sample_count)
                    .next_multiple_of(alignment as u32),
                sample_count: clip.summary.sample_count,
                first_mark: last.first_mark + last.mark_count,
                mark_count: clip.marks.len() as u32,
                first_frame: last.first_frame + last.frame_count,
                frame_count: clip.frames.len() as u32,
                scale: clip.summary.scale,
            };
            last
        };
        self.analyses.iter().map(follow).collect()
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
        |analysis: &Analysis| u64::from(analysis.clip.summary.sample_count) + BLOCK_SAMPLES as u64;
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

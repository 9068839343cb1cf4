//! What a build is asked for, by its caller and by `voice.toml`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use ovpack_voicebank::Voicebank;

use crate::psola::coding::Quality;
use crate::spectral::engine_frames::FrameKinds;
use crate::{Error, Phase};

/// The names of the engines that a pack can be built for.
pub const ENGINES: &[&str] = &["psola", "packet", "fm", "lpc", "sam", "filter", "pulsar"];

/// Higher rates add size and nothing that is heard.
const HIGHEST_USEFUL_RATE: u32 = 48_000;
const LOWEST_PACK_RATE: u32 = 8_000;
const HIGHEST_PACK_RATE: u32 = 192_000;

/// How to build a pack. What is `None` is taken from `voice.toml`, or else has its default.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The phase treatment; [`Phase::Dps`] by default.
    pub phase: Option<Phase>,
    /// Some of [`ENGINES`]; all by default.
    pub engines: Option<Vec<String>>,
    /// Whether to code the waveform more coarsely, for a smaller pack; not by default.
    pub compact: Option<bool>,
    /// Whether to write format version 1, with nothing coded, whatever `compact` says.
    pub lossless: bool,
    /// How many of the best takes of each unit to keep, in each subbank. By default, all that
    /// could be sung.
    pub takes: Option<NonZeroUsize>,
    /// A file in which to keep analyses between builds. Give each voice its own, in a folder
    /// that holds nothing else: the least recently used are removed when they grow too large.
    pub cache: Option<PathBuf>,
}

/// Every setting that changes the analysis of a take.
#[derive(Clone, Copy, Debug, Hash)]
pub(crate) struct AnalysisSettings {
    pub sample_rate: u32,
    pub phase: Phase,
    pub coding: Coding,
    pub has_waveform: bool,
    pub frame_kinds: FrameKinds,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Coding {
    Lossless,
    Default,
    Compact,
}

impl Coding {
    /// `None` for PCM.
    pub(crate) fn quality(self) -> Option<Quality> {
        match self {
            Self::Lossless => None,
            Self::Default => Some(Quality::DEFAULT),
            Self::Compact => Some(Quality::COMPACT),
        }
    }
}

impl Options {
    /// The settings, and the engines that they serve.
    pub(crate) fn resolve(
        &self,
        voicebank: &Voicebank,
    ) -> Result<(AnalysisSettings, Vec<String>), Error> {
        let stated = &voicebank.settings;
        let phase = match (self.phase, &stated.phase) {
            (Some(phase), _) => phase,
            (None, None) => Phase::default(),
            (None, Some(name)) => Phase::named(name).ok_or_else(|| {
                let known: Vec<_> = Phase::ALL.iter().map(|phase| phase.name()).collect();
                unknown(voicebank, "analysis.phase", name, &known)
            })?,
        };
        let names = self.engines.as_ref().or(stated.engines.as_ref());
        let names = names.filter(|names| !names.is_empty());
        if let Some(name) = names.into_iter().flatten().find(|name| !ENGINES.contains(&&name[..])) {
            return Err(unknown(voicebank, "analysis.engines", name, ENGINES));
        }
        let has = |engine: &str| names.is_none_or(|names| names.iter().any(|name| name == engine));
        let settings = AnalysisSettings {
            sample_rate: sample_rate(voicebank),
            phase,
            coding: match self.compact.or(stated.compact) {
                _ if self.lossless => Coding::Lossless,
                Some(true) => Coding::Compact,
                _ => Coding::Default,
            },
            has_waveform: has("psola"),
            frame_kinds: frame_kinds(has),
        };
        Ok((settings, ENGINES.iter().filter(|name| has(name)).map(|&name| name.into()).collect()))
    }
}

/// The frames that some engines sing from.
pub(crate) fn frame_kinds(has_engine: impl Fn(&str) -> bool) -> FrameKinds {
    FrameKinds {
        packets: has_engine("packet"),
        lpc: has_engine("lpc"),
        formants: ["fm", "sam", "filter", "pulsar"].into_iter().any(has_engine),
    }
}

fn unknown(voicebank: &Voicebank, key: &str, name: &str, known: &[&str]) -> Error {
    let message = format!("{key} names {name:?}; expected one of {}", known.join(", "));
    Error::new(voicebank.setting_place(key).cloned(), message)
}

/// The rate that was asked for, or else the one at which most takes were recorded.
fn sample_rate(voicebank: &Voicebank) -> u32 {
    if let Some(rate) = voicebank.settings.sample_rate {
        return rate.min(HIGHEST_PACK_RATE);
    }
    let rate_of = |take: &ovpack_voicebank::Take| voicebank.recordings[take.recording].sample_rate;
    let mut rates: Vec<_> = voicebank.takes.iter().map(rate_of).collect();
    rates.sort_unstable();
    useful_rate(
        rates.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).map_or(44_100, |run| run[0]),
    )
}

/// The rate of a pack that is made from recordings at this one.
pub(crate) fn useful_rate(recorded: u32) -> u32 {
    match recorded {
        rate if rate <= HIGHEST_USEFUL_RATE => rate.max(LOWEST_PACK_RATE),
        rate if rate % 44_100 == 0 => 44_100,
        _ => HIGHEST_USEFUL_RATE,
    }
}

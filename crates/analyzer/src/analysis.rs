//! Analyses every take of a voicebank, in parallel.

use ovpack_format::mdct::HOP;
use ovpack_voicebank::{Problem, Take, Voicebank};
use rayon::prelude::*;

use crate::clip::{AnalysedClip, shared_grid};
use crate::features::mel::MelFilterbank;
use crate::input::excerpt::Excerpt;
use crate::input::pitch_range::PitchRange;
use crate::options::AnalysisSettings;
use crate::storage::cache::{self, Cache, Entry, Key};

/// -80 dBFS: under the noise of any real room.
const SILENT_LEVEL: f32 = 1e-4;

/// The clip of one of the voicebank's takes.
#[derive(Clone, Debug)]
pub(crate) struct Analysis {
    /// An index into the voicebank's takes.
    pub label: usize,
    pub subbank: usize,
    /// Where the clip starts in its recording, in seconds.
    pub origin: f64,
    pub clip: AnalysedClip,
    /// The recording and the number of the clip's first block in it, if its blocks can be shared.
    pub shared_from: Option<(usize, i64)>,
    pub was_cached: bool,
    /// Whether the cache lacks the clip as it is now.
    is_new: bool,
    key: Key,
}

/// The analyses, in the order of the takes. One that cannot be sung goes to `problems`.
pub(crate) fn analyse_takes(
    voicebank: &Voicebank,
    pitch_ranges: &[PitchRange],
    settings: &AnalysisSettings,
    cache: Option<Cache>,
    progress: &(dyn Fn() + Sync),
    problems: &mut Vec<Problem>,
) -> Vec<Analysis> {
    let filterbank = MelFilterbank::new(settings.sample_rate);
    let analyse = |(label, take): (usize, &Take)| {
        progress();
        let excerpt = Excerpt::read(voicebank, take, pitch_ranges[take.subbank])?;
        let key = cache.as_ref().map(|_| cache::key(&excerpt, settings)).unwrap_or_default();
        let mut cached = cache.as_ref().and_then(|cache| cache.get(&key));
        let is_new = cached.as_mut().is_none_or(|clip| clip.follow_grid(&excerpt, settings));
        let grid = shared_grid(&excerpt, settings);
        let (was_cached, origin) = (cached.is_some(), excerpt.origin);
        let clip = cached.unwrap_or_else(|| AnalysedClip::analyse(excerpt, settings, &filterbank));
        refuse_silence(take, &clip)?;
        let origin = origin + f64::from(clip.summary.start);
        let first_sample = grid.map(|grid| grid + i64::from(clip.summary.first_sample));
        let shared_from = first_sample.map(|first| (take.recording, first.div_euclid(HOP as i64)));
        Ok(Analysis {
            label,
            subbank: take.subbank,
            origin,
            clip,
            shared_from,
            was_cached,
            is_new,
            key,
        })
    };
    let outcomes: Vec<Result<_, Problem>> =
        voicebank.takes.par_iter().enumerate().with_max_len(8).map(analyse).collect();
    let keep = |outcome: Result<_, _>| outcome.map_err(|problem| problems.push(problem)).ok();
    let mut analyses: Vec<_> = outcomes.into_iter().filter_map(keep).collect();
    if let Some(cache) = cache {
        let entries =
            analyses.iter().map(|it| Entry { key: &it.key, clip: &it.clip, is_new: it.is_new });
        cache.close(&entries.collect::<Vec<_>>());
    }
    drop_unsung_vowels(voicebank, &mut analyses, problems);
    analyses
}

/// A held vowel with no pitch is a label on room noise, unless its whole subbank is whispered.
fn drop_unsung_vowels(
    voicebank: &Voicebank,
    analyses: &mut Vec<Analysis>,
    problems: &mut Vec<Problem>,
) {
    let has_pitch =
        |analysis: &Analysis| analysis.clip.frames.iter().any(|frame| frame.pitch > 0.0);
    let mut voiced_majority = vec![0_i64; voicebank.subbanks.len()];
    for analysis in analyses.iter() {
        voiced_majority[analysis.subbank] += if has_pitch(analysis) { 1 } else { -1 };
    }
    analyses.retain(|analysis| {
        let take = &voicebank.takes[analysis.label];
        let is_sung = take.phonemes.len() > 1
            || take.is_breath()
            || has_pitch(analysis)
            || voiced_majority[analysis.subbank] <= 0;
        problems.extend((!is_sung).then(|| left_out(take, "has no pitch")));
        is_sung
    });
}

fn left_out(take: &Take, cause: &str) -> Problem {
    let Take { label, start, end, .. } = take;
    let message = format!(
        "{label:?} {cause} from {start:.3} s to {end:.3} s, and is left out; move the label onto its sound"
    );
    Problem::fault(take.place.clone(), message)
}

fn refuse_silence(take: &Take, clip: &AnalysedClip) -> Result<(), Problem> {
    let mut sounds = take.phonemes.iter();
    let should_sound =
        sounds.any(|&sound| sound.is_vowel() || sound.is_consonant() && !sound.is_plosive());
    if (should_sound || take.is_breath())
        && clip.frames.iter().all(|frame| frame.level < SILENT_LEVEL)
    {
        return Err(left_out(take, "is silent"));
    }
    Ok(())
}

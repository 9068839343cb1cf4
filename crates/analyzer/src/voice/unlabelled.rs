//! A recording with no labels, as a pack whose clips follow one another.
//!
//! Clips keep the work in proportion to the length, and their times within what a float resolves.

use bytemuck::Zeroable;
use ovpack_format::{FRAME_RATE, Frame, Metadata, Subbank, Take};
use rayon::prelude::*;

use super::contents::Contents;
use crate::Phase;
use crate::clip::AnalysedClip;
use crate::features::mel::MelFilterbank;
use crate::input::excerpt::Excerpt;
use crate::input::pitch_range::PitchRange;
use crate::options::{AnalysisSettings, Coding, frame_kinds, useful_rate};

/// The frames from the start of one clip to the start of the next.
pub const CLIP_FRAMES: usize = 200;
/// The further frames that a clip has on either side.
pub const OVERLAP_FRAMES: usize = 10;

/// The analysis of a whole recording.
#[derive(Debug)]
pub struct Unlabelled {
    /// A lossless pack, whose takes mean nothing.
    pub pack: Vec<u8>,
    /// For each frame of the recording, hertz, or 0 where unvoiced.
    pub pitch: Vec<f32>,
}

/// Analyses for one of [`ENGINES`](crate::ENGINES), on rayon's threads. The rate must not be 0.
pub fn analyse(samples: &[f32], sample_rate: u32, engine: &str) -> Unlabelled {
    let settings = AnalysisSettings {
        sample_rate: useful_rate(sample_rate),
        phase: Phase::Dps,
        coding: Coding::Lossless,
        has_waveform: engine == "psola",
        frame_kinds: frame_kinds(|name| name == engine),
    };
    let filterbank = MelFilterbank::new(settings.sample_rate);
    let analyse = |clip: usize| {
        let first = (clip * CLIP_FRAMES) as i64 - OVERLAP_FRAMES as i64;
        let frames = first..first + (CLIP_FRAMES + 2 * OVERLAP_FRAMES) as i64;
        let excerpt = Excerpt::unlabelled(samples, sample_rate, frames, PitchRange::ANY);
        AnalysedClip::analyse(excerpt, &settings, &filterbank)
    };
    let frame_count = samples.len() as u64 * FRAME_RATE as u64 / u64::from(sample_rate);
    let clip_count = frame_count as usize / CLIP_FRAMES + 1;
    let clips: Vec<_> = (0..clip_count).into_par_iter().map(analyse).collect();
    let own_frames = clips.iter().flat_map(|clip| &clip.frames[OVERLAP_FRAMES..][..CLIP_FRAMES]);
    Unlabelled {
        pitch: own_frames.map(|frame| frame.pitch).collect(),
        pack: write(&settings, &clips),
    }
}

fn write(settings: &AnalysisSettings, clips: &[AnalysedClip]) -> Vec<u8> {
    let takes = (0..clips.len() as u32).map(|clip| Take { clip, ..Take::zeroed() }).collect();
    let levels = |clip: &AnalysedClip| {
        clip.frames.iter().map(|frame| Frame { level: frame.level, gain: 1.0 }).collect()
    };
    let frames: Vec<_> = clips.iter().map(levels).collect();
    let clips: Vec<_> = clips.iter().map(|clip| (None, clip)).collect();
    let contents =
        Contents::new(settings, &Metadata::default(), &[Subbank::zeroed()], takes, &clips, &frames);
    let mut pack = Vec::new();
    contents.writer().write(&mut pack).expect("a vector takes all that is written to it");
    pack
}

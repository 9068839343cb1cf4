//! A recording, analysed for one engine.

use ovpack_analyzer::unlabelled::{self, CLIP_FRAMES, OVERLAP_FRAMES, Unlabelled};
use ovpack_format::FRAME_RATE;
use ovpack_runtime::scrubber::Source;
use ovpack_runtime::{EngineKind, Error as RuntimeError};

use crate::error::Error;

/// A louder recording is turned down to this, which leaves room for what an engine adds.
const HIGHEST_PEAK: f32 = 0.6;
/// From one clip to the next, in frames.
const CROSSFADE: f64 = 2.0;

/// A recording, analysed for one engine.
#[derive(Debug)]
pub struct Analysis {
    pub(crate) engine: EngineKind,
    pub(crate) clips: Unlabelled,
    pub(crate) seconds: f64,
    gain: f32,
}

impl Analysis {
    /// Analyses mono samples, on rayon's threads.
    pub fn new(samples: &[f32], sample_rate: u32, engine: EngineKind) -> Result<Self, Error> {
        if sample_rate == 0 {
            return Err(RuntimeError::SampleRate(sample_rate).into());
        }
        if !samples.iter().all(|sample| sample.is_finite()) {
            return Err(RuntimeError::NotFinite.into());
        }
        let peak = samples.iter().map(|sample| sample.abs()).fold(HIGHEST_PEAK, f32::max);
        Ok(Self {
            engine,
            clips: unlabelled::analyse(samples, sample_rate, engine.name()),
            seconds: samples.len() as f64 / f64::from(sample_rate),
            gain: HIGHEST_PEAK / peak,
        })
    }

    /// Whether any of the recording has a pitch.
    pub fn is_voiced(&self) -> bool {
        self.clips.pitch.iter().any(|&hertz| hertz > 0.0)
    }

    /// The clip that holds a time of the recording, and the one before it.
    pub(crate) fn sources(&self, seconds: f64, speed: f32) -> [Source; 2] {
        let frame = seconds * f64::from(FRAME_RATE);
        let clip = frame as usize / CLIP_FRAMES;
        let within = frame - (clip * CLIP_FRAMES) as f64;
        let weight = if clip == 0 { 1.0 } else { (within / CROSSFADE).min(1.0) as f32 };
        let source = |clip: usize, frames: f64, weight: f32| Source {
            clip: clip as u32,
            time: (frames + OVERLAP_FRAMES as f64) as f32 / FRAME_RATE,
            speed,
            bounds: [0.0, (CLIP_FRAMES + 2 * OVERLAP_FRAMES) as f32 / FRAME_RATE],
            weight,
            gain: if seconds < self.seconds { self.gain } else { 0.0 },
        };
        [
            source(clip, within, weight),
            source(clip.saturating_sub(1), within + CLIP_FRAMES as f64, 1.0 - weight),
        ]
    }
}

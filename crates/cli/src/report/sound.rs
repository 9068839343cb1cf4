//! Sound in a byte a sample, and the phrase that each engine sings.

use anyhow::Result;
use base64::prelude::{BASE64_STANDARD, Engine};
use ovpack_song::{EngineKind, Options, Pack, Song};
use rayon::prelude::*;
use serde::Serialize;

use crate::demo;

/// The share of each sample that is carried into the next. `page/sound.js` has the same.
const CARRIED: f32 = 0.9;
const PHRASE_NOTES: usize = 10;
const PHRASE_RATE: u32 = 44_100;

/// Each byte is the cube root of what a sample adds to the one before. The error so follows the
/// signal, and stays out of a spectrogram's quiet parts.
#[derive(Serialize)]
pub(super) struct Sound {
    rate: u32,
    /// What a byte of 1 adds.
    step: f32,
    base64: String,
}

impl Sound {
    pub(super) fn new(samples: &[f32], rate: u32) -> Self {
        let changes = samples.windows(2).map(|pair| (pair[1] - CARRIED * pair[0]).abs());
        let step = changes.fold(1e-6, f32::max) / f32::from(i8::MAX).powi(3);
        let mut decoded = 0.0;
        let encode = |sample: &f32| {
            let code = ((sample - CARRIED * decoded) / step).cbrt().round() as i8;
            decoded = CARRIED * decoded + step * f32::from(code).powi(3);
            code as u8
        };
        let codes: Vec<_> = samples.iter().map(encode).collect();
        Self { rate, step, base64: BASE64_STANDARD.encode(codes) }
    }

    /// What a second takes in the page.
    pub(super) fn bytes(rate: u32) -> f64 {
        f64::from(rate) * 4.0 / 3.0
    }
}

#[derive(Serialize)]
pub(crate) struct Phrase {
    engine: &'static str,
    /// `None` if the pack was not built for the engine.
    sound: Option<Sound>,
}

pub(crate) fn phrases(pack: &Pack) -> Result<Vec<Phrase>> {
    let mut score = demo::folk_song(pack)?;
    score.notes.truncate(PHRASE_NOTES);
    let sing = |engine| {
        let mut options = Options::default();
        (options.engine, options.sample_rate) = (engine, Some(PHRASE_RATE));
        let samples = Song::new(pack, score.clone(), &options)?.render_all();
        anyhow::Ok(Sound::new(&samples, PHRASE_RATE))
    };
    let phrase = |&engine: &EngineKind| {
        let sound = engine.is_in(pack).then(|| sing(engine)).transpose()?;
        Ok(Phrase { engine: engine.name(), sound })
    };
    EngineKind::ALL.par_iter().map(phrase).collect()
}

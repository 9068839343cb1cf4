//! Sings a line or a score with the voice as it is now, and says which take sang what.

use std::collections::HashSet;

use anyhow::{Context, Result, ensure};
use ovpack_song::{EngineKind, Options, Song, Warning};
use ovpack_text::message::quoted;
use ovpack_voicebank::Voicebank;
use serde::{Deserialize, Serialize};

use super::notation::spell;
use super::preview::Preview;
use super::sound;
use super::workspace::Workspace;

/// The page holds a song whole.
const LONGEST_SONG_MINUTES: u64 = 10;
/// How often the song is asked which take it is singing.
const BLOCK_FRAMES: usize = 128;

#[derive(Deserialize)]
pub(super) struct Request {
    engine: String,
    /// With a score, they replace its own unless they are blank.
    lyrics: String,
    score: Option<ScoreFile>,
    like: Option<Earlier>,
}

/// To hear an edit, a line is sung from the takes that sang it before. The whole voice would take
/// longer, and might choose another take in place of the edited one.
#[derive(Deserialize)]
struct Earlier {
    takes: HashSet<String>,
    pitch: f32,
}

#[derive(Deserialize)]
struct ScoreFile {
    name: String,
    bytes: String,
}

#[derive(Serialize)]
pub(super) struct Performance {
    wav: String,
    /// The voice's, as a MIDI note.
    pitch: f32,
    sounds: Vec<Sound>,
    /// When each starts, and its text.
    lyrics: Vec<(f64, String)>,
    /// The units that were made from others.
    missing: Vec<String>,
    warnings: Vec<String>,
}

/// The seconds of a song in which one take sounds.
#[derive(Serialize)]
struct Sound {
    take: String,
    start: f64,
    end: f64,
}

pub(super) fn sing(workspace: &Workspace, request: Request) -> Result<Performance> {
    let contents = workspace.contents();
    let Some(earlier) = &request.like else {
        let preview = contents.preview(&workspace.source)?;
        return perform(&request, preview, contents.voicebank()?, &contents.ids);
    };
    let (mut few, ids) = (contents.voicebank()?.clone(), contents.ids.iter().cloned());
    let takes = few.takes.into_iter().zip(ids).filter(|(_, id)| earlier.takes.contains(id));
    let ids: Vec<_>;
    (few.takes, ids) = takes.unzip();
    perform(&request, &Preview::partial(&few, options(&request.engine)?.engine.name())?, &few, &ids)
}

/// The `preview` is of the `voicebank`, whose takes have the `ids`.
fn perform(
    request: &Request,
    preview: &Preview,
    voicebank: &Voicebank,
    ids: &[String],
) -> Result<Performance> {
    let (pack, mut options) = (preview.pack()?, options(&request.engine)?);
    let pitch = request.like.as_ref().map_or(pack.pitch(), |earlier| earlier.pitch);
    let mut song = match &request.score {
        Some(ScoreFile { name, bytes }) => {
            options.reading.lyrics =
                Some(request.lyrics.clone()).filter(|text| !text.trim().is_empty());
            Song::parse(&pack, &sound::decode(bytes)?, name, &options)?
        }
        None => {
            // The tune follows the pack's pitch, which that of a few takes may miss.
            options.transpose = pitch.round() - pack.pitch().round();
            Song::from_lyrics(&pack, &request.lyrics, &options)?
        }
    };
    ensure!(
        song.length() <= LONGEST_SONG_MINUTES * 60 * u64::from(song.sample_rate()),
        "the studio sings up to {LONGEST_SONG_MINUTES} minutes; use `ovpack sing` for more"
    );
    let takes = preview.takes_by_clip(voicebank)?;
    let (samples, sounds) = render(&mut song, |clip| Some(&ids[*takes.get(&clip)?]));
    let (mut missing, mut warnings) = (Vec::new(), Vec::new());
    for warning in song.warnings() {
        match warning {
            Warning::MissingUnits(units) => {
                missing.extend(units.iter().map(|it| spell(it, voicebank)))
            }
            other => warnings.push(other.to_string()),
        }
    }
    let lyrics =
        song.scores()[0].notes.iter().map(|note| (note.start, note.lyric.clone())).collect();
    let wav = sound::encode_wav(&samples, song.sample_rate())?;
    Ok(Performance { wav, pitch, sounds, lyrics, missing, warnings })
}

fn render<'a>(
    song: &mut Song,
    id_of: impl Fn(u32) -> Option<&'a String>,
) -> (Vec<f32>, Vec<Sound>) {
    let (mut samples, mut ids) = (vec![0.0; song.length() as usize], Vec::new());
    for block in samples.chunks_mut(BLOCK_FRAMES) {
        song.render(block);
        ids.push(song.clip().and_then(&id_of));
    }
    let block_seconds = BLOCK_FRAMES as f64 / f64::from(song.sample_rate());
    let mut end = 0.0;
    let sound = |run: &[Option<&String>]| {
        let start = end;
        end += run.len() as f64 * block_seconds;
        Some(Sound { take: run[0]?.clone(), start, end })
    };
    (samples, ids.chunk_by(|a, b| a == b).filter_map(sound).collect())
}

pub(super) fn options(engine: &str) -> Result<Options> {
    let mut options = Options::default();
    options.engine = EngineKind::named(engine)
        .with_context(|| format!("there is no engine {}", quoted(engine)))?;
    Ok(options)
}

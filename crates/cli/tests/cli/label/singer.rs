//! The bundled voice, standing in for a person at a microphone.

use std::path::Path;
use std::sync::LazyLock;

use ovpack_analyzer::Voice;
use ovpack_song::{Options, Pack, Song};
use ovpack_voicebank::Voicebank;

use crate::support::Studio;

pub(super) const RATE: u32 = 44_100;
pub(super) const WORDS: [&str; 12] = [
    "sheep", "moon", "fish", "lazy", "coffee", "wash", "seven", "hat", "choose", "rainy", "bus",
    "joys",
];

static PACK: LazyLock<Pack<'static>> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../raw_recordings/quake");
    let voicebank = Voicebank::open(&folder, &Default::default()).unwrap();
    let mut options = ovpack_analyzer::Options::default();
    options.engines = Some(vec!["psola".into()]);
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("singer.ovpack");
    Voice::analyse(&voicebank, &options, || ()).unwrap().save(&path).unwrap();
    Pack::open(path).unwrap()
});

/// Sung on one note, with a pause before and after.
pub(super) fn sing(text: &str) -> Vec<f32> {
    let syllables = ovpack_score::Lexicon::default().syllables(text).unwrap().len();
    let notes = vec!["A#2"; syllables];
    let score = serde_json::json!({"text": text, "notes": notes, "durations": [1], "bpm": 90});
    let score = ovpack_score::parse(score.to_string().as_bytes(), "json", &Default::default());
    let mut song = Song::new(&PACK, score.unwrap(), &Options::default()).unwrap();
    assert_eq!(song.sample_rate(), RATE);
    [pause(0.3), song.render_all(), pause(0.3)].concat()
}

pub(super) fn pause(seconds: f64) -> Vec<f32> {
    vec![0.0; (seconds * f64::from(RATE)) as usize]
}

pub(super) fn seconds(samples: &[f32]) -> f64 {
    samples.len() as f64 / f64::from(RATE)
}

/// White, with peaks at `level`.
pub(super) fn noise(level: f32) -> impl Iterator<Item = f32> {
    let states = std::iter::successors(Some(1_u32), |it| {
        Some(it.wrapping_mul(1_664_525).wrapping_add(1_013_904_223))
    });
    states.map(move |state| level * (state as f32 / 2_f32.powi(31) - 1.0))
}

/// Saves a recording, with the hiss of a quiet room.
pub(super) fn record(studio: &Studio, name: &str, samples: &[f32]) {
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate: RATE,
        bits_per_sample: 16,
        sample_format: hound::SampleFormat::Int,
    };
    studio.write(name, "");
    let mut wav = hound::WavWriter::create(studio.path(name), spec).unwrap();
    for (sample, hiss) in samples.iter().zip(noise(4e-4)) {
        wav.write_sample(((sample + hiss) * 32_767.0) as i16).unwrap();
    }
    wav.finalize().unwrap();
}

/// With [`WORDS`] in `v/prompts.txt`.
pub(super) fn studio() -> Studio {
    let studio = Studio::new();
    studio.write("v/prompts.txt", WORDS.join("\n"));
    studio
}

/// With each of them sung into a numbered file, too.
pub(super) fn studio_with_files() -> Studio {
    let studio = studio();
    (1..).zip(WORDS).for_each(|(n, word)| record(&studio, &format!("v/{n:02}.wav"), &sing(word)));
    studio
}

pub(super) fn text(studio: &Studio, name: &str) -> String {
    ovpack_text::decode(&studio.read(name), None).unwrap()
}

pub(super) fn open(studio: &Studio) -> Voicebank {
    let voicebank = Voicebank::open(&studio.path("v"), &Default::default()).unwrap();
    assert_eq!(voicebank.problems, []);
    voicebank
}

/// The names of the labels on a recording, in order of time, without their numbers.
pub(super) fn names(voicebank: &Voicebank, file: &str) -> Vec<String> {
    let takes = voicebank.takes.iter().filter(|it| voicebank.recordings[it.recording].name == file);
    let pairs = takes.filter(|take| take.phonemes.len() > 1);
    pairs.map(|take| take.label.trim_end_matches(char::is_numeric).to_owned()).collect()
}

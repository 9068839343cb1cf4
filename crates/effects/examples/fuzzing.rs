//! Chip fuzzing and switching, after Nathan Ho. Random values are written to the controls, the
//! effect changes on every beat, and the engine in every bar.
//!
//!     cargo run -p ovpack-effects --example fuzzing -- built_voices/quake.ovpack fuzz.wav 7

use fastrand::Rng;
use hound::{SampleFormat::Float, WavSpec, WavWriter};
use ovpack_effects::{Chain, Effect, Kind};
use ovpack_runtime::{Control, EngineKind, Event, NOW, Note, Pack, Settings, Singer};

const RATE: u32 = 48_000;
const BARS: usize = 8;
const BEATS_A_BAR: usize = 4;
const BEAT: usize = 19_200;
const WRITES_A_BEAT: usize = 8;
/// Each beat fades in and out over so many samples, so that a switch does not click.
const FADE: usize = 240;
const SYLLABLES: [&str; 6] = ["lA", "mi", "sO", "tu", "rE", "vaI"];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, pack, output, seed] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: fuzzing PACK OUT.wav SEED".into());
    };
    let (pack, mut random) = (Pack::open(pack)?, Rng::with_seed(seed.parse()?));
    let engines: Vec<_> = EngineKind::ALL.iter().filter(|engine| engine.is_in(&pack)).collect();
    let spec =
        WavSpec { channels: 1, sample_rate: RATE, bits_per_sample: 32, sample_format: Float };
    let mut wav = WavWriter::create(output, spec)?;
    for _ in 0..BARS {
        let engine = **random.choice(&engines).ok_or("the pack has no engine")?;
        let settings = Settings::new(RATE).with_engine(engine).with_seed(random.u64(..));
        let (mut singer, mut conductor) = Singer::new(&pack, &settings)?;
        let controls: Vec<_> = Control::ALL.iter().filter(|it| it.affects(engine)).collect();
        for _ in 0..BEATS_A_BAR {
            conductor.queue_phonemes(SYLLABLES[random.usize(..SYLLABLES.len())])?;
            let note = Note::new(pack.pitch().round() + f32::from(random.i8(-7..=12)));
            conductor.send(NOW, Event::Note(note))?;
            let effect = Effect::from(Kind::ALL[random.usize(..Kind::ALL.len())]);
            let mut chain = Chain::new(&[effect], RATE, random.u64(..));

            let mut beat = vec![0.0; BEAT];
            for block in beat.chunks_mut(BEAT / WRITES_A_BEAT) {
                let control = *controls[random.usize(..controls.len())];
                let (lowest, highest) = control.range().into_inner();
                conductor
                    .send(NOW, Event::Set(control, lowest + random.f32() * (highest - lowest)))?;
                chain.render(&mut singer, block);
            }
            for (index, sample) in beat.into_iter().enumerate() {
                wav.write_sample(sample * index.min(BEAT - index).min(FADE) as f32 / FADE as f32)?;
            }
        }
    }
    Ok(wav.finalize()?)
}

//! Sings a table of numbers with an FM choir, as Chris Chafe sang brain waves. Each singer takes
//! three columns, for its pitch, level and vowel, and starts again from the first if they run out.
//!
//!     cargo run -p ovpack-runtime --example sonify -- built_voices/quake.ovpack data.csv data.wav

use std::error::Error;

use hound::{SampleFormat::Float, WavSpec, WavWriter};
use ovpack_runtime::{Control, EngineKind, Event, NOW, Note, Pack, Settings, Singer};

const RATE: u32 = 48_000;
const ROW_SAMPLES: usize = 9_600;
/// The lowest note of each singer, in semitones from the voice's own.
const PARTS: [f32; 4] = [-5.0, 0.0, 7.0, 12.0];
const SEMITONES: f32 = 12.0;
/// From the darkest to the brightest.
const VOWELS: [&str; 5] = ["u", "O", "A", "E", "i"];

/// The columns of a CSV file of numbers, each scaled from 0 to 1. The first line may name them.
fn read_columns(path: &str) -> Result<Vec<Vec<f32>>, Box<dyn Error>> {
    let text = std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
    let mut rows: Vec<Vec<f64>> = Vec::new();
    for (line, number) in text.trim_start_matches('\u{feff}').lines().zip(1..) {
        let parse = |field: &str| field.trim().parse().ok().filter(|value: &f64| value.is_finite());
        match line.split(',').map(parse).collect::<Option<Vec<_>>>() {
            Some(row) if rows.first().is_none_or(|first| first.len() == row.len()) => {
                rows.push(row)
            }
            None if number == 1 || line.trim().is_empty() => {}
            _ => {
                return Err(format!("{path}:{number}: expected a number a column: {line:?}").into());
            }
        }
    }
    let scaled = |column: usize| {
        let values = rows.iter().map(|row| row[column]);
        let lowest = values.clone().fold(f64::MAX, f64::min);
        let span = values.clone().fold(f64::MIN, f64::max) - lowest;
        values
            .map(|value| if span > 0.0 { ((value - lowest) / span) as f32 } else { 0.5 })
            .collect()
    };
    Ok((0..rows.first().ok_or(format!("{path} has no numbers"))?.len()).map(scaled).collect())
}

fn main() -> Result<(), Box<dyn Error>> {
    let [_, pack, table, output] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: sonify PACK DATA.csv OUT.wav".into());
    };
    let (pack, columns) = (Pack::open(pack)?, read_columns(table)?);
    let rows = columns[0].len();
    // Two rows more, for the last note to die away.
    let mut mix = vec![0.0; (rows + 2) * ROW_SAMPLES];
    for (part, lowest) in PARTS.into_iter().enumerate() {
        let settings = Settings::new(RATE).with_engine(EngineKind::Fm).with_seed(part as u64);
        let (mut singer, mut conductor) = Singer::new(&pack, &settings)?;
        let [pitch, level, vowel] = [0, 1, 2].map(|it| &columns[(3 * part + it) % columns.len()]);
        for (row, mix) in mix.chunks_mut(ROW_SAMPLES).enumerate() {
            if row < rows {
                conductor.queue_phonemes(VOWELS[(vowel[row] * 4.0).round() as usize])?;
                conductor.send(NOW, Event::Set(Control::Volume, 0.2 + 1.3 * level[row]))?;
                let note = Note::new(pack.pitch() + lowest + SEMITONES * pitch[row]);
                conductor.send(NOW, Event::Note(note))?;
            } else {
                conductor.send(NOW, Event::Release)?;
            }
            let mut block = [0.0; ROW_SAMPLES];
            singer.render(&mut block);
            mix.iter_mut().zip(block).for_each(|(mix, sample)| *mix += sample / PARTS.len() as f32);
        }
    }
    let spec =
        WavSpec { channels: 1, sample_rate: RATE, bits_per_sample: 32, sample_format: Float };
    let mut wav = WavWriter::create(output, spec)?;
    mix.into_iter().try_for_each(|sample| wav.write_sample(sample))?;
    Ok(wav.finalize()?)
}

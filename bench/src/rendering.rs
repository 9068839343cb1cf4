//! The speed of each engine, and its slowest blocks.

use anyhow::Result;
use ovpack_runtime::{EngineKind, Event, Note, Pack, Settings, Singer};

use crate::peers::Peers;
use crate::{median, median_ratio, row, seconds_of};

const TURNS: usize = 25;
/// A song takes milliseconds, and would catch one passing state of a shared machine where a run
/// of WORLD averages many.
const TURN_SECONDS: f64 = 0.4;
/// Twenty syllables, with clusters, sung over and over without a rest at 150 notes a minute.
const VERSE: &str =
    "D@ kwIk braUn fAks dZVmps oU.v@` Tri leI.zi dOgz wAtS.IN S{.doUz strEtS @.krOs mE.doU";
const STEPS: [i8; 8] = [0, 2, 4, 5, 7, 4, 2, -1];
const NOTES: usize = 160;
const NOTE_SECONDS: f64 = 0.4;
/// What most audio devices run at.
pub(crate) const DEVICE_RATE: u32 = 48_000;
const USUAL_BLOCK: usize = 512;
const SMALL_BLOCK: usize = 64;

/// One row of the table.
struct Rendering<'a> {
    name: String,
    pack: &'a Pack<'a>,
    engine: EngineKind,
    sample_rate: u32,
}

pub(crate) fn measure(all: &Pack, lossless: &Pack, peers: &mut Peers) -> Result<()> {
    let (psola, own_rate) = (EngineKind::Psola, all.sample_rate());
    let mut renderings: Vec<_> = EngineKind::ALL
        .iter()
        .map(|&engine| Rendering::new(all, engine, DEVICE_RATE, ""))
        .collect();
    renderings.push(Rendering::new(all, psola, own_rate, &format!(", at {own_rate} Hz")));
    renderings.push(Rendering::new(lossless, psola, DEVICE_RATE, ", lossless"));

    let (mut world, mut speeds) = (Vec::new(), vec![Vec::new(); renderings.len()]);
    for _ in 0..TURNS {
        world.push(peers.world_speed()?);
        for (rendering, speeds) in renderings.iter().zip(&mut speeds) {
            rendering.pack.prefault();
            speeds.push(rendering.speed());
        }
    }
    row("WORLD synthesis", format!("{:.1} × real time", median(world.clone())), "");
    for (rendering, speeds) in renderings.iter().zip(speeds) {
        let ratio = median_ratio(&speeds, &world);
        let (speed, load) = (median(speeds), median((0..TURNS).map(|_| rendering.slow_block())));
        row(
            &rendering.name,
            format!("{speed:.0} × real time"),
            format!("{ratio:.0} × WORLD; 99.9 % of blocks within {:.1} %", 100.0 * load),
        );
    }
    Ok(())
}

impl<'a> Rendering<'a> {
    fn new(pack: &'a Pack, engine: EngineKind, sample_rate: u32, remark: &str) -> Self {
        Self { name: format!("Rendering, `{engine}`{remark}"), pack, engine, sample_rate }
    }

    /// A singer that has been sent the whole song, and its length in samples.
    fn singer(&self) -> (Singer<'a>, usize) {
        let settings = Settings::new(self.sample_rate).with_engine(self.engine);
        let (singer, mut conductor) =
            Singer::new(self.pack, &settings).expect("the pack has the engine");
        let length = (NOTE_SECONDS * f64::from(self.sample_rate)) as u64;
        conductor.queue_phonemes(&[VERSE; NOTES / 20].join(" ")).expect("the verse is X-SAMPA");
        for (index, &step) in (0..NOTES as u64).zip(STEPS.iter().cycle()) {
            let note = Note::new(self.pack.pitch() + f32::from(step)).with_length(length);
            conductor.send(index * length, Event::Note(note)).expect("the queue has room");
        }
        (singer, NOTES * length as usize)
    }

    /// In times real time, over as many songs as fill a turn.
    fn speed(&self) -> f64 {
        let (mut sung, mut seconds) = (0, 0.0);
        let mut block = [0.0; USUAL_BLOCK];
        while seconds < TURN_SECONDS {
            let (mut singer, samples) = self.singer();
            seconds +=
                seconds_of(|| (0..samples / USUAL_BLOCK).for_each(|_| singer.render(&mut block)));
            sung += singer.position();
        }
        sung as f64 / f64::from(self.sample_rate) / seconds
    }

    /// The share of its own duration within which 99.9 % of small blocks are rendered.
    fn slow_block(&self) -> f64 {
        let (mut singer, samples) = self.singer();
        let mut block = [0.0; SMALL_BLOCK];
        let mut times: Vec<_> =
            (0..samples / SMALL_BLOCK).map(|_| seconds_of(|| singer.render(&mut block))).collect();
        times.sort_by(f64::total_cmp);
        times[times.len() * 999 / 1000] * f64::from(self.sample_rate) / SMALL_BLOCK as f64
    }
}

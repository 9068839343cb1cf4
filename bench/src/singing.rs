//! The speed and memory of opening a pack and singing from it.

use std::fs;

use anyhow::Result;
use ovpack_format::Take;
use ovpack_song::{Options, Pack, Song};

use crate::peers::Peers;
use crate::process::{self, Cost, Growth};
use crate::{Bench, median, median_ratio, rendering, row, seconds_of};

const RUNS: usize = 25;
const VERSE: &str = "row your boat gently down the stream ";
const NOTE_SECONDS: f64 = 0.4;

pub(crate) fn measure(bench: &Bench, peers: &mut Peers) -> Result<()> {
    let [all, lossless, compact] = ["all", "lossless", "compact"]
        .map(|name| Pack::open(bench.path(&format!("{name}.ovpack"))));
    let (all, lossless) = (all?, lossless?);
    rendering::measure(&all, &lossless, peers)?;
    row(
        "Signal to noise of the waveform",
        format!("{:.1} dB", signal_to_noise(&lossless, &all)),
        format!("{:.1} dB if compact", signal_to_noise(&lossless, &compact?)),
    );

    let path = bench.path("all.ovpack");
    let open = median((0..RUNS).map(|_| seconds_of(|| Pack::open(&path))));
    let read = median((0..RUNS).map(|_| seconds_of(|| fs::read(&path))));
    row(
        "Opening the pack",
        format!("{:.3} ms", 1e3 * open),
        format!("{:.3} of the time to read it", open / read),
    );
    measure_seeking(&all)?;
    measure_command(bench, all.pitch().round())
}

/// Over the clips of the coded pack's takes, at the recorded levels.
fn signal_to_noise(lossless: &Pack, coded: &Pack) -> f64 {
    let samples = |pack: &Pack, index: u32| {
        let (view, record) = (pack.view(), pack.view().clips[index as usize]);
        let mut samples = vec![0.0; record.sample_count as usize];
        view.clip(index).waveform.read(0, &mut samples);
        samples.into_iter().map(move |sample| f64::from(record.scale * sample))
    };
    let (mut signal, mut noise) = (0.0, 0.0);
    for take in coded.view().takes {
        let is_same = |other: &&Take| Take { clip: take.clip, ..**other } == *take;
        let Some(same) = lossless.view().takes_of(take.unit).iter().find(is_same) else { continue };
        for (exact, coded) in samples(lossless, same.clip).zip(samples(coded, take.clip)) {
            signal += exact.powi(2);
            noise += (coded - exact).powi(2);
        }
    }
    10.0 * (signal / noise).log10()
}

fn measure_seeking(pack: &Pack) -> Result<()> {
    let mut options = Options::default();
    options.sample_rate = Some(rendering::DEVICE_RATE);
    let mut song = Song::from_lyrics(pack, &VERSE.repeat(50), &options)?;
    let mut minute = vec![0.0; 60 * song.sample_rate() as usize];
    let turn = |_| {
        let seeking = seconds_of(|| song.seek(minute.len() as u64));
        song.seek(0);
        (seeking, seconds_of(|| song.render(&mut minute)))
    };
    let (seeking, singing): (Vec<_>, Vec<_>) = (0..RUNS).map(turn).unzip();
    let share = median_ratio(&seeking, &singing);
    row(
        "Seeking a minute into a song",
        format!("{:.1} ms", 1e3 * median(seeking)),
        format!("{share:.2} of the time to sing it"),
    );
    Ok(())
}

fn measure_command(bench: &Bench, pitch: f32) -> Result<()> {
    let sing = |text: &str| {
        let score =
            format!(r#"{{"text": "{text}", "notes": [{pitch}], "durations": [{NOTE_SECONDS}]}}"#);
        fs::write(bench.path("song.json"), score)?;
        // Or a short song would pay for freeing the long one that it replaces.
        let _ = fs::remove_file(bench.path("song.wav"));
        bench.run(&["sing", "all.ovpack", "song.json", "-o", "song.wav"])
    };
    let one = Cost::median_of_runs(|| sing("love"))?;
    row(
        "`ovpack sing`, one note",
        format!("{:.1} ms, {:.1} MB", 1e3 * one.seconds, one.megabytes),
        "",
    );
    let song = |lines| sing(&VERSE.repeat(lines));
    let Growth { large, time, memory, .. } =
        Growth::measure(process::RUNS, || song(50), || song(500))?;
    row(
        "`ovpack sing`, 4,000 notes against 400",
        format!("{:.2} s, {:.1} MB", large.seconds, large.megabytes),
        format!("time × {time:.1}, memory × {memory:.2}"),
    );
    Ok(())
}

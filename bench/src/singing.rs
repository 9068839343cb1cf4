//! The speed and memory of opening a pack and singing from it.

use std::fs;

use anyhow::Result;
use ovpack_runtime::Pack;

use crate::peers::Peers;
use crate::process::{Cost, Growth};
use crate::{Bench, median, rendering, row, seconds_of};

const RUNS: usize = 25;
const NOTE_SECONDS: f64 = 0.4;

pub(crate) fn measure(bench: &Bench, peers: &mut Peers) -> Result<()> {
    let [all, psola, compact] =
        ["all", "psola", "compact"].map(|name| Pack::open(bench.path(&format!("{name}.ovpack"))));
    let (all, compact) = (all?, compact?);
    rendering::measure(&all, &compact, peers)?;
    row(
        "Signal to noise of the compact waveform",
        format!("{:.1} dB", signal_to_noise(&psola?, &compact)),
        "",
    );

    let path = bench.path("all.ovpack");
    let open = median((0..RUNS).map(|_| seconds_of(|| Pack::open(&path))));
    let read = median((0..RUNS).map(|_| seconds_of(|| fs::read(&path))));
    row(
        "Opening the pack",
        format!("{:.3} ms", 1e3 * open),
        format!("{:.3} of the time to read it", open / read),
    );
    measure_command(bench, all.pitch().round())
}

/// Over the whole stored waveform, at the recorded levels.
fn signal_to_noise(plain: &Pack, compact: &Pack) -> f64 {
    let (mut signal, mut noise) = (0.0, 0.0);
    for (clip, index) in plain.view().clips.iter().zip(0..) {
        let [exact, coded] = [plain, compact].map(|pack| {
            let mut samples = vec![0.0; clip.sample_count as usize];
            pack.view().clip(index).waveform.read(0, &mut samples);
            samples
        });
        for (exact, coded) in exact.into_iter().zip(coded) {
            signal += f64::from(clip.scale * exact).powi(2);
            noise += f64::from(clip.scale * (coded - exact)).powi(2);
        }
    }
    10.0 * (signal / noise).log10()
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
    let song = |lines| sing(&"row your boat gently down the stream ".repeat(lines));
    let Growth { large, time, memory } = Growth::measure(|| song(50), || song(500))?;
    row(
        "`ovpack sing`, 4,000 notes against 400",
        format!("{:.2} s, {:.1} MB", large.seconds, large.megabytes),
        format!("time × {time:.1}, memory × {memory:.2}"),
    );
    Ok(())
}

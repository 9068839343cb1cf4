//! The time, memory and size of builds.

use std::path::Path;
use std::{fs, thread};

use anyhow::Result;

use crate::peers::Peers;
use crate::process::{self, Cost, Growth};
use crate::{Bench, median, median_ratio, row, voice};

/// Each has a run of Praat, and then so many of each kind of build.
const TURNS: usize = 5;
const BUILDS_A_TURN: usize = 9;
const PACK: &str = "built.ovpack";
const BUILD: [&str; 4] = ["build", "voice", "-o", PACK];

pub(crate) fn measure(bench: &Bench, voice: &Path, peers: &mut Peers) -> Result<()> {
    voice::copy(voice, &bench.path("twin"))?;
    let (mut praat, mut builds) = (Vec::new(), [const { Vec::new() }; 4]);
    let mut side_by_side = Vec::new();
    for _ in 0..TURNS {
        praat.push(peers.praat_seconds()?);
        for _ in 0..BUILDS_A_TURN {
            let [one_thread, two_threads, cold, rebuild] = &mut builds;
            one_thread.push(build_once_cold(bench, &["--jobs", "1"])?);
            two_threads.push(build_once_cold(bench, &["--jobs", "2"])?);
            side_by_side.push(seconds_side_by_side(bench)?);
            cold.push(build_once_cold(bench, &[])?);
            voice::move_label(&bench.path("voice"))?;
            rebuild.push(bench.run(&BUILD)?);
        }
    }
    let praat = median(praat);
    let [one_thread, two_threads, cold, rebuild] =
        builds.each_ref().map(|costs| Cost::seconds(costs));
    let (speed_up, rebuild_share) =
        (median_ratio(&one_thread, &two_threads), median_ratio(&rebuild, &cold));
    let ceiling = 2.0 * median_ratio(&one_thread, &side_by_side);
    let [one_thread, two_threads, cold, rebuild] = builds.map(|costs| Cost::median(&costs));
    row("Praat: pitch, pulses, formants", format!("{praat:.2} s"), "");
    row(
        "Cold build",
        format!("{:.3} s", cold.seconds),
        format!("{:.1} × as fast as Praat", praat / cold.seconds),
    );
    row(
        "Cold build, 1 thread",
        format!("{:.3} s", one_thread.seconds),
        format!(
            "2 threads are {speed_up:.2} × as fast, and keep {:.2} cores busy",
            two_threads.processor_seconds / two_threads.seconds
        ),
    );
    row(
        "Two such builds at once",
        format!("{:.3} s", median(side_by_side)),
        format!("2 cores do {ceiling:.2} × the work of 1"),
    );
    row("Peak memory of the cold build", format!("{:.1} MB", cold.megabytes), "");
    row(
        "Rebuild after one label moves",
        format!("{:.3} s", rebuild.seconds),
        format!("{rebuild_share:.2} of the cold build"),
    );
    measure_growth(bench, voice)
}

/// Leaves a copy of the voice, and `all.ovpack`, `psola.ovpack`, `lossless.ovpack` and `compact.ovpack`.
pub(crate) fn measure_sizes(bench: &Bench, voice: &Path) -> Result<()> {
    voice::copy(voice, &bench.path("voice"))?;
    let pcm = megabytes(&bench.path("once/audio.wav"))?;
    let variants: [(&str, &[&str]); 4] = [
        ("all", &[]),
        ("psola", &["--engines", "psola"]),
        ("lossless", &["--lossless"]),
        ("compact", &["--engines", "psola", "--compact"]),
    ];
    for (name, options) in variants {
        let pack = format!("{name}.ovpack");
        bench.run(&[&["build", "voice", "-o", &pack], options].concat())?;
        let size = megabytes(&bench.path(&pack))?;
        row(
            &format!("Pack size, {name}"),
            format!("{size:.2} MB"),
            format!("{:.2} of the labelled audio", size / pcm),
        );
    }
    Ok(())
}

fn build_once_cold(bench: &Bench, options: &[&str]) -> Result<Cost> {
    make_cold(bench, PACK);
    bench.run(&[&BUILD, options].concat())
}

/// Two one-thread builds that share nothing, which shows how much a second core can give here.
fn seconds_side_by_side(bench: &Bench) -> Result<f64> {
    make_cold(bench, PACK);
    let _ = fs::remove_file(bench.path("twin.ovpack"));
    thread::scope(|scope| {
        let twin =
            scope.spawn(|| bench.run(&["build", "twin", "-o", "twin.ovpack", "--jobs", "1"]));
        let own = bench.run(&[&BUILD[..], &["--jobs", "1"]].concat())?;
        Ok(own.seconds.max(twin.join().expect("running a command does not panic")?.seconds))
    })
}

/// An empty cache, which the build fills, and no earlier pack.
fn make_cold(bench: &Bench, pack: &str) {
    let _ = (fs::remove_dir_all(bench.path("cache")), fs::remove_file(bench.path(pack)));
}

fn measure_growth(bench: &Bench, voice: &Path) -> Result<()> {
    voice::export(voice, 10, &bench.path("tenfold"))?;
    let build = |voice: &str| {
        let pack = format!("{voice}.ovpack");
        make_cold(bench, &pack);
        bench.run(&["build", voice, "-o", &pack])
    };
    let Growth { large, time, memory, .. } =
        Growth::measure(process::RUNS, || build("once"), || build("tenfold"))?;
    let size = megabytes(&bench.path("tenfold.ovpack"))? / megabytes(&bench.path("once.ovpack"))?;
    row(
        "Cold build of ten times the audio",
        format!("{:.2} s, {:.0} MB", large.seconds, large.megabytes),
        format!("time × {time:.1}, memory × {memory:.1}, pack × {size:.1}"),
    );
    Ok(())
}

fn megabytes(file: &Path) -> Result<f64> {
    Ok(file.metadata()?.len() as f64 / 1e6)
}

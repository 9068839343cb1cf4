//! The time and peak memory of a whole `ovpack` process.

use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

use crate::{Bench, median, median_ratio};

/// Makes this program watch another. A child's peak memory starts at its parent's, so the
/// parent must be a fresh, small process.
pub(crate) const WATCH: &str = "--watch-process";
pub(crate) const RUNS: usize = 9;

#[derive(Clone, Copy)]
pub(crate) struct Cost {
    pub seconds: f64,
    /// Over all threads.
    pub processor_seconds: f64,
    pub megabytes: f64,
}

impl Cost {
    pub(crate) fn median(costs: &[Self]) -> Self {
        Self {
            seconds: median(costs.iter().map(|cost| cost.seconds)),
            processor_seconds: median(costs.iter().map(|cost| cost.processor_seconds)),
            megabytes: median(costs.iter().map(|cost| cost.megabytes)),
        }
    }

    pub(crate) fn median_of_runs(job: impl Fn() -> Result<Self>) -> Result<Self> {
        Ok(Self::median(&(0..RUNS).map(|_| job()).collect::<Result<Vec<_>>>()?))
    }

    pub(crate) fn seconds(costs: &[Self]) -> Vec<f64> {
        costs.iter().map(|cost| cost.seconds).collect()
    }

    pub(crate) fn processor_seconds(costs: &[Self]) -> Vec<f64> {
        costs.iter().map(|cost| cost.processor_seconds).collect()
    }
}

impl Bench {
    /// Runs `ovpack` in the scratch folder, with its cache in `cache` there.
    pub(crate) fn run(&self, arguments: &[&str]) -> Result<Cost> {
        let mut command = Command::new(std::env::current_exe()?);
        command.arg(WATCH).arg(&self.ovpack).args(arguments.iter().map(OsStr::new));
        let output =
            command.current_dir(&self.scratch).env("OVPACK_CACHE_DIR", "cache").output()?;
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let [seconds, processor_seconds, bytes] = numbers(&output.stdout)?;
        Ok(Cost { seconds, processor_seconds, megabytes: bytes / 1e6 })
    }
}

/// A large job beside a small one, run in turns.
pub(crate) struct Growth {
    pub large: Cost,
    pub time: f64,
    pub processor_time: f64,
    pub memory: f64,
}

impl Growth {
    pub(crate) fn measure(
        turns: usize,
        small: impl Fn() -> Result<Cost>,
        large: impl Fn() -> Result<Cost>,
    ) -> Result<Self> {
        let turns = (0..turns).map(|_| Ok((small()?, large()?)));
        let (small, large): (Vec<_>, Vec<_>) = turns.collect::<Result<_>>()?;
        let time = median_ratio(&Cost::seconds(&large), &Cost::seconds(&small));
        let processor_time =
            median_ratio(&Cost::processor_seconds(&large), &Cost::processor_seconds(&small));
        let (small, large) = (Cost::median(&small), Cost::median(&large));
        Ok(Self { large, time, processor_time, memory: large.megabytes / small.megabytes })
    }
}

/// Runs a command, and prints its seconds, its processor seconds and its peak bytes.
pub(crate) fn watch(command: &[PathBuf]) -> Result<()> {
    let (program, arguments) = command.split_first().context("no command")?;
    let start = Instant::now();
    let usage = Command::new(program).args(arguments).spawn()?.wait4()?;
    let (elapsed, busy) = (start.elapsed(), usage.rusage.utime + usage.rusage.stime);
    println!("{} {} {}", elapsed.as_secs_f64(), busy.as_secs_f64(), usage.rusage.maxrss);
    ensure!(usage.status.success(), "{command:?} failed");
    Ok(())
}

fn numbers(printed: &[u8]) -> Result<[f64; 3]> {
    let numbers: Vec<f64> =
        str::from_utf8(printed)?.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
    numbers.try_into().ok().context("expected three numbers")
}

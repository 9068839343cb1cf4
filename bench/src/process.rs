//! The time and peak memory of a whole `ovpack` process.

use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

use crate::{Bench, median};

/// Makes this program watch another. A child's peak memory starts at its parent's, so the
/// parent must be a fresh, small process.
pub(crate) const WATCH: &str = "--watch-process";
const RUNS: usize = 9;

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

    /// The medians of several runs, each after `prepare`.
    pub(crate) fn repeat(
        &self,
        arguments: &[&str],
        prepare: impl Fn() -> Result<()>,
    ) -> Result<Cost> {
        let run = |_| prepare().and_then(|()| self.run(arguments));
        let costs: Vec<_> = (0..RUNS).map(run).collect::<Result<_>>()?;
        Ok(Cost::median(&costs))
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

//! Praat, WORLD and PocketSphinx, in a Python process that times one run whenever it is asked.
//!
//! So a peer can take turns with ovpack, and a change in the machine's speed falls on both alike.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use anyhow::{Context, Result};

pub(crate) struct Peers {
    process: Child,
    answers: BufReader<ChildStdout>,
}

impl Peers {
    pub(crate) fn start(python: &Path, audio: &Path) -> Result<Self> {
        let mut command = Command::new(python);
        command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/peers.py")).arg(audio);
        let process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut process = process.with_context(|| format!("cannot run {}", python.display()))?;
        let answers = BufReader::new(process.stdout.take().context("the peers have no output")?);
        Ok(Self { process, answers })
    }

    pub(crate) fn praat_seconds(&mut self) -> Result<f64> {
        self.ask("praat")
    }

    /// In times real time.
    pub(crate) fn world_speed(&mut self) -> Result<f64> {
        self.ask("world")
    }

    /// For the files that a folder's `prompts.txt` names.
    pub(crate) fn pocketsphinx_seconds(&mut self, folder: &Path) -> Result<f64> {
        self.ask(&format!("pocketsphinx {}", folder.display()))
    }

    fn ask(&mut self, peer: &str) -> Result<f64> {
        let failed = || format!("timing {peer} failed");
        writeln!(self.process.stdin.as_ref().with_context(failed)?, "{peer}")
            .with_context(failed)?;
        let mut answer = String::new();
        self.answers.read_line(&mut answer)?;
        answer.trim().parse().with_context(failed)
    }
}

impl Drop for Peers {
    fn drop(&mut self) {
        // This closes its input, which ends it.
        let _ = self.process.wait();
    }
}

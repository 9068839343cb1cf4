//! Trains the pitch network and compares pitch detectors. `cargo xtask train` runs both steps.

mod comparison;
mod detectors;
mod examples;
mod frames;
mod network;
mod spectrum;

use std::fs;

use anyhow::{Context, Result, bail};
use linfa::traits::Predict;

use examples::Examples;
use network::{Network, regress};

const WEIGHTS_FILE: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/../crates/analyzer/src/features/pitch/weights.rs");
const TRAINING_FRAMES: usize = 2_000;
const TRAINING_SEED: u64 = 1;
const VALIDATION_SEED: u64 = 2;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["fit"] => fit(),
        ["compare", seed] => {
            let seed = seed.parse().with_context(|| format!("{seed:?} is not a seed"))?;
            comparison::print_table(seed);
            Ok(())
        }
        _ => bail!("usage: ovpack-training fit | compare SEED"),
    }
}

/// Writes the weights, and prints their error on fresh frames beside the linear baseline's.
fn fit() -> Result<()> {
    let training = Examples::new(TRAINING_FRAMES, TRAINING_SEED);
    let network = Network::fit(&training, TRAINING_SEED)?;
    let baseline = regress(training.inputs, training.offsets)?;

    let fresh = Examples::new(TRAINING_FRAMES, VALIDATION_SEED);
    println!("| Interpolator | Mean error, bins |\n|---|---|");
    println!("| Linear | {:.4} |", fresh.mean_error(&baseline.predict(&fresh.inputs)));
    println!("| 2-4-1 network | {:.4} |\n", fresh.mean_error(&network.predict(&fresh.inputs)));

    let source = network.to_rust();
    // An untouched file spares Cargo a rebuild of the analyzer.
    if fs::read_to_string(WEIGHTS_FILE).is_ok_and(|old| old.lines().eq(source.lines())) {
        eprintln!("The weights are unchanged.");
    } else {
        fs::write(WEIGHTS_FILE, source).with_context(|| format!("cannot write {WEIGHTS_FILE}"))?;
        eprintln!("Wrote new weights to {WEIGHTS_FILE}.");
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn training_reproduces_the_committed_weights() -> Result<()> {
        let network = Network::fit(&Examples::new(TRAINING_FRAMES, TRAINING_SEED), TRAINING_SEED)?;
        assert_eq!(network.to_rust(), fs::read_to_string(WEIGHTS_FILE)?.replace("\r\n", "\n"));
        Ok(())
    }
}

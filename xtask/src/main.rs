//! The project's tasks.

mod bench;
mod build_voice;
mod commands;
mod fetch;
mod files;
mod plugin;
mod train;
mod web;

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

/// The project's tasks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build raw_recordings/NAME into built_voices/, with a song to listen to and a report
    BuildVoice(build_voice::Arguments),
    /// Download a real OddVoices singer into raw_recordings/
    FetchVoice(fetch::Arguments),
    /// Build the CLAP and VST3 plug-ins into target/plugin/
    Plugin(plugin::Arguments),
    /// Train the pitch network, and compare pitch detectors
    Train(train::Arguments),
    /// Measure speed, memory and size beside Praat and WORLD
    Bench(bench::Arguments),
    /// Build the ES module and the static page into target/web/
    Web(web::Arguments),
    /// Install what the checks need, and run them all
    Ci,
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::BuildVoice(arguments) => build_voice::run(&arguments),
        Task::FetchVoice(arguments) => fetch::run(&arguments),
        Task::Plugin(arguments) => plugin::run(&arguments),
        Task::Train(arguments) => train::run(&arguments),
        Task::Bench(arguments) => bench::run(&arguments),
        Task::Web(arguments) => web::run(&arguments),
        Task::Ci => commands::hand_over(commands::command("bash").arg(".ci/run")),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

/// The top of the checkout.
fn project_root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is a folder of the project")
}

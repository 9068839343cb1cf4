//! The `ovpack` command.

mod audio;
mod build;
mod check;
mod completions;
mod demo;
mod destination;
mod files;
mod formants;
mod info;
mod label;
mod messages;
mod new;
mod output;
mod pack;
mod pitch;
mod play;
mod report;
mod resing;
mod sing;
mod singing;
mod snapshot;
mod stamp;
mod studio;
mod suggest;
mod timings;
mod track;
mod voice;
mod watch;

use std::io::{self, ErrorKind};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

const EXAMPLES: &str = "\
Examples:
  ovpack build my-voice
  ovpack sing my-voice.ovpack --lyrics \"hello world\"
  ovpack sing my-voice.ovpack song.mid --lyrics \"row, row, row your boat\" -o song.wav
  ovpack help sing";

/// What a shell reports for a program that Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

/// Build a singing voice from recordings, and make it sing
#[derive(Parser)]
#[command(name = "ovpack", version, after_help = EXAMPLES, max_term_width = 100)]
enum Command {
    /// Start a voice: settings, a guide tone and a list of words to record
    New(new::Args),
    /// Record, mend and hear a voice on a page in your browser
    Studio(studio::Args),
    /// Find the sounds in recordings, from their prompts
    Label(label::Args),
    /// Turn a voicebank into a pack
    Build(build::Args),
    /// Sing a score or plain words into a WAV or FLAC file
    Sing(sing::Args),
    /// Sing aloud, from a score or a MIDI keyboard
    Play(play::Args),
    /// Sing a recording again, with any engine, pitch and speed
    Resing(resing::Args),
    /// Say what to record or label again, worst first
    Check(check::Args),
    /// Write a page on which to see and hear a voicebank
    Report(report::Args),
    /// Describe a pack
    Info(info::Args),
    /// Print the pitch of a recording as CSV
    Pitch(pitch::Args),
    /// Print the formants of a recording as CSV
    Formants(formants::Args),
    /// Print a script that completes ovpack's commands in a shell
    Completions(completions::Args),
}

fn main() -> ExitCode {
    // This fails where a signal is ignored, as under `nohup`, which is then respected.
    let _ = ctrlc::try_set_handler(|| {
        ovpack_replace::discard_partial_files();
        std::process::exit(INTERRUPTED);
    });
    let outcome = match Command::parse() {
        Command::New(args) => new::run(&args),
        Command::Studio(args) => studio::run(&args),
        Command::Label(args) => label::run(&args),
        Command::Build(args) => build::run(&args),
        Command::Sing(args) => sing::run(&args),
        Command::Play(args) => play::run(&args),
        Command::Resing(args) => resing::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Report(args) => report::run(&args),
        Command::Info(args) => info::run(&args),
        Command::Pitch(args) => pitch::run(&args),
        Command::Formants(args) => formants::run(&args),
        Command::Completions(args) => completions::run(&args, Command::command()),
    };
    match outcome {
        Err(error) if !is_closed_pipe(&error) => {
            messages::error(&error);
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

/// A reader that has had enough, such as `head`, is no failure.
fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == ErrorKind::BrokenPipe)
}

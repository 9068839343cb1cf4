//! `ovpack completions`.

use std::io::{self, Write};

use anyhow::Result;

const EXAMPLES: &str = "\
Examples:
  ovpack completions bash > ~/.local/share/bash-completion/completions/ovpack
  ovpack completions fish > ~/.config/fish/completions/ovpack.fish";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    shell: clap_complete::Shell,
}

pub(crate) fn run(args: &Args, mut command: clap::Command) -> Result<()> {
    // Through a buffer, since the generator panics if a pipe closes.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "ovpack", &mut script);
    Ok(io::stdout().write_all(&script)?)
}

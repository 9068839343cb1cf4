//! `ovpack studio`: one page on which to record, mend and hear a voice.
//!
//! `page/` runs in the browser, and calls the `server`, which hands each call to `record`, `mend`,
//! `hear` or another module here. The voice's files are the only state: the `workspace` reads them
//! again whenever they have changed, whoever changed them.

mod audition;
mod contents;
mod export;
mod findings;
mod hear;
mod mend;
mod notation;
mod overview;
mod preview;
mod record;
mod server;
mod sound;
mod verdict;
mod workspace;

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;

use self::workspace::Workspace;
use crate::{files, messages};

const EXAMPLES: &str = "\
The page is served to this computer alone, at the address that is printed. Ctrl-C stops it.

Examples:
  ovpack studio my-voice            an empty or new folder starts a voice
  ovpack studio bank.zip --no-open --port 8000";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A voice's folder, which may be empty, or a zip to look at
    #[arg(value_name = "VOICE")]
    path: PathBuf,
    /// The port to listen on [default: 8437, or else any that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Print the address, and do not open a browser
    #[arg(long)]
    no_open: bool,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let is_new_folder = args.path.extension().is_none()
        && std::path::absolute(&args.path)?.parent().is_some_and(|parent| parent.is_dir());
    if !is_new_folder {
        files::require_existing(&args.path)?;
    }
    let workspace = Workspace::new(&args.path);
    if workspace.is_zip() {
        // Unlike a folder, it cannot be mended from the page.
        workspace.contents().voicebank()?;
    }
    let (address, server) = server::start(workspace, args.port)?;
    writeln!(io::stdout(), "{address}")?;
    messages::tell("The studio is open at that address. Ctrl-C stops it.");
    if !args.no_open && open::that_detached(&address).is_err() {
        messages::warn("no browser could be started; open the address in one yourself");
    }
    Ok(server.join()?)
}

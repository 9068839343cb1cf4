//! `web`: compiles the two WebAssembly files, and gathers the module and the page around them.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::commands;
use crate::files::{read, write};

const TARGET: &str = "wasm32-unknown-unknown";
const SOURCE: &str = "crates/web";
const OUTPUT: &str = "target/web";
const BUNDLED_VOICE: &str = "built_voices/quake.ovpack";
/// Each file's name, and cargo's flags for it.
const BUILDS: [(&str, &[&str]); 2] =
    [("runtime.wasm", &["--no-default-features"]), ("reader.wasm", &[])];
const FOLDERS: [&str; 2] = ["module", "page"];
const FILES: [&str; 7] = [
    "crates/web/index.html",
    "crates/web/package.json",
    "crates/web/README.md",
    "LICENSE-APACHE",
    "LICENSE-MIT",
    "crates/score/data/CMUDICT-LICENSE",
    "crates/score/data/SCOWL-LICENSE",
];

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The voice that the page opens with [default: the bundled one]
    #[arg(long, value_name = "PACK")]
    voice: Option<PathBuf>,
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    require_target()?;
    let voice = arguments.voice.clone().map_or_else(bundled_voice, Ok)?;
    let voice = read(&voice)?;
    let binaries = BUILDS.iter().map(|(_, flags)| compile(flags)).collect::<Result<Vec<_>>>()?;

    let root = crate::project_root();
    let output = root.join(OUTPUT);
    for folder in FOLDERS {
        mirror(&root.join(SOURCE).join(folder), &output.join(folder))?;
    }
    for file in FILES {
        copy_into(&root.join(file), &output)?;
    }
    write(&output.join("voice.ovpack"), &voice)?;
    for ((name, _), binary) in BUILDS.iter().zip(binaries) {
        write(&output.join("module").join(name), &binary)?;
        eprintln!("{name}: {} kB", binary.len().div_ceil(1000));
    }
    println!("Wrote {OUTPUT}/. Serve it with any static server, or run `npm pack` in it.");
    Ok(())
}

fn require_target() -> Result<()> {
    let mut rustc = commands::command(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
    rustc.args(["--print", "target-libdir", "--target", TARGET]);
    let folder = rustc.output().context("cannot run rustc")?.stdout;
    ensure!(
        Path::new(String::from_utf8_lossy(&folder).trim()).is_dir(),
        "Rust's WebAssembly target is not installed; run `rustup target add {TARGET}`"
    );
    Ok(())
}

/// Builds it, if that has not been done.
fn bundled_voice() -> Result<PathBuf> {
    let pack = crate::project_root().join(BUNDLED_VOICE);
    if !pack.exists() {
        commands::run(commands::command(env::current_exe()?).args(["build-voice", "quake"]))?;
    }
    Ok(pack)
}

fn compile(flags: &[&str]) -> Result<Vec<u8>> {
    let mut cargo = commands::cargo();
    cargo.args(["rustc", "--package", "ovpack-web", "--lib", "--crate-type", "cdylib"]);
    cargo.args(["--profile", "wasm", "--target", TARGET, "--target-dir", "target"]);
    commands::run(cargo.args(flags))?;
    read(&crate::project_root().join("target").join(TARGET).join("wasm/ovpack_web.wasm"))
}

/// Makes `to` a copy of a folder of files, with none left from an earlier build.
fn mirror(from: &Path, to: &Path) -> Result<()> {
    if to.exists() {
        fs::remove_dir_all(to).with_context(|| format!("cannot remove {}", to.display()))?;
    }
    from.read_dir()?.try_for_each(|entry| copy_into(&entry?.path(), to))
}

fn copy_into(file: &Path, folder: &Path) -> Result<()> {
    write(&folder.join(file.file_name().unwrap_or_default()), &read(file)?)
}

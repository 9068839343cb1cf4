//! `plugin`: builds the plug-in, and lays it out as CLAP and VST3 hosts expect on this system.

use std::env::consts::{ARCH, DLL_PREFIX, DLL_SUFFIX, OS};

use anyhow::Result;

use crate::commands;
use crate::files::{read, write};

const SOURCE_FOLDER: &str = "crates/plugin";
const OUTPUT_FOLDER: &str = "target/plugin";
const CLAP: &str = "ovpack.clap";
const VST3: &str = "ovpack.vst3";

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Leave out the VST3, which needs a C++ compiler
    #[arg(long)]
    clap_only: bool,
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    let root = crate::project_root();
    let mut build = commands::cargo();
    // From within its folder, whose .cargo/config.toml it needs.
    build.current_dir(root.join(SOURCE_FOLDER));
    build.args(["build", "--release", "--target-dir", "target"]);
    commands::run(build.args(arguments.clap_only.then_some("--no-default-features")))?;

    let file = format!("target/release/{DLL_PREFIX}ovpack_plugin{DLL_SUFFIX}");
    let library = read(&root.join(SOURCE_FOLDER).join(file))?;
    let output = root.join(OUTPUT_FOLDER);
    for &name in if arguments.clap_only { &[CLAP][..] } else { &[CLAP, VST3] } {
        write(&output.join(library_path(name, OS, ARCH)), &library)?;
        if OS == "macos" {
            let bundle = output.join(name);
            write(&bundle.join("Contents/Info.plist"), property_list(name).as_bytes())?;
            write(&bundle.join("Contents/PkgInfo"), b"BNDL????")?;
            // Apple's processors run only signed code. This signature serves on this machine.
            commands::run(
                commands::command("codesign").args(["--force", "--sign", "-"]).arg(bundle),
            )?;
        }
        println!("{OUTPUT_FOLDER}/{name}");
    }
    Ok(())
}

/// One library is both plug-ins.
fn library_path(name: &str, os: &str, arch: &str) -> String {
    match (os, name) {
        ("macos", _) => format!("{name}/Contents/MacOS/ovpack"),
        (_, CLAP) => name.into(),
        ("windows", _) => {
            format!("{name}/Contents/{}-win/{name}", arch.replace("aarch64", "arm64"))
        }
        _ => format!("{name}/Contents/{arch}-linux/ovpack.so"),
    }
}

fn property_list(name: &str) -> String {
    let entries = [
        ("CFBundleExecutable", "ovpack"),
        ("CFBundleIdentifier", &format!("org.{name}")),
        ("CFBundleName", "ovpack"),
        ("CFBundlePackageType", "BNDL"),
        ("CFBundleVersion", env!("CARGO_PKG_VERSION")),
    ];
    let entries = entries.map(|(key, value)| format!("<key>{key}</key><string>{value}</string>\n"));
    let head = r#"<?xml version="1.0" encoding="UTF-8"?>"#;
    format!("{head}\n<plist version=\"1.0\"><dict>\n{}</dict></plist>\n", entries.concat())
}

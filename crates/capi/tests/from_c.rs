//! The header and the library, as a C program meets them.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use ovpack_runtime::{Control, Event, Note, Pack, Settings, Singer};

const PACK: &str = "../runtime/tests/data/version1.ovpack";

#[test]
fn the_header_is_what_the_source_generates() {
    let config = cbindgen::Config::from_file("cbindgen.toml").unwrap();
    let bindings = cbindgen::Builder::new().with_config(config).with_src("src/lib.rs").generate();
    let mut header = Vec::new();
    bindings.unwrap().write(&mut header);
    if env::var_os("UPDATE_HEADER").is_some() {
        fs::write("include/ovpack.h", &header).unwrap();
    }
    assert!(fs::read("include/ovpack.h").unwrap() == header, "run again with UPDATE_HEADER=1");
}

/// Links against the static library, which cargo leaves beside this test.
fn compile(source: &str) -> PathBuf {
    let program =
        Path::new(env!("CARGO_TARGET_TMPDIR")).join(Path::new(source).file_stem().unwrap());
    let library = env::current_exe().unwrap().with_file_name("libovpack_c.a");
    let mut cc = Command::new("cc");
    cc.args(["-std=c99", "-Wall", "-Wextra", "-Werror", "-Iinclude", source]).arg(library);
    assert!(cc.args(["-lm", "-lpthread", "-ldl", "-o"]).arg(&program).status().unwrap().success());
    program
}

fn floats(bytes: &[u8]) -> Vec<f32> {
    bytes.as_chunks().0.iter().map(|&bytes| f32::from_ne_bytes(bytes)).collect()
}

#[test]
#[ignore = "needs a C compiler"]
fn the_example_sings_the_samples_that_rust_does() {
    let output = Command::new(compile("examples/hello.c")).arg(PACK).output().unwrap();
    assert!(output.status.success() && output.stderr == b"Sung by Version 1\n");
    let from_c = floats(&output.stdout);

    let pack = Pack::open(PACK).unwrap();
    let (mut singer, mut conductor) = Singer::new(&pack, &Settings::new(48_000)).unwrap();
    conductor.send(0, Event::Set(Control::VibratoDepth, 40.0)).unwrap();
    conductor.queue_phonemes("mA.mA").unwrap();
    for (time, length, step) in [(12_000, 24_000, 3.0), (36_000, 48_000, 0.0)] {
        conductor
            .send(time, Event::Note(Note::new(pack.pitch() + step).with_length(length)))
            .unwrap();
    }
    let mut from_rust = vec![0.0; from_c.len()];
    singer.render(&mut from_rust);
    assert!(from_c.len() > 84_000 && from_c == from_rust);
}

#[test]
#[ignore = "needs a C compiler"]
fn misuse_from_c_gets_a_status() {
    let program = compile("tests/edges.c");
    for name in ["version1-compact", "version2-compact"] {
        let arguments = [PACK.replace("version1", name).into(), program.with_extension("ovpack")];
        assert!(Command::new(&program).args(arguments).status().unwrap().success());
    }
}

#[cfg(feature = "song")]
mod song {
    use ovpack_song::{Options, Song, Timing};

    use super::*;

    #[test]
    #[ignore = "needs a C compiler"]
    fn the_example_gives_the_samples_and_timings_that_rust_does() {
        let (score, words) = ("../song/tests/data/tune.mid", "mama さ moo");
        let output = Command::new(compile("examples/song.c")).args([PACK, score, words]).output();
        let output = output.unwrap();

        let mut options = Options::default();
        (options.sample_rate, options.reading.lyrics) = (Some(48_000), Some(words.into()));
        let mut song = Song::open(&Pack::open(PACK).unwrap(), score, &options).unwrap();
        assert!(output.status.success() && floats(&output.stdout).starts_with(&song.render_all()));
        let line = |Timing { start, phoneme, mouth, .. }| format!("{start:.3} {phoneme} {mouth}\n");
        let warnings = song.warnings().into_iter().map(|warning| format!("warning: {warning}\n"));
        let expected: String = song.timings().into_iter().map(line).chain(warnings).collect();
        assert!(expected.contains(" s SS\n") && expected.contains("warning: the voice lacks"));
        assert_eq!(String::from_utf8(output.stderr).unwrap(), expected);
    }

    #[test]
    #[ignore = "needs a C compiler"]
    fn misuse_from_c_gets_a_status() {
        assert!(Command::new(compile("tests/song_edges.c")).arg(PACK).status().unwrap().success());
    }
}

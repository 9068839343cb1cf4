"""The package that `npm pack` makes, installed in an empty project and used from Node."""

import json
import os
import re
import shutil
import subprocess
import tomllib
from pathlib import Path

import pytest
from support import QUAKE, ROOT, SITE, VOICE, assert_same, native, ovpack, read_wav, run

PROJECT = Path(__file__).with_name("project")


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = shutil.copytree(PROJECT, tmp_path_factory.mktemp("npm") / "project")
    [packed] = json.loads(run("npm", "pack", "--json", SITE, cwd=folder))
    (folder / "package.json").write_text('{"type": "module"}')
    run("npm", "install", "--offline", "--no-audit", f"./{packed['filename']}", cwd=folder)
    return folder


def test_the_package_has_the_module_and_its_licences_and_no_voice(project):
    package = project / "node_modules/ovpack"
    licences = ["CMUDICT-LICENSE", "LICENSE-APACHE", "LICENSE-MIT", "SCOWL-LICENSE"]
    expected = [*licences, "README.md", "module", "package.json"]
    assert {path.name for path in package.iterdir()} == set(expected)
    version = tomllib.loads((ROOT / "Cargo.toml").read_text())["workspace"]["package"]["version"]
    assert json.loads((package / "package.json").read_text())["version"] == version


@pytest.mark.parametrize(("name", "limit"), [("runtime", 500_000), ("reader", 5_200_000)])
def test_a_binary_is_small_and_imports_nothing(name, limit):
    binary = SITE / f"module/{name}.wasm"
    assert binary.stat().st_size < limit
    module = "new WebAssembly.Module(fs.readFileSync(process.argv[1]))"
    assert run("node", "-p", f"WebAssembly.Module.imports({module})", binary) == b"[]\n"


def test_node_renders_the_native_samples(project):
    told = json.loads(run("node", "render.js", VOICE, QUAKE / "demo.json", cwd=project))
    assert_same(read_wav((project / "song.wav").read_bytes())[0], native(QUAKE / "demo.json")[0])
    assert told["turns"] > 10
    assert "there is no Web Audio here" in told["refusal"]
    declared = (SITE / "module/index.d.ts").read_text()
    assert told["exports"] == sorted(re.findall(r"export class (\w+)", declared))


def test_the_types_take_a_right_use_and_refuse_a_wrong_one(project):
    options = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"]
    run(ROOT / "node_modules/.bin/tsc", *options, "use.ts", cwd=project)


def test_the_types_name_every_engine_and_effect():
    declared, manual = (SITE / "module/index.d.ts").read_text(), ovpack("help", "sing").decode()

    def union(name):
        return re.findall(r'"(\w+)"', re.search(rf"type {name} =(.*?);", declared, re.S)[1])

    assert union("Engine") == json.loads(ovpack("info", VOICE, "--json"))["engines"]
    effects = manual.split("Effects (")[1].split("\n\n")[0]
    assert union("Effect") == re.findall(r"^  (\w+)", effects, re.M)


def test_the_worklet_allocates_nothing_while_it_sings(project):
    flags = ["--min-semi-space-size=64", "--max-semi-space-size=64"]
    measured = json.loads(run("node", *flags, "process.js", VOICE, cwd=project))
    assert measured["peak"] > 0.03 and measured["memoryGrowth"] == 0
    # The smallest object has 12 bytes, and the measuring itself takes a few hundred in all.
    assert 0 <= measured["heapGrowth"] / measured["blocks"] < 1


def test_a_rust_without_the_target_is_told_how_to_get_it(tmp_path):
    rustc = tmp_path / "rustc"
    rustc.write_text(f'#!/bin/sh\nexec rustc --sysroot "{tmp_path}" "$@"\n')
    rustc.chmod(0o755)
    environment = {**os.environ, "RUSTC": str(rustc)}
    done = subprocess.run(
        [ROOT / "target/debug/xtask", "web"], env=environment, capture_output=True
    )
    assert done.returncode == 1
    assert b"run `rustup target add wasm32-unknown-unknown`" in done.stderr

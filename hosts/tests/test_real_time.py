"""scsynth with its two threads, on JACK's dummy device, with a guard against allocation."""

import os
import socket
import subprocess
from pathlib import Path

import pytest
from patching import ROOT, SuperCollider, complaints, install, run

WRAPPED = "ovpack_singer_render malloc calloc realloc posix_memalign free".split()


@pytest.fixture(scope="module")
def guarded(tmp_path_factory, build, supercollider_home):
    home = tmp_path_factory.mktemp("guarded")
    source = Path(__file__).with_name("guard.c")
    run("cc", "-Wall", "-Wextra", "-Werror", "-fPIC", "-c", source, "-o", home / "guard.o")
    flags = " ".join([str(home / "guard.o"), *(f"-Wl,--wrap={name}" for name in WRAPPED)])
    variables = [f"XDG_DATA_HOME={home}", f"PLUGIN={home}/Ovpack.so", f"LDFLAGS={flags}"]
    install("supercollider", build, *variables)
    (home / "synths").symlink_to(supercollider_home / "synths")
    return SuperCollider(home, home)


@pytest.fixture(scope="module")
def jack():
    name = f"ovpack-{os.getpid()}"
    command = ["jackd", "--no-realtime", "--name", name, "-d", "dummy", "-r", "48000", "-p", "1024"]
    variables = {"JACK_DEFAULT_SERVER": name, "JACK_NO_START_SERVER": "1"}
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as server:
        try:
            run(
                "jack_wait", "--server", name, "--wait", "--timeout", 60, env=os.environ | variables
            )
            yield variables
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def log(guarded, jack):
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    page = (ROOT / "docs/supercollider.md").read_text()
    example = page.split("```supercollider")[1].split("```")[0]
    return guarded.sclang("real_time.scd", port, example, **jack)


def test_the_guard_complains_where_one_thread_does_all(guarded):
    assert "malloc on the audio thread" in guarded.sing([(0.1, "lyrics", "la")], 0.2).log


def test_the_audio_thread_leaves_the_heap_alone(log):
    assert "on the audio thread" not in log


def test_every_example_of_the_docs_and_the_help_sings(log):
    assert "sung: supercollider.md" in log
    pages = list((ROOT / "hosts/supercollider/HelpSource/Classes").glob("*.schelp"))
    assert len(pages) == 3
    for page in pages:
        assert log.count(f"sung: {page.name}") == page.read_text().count("code::\n(") > 0


def test_notes_wait_for_the_voice_and_the_lyrics_that_were_sent_before_them(log):
    assert "in order: ih ou" in log


def test_only_the_mistakes_are_complained_of(log):
    errors = [line for line in complaints(log) if not line.startswith("WARNING: Ovpack")]
    assert len(errors) == 3, log
    for cause in ['"vibrato"', "absent.ovpack", "no voice is open"]:
        assert any(cause in line for line in errors)

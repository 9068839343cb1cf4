"""Loads the VST3 in pedalboard. As a script, it shows the window until its input ends."""

import json
import struct
import sys
import threading
from pathlib import Path

import pedalboard

ROOT = Path(__file__).resolve().parents[3]
QUAKE = ROOT / "built_voices/quake.ovpack"
TINY = ROOT / "crates/runtime/tests/data/version1.ovpack"
FLAT = dict.fromkeys(["vibrato_depth", "drift", "jitter", "overshoot", "preparation"], 0)
# A .vstpreset has a tag, a version and a class id, and then the offset of its list of chunks.
HEADER = struct.Struct("<40sQ")


def load(lyrics=None, voice=QUAKE, **parameters):
    plugin = pedalboard.load_plugin(str(ROOT / "target/plugin/ovpack.vst3"))
    if lyrics is not None:
        project = {"version": 1, "voice": str(voice), "lyrics": lyrics}
        restore(plugin, json.dumps(project | {"parameters": FLAT | parameters}).encode())
    return plugin


def restore(plugin, state):
    name, _ = HEADER.unpack_from(plugin.preset_data)
    chunks = struct.pack("<4sI4sQQ", b"List", 1, b"Comp", HEADER.size, len(state))
    plugin.preset_data = HEADER.pack(name, HEADER.size + len(state)) + state + chunks


def saved(plugin):
    preset = plugin.preset_data
    return json.loads(preset[HEADER.size : HEADER.unpack_from(preset)[1]])


def show(state):
    plugin = load()
    restore(plugin, state.encode())
    # So that the window has a running plug-in behind it.
    plugin([], duration=0.1, sample_rate=48_000, reset=False)
    closing = threading.Event()

    def answer():
        for _ in sys.stdin:
            print(json.dumps(saved(plugin)), flush=True)
        closing.set()

    threading.Thread(target=answer).start()
    plugin.show_editor(closing)


if __name__ == "__main__":
    show(sys.argv[1])

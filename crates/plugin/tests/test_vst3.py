"""Plays the VST3 through pedalboard, and measures it with Praat. Needs `cargo xtask plugin`."""

import json
import shutil
import struct
from pathlib import Path

import numpy as np
import parselmouth
import pedalboard
import pytest

RATE = 48_000
ROOT = Path(__file__).resolve().parents[3]
VST3 = ROOT / "target/plugin/ovpack.vst3"
QUAKE = ROOT / "built_voices/quake.ovpack"
TINY = ROOT / "crates/runtime/tests/data/version1.ovpack"
FLAT = dict.fromkeys(["vibrato_depth", "drift", "jitter", "overshoot", "preparation"], 0)
# A .vstpreset has a tag, a version and a class id, and then the offset of its list of chunks.
HEADER = struct.Struct("<40sQ")


def load(lyrics=None, voice=QUAKE, **parameters):
    # Or it would wait for a plug-in with no voice to make a sound.
    plugin = pedalboard.load_plugin(str(VST3), initialization_timeout=0)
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


def note(time, length, key):
    return [(bytes([0x90, key, 110]), time), (bytes([0x80, key, 0]), time + length)]


def sing(plugin, messages, seconds, rate=RATE):
    messages = sorted(messages, key=lambda message: message[1])
    return plugin(messages, duration=seconds, sample_rate=rate, buffer_size=480)[0]


def pitch(sound, start, end, rate=RATE):
    """As a MIDI note."""
    part = parselmouth.Sound(sound[int(start * rate) : int(end * rate)].astype(float), rate)
    return 69 + 12 * np.log2(np.median(part.to_pitch().selected_array["frequency"]) / 440)


def vowel_start(sound, near):
    """When the band below 800 Hz rises to half the vowel's level, after a voiceless consonant."""
    whole = parselmouth.Sound(sound.astype(float), RATE)
    low = parselmouth.praat.call(whole, "Filter (pass Hann band)", 60, 800, 50).values[0]
    window = np.hanning(RATE // 50)
    part = low[int((near - 0.2) * RATE) : int((near + 0.4) * RATE)]
    level = np.sqrt(np.convolve(part**2, window, "same"))
    return near - 0.2 + np.argmax(level > np.median(level[-RATE // 10 :]) / 2) / RATE


@pytest.mark.parametrize("rate", [22_050, 44_100, 48_000, 96_000, 192_000])
def test_it_is_in_tune(rate):
    keys = [43, 47, 50, 55]
    messages = [message for time, key in enumerate(keys) for message in note(time, 0.9, key)]
    sound = sing(load("la la la la"), messages, 4, rate)
    cents = [100 * (pitch(sound, t + 0.4, t + 0.8, rate) - key) for t, key in enumerate(keys)]
    print(f"{rate} Hz: {np.abs(cents).max():.2f} cents")
    assert np.abs(cents).max() < 0.6


def test_the_wheel_and_the_pedal_reach_it():
    wheel, pedal = (bytes([0xE0, 0, 96]), 0.1), (bytes([0xB0, 64, 127]), 0.2)
    sound = sing(load("la"), [*note(0, 0.3, 47), wheel, pedal, (bytes([0xB0, 64, 0]), 1)], 1.6)
    assert pitch(sound, 0.6, 0.9) == pytest.approx(48, abs=0.02)
    assert not sound[int(1.4 * RATE) :].any()


def test_look_ahead_puts_the_vowels_on_the_beat():
    words = "see saw she show fee far too tea key paw stay sky".split()
    beats = 0.503 + np.arange(len(words))
    messages = [message for beat in beats for message in note(beat, 0.6, 47)]
    late = {}
    for look_ahead in [0, 1]:
        plugin = load(" ".join(words), look_ahead=look_ahead)
        sound = sing(plugin, messages, len(words) + 1.5)
        assert plugin.reported_latency_samples == look_ahead * RATE // 2
        sound = sound[plugin.reported_latency_samples :]
        late[look_ahead] = np.array([1000 * (vowel_start(sound, beat) - beat) for beat in beats])
        print(f"look-ahead {look_ahead}: vowels {late[look_ahead].round()} ms late")
    assert np.abs(late[1]).max() < 15
    assert late[0].min() > 80


def test_a_project_that_is_loaded_while_it_runs_gets_its_look_ahead():
    plugin = load("ah")
    plugin([], duration=0.1, sample_rate=RATE, reset=False)
    project = saved(plugin)
    project["parameters"]["look_ahead"] = 1
    restore(plugin, json.dumps(project).encode())
    sound = plugin(note(0, 0.3, 47), duration=1, sample_rate=RATE, reset=False)[0]
    assert plugin.reported_latency_samples == RATE // 2
    assert np.flatnonzero(sound)[0] / RATE == pytest.approx(0.5, abs=0.06)


def test_a_restored_project_sings_the_same_samples():
    first = load("Hello さくら")
    first.engine, first.transpose = "lpc", "3 st"
    messages = note(0, 0.5, 45) + note(0.5, 0.5, 47) + note(1, 0.5, 50)
    expected = sing(first, messages, 2)
    assert pitch(expected, 0.7, 0.9) == pytest.approx(50, abs=0.05)
    second = load()
    second.raw_state = first.raw_state
    assert np.array_equal(sing(second, messages, 2), expected)
    assert (second.engine, saved(second)["lyrics"]) == ("lpc", "Hello さくら")


def test_a_missing_pack_is_silence_and_is_not_forgotten(tmp_path):
    plugin = load("my words", tmp_path / "gone.ovpack")
    assert not sing(plugin, note(0, 0.5, 47), 1).any()
    state = saved(plugin)
    assert (state["voice"], state["lyrics"]) == (str(tmp_path / "gone.ovpack"), "my words")


def test_the_first_voice_is_from_the_variable_or_else_the_data_folder(tmp_path, monkeypatch):
    def voice_that_sings():
        plugin = load()
        return saved(plugin)["voice"] if sing(plugin, note(0, 0.5, 47), 1).any() else None

    listed, own = tmp_path / "listed", tmp_path / "ovpack/voices"
    monkeypatch.setenv("OVPACK_VOICES", str(listed))
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    assert voice_that_sings() is None
    for folder in [own, listed]:
        folder.mkdir(parents=True)
        for name in ["Z.ovpack", "b.ovpack"]:
            shutil.copy(TINY, folder / name)
        for name in ["._a.ovpack", "a.txt"]:
            (folder / name).touch()
        assert voice_that_sings() == str(folder / "b.ovpack")


def test_a_project_from_another_machine_finds_its_voice_by_name(monkeypatch):
    monkeypatch.setenv("OVPACK_VOICES", str(QUAKE.parent))
    plugin = load("la", "C:\\Voices\\quake.ovpack")
    assert pitch(sing(plugin, note(0, 1, 47), 1), 0.4, 0.8) == pytest.approx(47, abs=0.02)

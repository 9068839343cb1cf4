"""What the tests share. `.ci/check-web` runs them, on what `cargo xtask web` has built."""

import base64
import io
import subprocess
from pathlib import Path

import numpy as np
import soundfile

ROOT = Path(__file__).resolve().parents[3]
SITE = ROOT / "target/web"
VOICE = SITE / "voice.ovpack"
QUAKE = ROOT / "raw_recordings/quake"
TUNE = ROOT / "crates/song/tests/data/tune.mid"
ENGINES = ["psola", "packet", "fm", "lpc", "sam", "filter", "pulsar"]
MARKUP = "<img src=x onerror=document.title=1><!--&amp;"


def run(*command, cwd=None):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, timeout=600)
    assert done.returncode == 0, done.stdout.decode() + done.stderr.decode()
    return done.stdout


def ovpack(*arguments):
    return run(ROOT / "target/release/ovpack", *arguments)


def read_wav(data):
    """The samples, in 16-bit steps, and their rate."""
    samples, rate = soundfile.read(io.BytesIO(data), dtype="int16")
    return samples.astype(float), rate


def native(*arguments, voice=VOICE):
    return read_wav(ovpack("sing", voice, *arguments, "-o", "-"))


def floats(encoded):
    """What the browser's `encoded` gives, in 16-bit steps."""
    return 32767 * np.frombuffer(base64.b64decode(encoded), "<f4").astype(float)


def assert_same(samples, expected):
    """To 60 dB. WebAssembly has its own sines and exponentials, whose last bits differ."""
    assert samples.shape == expected.shape
    assert np.abs(expected).max() > 1000
    assert np.sum((samples - expected) ** 2) < 1e-6 * np.sum(expected**2)


def note_of(samples, rate):
    """The MIDI note of a steady sound, from the first strong peak of its autocorrelation."""
    correlation = np.fft.irfft(np.abs(np.fft.rfft(samples, 2 * len(samples))) ** 2)
    lags = np.arange(rate // 600, rate // 50)
    near = correlation[lags]
    is_peak = (near >= correlation[lags - 1]) & (near >= correlation[lags + 1])
    lag = lags[np.argmax(is_peak & (near >= 0.9 * near.max()))]
    return 69 + 12 * np.log2(rate / lag / 440)


def musicxml(*parts):
    """Each part is a name and its notes, as a pitch and a word."""
    names, bodies = "", ""
    for index, (name, notes) in enumerate(parts):
        names += f'<score-part id="P{index}"><part-name>{name}</part-name></score-part>'
        body = "".join(
            f"<note><pitch><step>{pitch[0]}</step><octave>{pitch[1]}</octave></pitch>"
            f"<duration>1</duration><lyric><text>{word}</text></lyric></note>"
            for pitch, word in notes
        )
        attributes = "<attributes><divisions>1</divisions></attributes>"
        bodies += f'<part id="P{index}"><measure number="1">{attributes}{body}</measure></part>'
    return f"<score-partwise><part-list>{names}</part-list>{bodies}</score-partwise>"


DUET = musicxml(
    ("Tenor", [("D3", "sing"), ("E3", "with"), ("F3", "me")]),
    ("Bass", [("G2", "sing"), ("A2", "a"), ("B2", "song")]),
)

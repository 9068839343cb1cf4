"""Runs Pd and scsynth without audio, from a script of timed messages.

A script's lines are `(seconds, name, arguments...)`, and the times within them are in seconds too.
"""

import os
import struct
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import parselmouth
import soundfile

ROOT = Path(__file__).resolve().parents[2]
QUAKE = ROOT / "built_voices/quake.ovpack"
RATE = 48_000
IN_TUNE = 0.05  # semitones
SHAPES = "sil PP FF TH DD kk CH SS nn RR aa E ih oh ou".split()
STEADY = [(0, name, 0) for name in ["vibrato_depth", "drift", "jitter"]]


def run(*command, **options):
    """Gives what a program printed. It must end well."""
    done = subprocess.run(
        [str(word) for word in command],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=120,
        **options,
    )
    assert done.returncode == 0, done.stdout
    return done.stdout


def ovpack(*arguments):
    return run(os.environ.get("OVPACK", ROOT / "target/release/ovpack"), *arguments)


def install(host, build, *variables):
    library = os.environ.get("OVPACK_LIBRARY", ROOT / "target/debug/libovpack_c.a")
    strict = ["CFLAGS=-O2 -Werror", "CXXFLAGS=-O2 -Werror"]
    folders = [f"BUILD={build}", f"OVPACK_LIBRARY={library}"]
    run("make", "-j2", "-C", ROOT / "hosts" / host, "install", *strict, *folders, *variables)


def complaints(log):
    lines = log.splitlines()
    return [line for line in lines if line.lower().startswith(("error", "failure", "warning"))]


@dataclass
class Take:
    samples: np.ndarray
    mouth: np.ndarray
    rate: int
    log: str

    def between(self, start, end):
        return self.samples[round(start * self.rate) : round(end * self.rate)]

    def level(self, start, end):
        return np.sqrt(np.mean(self.between(start, end) ** 2))

    def sound(self, start, end):
        return parselmouth.Sound(self.between(start, end), self.rate, start)

    def pitch(self, start, end):
        """As a MIDI note."""
        hertz = self.sound(start, end).to_pitch().selected_array["frequency"]
        assert np.mean(hertz > 0) > 0.8
        return 69 + 12 * np.log2(np.median(hertz[hertz > 0]) / 440)

    def formant(self, number, start, end):
        formants = self.sound(start, end).to_formant_burg(maximum_formant=5000)
        return np.median([formants.get_value_at_time(number, time) for time in formants.xs()])

    def first_sound(self):
        return int(np.flatnonzero(self.samples)[0])

    def voicing(self, start, end):
        """When the band below 1 kHz first has a quarter of its greatest amplitude."""
        low = parselmouth.praat.call(
            self.sound(start, end), "Filter (pass Hann band)", 0, 1000, 100
        )
        size = np.abs(low.values[0])
        return start + np.argmax(size > size.max() / 4) / self.rate

    def shapes(self):
        changes = np.flatnonzero(np.diff(self.mouth, prepend=0))
        return " ".join(SHAPES[int(number)] for number in self.mouth[changes])

    def complaints(self):
        return complaints(self.log)


def read_take(path, log):
    channels, rate = soundfile.read(path)
    return Take(channels[:, 0], np.round(channels[:, 1] * len(SHAPES)), rate, log)


def pd_atom(value):
    if isinstance(value, int | float):
        return f"{value:.9g}"
    return "".join("\\" + letter if letter in " \\,;$" else letter for letter in str(value))


class Patch:
    """Boxes are numbered on from those of the patch that it starts with."""

    def __init__(self, text="#N canvas 0 0 400 400 12;\n"):
        self.text = text
        lines = text.splitlines()
        self.boxes = [line for line in lines[1:] if not line.startswith("#X connect")]
        self.count = len(self.boxes)

    def add(self, box, *sources, kind="obj"):
        self.text += f"#X {kind} 0 0 {box};\n"
        self.count += 1
        for source in sources:
            self.connect(source, self.count - 1)
        return self.count - 1

    def connect(self, source, box):
        source, outlet = source if isinstance(source, tuple) else (source, 0)
        self.text += f"#X connect {source} {outlet} {box} 0;\n"


@dataclass
class PureData:
    externals: Path
    folder: Path

    def sing(self, script, seconds, rate=RATE, block=64, arguments="quake.ovpack", upsampling=1):
        """A line whose name is "pd" or "block" goes to Pd, or to the singer's [block~]."""
        inner = Patch()
        singer = inner.add(f"ovpack~ {arguments}", inner.add("r singer"))
        inner.add("outlet~", singer)
        inner.add("s news", (singer, 1))
        inner.add(f"block~ {block} 1 {upsampling}", inner.add("r block"))
        (self.folder / "inner.pd").write_text(inner.text)
        patch = Patch()
        lines = []
        for time, name, *values in script:
            if name in ("note", "melisma"):
                values[2:] = [1000 * value for value in values[2:]]
            words = {"key": ["singer"], "pd": ["pd"], "block": ["block"]}.get(
                name, ["singer", name]
            )
            lines.append((time, words + values))
        return self.record(patch, patch.add("inner"), patch.add("r news"), lines, seconds, rate)

    def record(self, patch, signal, news, lines, seconds, rate=RATE):
        """Each line is a time, and a receiver with its message."""
        patch.add("print news", news)
        shape = patch.add("unpack f s", patch.add("route mouth", news))
        mouth = patch.add("sig~", patch.add(f"/ {len(SHAPES)}", shape))
        for name, source in [("samples", signal), ("mouth", mouth)]:
            patch.add(f"array define {name} {round(seconds * rate)}")
            patch.add(f"tabwrite~ {name}", source, patch.add("r record"))
        patch.add("soundfiler", patch.add("r files"))
        start = patch.add("read script.txt \\, bang", patch.add("r start"), kind="msg")
        patch.add("qlist", start)
        save = f"files write -bytes 4 -rate {rate} take.wav samples mouth".split()
        lines = [(0, ["pd", "dsp", 1]), (0, ["record", "bang"]), *lines]
        lines += [(seconds + 0.01, save), (seconds + 0.01, ["pd", "quit"])]
        text, now = "", 0
        for time, words in sorted(lines, key=lambda line: line[0]):
            wait = f"{1000 * (time - now):.9g} " if time > now else ""
            text, now = text + wait + " ".join(map(pd_atom, words)) + ";\n", time
        (self.folder / "script.txt").write_text(text)
        (self.folder / "test.pd").write_text(patch.text)
        flags = f"-nogui -noaudio -nomidi -noprefs -nrt -batch -stderr -r {rate}".split()
        files = ["-path", self.externals, "-open", self.folder / "test.pd"]
        return read_take(self.folder / "take.wav", run("pd", *flags, *files, "-send", "start bang"))


def osc_string(text):
    data = str(text).encode()
    return data + bytes(4 - len(data) % 4)


def osc_bundle(time, address, *values):
    tags, data = ",", b""
    for value in values:
        tag = "i" if isinstance(value, int) else "f" if isinstance(value, float) else "s"
        tags += tag
        data += osc_string(value) if tag == "s" else struct.pack(">" + tag, value)
    message = osc_string(address) + osc_string(tags) + data
    bundle = b"#bundle\0" + struct.pack(">Qi", round(time * 2**32), len(message)) + message
    return struct.pack(">i", len(bundle)) + bundle


@dataclass
class SuperCollider:
    home: Path
    folder: Path

    def environment(self):
        """Only the extensions under test, and none of the user's settings."""
        places = ["HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME"]
        headless = {"QT_QPA_PLATFORM": "offscreen"}
        if os.geteuid() == 0:
            # The Chromium in sclang's help browser does not start as root without it.
            headless["QTWEBENGINE_CHROMIUM_FLAGS"] = "--no-sandbox"
        return os.environ | headless | {place: str(self.home) for place in places}

    def sclang(self, name, *arguments, **variables):
        script = Path(__file__).with_name(name)
        return run("sclang", script, *arguments, env=self.environment() | variables)

    def sing(self, script, seconds, rate=RATE, block=64, synth="plain", inputs=None, flags=()):
        """A line whose name starts with a slash goes to the server as it is."""
        lines = [(0, "/d_loadDir", self.home / "synths"), (0, "open", QUAKE)]
        lines += [(0, "/s_new", synth, 1000, 0, 0)] if synth else []
        lines += [*script, (seconds, "/c_set", 0, 0)]
        score = b""
        for time, name, *values in sorted(lines, key=lambda line: line[0]):
            start = [name] if name.startswith("/") else ["/cmd", "ovpack", 0, name]
            score += osc_bundle(time, *start, *values)
        (self.folder / "score.osc").write_bytes(score)
        source = "_"
        if inputs is not None:
            source = self.folder / "inputs.wav"
            soundfile.write(source, inputs, rate, "FLOAT")
        take = self.render(self.folder / "score.osc", source, rate, "-z", block, *flags)
        take.samples = take.samples[: round(seconds * rate)]
        return take

    def render(self, score, source="_", rate=RATE, *flags):
        path = self.folder / "take.wav"
        files = [score, source, path, rate, "WAV", "float"]
        log = run(
            "scsynth", "-i", 3, "-o", 2, "-V", -1, *flags, "-N", *files, env=self.environment()
        )
        return read_take(path, log)

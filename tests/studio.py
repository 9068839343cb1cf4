"""Runs `ovpack studio`, and sings into its page in Chromium through a file."""

import base64
import json
import os
import shutil
import subprocess
import urllib.error
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import soundfile
from numpy.typing import NDArray
from playwright.sync_api import Browser, Page, expect, sync_playwright

QUAKE = Path(__file__).resolve().parents[1] / "raw_recordings/quake"
RATE = 44_100

# Keeps what the page last played, and what it asked of the microphone.
EAVESDROP = """
window.played = [];
const start = AudioBufferSourceNode.prototype.start;
AudioBufferSourceNode.prototype.start = function (...times) {
  played.push({ buffer: this.buffer, at: performance.now() });
  start.apply(this, times);
};
window.tones = [];
const sound = OscillatorNode.prototype.start;
OscillatorNode.prototype.start = function () {
  tones.push(this.frequency.value * 2 ** (this.detune.value / 1200));
  sound.call(this);
};
const open = MediaDevices.prototype.getUserMedia;
MediaDevices.prototype.getUserMedia = async function (wanted) {
  const stream = await open.call(this, wanted);
  window.microphone = stream.getAudioTracks()[0].getSettings();
  return stream;
};"""

Samples = NDArray[np.float64]


def ovpack(*arguments: str | Path) -> bytes:
    command = [os.environ["OVPACK"], *arguments]
    return subprocess.run(command, check=True, capture_output=True).stdout


@dataclass
class Studio:
    process: subprocess.Popen[str]
    address: str

    def request(self, name: str, body: bytes | None = None, **headers: str) -> tuple[int, bytes]:
        """A name that starts with a slash goes without the token."""
        root = self.address.rsplit("/", 2)[0] if name.startswith("/") else self.address
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            with opener.open(urllib.request.Request(root + name, body, headers)) as response:
                return response.status, response.read()
        except urllib.error.HTTPError as error:
            return error.code, error.read()

    def call(self, name: str, **request: Any) -> Any:
        """The answer, or the text of an error."""
        status, answer = self.request(name, json.dumps(request).encode())
        return json.loads(answer) if status == 200 else answer.decode()

    def record(self, prompt: int, samples: Samples) -> Any:
        floats = base64.b64encode(samples.astype("<f4").tobytes()).decode()
        return self.call("record", prompt=prompt, sampleRate=RATE, samples=floats)


@contextmanager
def serve(voice: Path) -> Iterator[Studio]:
    command = [os.environ["OVPACK"], "studio", str(voice), "--no-open", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        try:
            yield Studio(process, process.stdout.readline().strip())
        finally:
            process.kill()


@contextmanager
def chromium(microphone: Path) -> Iterator[Browser]:
    flags = ["--use-fake-device-for-media-stream"]
    flags.append(f"--use-file-for-fake-audio-capture={microphone}%noloop")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)


@contextmanager
def visit(browser: Browser, studio: Studio, may_listen: bool = True) -> Iterator[Page]:
    """Fails if the page errs, or asks for anything from elsewhere."""
    permissions = ["microphone"] if may_listen else []
    context = browser.new_context(viewport={"width": 1280, "height": 800}, permissions=permissions)
    context.set_default_timeout(60_000)
    expect.set_options(timeout=60_000)
    page, errors, requests = context.new_page(), list[Exception](), list[str]()
    page.add_init_script(EAVESDROP)
    page.on("pageerror", lambda error: errors.append(error))
    page.on("request", lambda request: requests.append(request.url))
    page.goto(studio.address)
    expect(page.locator("#name")).not_to_have_text("Opening…")
    try:
        yield page
    finally:
        context.close()
    assert errors == []
    assert [url for url in requests if not url.startswith((studio.address, "blob:"))] == []


@dataclass
class Singer:
    """A pack that stands in for a person, and the file that stands in for their microphone."""

    pack: Path
    note: int
    microphone: Path

    def sing(self, words: str, semitones: int = 0) -> Samples:
        """With a pause before and after, in a quiet room."""
        score, wav = (self.microphone.with_name(name) for name in ["word.json", "word.wav"])
        notes = {"notes": [self.note + semitones], "durations": [1], "bpm": 110}
        score.write_text(json.dumps({"text": words, **notes}))
        ovpack("sing", self.pack, score, "-o", wav, "--rate", str(RATE))
        samples = np.concatenate([np.zeros(RATE), soundfile.read(wav)[0], np.zeros(3 * RATE)])
        return samples + np.random.default_rng(1).normal(0, 2e-4, len(samples))

    def record(self, page: Page, samples: Samples, key: str = "Space") -> str:
        """Returns the verdict. Chromium plays the file anew whenever the microphone is opened."""
        soundfile.write(self.microphone, samples.clip(-1, 1), RATE, "PCM_16")
        page.keyboard.press("3")
        page.keyboard.press("Escape")
        page.keyboard.press("1")
        page.keyboard.press("Space")
        page.locator("#take-words", has_text="Record").wait_for()
        page.keyboard.press(key)
        page.locator("#verdict.good, #verdict.bad").wait_for()
        return page.inner_text("#verdict-title")


@contextmanager
def hearing(page: Page) -> Iterator[list[float]]:
    """Waits for the page to play something, and then holds its samples."""
    count, samples = page.evaluate("played.length"), list[float]()
    yield samples
    page.evaluate(
        """(count) => new Promise((done) => {
          const timer = setInterval(() => played.length > count && done(clearInterval(timer)), 5);
          setTimeout(done, 60000);
        })""",
        count,
    )
    channel = f"played[{count}].buffer.getChannelData(0)"
    samples.extend(json.loads(page.evaluate(f"JSON.stringify(Array.from({channel}))")))


def drag(page: Page, handle: str, pixels: float) -> None:
    box = page.locator(f"#plots:not(.loading) #handle-{handle}").bounding_box()
    assert box
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + pixels, y, steps=4)
    page.mouse.up()

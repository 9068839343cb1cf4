"""Times the studio on a copy of Milk, and counts how well it judges takes.

    OVPACK=target/release/ovpack python tests/measure_studio.py

Times are the page's own, in headless Chromium: each is the median and the longest of its runs.
"""

import os
import shutil
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np
from planted import MILK
from playwright.sync_api import Browser, Page
from studio import Singer, chromium, drag, hearing, ovpack, serve, visit

RUNS = 10
PROMPTS = 60
# Notes when a drag ends, and when each verdict is shown.
CLOCKS = """
addEventListener("pointerup", () => (window.released = performance.now()), true);
window.verdicts = [];
const verdict = document.getElementById("verdict-title");
new MutationObserver(() => verdicts.push(performance.now())).observe(verdict, { childList: true });
"""
FIRST_TAKE_DRAWN = """new Promise((done) => {
  const look = () => document.getElementById("time-end").value ? done(performance.now()) : next();
  const next = () => requestAnimationFrame(look);
  next();
})"""


def tell(what: str, milliseconds: list[float]) -> None:
    print(f"{what}: {np.median(milliseconds):.0f} ms, at most {max(milliseconds):.0f} ms")


def time_drags(page: Page) -> list[float]:
    times = []
    for run in range(RUNS):
        with hearing(page):
            drag(page, "boundary", -7 if run % 2 else 9)
        times.append(page.evaluate("played.at(-1).at - released"))
    return times


def time_mending(browser: Browser, milk: Path) -> None:
    times = []
    for _ in range(RUNS):
        shutil.rmtree(os.environ["OVPACK_CACHE_DIR"], ignore_errors=True)
        with serve(milk) as studio, visit(browser, studio) as page:
            times.append(page.evaluate(FIRST_TAKE_DRAWN))
    tell("Opening, until the first take is drawn", times)
    with serve(milk) as studio, visit(browser, studio) as page:
        page.evaluate(CLOCKS)
        page.fill("#search", "s aa")
        tell("A drag, heard in a syllable, from the moment of opening", time_drags(page))
        page.locator("#check:enabled").wait_for(state="attached")
        page.click("#to-hear")
        with hearing(page):
            page.fill("#lyrics", "Row, row, row your boat gently down the stream")
            page.keyboard.press("Enter")
        page.locator("#syllables button", has_text="b ow").click()
        tell("A drag, heard in a line", time_drags(page))


def judge_takes(browser: Browser, singer: Singer, voice: Path) -> None:
    ovpack("new", voice, "--note", str(singer.note))
    with serve(voice) as studio:
        prompts = [prompt["text"] for prompt in studio.call("voice")["prompts"]]
        verdicts = Counter[tuple[str, str]]()
        for number, words in enumerate(prompts[:PROMPTS], 1):
            sung = singer.sing(words)
            takes = {
                "the next prompt": singer.sing(prompts[number]),
                "2 semitones sharp": singer.sing(words, 2),
                "3 dB too loud": (1.41 * sung / np.abs(sung).max()).clip(-1, 1),
                "hiss at -40 dBFS": sung + np.random.default_rng(1).normal(0, 0.01, len(sung)),
                "as asked": sung,
            }
            for kind, samples in takes.items():
                flaw = studio.record(number, samples)["flaw"]
                verdicts[kind, flaw["title"] if flaw else "Good"] += 1
        for (kind, verdict), count in sorted(verdicts.items()):
            print(f"{kind}: {verdict}, {count} of {PROMPTS}")
        with visit(browser, studio) as page:
            page.evaluate(CLOCKS)
            times = []
            for _ in range(RUNS):
                singer.record(page, singer.sing(page.inner_text("#prompt")))
                times.append(page.evaluate("verdicts.at(-1) - verdicts.at(-2)"))
            tell("A verdict, from the end of the take", times)


def main(scratch: Path) -> None:
    os.environ["OVPACK_CACHE_DIR"] = str(scratch / "cache")
    milk = shutil.copytree(MILK, scratch / "milk", copy_function=shutil.copyfile)
    singer = Singer(scratch / "milk.ovpack", 57, scratch / "microphone.wav")
    ovpack("build", milk, "-o", singer.pack, "--engines", "psola")
    with chromium(singer.microphone) as browser:
        time_mending(browser, milk)
        judge_takes(browser, singer, scratch / "voice")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))

"""The report, used in headless Chromium."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
import soundfile
from planted import MILK
from playwright.sync_api import expect, sync_playwright

QUAKE = Path(__file__).resolve().parents[1] / "raw_recordings/quake"
PLOTS = ["waveform", "spectrogram", "pitch", "centres"]
MARKUP = "<img src=x onerror=document.title=1><!--&amp;"
RATE = 22_050

# Keeps what the page last sent to the loudspeaker.
EAVESDROP = """
const start = AudioBufferSourceNode.prototype.start;
AudioBufferSourceNode.prototype.start = function () {
  window.heard = this.buffer;
  start.call(this);
};"""


def ovpack(*arguments):
    command = [os.environ["OVPACK"], *arguments, "--no-cache"]
    return subprocess.run(command, check=True, capture_output=True).stdout


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture(scope="module")
def quake(tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "quake.html"
    ovpack("report", QUAKE, "-o", path)
    return path


@pytest.fixture
def visit(browser):
    """Opens a report offline. The test fails if the page errs or asks for anything."""
    context = browser.new_context(offline=True, viewport={"width": 1360, "height": 900})
    context.set_default_timeout(120_000)
    page, complaints = context.new_page(), []
    page.add_init_script(EAVESDROP)
    page.on("pageerror", complaints.append)
    page.on("console", lambda message: message.type == "error" and complaints.append(message))
    page.on("request", lambda it: it.is_navigation_request() or complaints.append(it))

    def open_report(path):
        page.goto(path.as_uri())
        page.wait_for_selector("#plots")
        return page

    yield open_report
    context.close()
    assert complaints == []


def heard(page, button):
    button.click()
    return np.array(page.evaluate("Array.from(heard.getChannelData(0))"))


def pictures(page):
    return [page.evaluate("id => document.getElementById(id).toDataURL()", it) for it in PLOTS]


def sung_vowel(hertz=150):
    """A second of pulses that ring at 700 and 1,200 Hz."""
    since_pulse = np.arange(RATE) / RATE % (1 / hertz)
    rings = np.sin(2 * np.pi * 700 * since_pulse) + 0.5 * np.sin(2 * np.pi * 1200 * since_pulse)
    return 0.3 * rings * np.exp(-400 * since_pulse) * np.linspace(1, 0.8, RATE)


def test_the_findings_are_those_of_check_and_lead_to_their_takes(visit, quake):
    page = visit(quake)
    findings = json.loads(ovpack("check", QUAKE, "--json"))["findings"]
    expect(page.locator("#kinds button").first).to_have_text(f"All{len(findings)}")
    finding = next(it for it in findings[1:] if it["time"] is not None)
    page.locator("#kinds button", has_text=finding["kind"].replace("-", " ")).click()
    page.locator("#findings button", has_text=f"labels.txt:{finding['line']},").click()
    expect(page.locator("#unit-name")).to_have_text(f"/{finding['unit']}/")
    expect(page.locator("#flaws")).to_contain_text(finding["advice"])


def test_a_square_of_the_grid_draws_all_four_plots_anew(visit, quake):
    page = visit(quake)
    page.select_option("#unit", "s i")
    before = pictures(page)
    page.locator("td[title^='/m A/']").click()
    expect(page.locator("#unit-name")).to_have_text("/m A/")
    assert all(old != new for old, new in zip(before, pictures(page), strict=True))


def test_the_vowel_chart_is_the_right_way_round_and_matching_narrows_levels(visit, quake):
    page = visit(quake)
    place = "all => all.map(it => [it.textContent, ['x', 'y'].map(a => +it.getAttribute(a))])"
    vowels = dict(page.locator("#vowels .name").evaluate_all(place))
    assert vowels["i"][0] < vowels["u"][0]
    assert vowels["i"][1] < vowels["E"][1] < vowels["A"][1]
    heights = "all => all.reduce((sum, it) => sum + it.height.baseVal.value, 0)"
    before, after = (
        page.locator(f"#levels .{it}").evaluate_all(heights) for it in ("muted", "several")
    )
    assert 0 < after < before


def test_each_engine_sings_its_own_phrase(visit, quake):
    page = visit(quake)
    power = "heard.getChannelData(0).reduce((sum, it) => sum + it * it, 0) / heard.length"
    powers = set()
    for button in page.locator("#engines button").all():
        button.click()
        powers.add(page.evaluate(power))
    assert len(powers) == 7
    assert all(1e-4 < it < 0.1 for it in powers)


def test_a_take_is_heard_as_it_was_recorded(visit, tmp_path):
    soundfile.write(tmp_path / "audio.wav", sung_vowel(), RATE)
    (tmp_path / "labels.txt").write_text("0.3\t0.7\tA\n")
    ovpack("report", tmp_path, "-o", tmp_path / "report.html")
    page = visit(tmp_path / "report.html")
    samples = heard(page, page.locator("#hear"))[500:-500]
    windows = np.lib.stride_tricks.sliding_window_view(sung_vowel(), len(samples))
    error = min(np.std(window - samples) for window in windows)
    assert 20 * np.log10(samples.std() / error) > 35


def test_names_from_files_stay_text(visit, tmp_path):
    voice = tmp_path / MARKUP
    voice.mkdir()
    name = f"</script>{MARKUP}"
    soundfile.write(voice / "<b>.wav", sung_vowel(), RATE)
    (voice / "voice.toml").write_text(f'name = "{name}"\ncredit = "{name}"')
    lines = ["<b>.wav=aa,100,50,-500,20,0", "<b>.wav=iy,100,5,-20,5,0", f"<b>.wav={name},0,0,0,0,0"]
    (voice / "oto.ini").write_text("\n".join(lines))
    ovpack("report", voice, "-o", tmp_path / "report.html")
    page = visit(tmp_path / "report.html")
    expect(page.locator("h1")).to_have_text(name)
    expect(page.locator("#credit")).to_have_text(name)
    expect(page.locator("#findings")).to_contain_text(name)
    expect(page.locator("#whence")).to_contain_text("<b>.wav")
    assert page.title().startswith(name)
    assert page.locator("img, b").count() == 0


def test_a_narrow_screen_needs_no_sideways_scrolling(visit, quake):
    page = visit(quake)
    page.set_viewport_size({"width": 380, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 380


@pytest.mark.skipif(not MILK.is_dir(), reason="needs the reference data")
def test_the_whole_of_milk_fits_with_the_sound_of_every_unit(visit, tmp_path):
    path = tmp_path / "milk.html"
    ovpack("report", MILK, "-o", path)
    assert path.stat().st_size < 30e6
    page = visit(path)
    units = page.locator("#unit option").all_text_contents()
    assert len(units) == page.locator("td.one, td.several, td.flawed").count() > 1000
    for unit in [*units[::200], units[-1]]:
        page.select_option("#unit", unit)
        assert heard(page, page.locator("#hear")).any()

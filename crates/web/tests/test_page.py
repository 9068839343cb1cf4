"""The static page, used in Chromium as a visitor would."""

import base64
import json

import numpy as np
import pytest
from playwright.sync_api import expect
from support import (
    DUET,
    MARKUP,
    QUAKE,
    VOICE,
    assert_same,
    floats,
    musicxml,
    native,
    note_of,
    ovpack,
    read_wav,
)

RATE = 48_000

# Listens to all that goes to the speakers, and stands in for a MIDI keyboard.
EAVESDROP = """
const connect = AudioNode.prototype.connect;
AudioNode.prototype.connect = function (target, ...others) {
  if (target instanceof AudioDestinationNode)
    connect.call(this, (window.ear ??= new AnalyserNode(this.context, { fftSize: 8192 })));
  return connect.call(this, target, ...others);
};
window.heard = () => {
  const samples = new Float32Array(8192);
  window.ear?.getFloatTimeDomainData(samples);
  return samples;
};
window.device = { name: "<b>Keys</b>", state: "connected" };
window.access = { inputs: new Map([["id", device]]) };
navigator.requestMIDIAccess = async () => access;
window.violations = [];
addEventListener("securitypolicyviolation", (event) => violations.push(event.effectiveDirective));
"""


@pytest.fixture
def page(tab, server):
    tab.add_init_script(EAVESDROP)
    tab.goto(server.address)
    expect(tab.locator("#terms")).to_contain_text("CC0")
    yield tab
    assert tab.evaluate("violations") == []


def drop(page, files):
    files = {name: base64.b64encode(data).decode() for name, data in files.items()}
    script = """(files) => {
      const dataTransfer = new DataTransfer();
      for (const [name, data] of Object.entries(files))
        dataTransfer.items.add(new File([decoded(data)], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }"""
    page.evaluate(script, files)


def save(page):
    with page.expect_download() as download:
        page.click("#save")
    samples, rate = read_wav(download.value.path().read_bytes())
    assert rate == RATE
    return download.value.suggested_filename, samples


def wait_for_note(page, note):
    for _ in range(600):
        samples = floats(page.evaluate("encoded(heard())"))
        if np.abs(samples).max() > 1000 and abs(note_of(samples, RATE) - note) < 0.4:
            return
        page.wait_for_timeout(50)
    raise AssertionError(f"note {note} was never heard")


def wait_for_silence(page):
    page.evaluate("until(() => heard().every((sample) => sample === 0))")


def test_it_opens_with_the_bundled_voice_and_its_terms_and_no_dictionary(page, server):
    info = json.loads(ovpack("info", VOICE, "--json"))
    for field in ["name", "credit", "terms"]:
        expect(page.locator(f"#{field}")).to_have_text(info[field])
    assert page.locator("#engines label").all_inner_texts() == info["engines"]
    assert ("GET", "module/runtime.wasm") in server.requests
    assert ("GET", "module/reader.wasm") not in server.requests


def test_typed_words_are_played_and_saved_and_never_sent(page, server):
    page.fill("#words", "my secret")
    page.click("#play")
    page.evaluate("until(() => heard().some((sample) => sample > 0.03))")
    expect(page.locator("#play")).to_have_text("Play")
    name, samples = save(page)
    assert name == "song.wav"
    assert_same(samples, native("--lyrics", "my secret", "--rate", RATE)[0])

    page.click("#engines :text('lpc')")
    page.locator("#transpose").fill("3")
    page.locator("#formant_shift").fill("1.25")
    flags = ["--engine", "lpc", "--transpose", 3, "--set", "formant_shift=1.25"]
    assert_same(save(page)[1], native("--lyrics", "my secret", "--rate", RATE, *flags)[0])
    for method, name in server.requests:
        assert method == "GET" and (VOICE.parent / name).exists()


def test_the_policy_keeps_requests_to_the_pages_own_origin(page, server):
    # The same server, under a name that makes it another origin.
    elsewhere = server.address.replace("127.0.0.1", "localhost") + "elsewhere"
    assert page.evaluate("(url) => failure(() => fetch(url, { mode: 'no-cors' }))", elsewhere)
    page.evaluate("until(() => violations.length)")
    assert page.evaluate("violations.splice(0)") == ["connect-src"]
    assert ("GET", "elsewhere") not in server.requests


def test_a_dropped_score_keeps_its_words_until_others_are_asked_for(page, tmp_path):
    score = tmp_path / "duet.musicxml"
    score.write_text(DUET)
    page.fill("#words", "one two three")
    drop(page, {score.name: score.read_bytes()})
    expect(page.locator("#clock")).to_have_text("0:00 / 0:01")
    name, samples = save(page)
    assert name == "duet.wav"
    assert_same(samples, native(score, "--rate", RATE)[0])
    page.fill("#part", "all")
    page.check("#use-words")
    flags = ["--part", "all", "--lyrics", "one two three", "--rate", RATE]
    assert_same(save(page)[1], native(score, *flags)[0])
    page.click("#remove-score")
    assert_same(save(page)[1], native("--lyrics", "one two three", "--rate", RATE)[0])


def test_a_song_is_sought_and_carries_on_through_a_change_of_engine(page):
    score = {"text": "ah oo", "notes": [46, 53], "durations": [100], "bpm": 60}
    drop(page, {"long.json": json.dumps(score).encode()})
    expect(page.locator("#clock")).to_have_text("0:00 / 3:20")
    page.click("#play")
    wait_for_note(page, 46)
    expect(page.locator("#mouth")).to_have_attribute("data-shape", "aa")
    box = page.locator("#timeline").bounding_box()
    page.mouse.click(box["x"] + 0.55 * box["width"], box["y"] + 20)
    wait_for_note(page, 53)
    page.click("#engines :text('sam')")
    page.locator("#transpose").fill("-2")
    wait_for_note(page, 51)
    expect(page.locator("#mouth")).to_have_attribute("data-shape", "ou")
    page.click("#play")
    wait_for_silence(page)
    paused = float(page.input_value("#position"))
    page.press("#position", "ArrowLeft")
    assert float(page.input_value("#position")) == pytest.approx(paused - 2)


def test_keys_of_the_screen_the_computer_and_midi_step_through_the_words(page):
    page.fill("#words", "")
    page.keyboard.type("see far blue moon")
    assert page.evaluate("window.ear") is None
    next_word, mouth = page.locator("#syllables [aria-current]"), page.locator("#mouth")

    page.get_by_role("button", name="C3", exact=True).hover()
    page.mouse.down()
    wait_for_note(page, 48)
    expect(mouth).to_have_attribute("data-shape", "ih")
    expect(next_word).to_have_text("far")
    page.mouse.up()
    wait_for_silence(page)

    page.click("#engines :text('fm')")
    page.keyboard.press("x")
    page.keyboard.down("d")
    wait_for_note(page, 52)
    expect(next_word).to_have_text("blue")
    page.evaluate("dispatchEvent(new Event('blur'))")
    wait_for_silence(page)

    page.click("#midi")
    expect(page.locator("#midi-status")).to_have_text("Listening to <b>Keys</b>.")
    page.locator("#transpose").fill("-12")
    page.evaluate("device.onmidimessage({ data: Uint8Array.of(0x93, 55, 90) })")
    wait_for_note(page, 43)
    expect(next_word).to_have_text("moon")
    page.evaluate("device.state = 'disconnected'; access.onstatechange()")
    wait_for_silence(page)
    page.click("#restart")
    expect(next_word).to_have_text("see")


def test_it_fits_a_narrow_screen_and_needs_no_pointer(page):
    page.set_viewport_size({"width": 320, "height": 640})
    drop(page, {"a" * 80 + ".json": (QUAKE / "demo.json").read_bytes()})
    expect(page.locator("#clock")).to_have_text("0:00 / 0:25")
    assert page.evaluate("document.documentElement.scrollWidth") == 320

    def tab_to(selector):
        for _ in range(40):
            page.keyboard.press("Tab")
            if page.evaluate("(it) => document.activeElement.matches(it)", selector):
                return
        raise AssertionError(f"Tab does not reach {selector}")

    tab_to("#choose-pack")
    tab_to("#play")
    for text in ["Pause", "Play"]:
        page.keyboard.press("Enter")
        expect(page.locator("#play")).to_have_text(text)
    tab_to("#engines input")
    page.keyboard.press("ArrowRight")
    expect(page.locator("#engines :checked")).to_have_value("packet")
    tab_to("#keys button")
    for _ in range(9):
        page.keyboard.press("ArrowRight")
    page.keyboard.down("Space")
    wait_for_note(page, 45)
    page.keyboard.up("Space")
    wait_for_silence(page)


def test_text_from_packs_and_scores_stays_text(page, small_voice):
    with page.expect_file_chooser() as chooser:
        page.click("#choose-pack")
    chooser.value.set_files(small_voice)
    for field in ["name", "credit", "terms"]:
        expect(page.locator(f"#{field}")).to_have_text(f"{field} {MARKUP}")
    assert page.locator("#engines label").all_inner_texts() == [
        "fm",
        "lpc",
        "sam",
        "filter",
        "pulsar",
    ]
    drop(page, {MARKUP: musicxml(("A", [("C3", "zzyzxq")])).encode()})
    expect(page.locator("#score-name")).to_have_text(MARKUP)
    expect(page.locator("#warnings")).to_contain_text("the voice lacks")
    drop(page, {MARKUP: b"nothing"})
    expect(page.locator("#error")).to_contain_text(f"{MARKUP}: not a score")
    assert page.locator("img").count() == 0 and page.title() == "ovpack"


def test_after_a_damaged_pack_or_score_it_sings_on(page):
    error, expected = page.locator("#error"), native("--lyrics", "hello", "--rate", RATE)[0]
    page.fill("#words", "hello")
    drop(page, {"cut.ovpack": VOICE.read_bytes()[:50_000]})
    expect(error).to_contain_text("cut.ovpack: the pack is truncated or damaged")
    drop(page, {"cut.mid": b"MThd\0\0"})
    expect(error).to_contain_text("cut.mid")
    page.click("#remove-score")
    assert_same(save(page)[1], expected)
    expect(error).to_be_hidden()


def test_without_its_voice_it_says_so_and_takes_another(tab, server, small_voice):
    server.missing.add("voice.ovpack")
    tab.goto(server.address)
    expect(tab.locator("#error")).to_have_text("Cannot read voice.ovpack: the server answered 404")
    drop(tab, {"small.ovpack": small_voice.read_bytes(), "duet.xml": DUET.encode()})
    expect(tab.locator("#clock")).to_have_text("0:00 / 0:01")

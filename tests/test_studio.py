"""The studio, used in headless Chromium with a file as its microphone."""

import shutil

import numpy as np
import pytest
import soundfile
from planted import MILK
from playwright.sync_api import expect
from studio import QUAKE, chromium, drag, hearing, ovpack, serve, visit

MARKUP = "<img src=x onerror=document.title=1><!--&amp;"


@pytest.fixture(scope="module")
def browser(singer):
    with chromium(singer.microphone) as browser:
        yield browser


@pytest.fixture
def quake(tmp_path):
    """The first 60 labels of the bundled voice."""
    voice = shutil.copytree(QUAKE, tmp_path / "quake")
    lines = (voice / "labels.txt").read_bytes().splitlines(keepends=True)
    (voice / "labels.txt").write_bytes(b"".join(lines[:60]))
    return voice


def changed_lines(before, after):
    pairs = zip(before.splitlines(keepends=True), after.splitlines(keepends=True), strict=True)
    return [(old, new) for old, new in pairs if old != new]


def assert_is_excerpt(take, microphone):
    """Each sample is the microphone's, to within a 16-bit step, and none is added or missing."""
    saved, source = soundfile.read(take)[0], soundfile.read(microphone)[0]
    first = np.argmax(source) - np.argmax(saved)
    assert np.abs(saved - source[first : first + len(saved)]).max() < 2**-15


def seconds(page, handle):
    return float(page.get_attribute(f"#plots:not(.loading) #handle-{handle}", "aria-valuenow"))


def test_a_voice_is_recorded_mended_and_heard_from_an_empty_folder(browser, singer, tmp_path):
    with serve(tmp_path) as studio, visit(browser, studio) as page:
        page.select_option("#start-note", str(singer.note))
        page.click("#start-voice")
        expect(page.locator("#prompt-number")).to_contain_text("1 of")
        coverage = []
        for number in range(1, 13):
            expect(page.locator("#prompt-number")).to_contain_text(f"{number} of")
            coverage.append(float(page.get_attribute("#coverage", "value")))
            sung = singer.sing(page.inner_text("#prompt"))
            if number == 4:
                assert singer.record(page, 12 * sung) == "Once more: clipped"
            assert singer.record(page, sung, "r" if number == 4 else "Space") == "Good"
            assert_is_excerpt(sorted(tmp_path.glob(f"{number:03}*.wav"))[0], singer.microphone)
        assert np.all(np.diff(coverage) > 0)
        settings = page.evaluate("microphone")
        for processing in ["echoCancellation", "noiseSuppression", "autoGainControl"]:
            assert settings[processing] is False
        # Killed, and opened another day.
    assert [path.name for path in (tmp_path / "ovpack-outtakes").iterdir()] == ["004.wav"]
    assert (tmp_path / "004 (2).wav").exists()

    with serve(tmp_path) as studio, visit(browser, studio) as page:
        expect(page.locator("#prompt-number")).to_contain_text("13 of")
        page.keyboard.press("3")
        page.keyboard.type("twelve fans")
        with hearing(page) as line:
            page.keyboard.press("Enter")
        assert np.abs(line).max() > 0.05
        page.locator("#syllables button", has_text="f ae").click()
        expect(page.locator("#take-name")).to_contain_text("in “fan”")
        expect(page.locator("#take-sounds")).to_have_text("From f (as in fun) into ae (as in cat)")

        with hearing(page) as before:
            drag(page, "boundary", -10)
        oto, boundary = (tmp_path / "oto.ini").read_bytes(), seconds(page, "boundary")
        with hearing(page) as after:
            drag(page, "boundary", 30)
        assert len(after) == len(line) and after != before
        [(old, new)] = changed_lines(oto, (tmp_path / "oto.ini").read_bytes())
        old, new = old.split(b","), new.split(b",")
        moved = 1000 * (seconds(page, "boundary") - boundary)
        assert moved > 5 and float(new.pop(4)) - float(old.pop(4)) == pytest.approx(moved)
        assert old == new and old[0] == b"007.wav=f ae"

        page.click("#pack")
        expect(page.locator("#notice")).to_contain_text("Wrote")
    built = singer.pack.with_name("built.ovpack")
    ovpack("build", tmp_path, "-o", built, "--strict")
    assert (tmp_path / f"{tmp_path.name}.ovpack").read_bytes() == built.read_bytes()


def test_a_singer_is_told_why_to_sing_again(browser, singer, tmp_path):
    ovpack("new", tmp_path, "--note", str(singer.note))
    with serve(tmp_path) as studio, visit(browser, studio) as page:
        # As in the browsers that record through an audio worklet.
        page.evaluate("delete window.MediaStreamTrackProcessor")
        assert singer.record(page, singer.sing("fantasy")) == "Once more: another word"
        assert singer.record(page, singer.sing("bit", 3)) == "Once more: off the note"
        assert not (tmp_path / "oto.ini").exists()
        page.keyboard.press("k")
        expect(page.locator("#verdict-title")).to_have_text("Good")
        assert b"001 (2).wav=b ih" in (tmp_path / "oto.ini").read_bytes()


def test_the_meters_follow_the_singer(browser, singer, tmp_path):
    ovpack("new", tmp_path, "--note", "A3")
    phase = 2 * np.pi * 196 * np.arange(20 * 44_100) / 44_100
    soundfile.write(singer.microphone, 0.1 * np.sin(phase) + 0.2 * np.sin(2 * phase), 44_100)
    with serve(tmp_path) as studio, visit(browser, studio) as page:
        page.keyboard.press("Space")
        expect(page.locator("#pitch-words")).to_have_text("G3: go higher")
        expect(page.locator("#level-words")).to_have_text("good")
        assert page.evaluate("tones") == [220]


def test_a_refused_microphone_is_explained(browser, singer, tmp_path):
    ovpack("new", tmp_path, "--note", "A3")
    with serve(tmp_path) as studio, visit(browser, studio, may_listen=False) as page:
        page.keyboard.press("Space")
        expect(page.locator("#verdict")).to_contain_text("refused the microphone")


def test_a_missing_microphone_is_explained(browser, singer, tmp_path):
    ovpack("new", tmp_path, "--note", "A3")
    deaf = browser.browser_type.launch(executable_path=shutil.which("chromium"))
    with serve(tmp_path) as studio, visit(deaf, studio) as page:
        devices = "navigator.mediaDevices.enumerateDevices().then(all => all.map(it => it.kind))"
        if "audioinput" in page.evaluate(devices):
            pytest.skip("this machine has a microphone")
        page.keyboard.press("Space")
        expect(page.locator("#verdict")).to_contain_text("No microphone was found")
    deaf.close()


def test_labels_are_mended_by_keyboard_alone(browser, quake):
    labels = quake / "labels.txt"
    original = labels.read_bytes()
    start, end, name = original.splitlines()[1].decode().split("\t")
    with serve(quake) as studio, visit(browser, studio) as page:
        page.keyboard.press("/")
        page.keyboard.type(name)
        page.keyboard.press("Enter")
        expect(page.locator("#time-start")).to_have_text(f"{float(start):.3f} s")
        page.keyboard.press("e")
        with hearing(page) as sung:
            page.keyboard.press("ArrowRight")
        assert np.abs(sung).max() > 0.05
        [(_, new)] = changed_lines(original, labels.read_bytes())
        assert new.decode().split() == [start, f"{round(float(end) + 0.005, 3):.6f}", name]

        page.keyboard.press("l")
        with hearing(page):
            page.keyboard.press("ArrowLeft")
        assert seconds(page, "start") == pytest.approx(float(start) - 0.005, abs=1e-3)
        assert seconds(page, "end") == pytest.approx(float(end), abs=1e-3)
        with hearing(page):
            page.keyboard.press("Control+z")

        def width():
            left, right = (page.locator(f"#handle-{it}").bounding_box() for it in ["start", "end"])
            return right["x"] - left["x"]

        wide = width()
        page.keyboard.press("-")
        assert width() < 0.8 * wide

        page.keyboard.press("Delete")
        expect(page.locator("#shelf-leftOut")).to_have_text("Left out 1")
        page.keyboard.press("Control+z")
        page.keyboard.press("Control+z")
        expect(page.locator("#undo")).to_be_disabled()
        assert labels.read_bytes() == original
        page.keyboard.press("Control+Shift+z")
        expect(page.locator("#undo")).to_be_enabled()
        assert new in labels.read_bytes()


def test_an_edit_made_elsewhere_is_shown(browser, quake):
    labels = quake / "labels.txt"
    with serve(quake) as studio, visit(browser, studio) as page:
        end, (first, rest) = seconds(page, "end"), labels.read_text().split("\n", 1)
        start, _, name = first.split("\t")
        labels.write_text(f"{start}\t{end + 0.02}\t{name}\n{rest}")
        expect(page.locator("#notice")).to_contain_text("changed elsewhere")
        expect(page.locator("#time-end")).to_have_text(f"{end + 0.02:.3f} s")


def test_a_dropped_score_is_sung_in_every_engine(browser, quake):
    with serve(quake) as studio, visit(browser, studio) as page:
        score = '{"text": "la", "notes": [46], "durations": [1], "bpm": 120}'
        transfer = page.evaluate_handle("new DataTransfer()")
        transfer.evaluate("(it, text) => it.items.add(new File([text], 'la.json'))", score)
        with hearing(page) as first:
            page.dispatch_event("body", "drop", {"dataTransfer": transfer})
        sounds = {tuple(first)}
        for index in range(1, 7):
            with hearing(page) as sung:
                page.select_option("#engine", index=index)
            sounds.add(tuple(sung))
        assert len(sounds) == 7


def test_a_zip_is_read_only_and_says_so(browser, quake, tmp_path):
    archive = tmp_path / shutil.make_archive(str(quake), "zip", quake)
    with serve(archive) as studio, visit(browser, studio) as page:
        expect(page.locator("#read-only")).to_contain_text("read-only")
        end = seconds(page, "end")
        drag(page, "end", 30)
        assert seconds(page, "end") == end
        take = studio.call("voice")["takes"][0]["id"]
        assert "read-only" in studio.call("edit", action="leaveOut", take=take)
        with page.expect_download() as download:
            page.click("#pack")
        assert download.value.path().read_bytes().startswith(b"OVPACK")


def test_names_labels_and_lyrics_stay_text(browser, quake):
    (quake / "voice.toml").write_text(f"name = '{MARKUP}'\n")
    (quake / "prompts.txt").write_text("<b>sun</b>\n")
    with (quake / "labels.txt").open("a") as labels:
        labels.write(f"1\t2\t{MARKUP}\n")
    with serve(quake) as studio, visit(browser, studio) as page:
        expect(page.locator("#name")).to_have_text(MARKUP)
        page.keyboard.press("2")
        page.click("#shelf-findings")
        expect(page.locator("#flaws")).to_contain_text(MARKUP)
        page.keyboard.press("3")
        page.set_input_files("#score", {"name": MARKUP, "mimeType": "text/plain", "buffer": b"?"})
        expect(page.locator("#hear-words")).to_contain_text(MARKUP)
        assert page.locator("img").count() == 0


@pytest.mark.skipif(not MILK.exists(), reason="needs the reference data")
def test_a_finding_in_a_shift_jis_bank_is_worked_through(browser, tmp_path):
    voice = shutil.copytree(
        MILK.with_name("dorodoro"), tmp_path / "v", copy_function=shutil.copyfile
    )
    [oto] = voice.rglob("oto.ini")
    original = oto.read_bytes()
    with serve(voice) as studio, visit(browser, studio) as page:
        page.click("#shelf-findings")
        page.locator("#items li", has_text='"a ').first.click()
        with hearing(page):
            drag(page, "boundary", -20)
        expect(page.locator("#items [aria-selected] .done")).to_have_count(1)
        [(old, new)] = changed_lines(original, oto.read_bytes())
        assert not old.isascii() and old.split(b",")[:4] == new.split(b",")[:4]

"""What is Pd's alone."""

import re
import shutil

import pytest
from patching import IN_TUNE, ROOT, STEADY, Patch, ovpack

TINY = ROOT / "crates/runtime/tests/data/version2.ovpack"
NOTE = [(0.1, "key", 48, 100)]


def news(take):
    return re.findall(r"^news: (.*)$", take.log, re.MULTILINE)


def test_a_pack_beside_the_patch_comes_before_the_bundled_one(pd, folder):
    assert "name: Quake" in pd.sing([(0, "print")], 0.1).log
    shutil.copy(TINY, folder / "quake.ovpack")
    assert "name: Version 2" in pd.sing([(0, "print")], 0.1).log


def test_the_arguments_are_a_pack_and_an_engine(pd, folder):
    shutil.copy(TINY, folder / "声 one.ovpack")
    take = pd.sing([(0, "print"), *NOTE], 0.5, arguments="声\\ one.ovpack fm")
    assert "fm_index" in take.log and take.samples.any() and not take.complaints()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [("", "no voice is open"), ("a.ovpack", "folder/a.ovpack"), ("a b c", "a pack and an engine")],
)
def test_an_object_with_no_voice_is_still_made(pd, arguments, cause):
    take = pd.sing(NOTE, 0.5, arguments=arguments)
    assert cause in take.complaints()[0] and "couldn't create" not in take.log
    assert not take.samples.any()


def test_a_pack_without_psola_sings_with_what_it_has(pd, folder):
    bank = ROOT / "raw_recordings/quake"
    ovpack("build", bank, "-o", folder / "lpc.ovpack", "--engines", "lpc", "--no-cache")
    take = pd.sing(NOTE, 0.5, arguments="lpc.ovpack")
    assert take.samples.any() and not take.complaints()


def test_the_outlet_tells_of_phonemes_mouths_and_the_end_of_a_score(pd, folder):
    (folder / "tune.json").write_text('{"text": "zyx", "notes": [46], "durations": [0.5]}')
    (folder / "words.txt").write_text("zyx /mi/\n")
    take = pd.sing([(0, "score", "tune.json", "pronunciations", "words.txt"), (0, "play")], 1.5)
    told = ["phoneme m", "mouth 1 PP", "phoneme i", "mouth 12 ih", "phoneme _", "mouth 0 sil"]
    assert news(take) == [*told, "done"]


def test_x_sampa_can_be_written_without_the_brace_that_pd_refuses(pd):
    take = pd.sing([(0, "lyrics", "/m&/", "/N\\/"), *NOTE, (0.5, "key", 50, 100)], 1)
    assert take.shapes() == "PP aa nn"
    assert not take.complaints()


def test_a_change_of_sample_rate_keeps_the_pitch_the_controls_and_the_lyrics(pd):
    script = [*STEADY, (0, "pitch_bend", 2), (0, "lyrics", "ma", "see")]
    script += [(0, "note", 46, 100, 0.4, 0.2), (1, "block", "set", 256, 1, 2)]
    take = pd.sing([*script, (1.1, "note", 46, 100, 0.4)], 2.3)
    assert take.shapes() == "PP aa sil SS ih sil"
    assert [take.pitch(0.3, 0.5), take.pitch(1.7, 1.9)] == pytest.approx([48, 48], abs=IN_TUNE)
    assert take.voicing(1.3, 1.9) == pytest.approx(1.6, abs=0.01)


def test_a_sample_rate_out_of_range_is_a_message_and_silence(pd):
    take = pd.sing(NOTE, 0.5, upsampling=0.125)
    assert "6000 Hz" in take.complaints()[0] and not take.samples.any()


def test_notes_do_not_pile_up_while_dsp_is_off(pd):
    notes = [(0.1 + 0.005 * index, "note", 48, 100, 0.1) for index in range(1500)]
    script = [(0.05, "pd", "dsp", 0), *notes, (8, "pd", "dsp", 1), (9, "key", 48, 100)]
    take = pd.sing(script, 10)
    # The recording too stood still.
    assert take.first_sound() / take.rate == pytest.approx(1.05, abs=0.005)
    assert not take.complaints()


def test_every_message_of_the_help_patch_works(pd):
    patch = Patch((pd.externals / "ovpack~/ovpack~-help.pd").read_text())
    singer = next(
        n for n, box in enumerate(patch.boxes) if re.match(r"#X obj \S+ \S+ ovpack~", box)
    )
    lines, clicks = [], []
    for number, box in enumerate(patch.boxes):
        if found := re.match(r"#X msg \S+ \S+ (.*)", box):
            patch.connect(patch.add(f"r box{number}"), number)
            time = 2.5 * len(clicks)
            lines += [(time, [f"box{number}", 1]), (time + 2.3, ["hush", "reset"])]
            clicks.append((time, found[1]))
    patch.connect(patch.add("r hush"), singer)
    take = pd.record(patch, singer, (singer, 1), lines, 2.5 * len(clicks), rate=16_000)
    assert not take.complaints() and "connection failed" not in take.log
    sounding = [text for time, text in clicks if take.between(time, time + 2.3).any()]
    assert sounding == [text for _, text in clicks if re.search(r"note |play|^\d+ 100", text)]
    assert len(sounding) == 6

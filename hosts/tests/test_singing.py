"""What both hosts do alike."""

import json
import shutil

import numpy as np
import pytest
import soundfile
from patching import IN_TUNE, QUAKE, RATE, ROOT, STEADY, ovpack

AUDIBLE = 0.01
ENGINES = ["psola", "packet", "fm", "lpc", "sam", "filter", "pulsar"]
ONLY_PSOLA = ROOT / "crates/runtime/tests/data/version2-compact.ovpack"


def key(start, end, pitch=48):
    return [(start, "key", pitch, 100), (end, "key", pitch, 0)]


@pytest.fixture
def score(folder):
    path = folder / "さくら tune.json"
    path.write_text(json.dumps({"text": "saw me", "notes": [46, 50], "durations": [0.6]}))
    return path


@pytest.mark.parametrize("rate", [44_100, 96_000])
def test_notes_are_in_tune_in_both_modes(host, rate):
    take = host.sing([*STEADY, *key(0.1, 0.8, 45), (0.6, "note", 52.5, 100, 0.7)], 2, rate)
    assert take.pitch(0.4, 0.7) == pytest.approx(45, abs=IN_TUNE)
    assert take.pitch(1.3, 1.6) == pytest.approx(52.5, abs=IN_TUNE)
    assert not take.complaints()


def test_a_vowel_sent_ahead_lands_on_its_time(host):
    notes = [(0.1, "note", 48, 100, 0.4), (0.1, "note", 48, 100, 0.4, 1.5)]
    take = host.sing([(0, "lyrics", "saw", "she"), *notes], 2.2)
    for time in [0.6, 1.6]:
        assert take.voicing(time - 0.3, time + 0.3) == pytest.approx(time, abs=0.01)
        assert take.level(time - 0.08, time - 0.02) > 0.002
        assert not take.between(time + 0.55, time + 0.6).any()


def test_a_live_note_starts_with_its_consonant_and_closes_when_lifted(host):
    take = host.sing([(0, "lyrics", "/sAs/"), *key(0.5, 1.2)], 2)
    assert 0.5 <= take.first_sound() / RATE < 0.51
    assert 0.55 < take.voicing(0.4, 1) < 0.7
    assert take.shapes() == "SS aa SS sil"
    assert take.level(1.1, 1.2) > AUDIBLE and not take.between(1.6, 2).any()


@pytest.mark.parametrize("message", [("key", 48, 100), ("note", 48, 100, 0.2, 0.3), ("play",)])
def test_a_message_acts_on_its_very_sample(host, score, message):
    def first_sound(sample):
        # Clear of the edge of the sample, which the hosts round in different ways.
        script = [(0, "score", score), ((sample + 0.1) / RATE, *message)]
        return host.sing(script, 0.5).first_sound() - sample

    assert first_sound(640) == first_sound(677) == first_sound(703)


def test_every_block_size_and_both_hosts_give_the_same_samples(pd, sc):
    script = [(0, "lyrics", "hello"), *key(0.101, 0.402), (0.203, "pitch_bend", 1)]
    script += [(0.25, "note", 50, 90, 0.25, 0.5)]
    expected = sc.sing(script, 1.3).samples
    assert np.abs(expected).max() > 0.1
    for take in [sc.sing(script, 1.3, block=size) for size in [1, 500]]:
        assert np.array_equal(take.samples, expected)
    for take in [pd.sing(script, 1.3, block=size) for size in [16, 64]]:
        assert np.array_equal(take.samples, expected)
    # Pd delays a large block by its own length, less one tick.
    late = pd.sing(script, 1.3, block=1024)
    delay = late.first_sound() - np.flatnonzero(expected)[0]
    assert abs(delay) <= 1024 - 64
    assert np.array_equal(np.roll(late.samples, -delay), expected)


def test_lyrics_step_with_the_notes_and_begin_again(host):
    notes = [(0, "note", 46, 100, 0.5, 0.5 + 0.5 * index) for index in range(4)]
    take = host.sing([(0, "lyrics", "see", "ま", "/fu/"), *notes], 3)
    assert take.shapes() == "SS ih PP aa FF ou SS ih sil"
    vowels = [(time + 0.1, time + 0.3) for time in [0.5, 1, 1.5, 2]]
    assert [take.formant(1, *vowel) > 500 for vowel in vowels] == [False, True, False, False]
    assert [take.formant(2, *vowel) > 1900 for vowel in vowels] == [True, False, False, True]


def test_lyrics_may_be_numbers_or_none_and_have_a_place(host):
    script = [*key(0.1, 0.3), (0.6, "lyrics", 2, "me", "saw"), *key(0.6, 0.9)]
    script += [(1.2, "syllable", 5), *key(1.2, 1.5), (1.8, "lyrics"), *key(1.8, 2)]
    assert host.sing(script, 2.4).shapes() == "nn aa sil DD ou sil SS oh sil nn aa sil"


def test_keys_that_overlap_are_legato(host):
    script = [*STEADY, (0, "lyrics", "ma", "me"), *key(0.1, 1.8, 46), *key(0.6, 1.2, 50)]
    take = host.sing(script, 2.2)
    assert take.shapes() == "PP aa PP ih sil"
    pitches = [take.pitch(time, time + 0.2) for time in [0.35, 0.95, 1.5]]
    assert pitches == pytest.approx([46, 50, 46], abs=IN_TUNE)
    assert min(take.level(time, time + 0.02) for time in np.arange(0.3, 1.7, 0.02)) > AUDIBLE


@pytest.mark.parametrize(
    "notes",
    [
        [(0, "note", 46, 100, 0.6, 0.3), (0, "melisma", 50, 100, 0.6, 0.9)],
        [(0, "sustain", 1), *key(0.2, 1, 46), *key(0.9, 1.1, 50), (1.5, "sustain", 0)],
    ],
)
def test_a_melisma_takes_no_syllable(host, notes):
    take = host.sing([*STEADY, (0, "lyrics", "ma", "see"), *notes], 2)
    assert take.shapes() == "PP aa sil"
    assert [take.pitch(0.5, 0.7), take.pitch(1.2, 1.4)] == pytest.approx([46, 50], abs=IN_TUNE)


def test_each_engine_sings_with_the_controls_and_the_place_in_the_lyrics(host):
    script = [*STEADY, (0, "pitch_bend", 2), (0, "lyrics", "ma", "me")]
    for index, engine in enumerate(ENGINES):
        script += [(index, "engine", engine), *key(index + 0.1, index + 0.7, 46)]
    take = host.sing(script, 7)
    assert take.shapes() == ("PP aa sil PP ih sil " * 4)[: -len(" PP ih sil ")]
    pitches = [take.pitch(index + 0.3, index + 0.6) for index in range(7)]
    assert pitches == pytest.approx([48] * 7, abs=2 * IN_TUNE)
    assert len({round(take.level(index, index + 1), 5) for index in range(7)}) == 7


def test_print_lists_the_voice_and_controls_that_are_all_taken(host):
    script = [line for engine in ENGINES for line in [(0, "engine", engine), (0, "print")]]
    log = host.sing(script, 0.1).log
    assert "terms: CC0" in log and "engine: pulsar" in log
    controls = {line.split(":")[0] for line in log.splitlines() if ", at first " in line}
    assert {"volume", "breath", "fm_index", "shaker_rate"} < controls
    assert not host.sing([(0, name, 1) for name in controls], 0.1).complaints()


def test_velocity_volume_and_seed_are_followed(host):
    def sing(*lines, velocity=127):
        return host.sing([*lines, (0, "key", 48, velocity)], 0.5)

    plain = sing(velocity=63.5)
    assert sing((0, "volume", 0.5)).level(0, 0.5) == pytest.approx(plain.level(0, 0.5), rel=0.01)
    assert sing().level(0, 0.5) == pytest.approx(2 * plain.level(0, 0.5), rel=0.01)
    assert not np.array_equal(sing((0, "seed", 1), velocity=63.5).samples, plain.samples)


def test_a_colour_is_chosen_by_name(host, folder):
    bank = folder / "bank"
    bank.mkdir()
    phases = 2 * np.pi * 130.8 * np.arange(44_100) / 44_100
    for name, slope in [("dull", 2), ("bright", 0.5)]:
        wave = sum(np.sin(number * phases) / number**slope for number in range(1, 40))
        soundfile.write(bank / f"{name}.wav", 0.3 * wave / np.abs(wave).max(), 44_100)
    (bank / "oto.ini").write_text("dull.wav=あ,50,100,50,20,10\nbright.wav=あ強,50,100,50,20,10\n")
    subbanks = [{"color": "", "suffix": ""}, {"color": "強", "suffix": "強"}]
    (bank / "character.yaml").write_text(json.dumps({"subbanks": subbanks}, ensure_ascii=False))
    ovpack("build", bank, "-o", folder / "two.ovpack", "--engines", "psola", "--no-cache")

    script = [(0, "open", folder / "two.ovpack"), (0, "lyrics", "あ"), (0, "print"), *key(0.1, 0.6)]
    script += [(1, "colour", "強"), *key(1.1, 1.6), (2, "colour"), *key(2.1, 2.6)]
    take = host.sing(script, 3)
    spectra = [take.sound(time, time + 0.3).to_spectrum() for time in [0.25, 1.25, 2.25]]
    assert [each.get_centre_of_gravity() > 500 for each in spectra] == [False, True, False]
    assert "colour: 強" in take.log


@pytest.mark.parametrize(("name", "after"), [("stop", "FF ou"), ("reset", "PP aa")])
def test_stop_and_reset_forget_the_notes_before_them_only(host, name, after):
    script = [*STEADY, (0, "pitch_bend", 1), (0, "lyrics", "ma", "see", "/fu/")]
    script += [(0.1, "key", 46, 100), (0.1, "note", 50, 100, 0.3, 0.9)]
    take = host.sing([*script, (0.501, name), (0.501, "note", 48, 100, 0.5, 1.2)], 2.5)
    assert take.level(0.4, 0.5) > AUDIBLE and not take.between(0.57, 1.4).any()
    assert take.shapes() == f"PP aa sil {after} sil"
    assert take.pitch(1.85, 2.05) == pytest.approx(49, abs=IN_TUNE)


@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ([], []),
        (
            ["transpose", -2, "vibrato_depth", 90, "lyrics", "she", 2],
            ["--transpose=-2", "--set", "vibrato_depth=90", "--lyrics", "she 2"],
        ),
        (["part", "all"], ["--part", "all"]),
    ],
)
def test_a_score_sounds_as_from_the_command_each_time(host, folder, score, options, flags):
    ovpack("sing", QUAKE, score, "--rate", RATE, "--engine", "lpc", *flags, "-o", folder / "a.wav")
    expected = soundfile.read(folder / "a.wav", always_2d=True)[0].mean(axis=1)
    script = [(0, "score", score, *options), (0, "engine", "lpc"), (0, "play"), (2, "play")]
    take = host.sing(script, 4)
    for start in [0, 2 * RATE]:
        assert np.abs(take.samples[start : start + len(expected)] - expected).max() < 2 / 2**15


def test_a_score_moves_the_mouth_and_fades_when_stopped(host, score):
    script = [(0, "score", score), (0, "play")]
    whole, stopped = host.sing(script, 2), host.sing([*script, (0.4, "stop")], 2)
    assert whole.shapes() == "SS oh PP ih sil"
    fade = np.clip(np.arange(len(whole.samples))[::-1] + 0.41 * RATE - 2 * RATE, 0, 480) / 480
    assert whole.level(0.4, 0.41) > AUDIBLE
    assert np.abs(stopped.samples - fade * whole.samples).max() < 0.3 * whole.level(0.4, 0.41)


def test_a_pack_may_have_spaces_and_kana_in_its_path(host, folder):
    path = shutil.copy(ONLY_PSOLA, folder / "重音 voice.ovpack")
    take = host.sing([(0, "open", path), (0, "print"), *key(0.1, 0.5)], 0.6)
    assert "name: Version 2" in take.log and take.level(0.3, 0.5) > AUDIBLE


@pytest.mark.parametrize("harm", ["missing", "empty", "cut", "flipped", "text"])
def test_a_bad_pack_is_a_message_and_silence_until_a_good_one(host, folder, harm):
    data = bytearray(QUAKE.read_bytes())
    data[len(data) // 2] ^= 0xFF
    path = folder / "bad 声.ovpack"
    if harm != "missing":
        path.write_bytes({"empty": b"", "cut": data[:9999], "flipped": data}.get(harm, b"la " * 99))
    script = [(0, "open", path), *key(0.1, 0.2), *key(0.3, 0.4), (0.5, "open", QUAKE)]
    take = host.sing([*script, *key(0.5, 1)], 1)
    cause, silence = take.complaints()
    assert cause.count(str(path)) == 1 and "no voice is open" in silence
    assert take.first_sound() >= 0.49 * RATE and take.level(0.7, 1) > AUDIBLE


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ([("lyrics", "hello", "桜")], "桜"),
        ([("lyrics", "/hqE/")], "hqE"),
        ([("lyrics", "!")], "nothing to sing"),
        ([("open", ONLY_PSOLA), ("engine", "lpc")], "without the lpc engine"),
    ],
)
def test_what_cannot_be_sung_is_a_message_and_silence(host, lines, cause):
    take = host.sing([*[(0, *line) for line in lines], *key(0.1, 0.4)], 0.5)
    assert cause in take.complaints()[0] and "notes are silent" in take.complaints()[1]
    assert not take.samples.any()


def test_a_symbol_that_is_left_out_gets_a_warning(host):
    take = host.sing([(0, "lyrics", "me", "🎵"), *key(0.1, 0.4)], 0.7)
    assert "🎵" in take.log and take.shapes() == "PP ih sil"


def test_a_bad_message_is_explained_and_changes_nothing(host, folder, score):
    mistakes = {
        ("sing", 48): 'no message or control is named "sing"',
        ("volume", "loud"): "volume takes a number",
        ("volume", 1, 2): "volume takes a number",
        ("key", 48): "key takes a pitch and a velocity",
        ("key", 440, 100): "the pitch is 440",
        ("note", 48, 100): "note takes a pitch, a velocity, a length",
        ("note", 48, -1, 1): "the velocity is -1",
        ("note", 48, 100, -1): "the length is -1",
        ("note", 48, 100, 1, 1e30): "the delay is 1e+3",
        ("syllable", 0.5): "the syllable is 0.5",
        ("seed", -1): "the seed is -1",
        ("engine", "steam"): 'no engine is named "steam"',
        ("colour", "mauve"): 'no colour is named "mauve"',
        ("open",): "open takes the path of a pack",
        ("score", folder / "absent.mid"): "absent.mid",
        ("score", score, "transpose"): "a name and a value",
        ("score", score, "tempo", 2): '"tempo"',
        ("score", score, "engine", "lpc"): "takes its engine from the singer",
        ("play",): "no score to play",
        ("x" + "あ" * 310,): "あ...",
    }
    script = [(0, "lyrics", "ma", "see"), *key(0.1, 0.4), *key(0.5, 0.8)]
    take = host.sing([*script, *[(0.2, *message) for message in mistakes]], 1)
    for complaint, cause in zip(take.complaints(), mistakes.values(), strict=True):
        assert cause in complaint
    assert np.array_equal(take.samples, host.sing(script, 1).samples)


def test_a_full_queue_is_a_message_and_stop_still_works(host):
    flood = [(0.3, "note", 48, 100, 0.1, 0.5 + index) for index in range(1100)]
    take = host.sing([(0, "key", 48, 100), *flood, (0.3, "stop"), *key(1.5, 1.8)], 2)
    assert take.complaints() and all("queue is full" in line for line in take.complaints())
    assert not take.between(0.4, 1.49).any() and take.level(1.6, 1.8) > AUDIBLE

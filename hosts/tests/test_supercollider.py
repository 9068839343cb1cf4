"""What is SuperCollider's alone, without real time."""

import numpy as np
import pytest
from patching import IN_TUNE, RATE, STEADY


def signals(seconds, midinote, gate=(), trig=()):
    """Each is a list of the times at which it takes a value."""
    channels = np.zeros((round(seconds * RATE), 3))
    for channel, steps in enumerate([midinote, gate, trig]):
        for time, value in steps:
            channels[round(time * RATE) :, channel] = value
    return channels


def test_a_gate_sings_as_live_notes_do(sc):
    gate, trig = [(0.101, 1), (1.403, 0)], [(0.502, 1)]
    inputs = signals(2, [(0, 46), (0.502, 50), (1, 48)], gate, trig)
    lyrics = (0, "lyrics", "ma", "see")
    take = sc.sing([lyrics], 2, synth="inputs", inputs=inputs)
    keys = [(0.101, "key", 46, 100), (0.502, "key", 50, 100), (0.502, "key", 46, 0)]
    keys += [(1, "sustain", 1), (1, "key", 48, 100), (1, "key", 50, 0), (1, "sustain", 0)]
    assert take.shapes() == "PP aa SS ih sil"
    assert np.array_equal(take.samples, sc.sing([lyrics, *keys, (1.403, "key", 48, 0)], 2).samples)


def test_a_trigger_with_a_length_sends_a_note_ahead(sc):
    inputs = signals(1.5, [(0, 46)], trig=[(0.101, 1)])
    take = sc.sing([(0, "/n_set", 1000, "length", 0.5)], 1.5, synth="inputs", inputs=inputs)
    assert take.samples.any()
    assert np.array_equal(take.samples, sc.sing([(0.101, "note", 46, 100, 0.5)], 1.5).samples)


def test_a_control_follows_its_input_and_refuses_a_nan_once(sc):
    bends = [(0.6, "/n_set", 1000, "bend", 3), (0.7, "/n_set", 1000, "bend", float("nan"))]
    take = sc.sing([*STEADY, *bends], 1.2, synth="inputs", inputs=signals(2, [(0, 46)], [(0, 1)]))
    assert [take.pitch(0.3, 0.5), take.pitch(0.9, 1.1)] == pytest.approx([46, 49], abs=IN_TUNE)
    assert take.complaints() == ["ERROR: Ovpack: pitch_bend is nan; expected a number"]


def test_a_pitch_that_never_rests_is_followed(sc):
    inputs = signals(2, [], [(0, 1)])
    inputs[:, 0] = np.linspace(44, 52, len(inputs))
    take = sc.sing(STEADY, 2, synth="inputs", inputs=inputs)
    assert take.pitch(1.4, 1.6) == pytest.approx(50, abs=0.5) and not take.complaints()


def test_a_second_ugen_shares_the_sound_and_its_note_ends_with_it(sc):
    both = sc.sing([(0, "/s_new", "gated", 1001, 0, 0), (0.5, "/n_free", 1001)], 1)
    alone = sc.sing([], 1, synth="gated")
    assert np.array_equal(both.between(0, 0.49), 2 * alone.between(0, 0.49))
    assert alone.between(0.9, 1).any() and not both.between(0.9, 1).any()


def test_singers_are_apart_and_may_be_freed_while_they_sing(sc):
    other = [(0, "/s_new", "plain", 1001, 0, 0, "singer", 1), (0.5, "/cmd", "ovpack", 1, "free")]
    take = sc.sing([*other, (0, "key", 48, 100), (0.8, "free"), (0.9, "key", 48, 100)], 1.2)
    assert take.between(0.7, 0.79).any() and not take.between(0.8, 1.2).any()
    assert take.complaints() == ["ERROR: Ovpack: notes are silent: no voice is open"]


def test_notes_do_not_pile_up_while_no_synth_plays(sc):
    notes = [(0.001 * index, "note", 48, 100, 0.1) for index in range(1500)]
    later = [(2, "/s_new", "plain", 1000, 0, 0), (3, "key", 48, 100)]
    take = sc.sing([*notes, *later], 3.3, synth=None)
    assert 3 <= take.first_sound() / RATE < 3.01 and not take.complaints()


def test_the_end_of_a_score_sets_the_done_flag(sc, folder):
    (folder / "tune.json").write_text('{"text": "me", "notes": [46], "durations": [0.5]}')
    take = sc.sing([(0, "score", folder / "tune.json"), (0, "play")], 1.5, synth="untilDone")
    assert np.flatnonzero(take.samples)[-1] / RATE == pytest.approx(0.8, abs=0.01)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (("/s_new", "misspelt", 1001, 0, 0), 'no control is named "vibrato"'),
        (("/s_new", "plain", 1001, 0, 0, "singer", 256), "the singer is 256"),
        (("/cmd", "ovpack", -1, "stop"), "a singer's number"),
        (("/cmd", "ovpack", 0), "a singer's number"),
        (("lyrics", *["la"] * 129), "up to 128"),
    ],
)
def test_a_mistake_is_explained(sc, line, cause):
    [complaint] = sc.sing([(0, *line)], 0.1).complaints()
    assert cause in complaint


def test_a_restricted_server_opens_nothing(sc):
    take = sc.sing([], 0.1, synth=None, flags=["-P", sc.home])
    assert any("restricted" in line for line in take.complaints())


def test_a_pattern_renders_as_a_score(sc):
    take = sc.render(sc.home / "synths/pattern.osc")
    assert take.shapes() == "SS oh sil SS ih SS oh sil" and not take.complaints()
    pitches = [take.pitch(time + 0.15, time + 0.3) for time in [0.6, 1.1, 2.1, 2.6]]
    assert pitches == pytest.approx([46, 50, 48, 45], abs=0.2)
    assert take.voicing(1.9, 2.3) == pytest.approx(2.1, abs=0.01)

"""Checks `ovpack pitch` against Praat on real recordings.

OVPACK=target/release/ovpack pytest -s tests/pitch_against_praat.py
"""

import io
import os
import subprocess
from pathlib import Path

import numpy as np
import parselmouth
import pytest

VOICES = Path(__file__).resolve().parents[2] / "shared" / "voices"

# Sounds without pitch are few in the excerpts, so a single consonant moves their share far.
LEAST_VOICING_AGREEMENT = {
    "milk/A3": 0.95,
    "milk/C5": 0.95,
    "dorodoro": 0.95,
    "quake-excerpt": 0.85,
    "cicada-excerpt": 0.95,
    "air-excerpt": 0.95,
}


def both_tracks(audio):
    """Our pitch and Praat's, in hertz or 0, at each of our times that Praat covers."""
    command = [os.environ["OVPACK"], "pitch", audio]
    table = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    times, ours = np.loadtxt(io.StringIO(table), delimiter=",", skiprows=1, unpack=True)
    sound = parselmouth.Sound(str(audio)).convert_to_mono()
    pitch = sound.to_pitch(time_step=0.01, pitch_floor=60, pitch_ceiling=1200)
    covered = (times >= pitch.xs()[0]) & (times <= pitch.xs()[-1])
    praat = [pitch.get_value_at_time(time) for time in times[covered]]
    return ours[covered], np.nan_to_num(praat)


@pytest.mark.parametrize("voice", LEAST_VOICING_AGREEMENT)
def test_pitch_and_voicing_agree_with_praat(voice):
    recordings = sorted((VOICES / voice).glob("*.wav"))
    assert recordings, f"no recordings in {VOICES / voice}"
    ours, praat = np.hstack([both_tracks(audio) for audio in recordings])

    both = (ours > 0) & (praat > 0)
    close = np.mean(np.abs(1200 * np.log2(ours[both] / praat[both])) <= 50)
    kept = both.sum() / (praat > 0).sum()
    same_voicing = np.mean((ours > 0) == (praat > 0))
    print(f"\n| {voice} | {both.sum():,} | {close:.1%} | {kept:.1%} | {same_voicing:.1%} |")

    assert close >= 0.98
    assert kept >= 0.9
    assert same_voicing >= LEAST_VOICING_AGREEMENT[voice]

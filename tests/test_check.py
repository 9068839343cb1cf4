"""`ovpack check` against faults planted in a real voice."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import planted
import pytest
import soundfile

QUAKE = Path(__file__).resolve().parents[1] / "raw_recordings/quake"
SIGNAL_FAULTS = ["clipped", "noisy", "quiet", "short", "off-pitch", "unsteady"]


@pytest.mark.skipif(not planted.MILK.is_dir(), reason="needs the reference data")
def test_planted_faults_are_found_and_few_other_takes_are_flagged(tmp_path):
    seeds = [201, 202, 203]
    runs = [planted.measure(os.environ["OVPACK"], tmp_path / str(seed), seed) for seed in seeds]

    def share(*kinds):
        total = sum(found[kind] for found, _ in runs for kind in kinds)
        return total / (planted.EACH * len(kinds) * len(runs))

    assert share("missing") == 1
    assert share(*SIGNAL_FAULTS) >= 0.9
    assert all(share(kind) >= 0.7 for kind in planted.FAULTS)
    assert all(flagged < 0.05 for _, flagged in runs)


def hissy_lines(voice):
    command = [os.environ["OVPACK"], "check", voice, "--json", "--no-cache"]
    findings = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    return {it["line"] for it in findings["findings"] if "hiss" in it["message"]}


def test_fricatives_are_not_taken_for_hiss_at_22_khz():
    assert hissy_lines(QUAKE) == set()


def test_hiss_is_found_at_22_khz(tmp_path):
    """White noise 10 to 25 dB under every hundredth take, and for 500 ms on either side."""
    voice = shutil.copytree(QUAKE, tmp_path / "voice")
    samples, rate = soundfile.read(voice / "audio.flac")
    assert rate == 22_050
    random = np.random.default_rng(1)
    lines = list(enumerate((voice / "labels.txt").read_text().splitlines(), 1))[50::100]
    for _, line in lines:
        start, end = (round(float(time) * rate) for time in line.split("\t")[:2])
        level = samples[start:end].std() * planted.gain(-random.uniform(10, 25))
        around = samples[start - rate // 2 : end + rate // 2]
        around += level * random.standard_normal(len(around))
    soundfile.write(voice / "audio.flac", np.clip(samples, -1, 1), rate)
    found = hissy_lines(voice) & {number for number, _ in lines}
    print(f"\n{len(found)} of {len(lines)} found")
    assert len(found) >= 0.9 * len(lines)

"""Compares `ovpack formants` with Praat's Burg formants on real and bundled vowels.

OVPACK=target/release/ovpack pytest -s tests/formants_against_praat.py
"""

import io
import os
import subprocess
from pathlib import Path

import numpy as np
import parselmouth
import planted
import pytest
import soundfile

ROOT = Path(__file__).parent.parent
VOICES = ROOT.parent / "shared" / "voices"
VOWELS = {"A", "{", "@", "V", "O", "E", "@`", "I", "i", "U", "u", "aI", "aU", "eI", "oU", "OI"}


def held_vowels(folder):
    """The takes of an OddVoices voicebank that are one vowel."""
    (audio,) = folder.glob("audio.*")
    for line in (folder / "labels.txt").read_text().splitlines():
        start, end, label = line.split("\t")
        if label in VOWELS:
            rate = soundfile.info(audio).samplerate
            yield soundfile.read(audio, start=int(float(start) * rate), stop=int(float(end) * rate))


def lone_vowels(folder):
    """The recordings of an Arpasing voicebank that are one vowel."""
    return (soundfile.read(path) for path in sorted(folder.glob("_*.wav")))


def takes_ending_on(vowel):
    """That vowel in up to twelve of Milk's takes that dwell on it."""
    folder = planted.MILK / "A3"
    lines = (folder / "oto.ini").read_text("shift_jis").splitlines()
    takes = filter(None, (planted.Take.parse(line) for line in lines if vowel in line))
    takes = [it for it in takes if it.phonemes[-1] == vowel and it.end - it.boundary > 0.12]
    for take in takes[:: max(1, len(takes) // 12)][:12]:
        start, stop = (round(time * planted.RATE) for time in (take.boundary, take.end))
        yield soundfile.read(folder / take.file, start=start, stop=stop)


def distances(samples, rate, ceiling, scratch):
    """For each loud, voiced frame, how far each formant is from Praat's, as a share of it."""
    soundfile.write(scratch, samples, rate)
    command = [os.environ["OVPACK"], "formants", scratch]
    printed = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    assert printed.startswith("time,f1,f2,f3,f4\n")
    sound = parselmouth.Sound(str(scratch))
    pitch, intensity = sound.to_pitch(), sound.to_intensity()
    burg = sound.to_formant_burg(maximum_formant=ceiling)
    quiet = intensity.values.max() - 15
    for time, *ours in np.loadtxt(io.StringIO(printed), delimiter=",", skiprows=1):
        if pitch.get_value_at_time(time) > 0 and intensity.get_value(time) > quiet:
            praats = np.array([burg.get_value_at_time(number, time) for number in (1, 2, 3, 4)])
            yield np.abs(ours / praats - 1)


# The ceilings are the usual ones: 5,000 Hz for a low voice, and 5,500 Hz for a high one.
@pytest.mark.parametrize(
    ("folder", "vowels", "ceiling"),
    [
        pytest.param(VOICES / "milk" / "A3", lone_vowels, 5500, id="milk"),
        pytest.param(VOICES / "quake-excerpt", held_vowels, 5000, id="quake-excerpt"),
        pytest.param(ROOT / "raw_recordings" / "quake", held_vowels, 5000, id="bundled"),
    ],
)
def test_the_median_distance_is_under_ten_per_cent(folder, vowels, ceiling, tmp_path):
    if not folder.exists():
        pytest.skip("needs the reference data")
    scratch = tmp_path / "vowel.wav"
    frames = [frame for vowel in vowels(folder) for frame in distances(*vowel, ceiling, scratch)]
    medians = np.nanmedian(frames, axis=0)
    print(f"\n{len(frames)} frames; F1 to F4 differ by {np.round(100 * medians, 1)} %")
    assert len(frames) > 50
    assert (medians < 0.1).all()


@pytest.mark.skipif(not planted.MILK.is_dir(), reason="needs the reference data")
@pytest.mark.parametrize("vowel", planted.VOWELS)
def test_each_of_milks_vowels_is_within_ten_per_cent(vowel, tmp_path):
    """One vowel's formants can be taken for each other without moving the median of all."""
    scratch = tmp_path / "vowel.wav"
    frames = [frame for take in takes_ending_on(vowel) for frame in distances(*take, 5500, scratch)]
    medians = np.nanmedian(frames, axis=0)
    print(f"\n{vowel}: {len(frames)} frames; F1 to F4 differ by {np.round(100 * medians, 1)} %")
    assert len(frames) > 20
    assert (medians < 0.1).all()

"""Joins the takes into one recording with its labels."""

from pathlib import Path

import numpy as np
import soundfile

from .cuts import Cut
from .levels import match_consonants
from .measures import HOP
from .mend import mend
from .phonemes import SILENCE, SONORANTS, VOWELS, label
from .piper import RATE, Floats
from .singing import sing

# Lengths, in samples.
MARGIN = 9 * HOP  # beyond a label, so that pitch can be tracked up to its ends
MARGIN_FADE = 2 * HOP
GAP = 24 * HOP  # of silence between takes
PAUSE = 14 * HOP  # the silence in a take
ATTACK, VOWEL_ATTACK = 7 * HOP, 4 * HOP
DECAY, SUNG_DECAY = 8 * HOP, 16 * HOP

PEAK = 0.9
BITS = 12  # the rest of the 16 are zero, which FLAC stores for nothing


def write(cuts: list[Cut], folder: Path) -> float:
    """Writes `audio.flac` and `labels.txt`, and returns the length in seconds."""
    clips, labels, position = [], [], 0
    for cut, sung in zip(cuts, match_consonants(cuts, [sing(cut) for cut in cuts]), strict=True):
        clip = _clip(cut, sung)
        start, end = position + MARGIN, position + len(clip) - MARGIN
        name = label(cut.located.candidate.unit)
        labels.append((start / RATE, end / RATE, name))
        clips.append(np.pad(clip, (0, GAP)))
        position += len(clip) + GAP
    audio = np.concatenate(clips)
    steps = np.round(audio * (PEAK * 2 ** (BITS - 1) / np.abs(audio).max())).astype(np.int16)
    folder.mkdir(parents=True, exist_ok=True)
    soundfile.write(folder / "audio.flac", steps << (16 - BITS), RATE, compression_level=1)
    lines = [f"{start:.6f}\t{end:.6f}\t{name}\n" for start, end, name in mend(labels)]
    (folder / "labels.txt").write_text("".join(lines), "utf-8", newline="\n")
    return position / RATE


def _clip(cut: Cut, sung: Floats) -> Floats:
    """The take and its margins."""
    unit = cut.located.candidate.unit
    padded = np.pad(sung, (MARGIN, MARGIN + SUNG_DECAY))
    clip = padded[cut.start * HOP : cut.end * HOP + 2 * MARGIN]
    if unit[0] == SILENCE:
        clip = _from_silence(clip, VOWEL_ATTACK if unit[1] in VOWELS else ATTACK)
    if unit[-1] == SILENCE:
        clip = _from_silence(clip[::-1], SUNG_DECAY if unit[0] in SONORANTS else DECAY)[::-1]
    return _fade_in(_fade_in(clip, MARGIN_FADE)[::-1], MARGIN_FADE)[::-1]


def _from_silence(clip: Floats, fade: int) -> Floats:
    return np.pad(_fade_in(clip[MARGIN:], fade), (MARGIN + PAUSE, 0))


def _fade_in(clip: Floats, length: int) -> Floats:
    angles = 0.5 * np.pi * np.minimum(np.arange(len(clip)) / length, 1)
    faded: Floats = (clip * np.sin(angles) ** 2).astype(np.float32)
    return faded

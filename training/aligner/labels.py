"""Finds the phonemes in Piper's speech.

Piper's own times are late and loose, so they only start and bound a Viterbi training of one
Gaussian a class. It sees one frame at a time, which puts boundaries where the sound changes.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.fft import dct

from tools.make_quake.phonemes import PLOSIVES, SILENCE, UNVOICED, VOWELS
from tools.make_quake.piper import Floats

from . import spectra
from .classes import NAMES, Integers, parts
from .spectra import BANDS
from .speech import Utterance

CEPSTRA = 14
PASSES = 6
SHRINKAGE = 60  # frames' worth of the pooled covariance
DEGREES_OF_FREEDOM = 8
# In frames.
LATENESS, SLACK = 5, 11
LEAST_PAUSE, SILENT_CLOSURE = 6, 4


@dataclass(frozen=True)
class Segments:
    """An utterance as runs of frames."""

    classes: Integers
    lengths: Integers


@dataclass(frozen=True)
class Slot:
    """A class that is expected, where Piper puts it, and the fewest frames that it takes."""

    name: str
    start: float
    end: float
    least: int


def label(utterances: list[Utterance]) -> list[Segments]:
    """Labels the speech of one voice."""
    levels = [_levels(each.audio) for each in utterances]
    cepstra = [dct(rows.clip(-65), norm="ortho")[:, :CEPSTRA] for rows in levels]
    penalties = _penalties(np.concatenate(levels))
    slots = [_slots(each, len(rows)) for each, rows in zip(utterances, cepstra, strict=True)]
    found = [_as_planned(each, len(rows)) for each, rows in zip(slots, cepstra, strict=True)]
    frames, ends = np.concatenate(cepstra), np.cumsum([len(rows) for rows in cepstra])
    for _ in range(PASSES):
        classes = np.concatenate([np.repeat(each.classes, each.lengths) for each in found])
        fits = penalties[np.arange(len(classes)), classes] < 1
        scores = np.split(
            _log_densities(frames, np.where(fits, classes, -1)) - penalties, ends[:-1]
        )
        found = [_viterbi(*pair) for pair in zip(slots, scores, strict=True)]
    return [_fix_silent_closures(each) for each in found]


def _levels(audio: Floats) -> Floats:
    bands = spectra.decibels(spectra.power(audio) @ spectra.FILTERS)
    return bands - np.float32(spectra.loud_level(bands))


def _penalties(levels: Floats) -> Floats:
    """What is known beforehand: closures have no treble, pauses are quiet, and nothing else is."""
    peak, treble = levels.max(axis=1), levels[:, BANDS // 2 :].max(axis=1)
    penalties: Floats = np.tile((-52 - peak).clip(0, 10)[:, None] / 2, len(NAMES))
    penalties[:, NAMES.index(SILENCE)] = (peak + 25).clip(0) / 2
    for plosive in PLOSIVES:
        penalties[:, NAMES.index(plosive)] = (treble + 35).clip(0) / 2 + 0.5 * (peak < -55)
    return penalties


def _slots(utterance: Utterance, frames: int) -> list[Slot]:
    times = [max(0, start * spectra.FRAME_RATE - LATENESS) for start in utterance.starts]
    times.append((times[-1] + frames) / 2)
    slots, index = [Slot(SILENCE, -SLACK, times[0], 1)], 0
    for word in utterance.words:
        for phoneme in word:
            names = parts(phoneme)
            edges = np.linspace(times[index], times[index + 1], len(names) + 1)
            least = 1 if phoneme in PLOSIVES else 3 if phoneme in VOWELS else 2
            slots += [Slot(name, edges[n], edges[n + 1], least) for n, name in enumerate(names)]
            index += 1
        slots.append(Slot(SILENCE, times[index], times[index], LEAST_PAUSE))
    return [*slots[:-1], Slot(SILENCE, times[-1], frames, 1)]


def _as_planned(slots: list[Slot], frames: int) -> Segments:
    ends = np.round([slot.end for slot in slots]).astype(int).clip(0, frames)
    return Segments(np.array([NAMES.index(slot.name) for slot in slots]), np.diff(ends, prepend=0))


def _log_densities(frames: Floats, classes: Integers) -> NDArray[np.float64]:
    """Student's t for each class, with its covariance shrunk towards the pooled one.

    A frame whose class is negative is scored, but not learnt from.
    """
    members = {index: frames[classes == index] for index in np.unique(classes[classes >= 0])}
    scatters = {index: np.cov(rows.T, bias=True) * len(rows) for index, rows in members.items()}
    pooled = sum(scatters.values()) / len(frames)
    scores = np.full((len(frames), len(NAMES)), -1e3)
    for index, rows in members.items():
        root = np.linalg.cholesky((scatters[index] + SHRINKAGE * pooled) / (len(rows) + SHRINKAGE))
        distances = (((frames - rows.mean(axis=0)) @ np.linalg.inv(root).T) ** 2).sum(axis=1)
        tails = (DEGREES_OF_FREEDOM + CEPSTRA) / 2 * np.log1p(distances / DEGREES_OF_FREEDOM)
        scores[:, index] = -np.log(np.diag(root)).sum() - tails
    return scores


def _viterbi(slots: list[Slot], scores: NDArray[np.float64]) -> Segments:
    """The best length of each slot. Silences may be empty."""
    times = np.arange(len(scores) + 1)
    best, starts = np.where(times == 0, 0, -np.inf), []
    for index, slot in enumerate(slots):
        # A pause hides in the time that Piper gives to the phoneme before it.
        earliest = slots[index - 1].start if slot.name == SILENCE and index else slot.start
        outside = np.maximum(earliest - SLACK - times[:-1], times[:-1] - slot.end - SLACK).clip(0)
        sums = np.append(0, np.cumsum(scores[:, NAMES.index(slot.name)] - outside))
        entries = np.append(np.full(slot.least, -np.inf), (best - sums)[: -slot.least])
        running = np.maximum.accumulate(entries)
        start = np.maximum.accumulate(np.where(entries == running, times, 0)) - slot.least
        is_skipped = (best >= running + sums) & (slot.name == SILENCE)
        starts.append(np.where(is_skipped, times, start))
        best = np.where(is_skipped, best, running + sums)
    edges = [len(scores)]
    for start in reversed(starts):
        edges.append(start[edges[-1]])
    lengths = np.diff(edges[::-1])
    classes = np.array([NAMES.index(slot.name) for slot in slots])
    return Segments(classes[lengths > 0], lengths[lengths > 0])


def _fix_silent_closures(segments: Segments) -> Segments:
    """A closure that follows silence cannot be heard, and gets a set length."""
    names, lengths = [NAMES[index] for index in segments.classes], segments.lengths.copy()
    for index in range(1, len(names)):
        if names[index - 1] == SILENCE and names[index] in PLOSIVES:
            wanted = SILENT_CLOSURE
            if names[index] not in UNVOICED:
                wanted = lengths[index].clip(SILENT_CLOSURE - 1, 2 * SILENT_CLOSURE)
            moved = min(wanted - lengths[index], lengths[index - 1] - 1)
            lengths[index - 1 : index + 1] += [-moved, moved]
    return Segments(segments.classes, lengths)

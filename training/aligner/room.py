"""Puts a performance into a room: pauses, breaths, echo, a microphone and noise."""

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter

from tools.make_quake.phonemes import SILENCE
from tools.make_quake.piper import Floats

from . import spectra
from .classes import NAMES, NOISE
from .labels import Segments
from .singing import WHITE, harmonics
from .spectra import BANDS, FRAME_RATE

WHITE_BANDS = WHITE @ spectra.FILTERS / spectra.FILTERS.sum(axis=0)
CENTRES = spectra.EDGES[1:-1]
RANGE_DB = 80


def record(bands: Floats, segments: Segments, random: Generator) -> tuple[Floats, Segments]:
    """The network's input for a performance with a pause on each side, and its labels."""
    bands = bands / 10 ** (spectra.loud_level(spectra.decibels(bands)) / 10)
    lead, trail = random.integers(3, 25, 2)
    disturbance = _disturbance(random) if random.random() < 0.3 else bands[:0]
    gap = np.zeros((lead, BANDS))
    bands = np.concatenate([gap[:3], disturbance, gap, bands, np.zeros((trail, BANDS))])
    silence, noise = NAMES.index(SILENCE), NAMES.index(NOISE)
    classes = np.array([silence, noise, silence, *segments.classes, silence])
    lengths = np.array([3, len(disturbance), lead, *segments.lengths, trail])

    if random.random() < 0.6:
        decay = 10 ** (-6 / (random.uniform(0.12, 0.7) * FRAME_RATE))
        echo = lfilter([0, 1 - decay], [1, -decay], bands, axis=0) * _white(len(bands), random)
        bands += echo * _curve(3, random) * 10 ** random.uniform(-3, -0.7)
    bands *= _curve(4.5, random) * _slope(random.normal(0, 8))
    # A voice that is projected is weaker below its first formant than a speaking one.
    bands /= 1 + (random.uniform(0, 700) / CENTRES) ** 2
    if random.random() < 0.3:
        bands /= 1 + (random.uniform(50, 250) / CENTRES) ** 4
    bands /= 10 ** (spectra.loud_level(spectra.decibels(bands)) / 10)

    colour = _curve(4, random) * _slope(random.uniform(-35, 15))
    bands += _white(len(bands), random) * colour / colour.max() * 10 ** random.uniform(-7.5, -2.5)
    if random.random() < 0.15:  # a low sample rate, or a lossy codec
        bands /= 1 + (CENTRES / random.choice([3900, 5400, 7500, 7900, 7900])) ** 120
    decibels = spectra.decibels(bands) + random.uniform(-15, 6)
    return decibels.clip(-RANGE_DB) / np.float32(RANGE_DB / 4) + 2, Segments(classes, lengths)


def _disturbance(random: Generator) -> Floats:
    """A click, a cough, a breath, or now and then a guide tone or a steady roar or hiss."""
    if random.random() < 0.15:
        hertz = np.exp(random.uniform(np.log(65), np.log(900), (1, 1))).astype(np.float32)
        numbers = spectra.HERTZ / hertz
        levels = (numbers < random.integers(1, 7) + 0.5) * 10 ** (-random.uniform(0.3, 1) * numbers)
        tone = (harmonics(hertz) * levels) @ spectra.FILTERS
        level = 10 ** random.uniform(-2, 0.5) / tone.max()
        return np.repeat(tone * level, random.integers(50, 100), axis=0)
    if random.random() < 0.1:
        colour = _curve(3, random) * _slope(random.uniform(-45, 25))
        hiss: Floats = _white(int(random.integers(60, 120)), random) * colour / colour.max()
        return hiss
    kind = random.integers(3)
    frames = int(random.integers(*((1, 4), (12, 40), (15, 50))[kind]))
    times = (np.arange(frames) + 0.5) / frames
    shape = (
        1e-2 * np.sin(np.pi * times) ** 2 if kind == 2 else np.exp(-random.uniform(3, 9) * times)
    )
    colour = _curve(6, random) * _slope(random.uniform(-30, 10))
    level = 10 ** random.uniform(-2.5, 0.3)
    burst: Floats = shape[:, None] * _white(frames, random) * colour / colour.max() * level
    return burst


def _white(frames: int, random: Generator) -> Floats:
    rows = random.integers(len(WHITE_BANDS)) + np.arange(frames)
    white: Floats = WHITE_BANDS.take(rows, axis=0, mode="wrap")
    return white


def _curve(spread_db: float, random: Generator) -> Floats:
    knots = random.normal(0, spread_db, random.integers(3, 9))
    decibels = np.interp(np.linspace(0, 1, BANDS), np.linspace(0, 1, len(knots)), knots)
    return (10 ** (decibels / 10)).astype(np.float32)


def _slope(rise_db: float) -> Floats:
    return (10 ** (np.linspace(0, rise_db, BANDS) / 10)).astype(np.float32)

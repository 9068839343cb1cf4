"""Turns labelled speech into the spectra of another singer: held, repitched and resized.

Nothing is resynthesised. An envelope times a comb of harmonics is close enough at the resolution
of mel bands, and so cheap that the network never sees one example twice.
"""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from scipy.ndimage import gaussian_filter1d

from tools.make_quake.phonemes import OBSTRUENTS, PLOSIVES, SILENCE, SONORANTS, UNVOICED, VOWELS
from tools.make_quake.piper import RATE, Floats

from . import spectra
from .classes import NAMES, Integers
from .labels import Segments
from .phrases import TAP
from .spectra import FILTERS, HERTZ
from .speech import Utterance

SUNG_SHARE = 0.75
LOWEST_HERTZ, HIGHEST_HERTZ = 65, 900
UNVOICED_SMOOTHING_HERTZ = 200
WHITE = spectra.power(np.random.default_rng(0).normal(size=40 * RATE).astype(np.float32))
WHITE /= WHITE.mean()
# The power that the window spreads from a harmonic, by its distance in hertz.
LOBE = (np.abs(np.fft.rfft(spectra.WINDOW, RATE)) ** 2).astype(np.float32)
LOBE /= 2 * LOBE.sum()


@dataclass(frozen=True)
class Source:
    """An utterance, ready to be varied."""

    power: Floats
    log_envelope: Floats
    hertz: float
    segments: Segments


def analyse(utterance: Utterance, segments: Segments) -> Source:
    """Smooths each spectrum over the spacing of its harmonics."""
    power = spectra.power(utterance.audio)
    hertz = utterance.hertz[: len(power)]
    typical = float(np.median(hertz[hertz > 0])) if hertz.any() else UNVOICED_SMOOTHING_HERTZ
    envelope = np.empty_like(power)
    for frame, spacing in enumerate(np.where(hertz > 0, hertz, UNVOICED_SMOOTHING_HERTZ)):
        envelope[frame] = gaussian_filter1d(power[frame], 0.4 * spacing / HERTZ[1])
    return Source(power, np.log(envelope), typical, segments)


def vary(source: Source, random: Generator) -> tuple[Floats, Segments]:
    """The power in each mel band of a new performance, and its labels."""
    filters = _warped_filters(source, random)
    if random.random() > SUNG_SHARE:
        return source.power @ filters, source.segments

    names = [NAMES[index] for index in source.segments.classes]
    lengths, times = _retime(names, source.segments.lengths, random)
    before = times.astype(int)
    share = (times - before).astype(np.float32)[:, None]
    after = np.minimum(before + 1, len(source.power) - 1)
    logs = (1 - share) * source.log_envelope[before] + share * source.log_envelope[after]
    # A spectrum says nothing about what lies below its fundamental.
    lowest = round(source.hertz / HERTZ[1])
    logs[:, :lowest] = logs[:, [lowest]] + np.linspace(random.uniform(-2, 0), 0, lowest)
    envelope = np.exp(logs)
    bands = (envelope * _excitation(names, lengths, random)) @ filters
    # However the harmonics fall among the formants, a singer keeps the level up.
    level = envelope.sum(axis=1)
    bands *= (level / bands.sum(axis=1) * _gains(names, lengths, level, random))[:, None]
    return bands, Segments(source.segments.classes, lengths)


def _warped_filters(source: Source, random: Generator) -> Floats:
    """Mel filters that hear a longer or a shorter vocal tract."""
    longest, shortest = (0.88, 1.28) if source.hertz < 150 else (0.8, 1.16)
    ratios = random.uniform(longest, shortest) * np.exp(random.normal(0, 0.04, 5))
    warped = HERTZ * np.interp(HERTZ, [300, 800, 1600, 3000, 7000], ratios)
    places = (warped / HERTZ[1]).clip(0, len(HERTZ) - 1.001)
    share = (places % 1).astype(np.float32)[:, None]
    filters: Floats = (1 - share) * FILTERS[places.astype(int)]
    filters += share * FILTERS[places.astype(int) + 1]
    # What a longer tract leaves empty at the top is filled from the highest bins.
    filters[-20:] += (FILTERS.sum(axis=0) / 2 - filters.sum(axis=0)).clip(0) / 20
    return filters


def _retime(names: list[str], spoken: Integers, random: Generator) -> tuple[Integers, Floats]:
    """New lengths for the segments, and the spoken frame that each new frame shows."""
    hold, slowness, legato = random.uniform(3, 35), random.uniform(0.9, 1.4), random.uniform(1, 1.7)
    lengths, times = [], []
    for name, start, length in zip(names, np.cumsum(spoken) - spoken, spoken, strict=True):
        is_release = name.endswith("+") and name[:-1] in PLOSIVES
        stretch = (1 if is_release else slowness) * np.exp(random.normal(0, 0.25))
        if name.rstrip("+") in VOWELS:
            stretch *= legato
        held = 0.0
        if name in VOWELS:
            held = hold * random.uniform(0.3, 1.5)
        elif name not in (SILENCE, TAP) and not is_release and random.random() < 0.15:
            held = random.uniform(0, 8 if name in PLOSIVES else 25)
        count = max(1, round(length * stretch + held))
        # The hold goes to the middle, and leaves the transitions their speed.
        edges = np.linspace(0, 1, 25)
        bump = np.exp(-0.5 * ((edges[1:] - random.uniform(0.4, 0.65)) / 0.13) ** 2)
        elapsed = np.append(0, np.cumsum(length * stretch / len(bump) + held * bump / bump.sum()))
        shares = np.interp((np.arange(count) + 0.5) / count, elapsed / elapsed[-1], edges)
        lengths.append(count)
        times.append(start + length * shares - 0.5)
    return np.array(lengths), np.concatenate(times).clip(0, spoken.sum() - 1)


def _excitation(names: list[str], lengths: Integers, random: Generator) -> Floats:
    """Harmonics on a tune where the voice sounds, and noise elsewhere. Its mean is 1."""
    frames = np.arange(lengths.sum())
    centre = np.exp(random.triangular(np.log(LOWEST_HERTZ), np.log(260), np.log(HIGHEST_HERTZ)))
    notes = random.normal(0, random.choice([0.01, 0.15]), len(names))
    tune = np.repeat(notes[np.cumsum([name in VOWELS for name in names]) - 1], lengths)
    vibrato = random.uniform(0, 0.04) * np.sin(random.uniform(0.3, 0.42) * frames)
    hertz = (centre * np.exp(gaussian_filter1d(tune, 3) + vibrato)).astype(np.float32)[:, None]
    comb = harmonics(hertz)
    comb[:, HERTZ < 1.5 * centre] *= 10 ** random.uniform(-0.3, 0.8)

    # The frequency above which noise takes over from the harmonics.
    breathiness = np.exp(random.uniform(np.log(2500), np.log(20_000)))
    limits = [_voicing_limit(name.rstrip("+"), breathiness, random) for name in names]
    limit = np.exp(gaussian_filter1d(np.log(np.repeat(limits, lengths)), 0.6)).astype(np.float32)
    noisy = HERTZ**2 / (HERTZ**2 + limit[:, None] ** 2) + np.float32(10 ** random.uniform(-4, -2))
    noise = WHITE.take(random.integers(len(WHITE)) + frames, axis=0, mode="wrap")
    excitation: Floats = comb * (1 - noisy).clip(0) + noise * noisy
    return excitation


def harmonics(hertz: Floats) -> Floats:
    """The spectra of equal harmonics, for a column of pitches. Their mean is 1."""
    below = np.floor(HERTZ / hertz) * hertz
    lower, upper = (HERTZ - below).astype(np.int32), (below + hertz - HERTZ).astype(np.int32)
    comb: Floats = (LOBE.take(lower) * (below > 0) + LOBE.take(upper)) * hertz
    return comb


def _voicing_limit(phoneme: str, breathiness: float, random: Generator) -> float:
    if phoneme in (*SONORANTS, TAP):
        return breathiness
    is_voiced = random.random() < (0.3 if phoneme == "h" else 0 if phoneme in UNVOICED else 0.8)
    return random.uniform(600, 2500) if is_voiced else 30


def _gains(names: list[str], lengths: Integers, level: Floats, random: Generator) -> Floats:
    """Evens out the vowels, cleans the silences, and gives consonants another strength."""
    decibels = spectra.decibels(level)
    loud, evenness = np.percentile(decibels, 85), random.uniform(0.3, 0.9)
    obstruents, quiet = random.normal(-2, 4), random.uniform(-20, 0)
    gains = []
    for name, levels in zip(names, np.split(decibels, np.cumsum(lengths)[:-1]), strict=True):
        phoneme = name.rstrip("+")
        if phoneme in SONORANTS:
            wanted = loud if phoneme in VOWELS else loud - 5
            gain = evenness * (wanted - levels).clip(-10, 12)
        elif phoneme in OBSTRUENTS and name not in PLOSIVES:
            gain = np.full(len(levels), obstruents)
        else:
            gain = np.full(len(levels), quiet * (phoneme in UNVOICED))
        gains.append(gain + random.normal(0, 2))
    flutter = random.normal(0, random.uniform(0, 0.8), len(level))
    levels = gaussian_filter1d(np.concatenate(gains), 0.8) + flutter
    return np.asarray(10 ** (levels / 10), np.float32)

"""The aligner's features, as `crates/label/src/align/features.rs` computes them."""

import numpy as np

from tools.make_quake.piper import RATE, Floats

FRAME_RATE = 100
BANDS = 40
WINDOW = np.sin(np.pi * (np.arange(507) + 0.5) / 507) ** 2
SIZE = 512
HERTZ = np.fft.rfftfreq(SIZE, 1 / RATE).astype(np.float32)
EDGES = 700 * (np.geomspace(1 + 40 / 700, 1 + 10_500 / 700, BANDS + 2) - 1)
FILTERS = np.array(
    [np.interp(HERTZ, EDGES[band : band + 3], [0, 1, 0]) for band in range(BANDS)], np.float32
).T


def power(audio: Floats) -> Floats:
    """A power spectrum for each frame."""
    starts = (2 * np.arange(len(audio) * FRAME_RATE // RATE) + 1) * RATE // (2 * FRAME_RATE)
    padded = np.pad(audio, (len(WINDOW) // 2, len(WINDOW)))
    frames = padded[starts[:, None] + np.arange(len(WINDOW))] * WINDOW
    return np.asarray(np.abs(np.fft.rfft(frames, SIZE)) ** 2 + 1e-12, np.float32)


def decibels(powers: Floats) -> Floats:
    """Of powers, which may be zero."""
    return np.asarray(10 * np.log10(powers + 1e-20), np.float32)


def loud_level(bands: Floats) -> float:
    """The level of the strongest band in loud frames, from decibels."""
    return float(np.percentile(bands.max(axis=1), 95))

"""What the network tells apart. A name that ends in `+` is the second part of a phoneme."""

import numpy as np
from numpy.typing import NDArray

from tools.make_quake.phonemes import CONSONANTS, DIPHTHONGS, PLOSIVES, SILENCE, VOWELS

from .phrases import TAP

Integers = NDArray[np.int64]

NOISE = "noise"


def parts(phoneme: str) -> list[str]:
    """A plosive is a closure and a release, and a diphthong a vowel and a glide."""
    return [phoneme, phoneme + "+"] if phoneme in (*PLOSIVES, *DIPHTHONGS) else [phoneme]


NAMES = [SILENCE, NOISE] + [part for each in (*VOWELS, *CONSONANTS, TAP) for part in parts(each)]

"""Has public-domain Piper voices speak random phrases."""

from dataclasses import dataclass

import numpy as np
import pyworld

from tools.make_quake.piper import RATE, STEP_SECONDS, Floats, Piper

from .phrases import Phrases

VOICES = ("john", "kristin", "ljspeech", "norman")
SECONDS = 420  # of each voice
PITCH_STEP_MS = 10


@dataclass(frozen=True)
class Utterance:
    """A phrase as spoken. `starts` are Piper's own times for the phonemes, which are rough."""

    audio: Floats
    hertz: Floats
    words: list[list[str]]
    starts: list[float]


def speak(voice: str) -> list[Utterance]:
    """`SECONDS` of one voice."""
    seed = VOICES.index(voice)
    piper = Piper(f"en/en_US/{voice}/medium/en_US-{voice}-medium.onnx")
    phrases, random = Phrases(seed), np.random.default_rng(seed)
    utterances: list[Utterance] = []
    while sum(len(each.audio) for each in utterances) < SECONDS * RATE:
        words, symbols = phrases.draw(), "^"
        places: list[int] = []
        for word in words:
            if places:
                symbols += ", " if random.random() < 0.2 else " "
            for sound in word:
                places.append(len(symbols))
                symbols += sound.symbols
        encoding = piper.encode(symbols + random.choice(list(".,?")) + "$")
        counts = np.ceil(encoding.steps * random.uniform(0.9, 1.4)).astype(int)
        mean, spread = (np.repeat(rows, counts, 0) for rows in (encoding.mean, encoding.spread))
        audio = piper.decode(
            mean + random.uniform(0.4, 0.7) * spread * random.normal(size=mean.shape)
        )
        hertz, _ = pyworld.dio(
            audio.astype(float), RATE, 55, 500, frame_period=PITCH_STEP_MS, speed=5
        )
        starts = [STEP_SECONDS * float(counts[: 2 * place].sum()) for place in places]
        phonemes = [[sound.phoneme for sound in word] for word in words]
        utterances.append(Utterance(audio, hertz.astype(np.float32), phonemes, starts))
    return utterances

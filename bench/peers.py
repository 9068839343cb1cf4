"""Time Praat's analysis and WORLD's synthesis of one WAV file, whenever asked.

Each line of standard input asks for one run. "praat" is answered with its seconds, and "world"
with its speed in times real time.
"""

import sys
import time
from collections.abc import Callable

import numpy as np
import parselmouth
import pyworld
import soundfile

# WORLD's analysis is slow and is not what is compared, so it gets only so much.
WORLD_SECONDS = 20


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def analyse_with_praat(sound: parselmouth.Sound) -> None:
    pitch = sound.to_pitch(time_step=0.01)
    parselmouth.praat.call([sound, pitch], "To PointProcess (cc)")
    sound.to_formant_burg(time_step=0.01)


def main() -> None:
    samples, rate = soundfile.read(sys.argv[1])
    sound = parselmouth.Sound(samples, rate)
    excerpt = np.ascontiguousarray(samples[: WORLD_SECONDS * rate])
    features = pyworld.wav2world(excerpt, rate)
    measures: dict[str, Callable[[], float]] = {
        "praat": lambda: seconds_of(lambda: analyse_with_praat(sound)),
        "world": lambda: (
            len(excerpt) / rate / seconds_of(lambda: pyworld.synthesize(*features, rate))
        ),
    }
    for line in sys.stdin:
        print(measures[line.strip()](), flush=True)


if __name__ == "__main__":
    main()

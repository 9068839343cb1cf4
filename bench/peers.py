"""Time Praat's analysis and WORLD's synthesis of one WAV file, and PocketSphinx, whenever asked.

Each line of standard input asks for one run. "praat" is answered with its seconds, and "world"
with its speed in times real time. "pocketsphinx FOLDER" is answered with the seconds that it takes
to align the files of the folder's prompts.txt.
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import parselmouth
import pocketsphinx
import pyworld
import soundfile
import soxr

sys.path.append(str(Path(__file__).parents[1] / "tools/measure"))
from milk import X_SAMPA  # noqa: E402

# WORLD's analysis is slow and is not what is compared, so it gets only so much.
WORLD_SECONDS = 20
SPHINX_RATE = 16_000
# Its English model has no schwa, tap or glottal stop.
SPHINX_PHONES = {phoneme: name.upper() for name, phoneme in X_SAMPA.items()}
SPHINX_PHONES |= {"@": "AH", "4": "D", "?": "SIL"}


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def analyse_with_praat(sound: parselmouth.Sound) -> None:
    pitch = sound.to_pitch(time_step=0.01)
    parselmouth.praat.call([sound, pitch], "To PointProcess (cc)")
    sound.to_formant_burg(time_step=0.01)


def align_with_pocketsphinx(folder: Path) -> None:
    """Each prompt is one word. The first pass finds the word, and the second its phones."""
    decoder = pocketsphinx.Decoder(lm=None, bestpath=False, loglevel="FATAL")
    lines = (folder / "prompts.txt").read_text().splitlines()
    aligned = 0
    for number, line in enumerate(lines):
        file, prompt = line.split("\t")
        samples, rate = soundfile.read(folder / file, dtype="int16")
        audio = soxr.resample(samples, rate, SPHINX_RATE).tobytes()
        phones = " ".join(SPHINX_PHONES[phoneme] for phoneme in prompt.strip("/").split())
        decoder.add_word(f"prompt{number}", phones)
        decoder.set_align_text(f"prompt{number}")
        try:
            decode(decoder, audio)
            decoder.set_alignment()
            decode(decoder, audio)
            aligned += 1
        except RuntimeError:  # it lost its way in this file
            continue
    if aligned < 0.9 * len(lines):
        sys.exit(f"PocketSphinx aligned only {aligned} of {len(lines)} files")


def decode(decoder: pocketsphinx.Decoder, audio: bytes) -> None:
    decoder.start_utt()
    decoder.process_raw(audio, full_utt=True)
    decoder.end_utt()


def main() -> None:
    samples, rate = soundfile.read(sys.argv[1])
    sound = parselmouth.Sound(samples, rate)
    excerpt = np.ascontiguousarray(samples[: WORLD_SECONDS * rate])
    features = pyworld.wav2world(excerpt, rate)
    measures: dict[str, Callable[..., float]] = {
        "praat": lambda: seconds_of(lambda: analyse_with_praat(sound)),
        "world": lambda: (
            len(excerpt) / rate / seconds_of(lambda: pyworld.synthesize(*features, rate))
        ),
        "pocketsphinx": lambda folder: seconds_of(lambda: align_with_pocketsphinx(Path(folder))),
    }
    for line in sys.stdin:
        peer, *arguments = line.strip().split(maxsplit=1)
        print(measures[peer](*arguments), flush=True)


if __name__ == "__main__":
    main()

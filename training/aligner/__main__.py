"""Trains the aligner's network, and rewrites its file."""

import argparse
import pickle
from pathlib import Path

from . import labels, network, singing, speech

MODEL = Path(__file__).parents[2] / "crates/label/src/align/network.bin"


def spoken(voice: str, cache: Path | None) -> list[speech.Utterance]:
    """The speech of one voice, from the cache if it is there."""
    if cache is None:
        return speech.speak(voice)
    path = cache / f"{voice}.pickle"
    if not path.exists():
        cache.mkdir(parents=True, exist_ok=True)
        path.write_bytes(pickle.dumps(speech.speak(voice)))
    utterances: list[speech.Utterance] = pickle.loads(path.read_bytes())
    return utterances


def main() -> None:
    """Speaks, labels and trains."""
    parser = argparse.ArgumentParser(prog="python -m training.aligner", description=__doc__)
    parser.add_argument("-o", "--output", type=Path, default=MODEL, help="write the model here")
    parser.add_argument("--cache", type=Path, help="keep Piper's speech in this folder")
    arguments = parser.parse_args()
    sources: list[singing.Source] = []
    for voice in speech.VOICES:
        utterances = spoken(voice, arguments.cache)
        sources += map(singing.analyse, utterances, labels.label(utterances))
    arguments.output.write_bytes(network.train(sources))


if __name__ == "__main__":
    main()

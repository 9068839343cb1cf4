#!/usr/bin/env python3
"""Letter error of speech after a command has changed it, by the listener of ear.py.

speech.py FOLDER 'cp {audio} {wav}' 'ovpack resing {audio} -o {wav}'

FOLDER has a prompts.txt, each of whose lines is a file's name, a tab and its words.
"""

import argparse
import shlex
import subprocess
import tempfile
from pathlib import Path

import jiwer
import numpy as np
import scipy.signal
import soundfile
from ear import LISTENER_RATE, Listener, load_listener, mistakes, words


def letter_error(command: str, prompts: dict[Path, str], listen: Listener) -> float:
    wrong = 0
    with tempfile.TemporaryDirectory() as scratch:
        wav = Path(scratch) / "changed.wav"
        for path, text in prompts.items():
            parts = [part.format(audio=path, wav=wav) for part in shlex.split(command)]
            subprocess.run(parts, check=True)
            audio, rate = soundfile.read(wav)
            resampled = scipy.signal.resample_poly(audio, LISTENER_RATE, rate)
            heard = words(listen(np.pad(resampled, LISTENER_RATE // 4)))
            wrong += mistakes(jiwer.process_characters(text, heard), len(text))
    return 100 * wrong / sum(map(len, prompts.values()))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("commands", nargs="+", help="each turns {audio} into {wav}")
    args = parser.parse_args()
    lines = [line.split("\t") for line in (args.folder / "prompts.txt").read_text().splitlines()]
    prompts = {args.folder / name: words(text) for name, text in lines}
    listen = load_listener("wav2vec2")
    for command in args.commands:
        print(f"{letter_error(command, prompts, listen):.1f} %\t{command}", flush=True)


if __name__ == "__main__":
    main()

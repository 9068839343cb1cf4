#!/usr/bin/env python3
"""Write Milk's A3 recordings to FOLDER in the OddVoices layout, with one take a unit.

    join_milk.py FOLDER

The result is the benchmark voice: 18 minutes of audio, of which about three are labelled.
A pair is labelled as by its first line in Milk's oto.ini, and a held vowel by its longest.
"""

import argparse
import re
import wave
from pathlib import Path

from milk import A3, X_SAMPA

RATE = 44_100
HALF_SECOND = bytes(RATE)  # of 16-bit silence
SETTLED_SECONDS = 0.04  # kept of a vowel or silence, after the part that UTAU never stretches
# OddVoices has no /O/, /V/, tap or glottal stop.
NAMES = {name: sound for name, sound in X_SAMPA.items() if name not in ("ao", "ax", "dx", "q")}
NAMES |= {"ah": "@", "ae": "{}"}

Span = tuple[float, float]


def join(bank: Path, wav: Path) -> dict[str, Span]:
    """Returns where each recording lies in the joined one."""
    spans = {}
    with wave.open(str(wav), "wb") as joined:
        joined.setparams((1, 2, RATE, 0, "NONE", ""))
        joined.writeframes(HALF_SECOND)
        for path in sorted(bank.glob("*.wav"), key=lambda path: path.name):
            start = joined.tell() / RATE
            with wave.open(str(path)) as take:
                joined.writeframes(take.readframes(take.getnframes()))
            spans[path.name] = (start, joined.tell() / RATE)
        joined.writeframes(HALF_SECOND)
    return spans


def label(oto: Path, spans: dict[str, Span]) -> dict[str, Span]:
    labels: dict[str, Span] = {}
    for line in oto.read_text("cp932").splitlines():
        fields = re.fullmatch(r"(.+)=([a-z -]+)\d*A3,([^,]*),([^,]*),([^,]*),.*", line)
        if not fields or fields[1] not in spans or not set(fields[2].split()) <= set(NAMES):
            continue
        sounds, (file_start, file_end) = fields[2].split(), spans[fields[1]]
        offset, fixed, cutoff = (float(field or 0) / 1000 for field in fields.groups()[2:])
        start = file_start + offset
        end = file_end - cutoff if cutoff >= 0 else start - cutoff
        name, settles = "".join(NAMES[sound] for sound in sounds), sounds[-1][0] in "aeiou-"
        if len(sounds) == 2:
            settled = start + fixed + SETTLED_SECONDS
            labels.setdefault(name, (start, min(end, settled) if settles else end))
        elif settles:
            held = (labels.get(name, (0.0, 0.0)), (start + fixed, end))
            labels[name] = max(held, key=lambda span: span[1] - span[0])
    return labels


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--bank", type=Path, default=A3)
    args = parser.parse_args()
    args.folder.mkdir(parents=True)
    labels = label(args.bank / "oto.ini", join(args.bank, args.folder / "audio.wav"))
    rows = sorted((start, end, name) for name, (start, end) in labels.items())
    lines = (f"{start:.6f}\t{end:.6f}\t{name}\n" for start, end, name in rows)
    (args.folder / "labels.txt").write_text("".join(lines))
    (args.folder / "database.json").write_text('{"f0_midi_note": 57}\n')


if __name__ == "__main__":
    main()

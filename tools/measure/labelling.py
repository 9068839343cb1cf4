#!/usr/bin/env python3
"""Strip an Arpasing bank of its labels, then score the labels that a program gives it.

    labelling.py make OUT            writes OUT/maker, OUT/files and OUT/session
    ovpack label OUT/files && ovpack label OUT/session
    labelling.py score OUT           the last line printed is JSON

`maker` keeps the bank's own oto.ini, to compare with. `files` has the same recordings and
a prompts.txt. `session` has them end to end in one audio.wav, as a singer would record
them: with pauses, false starts, repeats, coughs and a few prompts skipped.

Only recordings whose oto.ini lines spell them from silence to silence are used. A boundary
is a line's offset plus its preutterance.
"""

import argparse
import json
import re
import shutil
from collections import defaultdict
from itertools import pairwise
from pathlib import Path

import numpy as np
import soundfile
from milk import A3, X_SAMPA

SKIPPED, FALSE_START, REPEATED, COUGH = 0.03, 0.08, 0.05, 0.05  # shares of the prompts

Boundary = tuple[str, str, float]  # two phonemes in X-SAMPA, and seconds


def read_oto(path: Path, suffix: str = "") -> dict[str, list[Boundary]]:
    found: dict[str, set[Boundary]] = defaultdict(set)
    for line in path.read_text("cp932", "replace").splitlines():
        file, _, rest = line.partition("=")
        fields = rest.split(",") + [""] * 5
        pair = re.fullmatch(rf"([a-z]+|-) ([a-z]+|-)\d*{re.escape(suffix)}", fields[0])
        if pair and set(pair.groups()) <= set(X_SAMPA):
            seconds = (float(fields[1] or 0) + float(fields[4] or 0)) / 1000
            found[file].add((X_SAMPA[pair[1]], X_SAMPA[pair[2]], seconds))
    return {file: sorted(marks, key=lambda mark: mark[2]) for file, marks in found.items()}


def is_whole(marks: list[Boundary]) -> bool:
    chained = all(one[1] == after[0] for one, after in pairwise(marks))
    return len(marks) > 2 and marks[0][0] == marks[-1][1] == "_" and chained


def prompt(marks: list[Boundary]) -> str:
    return "/" + " ".join(mark[1] for mark in marks[:-1]) + "/"


def record_session(
    bank: Path, truth: dict[str, list[Boundary]], wav: Path, seed: int
) -> dict[str, list[float]]:
    """Returns, for each prompt that was sung, when each whole take of it starts."""
    random, rate = np.random.default_rng(seed), soundfile.info(bank / next(iter(truth))).samplerate
    pieces: list[np.ndarray] = []
    starts: dict[str, list[float]] = defaultdict(list)

    def add(sound: np.ndarray) -> float:
        pieces.extend([np.zeros(int(random.uniform(0.5, 1.5) * rate)), sound])
        return float(sum(map(len, pieces[:-1])) / rate)

    for file in truth:
        take, _ = soundfile.read(bank / file)
        if random.random() < SKIPPED:
            continue
        if random.random() < FALSE_START:
            cut = take[: int(random.uniform(0.3, 0.55) * len(take))]
            add(cut * np.minimum(1, np.arange(len(cut))[::-1] / (0.03 * rate)))
        starts[file] += [add(take) for _ in range(1 + (random.random() < REPEATED))]
        if random.random() < COUGH:
            noise = np.convolve(random.normal(0, 0.3, rate // 3), np.ones(12) / 12, "same")
            add(noise * np.exp(-np.arange(len(noise)) / (0.06 * rate)))
    audio = np.concatenate(pieces + [np.zeros(rate)])
    soundfile.write(wav, audio + random.normal(0, 3e-4, len(audio)), rate, "PCM_16")
    return starts


def make(out: Path, bank: Path, suffix: str, seed: int) -> None:
    marks = read_oto(bank / "oto.ini", suffix)
    truth = {
        file: marks[file] for file in marks if is_whole(marks[file]) and (bank / file).exists()
    }
    for folder in ("maker", "files", "session"):
        (out / folder).mkdir(parents=True)
    for file in truth:
        shutil.copyfile(bank / file, out / "maker" / file)
        shutil.copyfile(bank / file, out / "files" / file)
    lines = (bank / "oto.ini").read_bytes().splitlines()
    (out / "maker/oto.ini").write_bytes(
        b"\n".join(x for x in lines if x.split(b"=")[0].decode("cp932") in truth)
    )
    (out / "files/prompts.txt").write_text(
        "".join(f"{file}\t{prompt(truth[file])}\n" for file in truth)
    )
    (out / "session/prompts.txt").write_text("".join(f"{prompt(truth[file])}\n" for file in truth))
    starts = record_session(bank, truth, out / "session/audio.wav", seed)
    (out / "truth.json").write_text(json.dumps({"boundaries": truth, "starts": starts}))


def score_files(oto: Path, truth: dict[str, list[Boundary]]) -> dict[str, float]:
    given = read_oto(oto) if oto.exists() else {}
    errors = np.array(
        [
            min(
                (abs(at - time) for *pair, at in given.get(file, []) if pair == [first, second]),
                default=np.inf,
            )
            for file, marks in truth.items()
            for first, second, time in marks
        ]
    )
    return {
        f"within_{ms}_ms_percent": round(100 * float(np.mean(errors <= ms / 1000)), 1)
        for ms in (20, 50)
    }


def score_session(
    path: Path, truth: dict[str, list[Boundary]], starts: dict[str, list[float]]
) -> dict[str, float]:
    """A label is right if it spans a boundary of its two phonemes in a whole take."""
    rows = [line.split("\t") for line in path.read_text().splitlines()] if path.exists() else []
    labels = defaultdict(list)
    for start, end, name in (row[:3] for row in rows if len(row) >= 3 and row[0][:1].isdigit()):
        if float(end) > float(start):
            labels[re.sub(r"[ }]", "", name)].append((float(start), float(end)))
    found, right, pairs = [], set(), set()
    for file in starts:
        for first, second, time in truth[file]:
            name = first + second
            hits = {
                (name, a)
                for a, b in labels[name]
                for start in starts[file]
                if a <= start + time <= b
            }
            found.append(bool(hits))
            right |= hits
            pairs |= {(name, a) for a, _ in labels[name]}
    return {
        "session_found_percent": round(100 * float(np.mean(found)), 1),
        "session_right_percent": round(100 * len(right) / max(1, len(pairs)), 1),
    }


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("job", choices=["make", "score"])
    parser.add_argument("out", type=Path)
    parser.add_argument("--bank", type=Path, default=A3)
    parser.add_argument("--suffix", default="A3", help="that ends the bank's aliases")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    if args.job == "make":
        return make(args.out, args.bank, args.suffix, args.seed)
    truth = json.loads((args.out / "truth.json").read_text())
    print(
        json.dumps(
            score_files(args.out / "files/oto.ini", truth["boundaries"])
            | score_session(args.out / "session/labels.txt", truth["boundaries"], truth["starts"])
        )
    )


if __name__ == "__main__":
    main()

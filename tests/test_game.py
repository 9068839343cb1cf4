"""The game example, played into a file through ALSA."""

import io
import os
import subprocess

import numpy as np
import soundfile
from scipy.signal import correlate
from studio import QUAKE, ovpack

PACK = QUAKE.parents[1] / "built_voices/quake.ovpack"
EXAMPLE = ["-p", "ovpack-song", "--example", "game", "--features", "rodio/playback"]
WORDS = "hello world"


def test_the_bard_sings_what_the_command_does(tmp_path):
    config, played = tmp_path / "alsa.conf", tmp_path / "played.raw"
    config.write_text(f'pcm.default {{ type file; slave.pcm {{ type null }}; file "{played}" }}')
    command = ["cargo", "run", "--locked", *EXAMPLE, "--", PACK, WORDS]
    subprocess.run(command, env=os.environ | {"ALSA_CONFIG_PATH": str(config)}, check=True)

    wav = ovpack("sing", PACK, "--lyrics", WORDS, "--rate", "48000", "-o", "-")
    sung = soundfile.read(io.BytesIO(wav))[0]
    heard = np.fromfile(played, np.float32).reshape(-1, 2).sum(axis=1)
    # The device is silent until the song starts, and his distance changes only its level.
    start = np.argmax(correlate(heard, sung)) - (len(sung) - 1)
    pairs = zip(*(np.array_split(it, 40) for it in (sung, heard[start:][: len(sung)])), strict=True)
    likeness = [np.corrcoef(*pair)[0, 1] for pair in pairs if pair[0].std() > 0.01]
    assert len(likeness) > 20 and np.median(likeness) > 0.999

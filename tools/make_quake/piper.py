"""Piper's voice, cut in two so that durations and noise can be set from outside."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import onnx
import onnxruntime
from huggingface_hub import hf_hub_download
from numpy.typing import NDArray

Floats = NDArray[np.float32]

REPOSITORY = "rhasspy/piper-voices"
MODEL = "en/en_US/john/medium/en_US-john-medium.onnx"
RATE = 22_050
STEP = 256  # samples that the decoder makes from one latent vector
STEP_SECONDS = STEP / RATE

# Tensors inside the graph.
MEAN, LOG_SPREAD, STEPS = "/enc_p/Split_output_0", "/enc_p/Split_output_1", "/Mul_1_output_0"
LATENT, MASK = "/Add_output_0", "/Cast_2_output_0"


@dataclass(frozen=True)
class Encoding:
    """Two rows for each symbol: the symbol, then the blank that leads to the next."""

    mean: Floats
    spread: Floats
    steps: Floats


class Piper:
    """The text encoder and the waveform decoder. Neither draws random numbers."""

    def __init__(self, name: str = MODEL) -> None:
        settings = Path(hf_hub_download(REPOSITORY, name + ".json")).read_text("utf-8")
        self.numbers: dict[str, list[int]] = json.loads(settings)["phoneme_id_map"]
        model = onnx.load(hf_hub_download(REPOSITORY, name))
        self.encoder = _part(model, [], [MEAN, LOG_SPREAD, STEPS])
        self.decoder = _part(model, [LATENT, MASK], ["output"])

    def encode(self, symbols: Sequence[str]) -> Encoding:
        """Encodes symbols that begin with `^` and end with `$`."""
        numbers = [self.numbers[each][0] for symbol in symbols for each in (symbol, "_")][:-1]
        inputs = {
            "input": np.array([numbers], np.int64),
            "input_lengths": np.array([len(numbers)], np.int64),
            "scales": np.array([0, 1, 0], np.float32),
        }
        mean, log_spread, steps = self.encoder.run(None, inputs)
        return Encoding(mean[0].T, np.exp(log_spread[0].T), steps[0, 0])

    def decode(self, latent: Floats) -> Floats:
        """Turns one latent vector a step into audio."""
        inputs = {
            LATENT: latent.T[None].astype(np.float32),
            MASK: np.ones((1, 1, len(latent)), np.float32),
        }
        audio: Floats = self.decoder.run(None, inputs)[0].ravel()
        return audio


def _part(
    model: onnx.ModelProto, inputs: list[str], outputs: list[str]
) -> onnxruntime.InferenceSession:
    """The nodes that lead to `outputs` from `inputs`, or from the model's own inputs."""
    needed, nodes = set(outputs), []
    for node in reversed(model.graph.node):
        if needed.intersection(node.output).difference(inputs):
            nodes.append(node)
            needed.update(node.input)

    def declare(names: list[str]) -> list[onnx.ValueInfoProto]:
        return [onnx.helper.make_tensor_value_info(n, onnx.TensorProto.FLOAT, None) for n in names]

    weights = [weight for weight in model.graph.initializer if weight.name in needed]
    sources = declare(inputs) or list(model.graph.input)
    graph = onnx.helper.make_graph(nodes[::-1], "part", sources, declare(outputs), weights)
    part = onnx.helper.make_model(
        graph, opset_imports=model.opset_import, ir_version=model.ir_version
    )
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1  # sums in one order, so that runs agree
    return onnxruntime.InferenceSession(part.SerializeToString(), options)

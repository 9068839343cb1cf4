"""A time-delay network that names the class of each frame, and marks where classes change."""

import struct
import sys
from collections.abc import Iterator

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor, nn
from torch.nn import functional

from . import room, singing
from .classes import NAMES
from .spectra import BANDS

CHANNELS = 96
FIRST_TAPS = 5
DILATIONS = (1, 2, 4, 8, 1)
STEPS = 6000
ROWS, FRAMES = 10, 200  # of a batch
LEARNING_RATE = 6e-3


class Network(nn.Module):
    """Convolutions, all but the first and the last added to their input."""

    def __init__(self) -> None:
        super().__init__()
        shapes = [(BANDS, FIRST_TAPS, 1)] + [(CHANNELS, 3, dilation) for dilation in DILATIONS]
        self.convolutions = nn.ModuleList(
            nn.Conv1d(inputs, CHANNELS, taps, dilation=dilation, padding="same", bias=False)
            for inputs, taps, dilation in shapes
        )
        self.norms = nn.ModuleList(nn.BatchNorm1d(CHANNELS) for _ in shapes)
        self.output = nn.Conv1d(CHANNELS, len(NAMES) + 1, 1)

    def forward(self, rows: Tensor) -> Tensor:
        """The logit of each class, and last that of a boundary at the frame's start."""
        for index, (layer, norm) in enumerate(zip(self.convolutions, self.norms, strict=True)):
            rows = functional.relu(norm(layer(rows))) + (rows if index else 0)
        logits: Tensor = self.output(rows)
        return logits


def train(sources: list[singing.Source]) -> bytes:
    """Fits the network, and returns the model's file."""
    torch.manual_seed(0)
    torch.set_num_threads(1)  # sums in one order, so that runs agree
    network = Network()
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.05)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, LEARNING_RATE, STEPS, pct_start=0.1)
    priors, batches = torch.zeros(len(NAMES)), _batches(sources, np.random.default_rng(0))
    for step in range(STEPS):
        inputs, classes, weights = next(batches)
        logits = network(inputs)
        losses = functional.cross_entropy(logits[:, :-1], classes, reduction="none")
        class_loss = (losses * weights).sum() / weights.sum()
        changes = (classes != classes.roll(1, 1)).float()
        near = torch.maximum(changes, (changes.roll(1, 1) + changes.roll(-1, 1)) / 2)
        boundary_loss = functional.binary_cross_entropy_with_logits(logits[:, -1], near)
        optimiser.zero_grad()
        torch.autograd.backward(class_loss + 2 * boundary_loss)
        optimiser.step()
        schedule.step()
        priors += torch.bincount(classes.ravel(), weights.ravel(), len(NAMES))
        if step % 100 == 99:
            print(f"step {step + 1}: cross-entropy {class_loss.item():.2f}", file=sys.stderr)
    return _serialise(network, priors / priors.sum())


def _batches(sources: list[singing.Source], random: Generator) -> Iterator[list[Tensor]]:
    """Inputs, classes and weights. A frame of a long segment counts for less."""
    while True:
        inputs, weights = [], []
        classes: list[np.ndarray] = []
        while sum(map(len, classes)) < ROWS * FRAMES:
            source = sources[random.integers(len(sources))]
            rows, segments = room.record(*singing.vary(source, random), random)
            inputs.append(rows)
            classes.append(np.repeat(segments.classes, segments.lengths))
            shares = segments.lengths.clip(4).astype(np.float32) ** -0.6
            weights.append(np.repeat(shares, segments.lengths))
        batch = [
            torch.from_numpy(np.concatenate(each)[: ROWS * FRAMES]).unflatten(0, (ROWS, FRAMES))
            for each in (inputs, classes, weights)
        ]
        yield [batch[0].transpose(1, 2), *batch[1:]]


def _serialise(network: Network, priors: Tensor) -> bytes:
    """In the layout that `crates/label/src/align/network.rs` describes."""
    state = {name: tensor.numpy() for name, tensor in network.state_dict().items()}
    layers = []
    for index, dilation in enumerate((1, *DILATIONS)):
        norm = f"norms.{index}."
        gain = state[norm + "weight"] / np.sqrt(state[norm + "running_var"] + 1e-5)
        weights = state[f"convolutions.{index}.weight"] * gain[:, None, None]
        layers.append(
            (weights, state[norm + "bias"] - state[norm + "running_mean"] * gain, dilation)
        )
    layers.append((state["output.weight"], state["output.bias"], 1))

    data: bytes = " ".join(NAMES).encode() + b"\n" + priors.numpy().astype("<f4").tobytes()
    for weights, biases, dilation in layers:
        outputs, inputs, taps = weights.shape
        scales = np.abs(weights).max(axis=(1, 2)) / 127
        data += struct.pack("4B", taps, dilation, inputs, outputs)
        data += scales.astype("<f4").tobytes() + biases.astype("<f4").tobytes()
        data += np.round(weights.T / scales).astype(np.int8).tobytes()
    return data

"""The folder through which `prosthetic fit` and the trainer exchange arrays, all in the machine's byte order.

An input is [channels, width]: a window of z-scores, or the features that C# has made of one, or the image of a whole
motion. Those files that do not apply are absent.

In:   job.json              the fields of `Settings`
      labels.i32            for each example, in order of time, its class
      other_labels.i32      a class that is right too, in an unbroken recording: rest, at the edges of a contraction
      targets.f32           its targets, in a regression
      folds.i32             its repetition; fold 0 is held out for validation
      signal.f32, ends.i32  for windows: z-scores [frames, channels], and the frame before which each example ends
      inputs.f32            for features: [copies, examples, channels, width], all but the first varied at random
      validation.f32        inputs of fold 0, to be scored before the network has seen them
      probe.f32             inputs to be scored by the finished network, to check its export
      levels.f32            log RMS, [steps, channels], for the virtual channel
      carrier.f32           the noise that stands in for a failed channel, one window long
      earlier.npz           the network to continue from, if any
      convolutions.npz      an earlier network, whose convolutions to freeze
      pictures.u8           or [pictures, 28, 28] to learn them from, with picture_labels.i32
Out:  network.onnx, network.npz, virtual_channel.onnx, validation_scores.f32, probe_scores.f32
"""
from __future__ import annotations

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

import ring


@dataclass(frozen=True)
class Settings:
    network: str
    channels: int
    width: int
    outputs: int
    level_steps: int
    seed: int
    batches: int | None
    earlier_classes: list[int] | None
    labels: list[str]
    rate_hz: float
    step: int


class Job:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.settings = Settings(**json.loads((folder / "job.json").read_text(encoding="utf-8")))
        self.labels, self.folds = self.integers("labels"), self.integers("folds")
        self.other_labels = self.integers("other_labels") if (folder / "other_labels.i32").exists() else self.labels
        self.levels = self.floats("levels").reshape(-1, self.settings.channels)
        self.is_ring = ring.is_ring(self.levels)
        self.targets = self.floats("targets").reshape(-1, self.settings.outputs)
        self.carrier = self.floats("carrier")
        self.has_windows = (folder / "signal.f32").exists()
        if self.has_windows:
            self.signal, self.ends = self.floats("signal").reshape(-1, self.settings.channels), self.integers("ends")
        else:
            self._copies: Tensor = self.inputs_in("inputs").unflatten(0, (-1, len(self.labels)))

    def floats(self, name: str) -> Tensor:
        path = self.folder / f"{name}.f32"
        return torch.from_numpy(np.fromfile(path, dtype=np.float32)) if path.exists() else torch.empty(0)

    def inputs_in(self, name: str) -> Tensor:
        return self.floats(name).reshape(-1, self.settings.channels, self.settings.width)

    def inputs_of(self, examples: Tensor) -> Tensor:
        """Return [*examples.shape, channels, width]. Features come from any of their copies."""
        if self.has_windows:
            return self.signal[self.ends[examples][..., None] + torch.arange(-self.settings.width, 0)].mT
        copies = torch.randint(len(self._copies), (len(examples), *[1] * (examples.dim() - 1)))
        return self._copies[copies, examples]

    def write_scores(self, name: str, scores: Tensor) -> None:
        scores.numpy().astype(np.float32).tofile(self.folder / f"{name}_scores.f32")

    def integers(self, name: str) -> Tensor:
        return torch.from_numpy(np.fromfile(self.folder / f"{name}.i32", dtype=np.int32)).long()

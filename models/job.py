"""The folder through which `prosthetic fit` and the trainer exchange arrays, all in the machine's byte order.

In:   job.json             the fields of `Settings`
      signal.f32           filtered z-scores, [frames, channels], every trial end to end
      ends.i32             for each example, the frame before which its window ends
      labels.i32           its class
      folds.i32            its repetition; fold 0 is held out for validation
      validation_ends.i32  windows of fold 0, to be scored before the network has seen them
      probe_ends.i32       windows to be scored by the finished network, to check its export
      envelopes.f32        log RMS, [steps, channels], for the virtual channel
      carrier.f32          the noise that stands in for a failed channel, [window]
      earlier.npz          the network to continue from, if any
Out:  network.onnx, network.npz, virtual_channel.onnx, validation_scores.f32, probe_scores.f32
"""
from __future__ import annotations

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor


@dataclass(frozen=True)
class Settings:
    network: str
    channels: int
    window: int
    classes: int
    envelope_steps: int
    seed: int
    batches: int | None
    earlier_classes: list[int] | None


class Job:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.settings = Settings(**json.loads((folder / "job.json").read_text(encoding="utf-8")))
        self._signal = self.floats("signal").reshape(-1, self.settings.channels)

    def floats(self, name: str) -> Tensor:
        return torch.from_numpy(np.fromfile(self.folder / f"{name}.f32", dtype=np.float32))

    def integers(self, name: str) -> Tensor:
        return torch.from_numpy(np.fromfile(self.folder / f"{name}.i32", dtype=np.int32)).long()

    def windows(self, ends: Tensor) -> Tensor:
        """Return [len(ends), channels, window]."""
        return self._signal[ends[:, None] + torch.arange(-self.settings.window, 0)].transpose(1, 2)

    def write_scores(self, name: str, scores: Tensor) -> None:
        scores.numpy().astype(np.float32).tofile(self.folder / f"{name}_scores.f32")

"""One module for each decoder that runs in ONNX, named after it, with a `Classifier` called `Network`."""
from __future__ import annotations

import importlib

from torch import Tensor, nn


class Classifier(nn.Module):
    """Is made from (channels, window, classes), and takes [batch, channels, window] z-scores to logits and features."""

    classifier: nn.Linear

    def embed(self, windows: Tensor) -> Tensor:
        """Return what enters the last layer, `classifier`."""
        raise NotImplementedError

    def forward(self, windows: Tensor) -> tuple[Tensor, Tensor]:
        features = self.embed(windows)
        return self.classifier(features), features


class SolvedClassifier(Classifier):
    """One that a solver fits, instead of gradient descent."""

    def solve(self, windows: Tensor, labels: Tensor) -> None:
        raise NotImplementedError


def build(decoder: str, channels: int, window: int, classes: int) -> Classifier:
    module = importlib.import_module(f"{__name__}.{decoder.replace('-', '_')}")
    network: Classifier = module.Network(channels, window, classes)
    return network

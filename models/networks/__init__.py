"""One module for each network, named after its decoder.

Each has a class `Network(channels, window, classes)` that takes [batch, channels, window] z-scores to
[batch, classes] logits through a last layer called `classifier`.
"""
from __future__ import annotations

import importlib

from torch import nn


def build(decoder: str, channels: int, window: int, classes: int) -> nn.Module:
    module = importlib.import_module(f"{__name__}.{decoder.replace('-', '_')}")
    network: nn.Module = module.Network(channels, window, classes)
    return network

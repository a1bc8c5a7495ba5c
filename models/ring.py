"""Electrodes that lie in order round the arm, as an armband's do."""
from __future__ import annotations

import torch
from torch import Tensor

# With fewer, every electrode is nearly every other's neighbour.
LEAST_ELECTRODES = 5

# By how much the levels of neighbours must correlate better than those of the other pairs.
LEAST_LEAD = 0.25


def is_ring(levels: Tensor) -> bool:
    """Tell from [steps, channels] log RMS whether neighbours in number see the same muscles."""
    channels = levels.shape[1]
    if channels < LEAST_ELECTRODES:
        return False
    levels = levels - levels.mean(dim=0)
    shapes = torch.nn.functional.normalize(levels - levels.mean(dim=1, keepdim=True), dim=0)
    by_distance = torch.stack([(shapes * shapes.roll(distance, 1)).sum() / channels for distance in range(1, channels)])
    return bool(by_distance[0] - by_distance[1:-1].mean() > LEAST_LEAD)


def best_order(pattern: Tensor, wanted: Tensor) -> Tensor:
    """Return the order of the electrodes, turned and perhaps mirrored, that makes one pattern most like another.

    A pattern is [motions, channels], of log levels.
    """
    places = torch.arange(pattern.shape[1])
    orders = torch.stack([way.roll(turn) for way in (places, places.flip(0)) for turn in range(len(places))])
    return orders[(contrast(pattern)[:, orders] * contrast(wanted)[:, None]).sum(dim=(0, 2)).argmax()]


def contrast(pattern: Tensor) -> Tensor:
    """Remove each electrode's gain and each motion's effort."""
    pattern = pattern - pattern.mean(dim=0)
    pattern = pattern - pattern.mean(dim=1, keepdim=True)
    return pattern / pattern.square().sum().sqrt().clamp(min=1e-6)

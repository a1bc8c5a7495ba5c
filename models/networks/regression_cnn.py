"""The regression CNN of Ameri et al. (2019), on a window folded into a near-square image.

8 channels of 200 samples fold into the paper's 40 x 40. Its text gives five poolings, but not where they lie.
"""
from __future__ import annotations

import math

from torch import Tensor, nn

import augment
from job import Job
from networks import Decoder

# Each convolution's filters, and whether pooling follows it.
LAYERS = [(16, True), (16, False), (64, True), (64, True), (64, False), (64, True), (16, False), (16, True)]


class Network(Decoder):
    batches = 1500

    def __init__(self, channels: int, width: int, dofs: int) -> None:
        super().__init__()
        rows_each = max(1, round(math.sqrt(width / channels)))
        self.shape = rows, columns = channels * rows_each, math.ceil(width / rows_each)
        self.padding = rows_each * columns - width

        layers: list[nn.Module] = []
        depth = 1
        for filters, pools in LAYERS:
            layers += [nn.Conv2d(depth, filters, 3, padding=1), nn.BatchNorm2d(filters), nn.ReLU()]
            depth = filters
            if pools:
                size = min(2, rows), min(2, columns)
                layers.append(nn.AvgPool2d(size))
                rows, columns = rows // size[0], columns // size[1]
        self.layers = nn.Sequential(*layers, nn.Flatten(), nn.Linear(depth * rows * columns, dofs))

    def forward(self, windows: Tensor) -> tuple[Tensor]:
        return (self.layers(nn.functional.pad(windows, (self.padding, 0)).reshape(-1, 1, *self.shape)),)

    def loss(self, job: Job, examples: Tensor, allowed: Tensor) -> Tensor:
        # The size of the signal is the answer here, so effort is not varied.
        windows = augment.vary(job.inputs_of(examples), effort_spread=0, contact_spread=0.1)
        return nn.functional.mse_loss(self(windows)[0], job.targets[examples])

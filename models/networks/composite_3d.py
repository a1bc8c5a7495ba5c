"""Qi's 3-D CNN, on the sEMG image and a plane behind it for each axis of acceleration."""
from __future__ import annotations

import torch
from torch import Tensor, nn

from networks import composite

# In deviations of the acceleration: the arm is never held at quite the same angle.
POSTURE_SPREAD = 0.1

# The same for the discriminant, which would otherwise trust a posture as far as one calibration happened to repeat it.
OUTLINE_POSTURE_SPREAD = 0.2

# Keeps the three planes of acceleration from outweighing the one of EMG.
ACCELERATION_WEIGHT = 0.5


class Network(composite.Network):
    planes = 4
    shrinkage = 0.1
    outline_weight = 0.25

    def make_convolutions(self) -> nn.Sequential:
        return nn.Sequential(nn.Conv3d(1, 32, (2, 2, 6)), nn.ReLU(), nn.Conv3d(32, 64, (2, 2, 6)), nn.ReLU(),
                             nn.MaxPool3d((1, 1, 4)))

    def arrange(self, planes: Tensor) -> Tensor:
        return torch.cat([super().arrange(planes[:, :1]), ACCELERATION_WEIGHT * planes[:, 1:]], dim=1)[:, None]

    def outline(self, planes: Tensor, correlations: Tensor) -> tuple[Tensor, Tensor]:
        (emg, known), posture = super().outline(planes, correlations), self.posture(planes)
        return torch.cat([emg, posture], dim=1), torch.cat([known, torch.ones_like(posture)], dim=1)

    def posture(self, planes: Tensor) -> Tensor:
        return nn.functional.avg_pool1d(planes[:, 1:].mean(dim=2), composite.OUTLINE_COLUMNS).flatten(1)

    def vary(self, planes: Tensor) -> Tensor:
        return torch.cat([super().vary(planes[:, :1]), tilt(planes[:, 1:], POSTURE_SPREAD)], dim=1)

    def loosen(self, planes: Tensor) -> Tensor:
        return torch.cat([planes[:, :1], tilt(planes[:, 1:], OUTLINE_POSTURE_SPREAD)], dim=1)


def tilt(acceleration: Tensor, spread: float) -> Tensor:
    return acceleration + spread * torch.randn(len(acceleration), 3, 1, 1)

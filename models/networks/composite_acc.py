"""Qi's ablation: the 3-D CNN on acceleration alone. The EMG still tells where a motion begins and ends."""
from __future__ import annotations

import torch
from torch import Tensor

from networks import composite, composite_3d


class Network(composite_3d.Network):
    shrinkage = composite.Network.shrinkage
    outline_weight = composite.Network.outline_weight

    def arrange(self, planes: Tensor) -> Tensor:
        return planes[:, None, 1:]

    def outline(self, planes: Tensor, correlations: Tensor) -> tuple[Tensor, Tensor]:
        posture = self.posture(planes)
        return posture, torch.ones_like(posture)

    def loosen(self, planes: Tensor) -> Tensor:
        """The posture is all that it has."""
        return planes

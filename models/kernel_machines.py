"""scikit-learn's support vector machines as layers that can be exported."""
from __future__ import annotations

import sys
from typing import Any

import torch
from torch import Tensor, nn

try:
    from sklearn.svm import SVC, NuSVR
except ImportError:
    sys.exit("this decoder needs scikit-learn: 'sudo apt install python3-sklearn' or 'pip install scikit-learn'")

__all__ = ["SVC", "NuSVR", "RadialBasis", "combine"]


class RadialBasis(nn.Module):
    vectors: Tensor

    def __init__(self, vectors: Tensor, gamma: float) -> None:
        super().__init__()
        self.gamma = gamma
        self.register_buffer("vectors", vectors)

    def forward(self, points: Tensor) -> Tensor:
        return torch.exp(-self.gamma * (points[:, None] - self.vectors).square().sum(dim=2))


def combine(machines: list[Any], points: Tensor, gamma: float, scale: float = 1) -> tuple[RadialBasis, nn.Linear]:
    """Return two layers that give, times `scale`, the outputs of machines that were all fitted on `points`."""
    weights = torch.zeros(len(machines), len(points))
    for row, machine in zip(weights, machines):
        row[torch.tensor(machine.support_).long()] = torch.tensor(machine.dual_coef_[0]).float()
    biases = torch.tensor([float(machine.intercept_[0]) for machine in machines])

    supporting = weights.any(dim=0)
    layer = nn.Linear(int(supporting.sum()), len(machines))
    layer.load_state_dict({"weight": scale * weights[:, supporting], "bias": scale * biases})
    return RadialBasis(points[supporting], gamma), layer

"""Linear discriminants, solved in closed form and exported as part of a network."""
from __future__ import annotations

import torch
from torch import Tensor, nn

# So that a feature which never varied cannot decide alone.
LEAST_DEVIATION = 1e-2


class Discriminant(nn.Module):
    """Gives each class's log likelihood, up to a constant; all 0 until it is solved."""

    centre: Tensor
    weights: Tensor
    biases: Tensor

    def __init__(self, features: int, classes: int, shrinkage: float) -> None:
        """`shrinkage` is the share of each correlation between features that is not believed."""
        super().__init__()
        self.shrinkage = shrinkage
        self.register_buffer("centre", torch.zeros(features))
        self.register_buffer("weights", torch.zeros(features, classes))
        self.register_buffer("biases", torch.zeros(classes))

    def forward(self, features: Tensor, known: Tensor) -> Tensor:
        """A feature that is not known is taken to be average."""
        return ((features - self.centre) * known) @ self.weights + self.biases

    def solve(self, features: Tensor, labels: Tensor) -> None:
        self.centre = features.mean(dim=0)
        centred = (features - self.centre).double()
        means = torch.stack([centred[labels == label].mean(dim=0) for label in range(len(self.biases))])
        scatter = torch.cov((centred - means[labels]).T)
        variances = scatter.diagonal().clamp(min=LEAST_DEVIATION ** 2)
        weights = torch.linalg.solve((1 - self.shrinkage) * scatter + self.shrinkage * variances.diag(), means.T)
        self.weights, self.biases = weights.float(), -(means.T * weights).sum(dim=0).float() / 2

"""Machado's classifier: one-against-all SVMs with a radial basis kernel, on each channel's RMS."""
from __future__ import annotations

import sys

import torch
from torch import Tensor, nn

from networks import SolvedClassifier

try:
    from sklearn.svm import SVC
except ImportError:
    sys.exit("the svm decoder needs scikit-learn: 'sudo apt install python3-sklearn' or 'pip install scikit-learn'")

# The paper gives neither C nor the kernel's width; the width follows scikit-learn's rule.
PENALTY = 10.0

# Margins are about 1, and calibration only ever softens scores.
SHARPNESS = 5.0


def rms(windows: Tensor) -> Tensor:
    return windows.square().mean(dim=2).sqrt()


class Network(SolvedClassifier):
    vectors: Tensor

    def __init__(self, channels: int, window: int, classes: int) -> None:
        super().__init__()
        self.classes = classes
        self.gamma = 1.0
        self.register_buffer("vectors", torch.empty(0, channels))

    def solve(self, windows: Tensor, labels: Tensor) -> None:
        points = rms(windows)
        self.gamma = 1 / (points.shape[1] * float(points.var()))
        weights, biases = torch.zeros(self.classes, len(points)), torch.zeros(self.classes)
        for label in range(self.classes):
            machine = SVC(C=PENALTY, gamma=self.gamma).fit(points.numpy(), (labels == label).numpy())
            weights[label, torch.tensor(machine.support_).long()] = torch.tensor(machine.dual_coef_[0]).float()
            biases[label] = float(machine.intercept_[0])

        supporting = weights.any(dim=0)
        self.vectors = points[supporting]
        self.classifier = nn.Linear(len(self.vectors), self.classes)
        self.classifier.load_state_dict({"weight": SHARPNESS * weights[:, supporting], "bias": SHARPNESS * biases})

    def embed(self, windows: Tensor) -> Tensor:
        return torch.exp(-self.gamma * (rms(windows)[:, None] - self.vectors).square().sum(dim=2))

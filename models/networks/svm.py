"""Machado's classifier: one-against-all SVMs with a radial basis kernel, on each channel's RMS."""
from __future__ import annotations

from torch import Tensor

from job import Job
from kernel_machines import SVC, combine
from networks import Classifier, Solved

# The paper gives neither C nor the kernel's width; the width follows scikit-learn's rule.
PENALTY = 10.0

# Margins are about 1, and calibration only ever softens scores.
SHARPNESS = 5.0


def rms(windows: Tensor) -> Tensor:
    return windows.square().mean(dim=2).sqrt()


class Network(Classifier, Solved):
    def __init__(self, channels: int, width: int, classes: int) -> None:
        super().__init__()
        self.classes = classes

    def solve(self, job: Job, examples: Tensor) -> None:
        points = rms(job.inputs_of(examples))
        gamma = 1 / (points.shape[1] * float(points.var()))
        machines = [SVC(C=PENALTY, gamma=gamma).fit(points.numpy(), (job.labels[examples] == label).numpy())
                    for label in range(self.classes)]
        self.kernel, self.classifier = combine(machines, points, gamma, SHARPNESS)

    def embed(self, windows: Tensor) -> Tensor:
        return self.kernel.forward(rms(windows))

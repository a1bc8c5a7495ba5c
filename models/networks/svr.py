"""Ameri's comparator: a nu-SVR for each DoF, on Hudgins's features and the mean frequency."""
from __future__ import annotations

from torch import Tensor

from job import Job
from kernel_machines import NuSVR, combine
from networks import Solved

NU = 0.5
PENALTY = 0.5


class Network(Solved):
    def __init__(self, channels: int, width: int, dofs: int) -> None:
        super().__init__()
        self.gamma = 1 / (channels * width)

    def solve(self, job: Job, examples: Tensor) -> None:
        features = job.inputs_of(examples).flatten(1)
        self.mean, self.deviation = features.mean(dim=0), features.std(dim=0) + 1e-6
        points = (features - self.mean) / self.deviation
        machines = [NuSVR(nu=NU, C=PENALTY, gamma=self.gamma).fit(points.numpy(), target.numpy())
                    for target in job.targets[examples].T]
        self.kernel, self.regression = combine(machines, points, self.gamma)

    def forward(self, features: Tensor) -> tuple[Tensor]:
        return (self.regression(self.kernel((features.flatten(1) - self.mean) / self.deviation)),)

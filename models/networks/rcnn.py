"""The recurrent CNN of Xia et al. (2018): convolutions along frequency, and two LSTMs whose state carries on."""
from __future__ import annotations

import torch
from torch import Tensor, nn

from job import Job
from networks import Decoder

HIDDEN = 20
LAYERS = 2
DROPOUT = 0.3

# Training runs over stretches of this many frames, each from an empty state.
STRETCH = 50


class Network(Decoder):
    """Takes one spectral frame and the state, [1, 2 * LAYERS * HIDDEN], to the estimates and the next state."""

    batches = 1500
    batch_size = 20
    learning_rate = 1e-2
    input_names = ["window", "state"]
    output_names = ["scores", "next_state"]

    def __init__(self, channels: int, bands: int, dofs: int) -> None:
        super().__init__()
        self.features = nn.Sequential(
            nn.BatchNorm1d(channels),
            nn.Conv1d(channels, 32, 3), nn.ReLU(), nn.Conv1d(32, 32, 3), nn.ReLU(), nn.MaxPool1d(2),
            nn.Conv1d(32, 64, 3), nn.ReLU(), nn.MaxPool1d(2), nn.Flatten(), nn.Dropout(DROPOUT))
        self.memory = nn.LSTM(64 * (((bands - 4) // 2 - 2) // 2), HIDDEN, num_layers=LAYERS, batch_first=True)
        self.regression = nn.Linear(HIDDEN, dofs)

    def forward(self, frame: Tensor, state: Tensor) -> tuple[Tensor, Tensor]:
        hidden, cell = state.reshape(2, LAYERS, 1, HIDDEN).unbind(0)
        outputs, (hidden, cell) = self.memory(self.features(frame)[:, None], (hidden, cell))
        return self.regression(outputs[:, 0]), torch.cat([hidden, cell]).reshape(1, -1)

    def follow(self, stretches: Tensor) -> Tensor:
        """Take [batch, frames, channels, bands] to [batch, frames, dofs], all at once."""
        features = self.features(stretches.flatten(0, 1)).unflatten(0, stretches.shape[:2])
        estimates: Tensor = self.regression(self.memory(features)[0])
        return estimates

    def loss(self, job: Job, examples: Tensor, allowed: Tensor) -> Tensor:
        usable = allowed.nonzero()[:, 0]
        stretches = usable[(torch.searchsorted(usable, examples)[:, None] + torch.arange(-STRETCH, 0)) % len(usable)]
        return nn.functional.mse_loss(self.follow(job.inputs_of(stretches)), job.targets[stretches])

    def score(self, inputs: Tensor) -> Tensor:
        return self.follow(inputs[None])[0]

    def arguments(self, one_input: Tensor) -> tuple[Tensor, ...]:
        return one_input, torch.zeros(1, 2 * LAYERS * HIDDEN)

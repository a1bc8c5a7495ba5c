"""The 1D-CNN-RNN of Li et al. (2023). Layers and dropout are the paper's; it gives no kernel or LSTM sizes."""
from __future__ import annotations

import torch
from torch import Tensor, nn

from networks import Classifier

HIDDEN = 64


def convolutions(inputs: int, outputs: int, first_kernel: int) -> nn.Sequential:
    return nn.Sequential(
        nn.Conv1d(inputs, outputs, first_kernel, padding=first_kernel // 2), nn.ReLU(),
        nn.Conv1d(outputs, outputs, 3, padding=1), nn.ReLU(),
        nn.BatchNorm1d(outputs), nn.MaxPool1d(2))


def compress(windows: Tensor) -> Tensor:
    """Draw loud and quiet windows together, so that a gentle contraction resembles the firm one it will become."""
    power = windows.square().mean(dim=(1, 2), keepdim=True)
    return windows * torch.pow(power + 1e-6, -0.35)


class Network(Classifier):
    def __init__(self, channels: int, width: int, classes: int) -> None:
        super().__init__()
        self.features = nn.Sequential(convolutions(channels, 64, 5), convolutions(64, 128, 3), nn.Dropout(0.2))
        self.memory = nn.LSTM(128, HIDDEN, num_layers=2, dropout=0.2, batch_first=True)
        self.dropout = nn.Dropout(0.5)
        self.classifier = nn.Linear(HIDDEN, classes)

    def embed(self, windows: Tensor) -> Tensor:
        states, _ = self.memory(self.features(compress(windows)).transpose(1, 2))
        # Averaging over time, where the paper flattens, lets one network serve any window length.
        features: Tensor = self.dropout(states).mean(dim=1)
        return features

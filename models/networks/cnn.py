"""Li's first ablation: the convolutions of `cnn_rnn`, and nothing else."""
from __future__ import annotations

from torch import Tensor, nn

from networks import Classifier
from networks.cnn_rnn import compress, convolutions


class Network(Classifier):
    def __init__(self, channels: int, width: int, classes: int) -> None:
        super().__init__()
        self.features = nn.Sequential(convolutions(channels, 64, 5), convolutions(64, 128, 3), nn.Dropout(0.2))
        self.classifier = nn.Linear(128, classes)

    def embed(self, windows: Tensor) -> Tensor:
        features: Tensor = self.features(compress(windows)).mean(dim=2)
        return features

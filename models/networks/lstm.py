"""Li's second ablation: the paper's two LSTMs, straight on the samples."""
from __future__ import annotations

from torch import Tensor, nn

from networks import Classifier
from networks.cnn_rnn import HIDDEN, compress


class Network(Classifier):
    learning_rate = 1e-2

    def __init__(self, channels: int, width: int, classes: int) -> None:
        super().__init__()
        self.memory = nn.LSTM(channels, HIDDEN, num_layers=2, dropout=0.2, batch_first=True)
        self.dropout = nn.Dropout(0.5)
        self.classifier = nn.Linear(HIDDEN, classes)

    def embed(self, windows: Tensor) -> Tensor:
        features: Tensor = self.dropout(self.memory(compress(windows).transpose(1, 2))[0]).mean(dim=1)
        return features

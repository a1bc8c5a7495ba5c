"""Machado's virtual channel: an LSTM of 50 that estimates a failed channel's RMS from the others'.

The paper trains one for each channel. This one is also told which channels are missing, so it serves for any of them,
and for several at once.
"""
from __future__ import annotations

import torch
from torch import Tensor, nn

from augment import EFFORT_SPREAD, failed_channels
from descent import descend

HIDDEN = 50
BATCHES = 800
BATCH_SIZE = 128
LEARNING_RATE = 1e-2


class VirtualChannel(nn.Module):
    """Takes [batch, steps, 2 * channels], log RMS (0 if missing) and then missing flags, to [batch, channels]."""

    def __init__(self, channels: int) -> None:
        super().__init__()
        self.memory = nn.LSTM(2 * channels, HIDDEN, batch_first=True)
        self.regression = nn.Linear(HIDDEN, channels)

    def forward(self, history: Tensor) -> Tensor:
        estimate: Tensor = self.regression(self.memory(history)[0][:, -1])
        return estimate


def train(levels: Tensor, steps: int, most_batches: int) -> VirtualChannel:
    """Learn from [frames, channels] log RMS, one step apart."""
    frames, channels = levels.shape
    network = VirtualChannel(channels)

    def loss_of(_: int) -> Tensor:
        places = (torch.randint(frames, (BATCH_SIZE, 1)) + torch.arange(steps)) % frames
        history = levels[places] + EFFORT_SPREAD * torch.randn(BATCH_SIZE, 1, 1)
        missing = failed_channels(BATCH_SIZE, channels)[:, None].expand_as(history).float()
        estimate: Tensor = network(torch.cat([history * (1 - missing), missing], dim=2))
        return ((estimate - history[:, -1]).square() * missing[:, -1]).sum() / BATCH_SIZE

    descend(network, loss_of, min(BATCHES, most_batches), LEARNING_RATE)
    return network

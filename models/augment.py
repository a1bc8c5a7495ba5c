"""The ways in which live windows differ from calibration, applied at random in training."""
from __future__ import annotations

import torch
from torch import Tensor

# Standard deviations of log gain: effort varies between repetitions, and skin contact between electrodes.
EFFORT_SPREAD = 0.25
CONTACT_SPREAD = 0.15

# The share of windows that lose channels, and the standard deviation of the virtual channel's log error.
DROPOUT_SHARE = 0.4
LEVEL_ERROR = 0.3
IMAGE_DROPOUT_SHARE = 0.15


def failed_channels(count: int, channels: int) -> Tensor:
    """Return [count, channels] flags: mostly one channel in a row, sometimes two or three, never more than half."""
    how_many = torch.multinomial(torch.tensor([0.6, 0.3, 0.1]), count, replacement=True) + 1
    return torch.rand(count, channels).argsort(dim=1) < how_many.clamp(max=channels // 2)[:, None]


def working_rows(count: int, channels: int) -> Tensor:
    """Return [count, channels] flags for images of whole motions, a few of which lose electrodes."""
    return ~(failed_channels(count, channels) & (torch.rand(count, 1) < IMAGE_DROPOUT_SHARE))


def vary(windows: Tensor, effort_spread: float = EFFORT_SPREAD, contact_spread: float = CONTACT_SPREAD) -> Tensor:
    count, channels, _ = windows.shape
    gain = torch.exp(effort_spread * torch.randn(count, 1, 1) + contact_spread * torch.randn(count, channels, 1))
    polarity = 2 * torch.randint(2, (count, 1, 1)) - 1
    return windows * gain * polarity


def drop_channels(windows: Tensor, carrier: Tensor) -> Tensor:
    """Replace channels as the live step does: by silence, or by the carrier at about their RMS."""
    count, channels, _ = windows.shape
    failed = failed_channels(count, channels) & (torch.rand(count, 1) < DROPOUT_SHARE)
    rms = windows.square().mean(dim=2, keepdim=True).sqrt()
    estimate = rms * torch.exp(LEVEL_ERROR * torch.randn_like(rms)) * torch.randint(2, (count, 1, 1))
    return torch.where(failed[:, :, None], estimate * carrier, windows)

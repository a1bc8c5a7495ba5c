"""The ways in which live windows differ from calibration, applied at random in training."""
from __future__ import annotations

import torch
from torch import Tensor

# Standard deviations of log gain: effort varies between repetitions, and skin contact between electrodes.
EFFORT_SPREAD = 0.25
CONTACT_SPREAD = 0.15

# The share of the way from one draw of those gains to another that a stretch of windows goes.
WANDERING = 0.7

# The standard deviation of a band's turn, in electrodes, and the most by which neighbours' log RMS is taken to differ.
TURN_SPREAD = 0.3
STEEPEST = 2.0

# The share of windows that lose channels, and the standard deviation of the virtual channel's log error.
DROPOUT_SHARE = 0.4
LEVEL_ERROR = 0.3
IMAGE_DROPOUT_SHARE = 0.15
STRETCH_DROPOUT_SHARE = 0.1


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


def turn(stretches: Tensor, spread: float) -> Tensor:
    """Turn the band by up to one electrode in each of [count, steps, channels, width].

    Each channel's level moves towards its neighbour's. Mixing their samples instead would make them correlate.
    """
    levels = (stretches.square().mean(dim=3, keepdim=True) + 1e-6).log() / 2
    turns = (spread * torch.randn(len(stretches), 1, 1, 1)).clamp(-1, 1)
    rises = torch.where(turns > 0, levels.roll(1, 2), levels.roll(-1, 2)) - levels
    return stretches * torch.exp(turns.abs() * rises.clamp(-STEEPEST, STEEPEST))


def drop_channels(windows: Tensor, carrier: Tensor, share: float = DROPOUT_SHARE) -> Tensor:
    """Replace channels as the live step does: by silence, or by the carrier at about their RMS."""
    count, channels, _ = windows.shape
    failed = failed_channels(count, channels) & (torch.rand(count, 1) < share)
    rms = windows.square().mean(dim=2, keepdim=True).sqrt()
    estimate = rms * torch.exp(LEVEL_ERROR * torch.randn_like(rms)) * torch.randint(2, (count, 1, 1))
    return torch.where(failed[:, :, None], estimate * carrier, windows)


def vary_stretches(stretches: Tensor, carrier: Tensor, is_ring: bool, variety: float) -> Tensor:
    """Vary the windows of each of [count, steps, channels, width] alike, so that no pooling undoes it.

    Only the gains wander from the first step to the last, as a held contraction's levels do.
    """
    count, steps, channels, _ = stretches.shape
    if is_ring:
        stretches = turn(stretches, variety * TURN_SPREAD)
    first, last = variety * (EFFORT_SPREAD * torch.randn(2, count, 1, 1, 1)
                             + CONTACT_SPREAD * torch.randn(2, count, 1, channels, 1))
    gain = torch.lerp(first, last, torch.linspace(0, WANDERING, steps)[:, None, None]).exp()
    polarity = 2 * torch.randint(2, (count, 1, 1, 1)) - 1
    whole = (stretches * (gain * polarity)).transpose(1, 2).flatten(2)
    dropped = drop_channels(whole, carrier.repeat(steps), STRETCH_DROPOUT_SHARE)
    return dropped.reshape(count, channels, steps, -1).transpose(1, 2)

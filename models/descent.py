"""The gradient descent that every network shares."""
from __future__ import annotations

from typing import Callable

from torch import Tensor, nn, optim

WEIGHT_DECAY = 0.05
WARM_UP_SHARE = 0.1


def descend(network: nn.Module, loss_of: Callable[[int], Tensor], batches: int, learning_rate: float) -> None:
    """Lower `loss_of(batch)`, with a learning rate that rises to its peak and falls to nothing."""
    optimiser = optim.AdamW(network.parameters(), learning_rate, weight_decay=WEIGHT_DECAY)
    network.train()
    for batch in range(batches):
        done = (batch + 0.5) / batches
        for group in optimiser.param_groups:
            group["lr"] = learning_rate * min(done / WARM_UP_SHARE, (1 - done) / (1 - WARM_UP_SHARE))
        optimiser.zero_grad()
        loss_of(batch).backward()
        nn.utils.clip_grad_norm_(network.parameters(), 1.0, error_if_nonfinite=True)
        optimiser.step()
    network.eval()

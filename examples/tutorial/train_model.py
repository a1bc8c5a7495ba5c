"""Train a small network on the windows of `prosthetic export`, and save it as ONNX for `prosthetic fit --model`."""
from __future__ import annotations

import argparse
import inspect
from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn

FILTERS = 48
HIDDEN = 64
BATCH_SIZE = 64
LEARNING_RATE = 1e-2

# Keeps the logarithm finite for a silent window. The windows are z-scores, so this is far below rest.
LEAST_POWER = 1e-6


class Network(nn.Module):
    """Takes [batch, channels, samples] to [batch, outputs], from the power of each channel and of learnt filters."""

    def __init__(self, channels: int, outputs: int) -> None:
        super().__init__()
        self.filters = nn.Conv1d(channels, FILTERS, kernel_size=3, bias=False)
        self.head = nn.Sequential(nn.BatchNorm1d(channels + FILTERS), nn.Linear(channels + FILTERS, HIDDEN), nn.ReLU(),
                                  nn.Dropout(0.2), nn.Linear(HIDDEN, outputs))

    def forward(self, windows: Tensor) -> Tensor:
        power = torch.cat([(part * part).mean(dim=2) for part in (windows, self.filters(windows))], dim=1)
        outputs: Tensor = self.head(torch.log(power + LEAST_POWER))
        return outputs


def train(network: Network, windows: Tensor, truth: Tensor, batches: int) -> None:
    loss = nn.MSELoss() if truth.is_floating_point() else nn.CrossEntropyLoss(label_smoothing=0.05)
    optimiser = torch.optim.AdamW(network.parameters(), LEARNING_RATE)
    schedule = torch.optim.lr_scheduler.CosineAnnealingLR(optimiser, batches)
    for batch in torch.randint(len(windows), (batches, BATCH_SIZE)):
        optimiser.zero_grad()
        loss(network(windows[batch]), truth[batch]).backward()
        optimiser.step()
        schedule.step()
    network.eval()


def score(network: Network, windows: Tensor, truth: Tensor) -> str:
    with torch.no_grad():
        outputs = torch.cat([network(part) for part in torch.split(windows, 1024)])
    if truth.is_floating_point():
        return f"r2 {float(1 - (outputs - truth).square().sum() / (truth - truth.mean(dim=0)).square().sum()):.4f}"
    return f"accuracy {100 * float((outputs.argmax(dim=1) == truth).double().mean()):.2f} %"


def save(network: Network, one_window: Tensor, path: Path) -> None:
    # From PyTorch 2.9 the default exporter needs further packages, and puts the weights in a second file.
    options: dict[str, Any] = {"dynamo": False} if "dynamo" in inspect.signature(torch.onnx.export).parameters else {}
    torch.onnx.export(network, (one_window,), str(path), opset_version=14, **options)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("windows", type=Path, help="the .npz file to read")
    parser.add_argument("model", type=Path, help="the .onnx file to write")
    parser.add_argument("--batches", type=int, default=500, help="how long to train (default: %(default)s)")
    arguments = parser.parse_args()

    with np.load(arguments.windows) as arrays:
        truth_name, names = ("labels", "classes") if "labels" in arrays.files else ("targets", "target_names")
        windows, truth = torch.from_numpy(arrays["windows"]), torch.from_numpy(arrays[truth_name])
        splits = {name: torch.from_numpy(arrays["split"] == name) for name in ("train", "held_out", "test")}
        outputs = len(arrays[names])

    # The held-out windows stay out of training, since `fit` calibrates the confidence on them.
    torch.manual_seed(0)
    network = Network(windows.shape[1], outputs)
    train(network, windows[splits["train"]], truth[splits["train"]], arguments.batches)
    save(network, windows[:1], arguments.model)
    for name, chosen in splits.items():
        if chosen.any():
            print(f"{name}: {score(network, windows[chosen], truth[chosen])}")


if __name__ == "__main__":
    main()

"""Train and export a network for `prosthetic fit`, which passes the folder that `job.py` describes."""
from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import Callable

import torch
from torch import Tensor, nn

import export
import networks
from job import Job

BATCHES = 2000
BATCH_SIZE = 64
LEARNING_RATE = 3e-3
WEIGHT_DECAY = 0.05
LABEL_SMOOTHING = 0.05

# The rest of the batches, at half the learning rate, take in the held-out repetition too.
SHARE_BEFORE_VALIDATION = 0.5

# Standard deviations of log gain: effort varies between repetitions, and skin contact between electrodes.
EFFORT_SPREAD = 0.25
CONTACT_SPREAD = 0.15

# Batches this small gain nothing from more.
MOST_THREADS = 4


def augment(windows: Tensor) -> Tensor:
    count, channels, _ = windows.shape
    gain = torch.exp(EFFORT_SPREAD * torch.randn(count, 1, 1) + CONTACT_SPREAD * torch.randn(count, channels, 1))
    polarity = 2 * torch.randint(2, (count, 1, 1)) - 1
    return windows * gain * polarity


def train(network: nn.Module, job: Job, ends: Tensor, labels: Tensor, batches: int, learning_rate: float,
          on_batch: Callable[[], None]) -> None:
    """Draw every class equally often, however long it was recorded."""
    chances = 1 / torch.bincount(labels)[labels].double()
    draws = torch.multinomial(chances, batches * BATCH_SIZE, replacement=True).reshape(batches, BATCH_SIZE)
    optimiser = torch.optim.AdamW(network.parameters(), learning_rate, weight_decay=WEIGHT_DECAY)
    network.train()
    for index, batch in enumerate(draws):
        done = (index + 0.5) / batches
        for group in optimiser.param_groups:
            group["lr"] = learning_rate * min(done / 0.1, (1 - done) / 0.9)
        logits = network(augment(job.windows(ends[batch])))
        loss = nn.functional.cross_entropy(logits, labels[batch], label_smoothing=LABEL_SMOOTHING)
        optimiser.zero_grad()
        loss.backward()
        nn.utils.clip_grad_norm_(network.parameters(), 1.0, error_if_nonfinite=True)
        optimiser.step()
        on_batch()


def score(network: nn.Module, job: Job, name: str) -> None:
    network.eval()
    with torch.no_grad():
        parts = torch.split(job.integers(f"{name}_ends"), 256)
        job.write_scores(name, torch.cat([network(job.windows(ends)) for ends in parts]))


def main(folder: Path) -> None:
    job = Job(folder)
    settings = job.settings
    torch.manual_seed(settings.seed)
    torch.set_num_threads(int(os.environ.get("OMP_NUM_THREADS") or min(os.cpu_count() or 1, MOST_THREADS)))
    torch.set_flush_denormal(True)
    network = networks.build(settings.network, settings.channels, settings.window, settings.classes)
    if settings.earlier_classes is not None:
        export.load_checkpoint(network, folder / "earlier.npz", settings.earlier_classes)

    batches = settings.batches or BATCHES
    done = iter(range(1, batches + 1))

    def report() -> None:
        print("progress", next(done) / batches, flush=True)

    ends, labels, kept = job.integers("ends"), job.integers("labels"), job.integers("folds") != 0
    first = round(SHARE_BEFORE_VALIDATION * batches)
    train(network, job, ends[kept], labels[kept], first, LEARNING_RATE, report)
    score(network, job, "validation")
    train(network, job, ends, labels, batches - first, LEARNING_RATE / 2, report)
    score(network, job, "probe")

    export.save_onnx(network, job.windows(ends[:1]), folder / "network.onnx")
    export.save_checkpoint(network, folder / "network.npz")


if __name__ == "__main__":
    main(Path(sys.argv[1]))

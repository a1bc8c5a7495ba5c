"""Train and export a network for `prosthetic fit`, which passes the folder that `job.py` describes."""
from __future__ import annotations

import os
import sys
from pathlib import Path

import torch
from torch import Tensor, nn

import augment
import export
import networks
import virtual_channel
from descent import descend
from job import Job

BATCHES = 2000
BATCH_SIZE = 64
LEARNING_RATE = 3e-3
LABEL_SMOOTHING = 0.05

# The rest of the batches, at half the learning rate, take in the held-out repetition too.
SHARE_BEFORE_VALIDATION = 0.5

# A solver's time grows with the square of this.
EXAMPLES_TO_SOLVE = 4000

# Batches this small gain nothing from more.
MOST_THREADS = 4


def draw(labels: Tensor, count: int) -> Tensor:
    """Draw every class equally often, however long it was recorded."""
    return torch.multinomial(1 / torch.bincount(labels)[labels].double(), count, replacement=True)


def train(network: networks.Classifier, job: Job, chosen: Tensor, batches: range, total: int, rate: float) -> None:
    ends, labels = job.integers("ends")[chosen], job.integers("labels")[chosen]
    if isinstance(network, networks.SolvedClassifier):
        examples = draw(labels, EXAMPLES_TO_SOLVE)
        network.solve(job.windows(ends[examples]), labels[examples])
        print("progress", batches.stop / total, flush=True)
        return

    draws = draw(labels, len(batches) * BATCH_SIZE).reshape(-1, BATCH_SIZE)
    carrier = job.floats("carrier")

    def loss_of(batch: int) -> Tensor:
        print("progress", (batches[batch] + 1) / total, flush=True)
        logits, _ = network(augment.drop_channels(augment.vary(job.windows(ends[draws[batch]])), carrier))
        return nn.functional.cross_entropy(logits, labels[draws[batch]], label_smoothing=LABEL_SMOOTHING)

    descend(network, loss_of, len(batches), rate)


def score(network: nn.Module, job: Job, name: str) -> None:
    with torch.no_grad():
        parts = torch.split(job.integers(f"{name}_ends"), 256)
        job.write_scores(name, torch.cat([network(job.windows(ends))[0] for ends in parts]))


def main(folder: Path) -> None:
    job = Job(folder)
    settings = job.settings
    torch.manual_seed(settings.seed)
    torch.set_num_threads(int(os.environ.get("OMP_NUM_THREADS") or min(os.cpu_count() or 1, MOST_THREADS)))
    torch.set_flush_denormal(True)
    network = networks.build(settings.network, settings.channels, settings.window, settings.classes)
    if settings.earlier_classes is not None:
        export.load_checkpoint(network, folder / "earlier.npz", settings.earlier_classes)

    total = settings.batches or BATCHES
    first = round(SHARE_BEFORE_VALIDATION * total)
    folds = job.integers("folds")
    train(network, job, folds != 0, range(first), total, LEARNING_RATE)
    score(network, job, "validation")
    train(network, job, folds >= 0, range(first, total), total, LEARNING_RATE / 2)
    score(network, job, "probe")
    window = torch.zeros(1, settings.channels, settings.window)
    export.save_onnx(network, window, ["window", "scores", "features"], folder / "network.onnx")
    export.save_checkpoint(network, folder / "network.npz")

    envelopes = job.floats("envelopes").reshape(-1, settings.channels)
    estimator = virtual_channel.train(envelopes, settings.envelope_steps, total)
    history = torch.zeros(1, settings.envelope_steps, 2 * settings.channels)
    export.save_onnx(estimator, history, ["history", "envelopes"], folder / "virtual_channel.onnx")


if __name__ == "__main__":
    main(Path(sys.argv[1]))

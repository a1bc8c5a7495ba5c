"""Train and export a network for `prosthetic fit`, which passes the folder that `job.py` describes."""
from __future__ import annotations

import os
import sys
from pathlib import Path

import torch
from torch import Tensor

import export
import networks
import pretrained
import transfer
import virtual_channel
from descent import descend
from job import Job
from networks import cnn_rnn, composite

# The rest of the batches, at half the learning rate, take in the held-out repetition too.
SHARE_BEFORE_VALIDATION = 0.5

# A solver's time grows with the square of this.
EXAMPLES_TO_SOLVE = 4000

# Batches this small gain nothing from more.
MOST_THREADS = 4


def draw(labels: Tensor, count: int) -> Tensor:
    """Draw every class equally often, however long it was recorded."""
    return torch.multinomial(1 / torch.bincount(labels)[labels].double(), count, replacement=True)


def train(network: networks.Decoder, job: Job, allowed: Tensor, batches: range, total: int, rate: float) -> None:
    usable = allowed.nonzero()[:, 0]
    if isinstance(network, networks.Solved):
        network.solve(job, usable[draw(job.labels[usable], EXAMPLES_TO_SOLVE)])
        print("progress", batches.stop / total, flush=True)
        return

    draws = usable[draw(job.labels[usable], len(batches) * network.batch_size)].reshape(len(batches), -1)

    def loss_of(batch: int) -> Tensor:
        print("progress", (batches[batch] + 1) / total, flush=True)
        return network.loss(job, draws[batch], allowed)

    descend(network, loss_of, len(batches), rate)
    network.settle(job, usable)


def score(network: networks.Decoder, job: Job, name: str) -> None:
    with torch.no_grad():
        job.write_scores(name, network.score(job.inputs_in(name)))


def main(folder: Path) -> None:
    job = Job(folder)
    settings = job.settings
    torch.manual_seed(settings.seed)
    torch.set_num_threads(int(os.environ.get("OMP_NUM_THREADS") or min(os.cpu_count() or 1, MOST_THREADS)))
    torch.set_flush_denormal(True)
    network = networks.build(settings.network, settings.channels, settings.width, settings.outputs)
    if settings.earlier_classes is not None:
        export.load_checkpoint(network, folder / "earlier.npz", settings.earlier_classes)
    elif isinstance(network, cnn_rnn.Network):
        pretrained.start(network, job)

    total = settings.batches or network.batches
    if isinstance(network, composite.Network):
        transfer.take_convolutions(network, job, total)

    first = round(SHARE_BEFORE_VALIDATION * total)
    train(network, job, job.folds != 0, range(first), total, network.learning_rate)
    score(network, job, "validation")
    train(network, job, job.folds >= 0, range(first, total), total, network.learning_rate / 2)
    score(network, job, "probe")
    arguments = network.arguments(torch.zeros(1, settings.channels, settings.width))
    export.save_onnx(network, arguments, network.input_names, network.output_names, folder / "network.onnx")
    export.save_checkpoint(network, folder / "network.npz")
    if settings.level_steps > 0:
        add_virtual_channel(job, total)


def add_virtual_channel(job: Job, most_batches: int) -> None:
    settings = job.settings
    estimator = virtual_channel.train(job.levels, settings.level_steps, most_batches)
    history = torch.zeros(1, settings.level_steps, 2 * settings.channels)
    export.save_onnx(estimator, (history,), ["history"], ["envelopes"], job.folder / "virtual_channel.onnx")


if __name__ == "__main__":
    main(Path(sys.argv[1]))

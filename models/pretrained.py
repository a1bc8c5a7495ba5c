"""Starts a `cnn-rnn` from what other people's recordings taught it, if their sensor was like the wearer's."""
from __future__ import annotations

from pathlib import Path

import numpy as np
import torch
from torch import Tensor

import export
import ring
from job import Job
from networks import cnn_rnn

WEIGHTS = Path(__file__).with_name("armband.npz")

# With fewer motions in common, any turn of the band fits about as well.
LEAST_SHARED_MOTIONS = 3

# A network that starts from these weights needs less training, and more would make it forget them.
BATCHES = 200
LEARNING_RATE = 3e-3

# With so many people to learn from, the LSTMs could afford longer stretches.
STRETCHES = 16
STEPS = 24


def sensor_of(job: Job) -> list[float]:
    return [job.settings.channels, job.settings.rate_hz, job.settings.width, job.settings.step]


def pattern_of(job: Job, motions: list[str]) -> Tensor:
    """Return [motions, channels]: each electrode's mean log level."""
    def level(motion: str) -> Tensor:
        clear = (job.labels == job.settings.labels.index(motion)) & (job.labels == job.other_labels)
        windows = job.inputs_of(clear.nonzero()[::job.settings.step, 0])
        return (windows.abs().mean(dim=2) + 1e-3).log().mean(dim=0)

    return torch.stack([level(motion) for motion in motions])


def start(network: cnn_rnn.Network, job: Job) -> None:
    """Take over the weights, turned to the wearer's band. For any other sensor, do nothing."""
    with np.load(WEIGHTS, allow_pickle=False) as arrays:
        sensor, labels, pattern = arrays["sensor"].tolist(), arrays["labels"].tolist(), arrays["pattern"]
    if sensor != sensor_of(job):
        return

    classes = [labels.index(label) if label in labels else -1 for label in job.settings.labels]
    export.load_checkpoint(network, WEIGHTS, classes)
    network.batches, network.learning_rate = BATCHES, LEARNING_RATE
    network.batch_size, network.steps = STRETCHES, STEPS
    shared = [label for label in labels if label != "rest" and label in job.settings.labels]
    if len(shared) >= LEAST_SHARED_MOTIONS:
        order = ring.best_order(pattern_of(job, shared), torch.from_numpy(pattern[[*map(labels.index, shared)]]))
        network.reorder(order.argsort())

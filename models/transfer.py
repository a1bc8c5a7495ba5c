"""Qi's transfer learning: a network for whole motions takes its convolutions from elsewhere, and keeps them fixed."""
from __future__ import annotations

import numpy as np
import torch
from torch import Tensor, nn

import export
from descent import descend
from job import Job
from networks import composite

SIDE = 28


def take_convolutions(network: composite.Network, job: Job, batches: int) -> None:
    """Use an earlier network's, or learn them from pictures, if the job has either."""
    if (job.folder / "convolutions.npz").exists():
        export.load_part(network, job.folder / "convolutions.npz", "convolutions")
    elif (job.folder / "pictures.u8").exists():
        network.convolutions = pretrain(type(network), job, batches)
    else:
        return
    network.convolutions.requires_grad_(False)


def pretrain(kind: type[composite.Network], job: Job, batches: int) -> nn.Sequential:
    """A network of several planes takes a picture as that many strips."""
    pictures = torch.from_numpy(np.fromfile(job.folder / "pictures.u8", dtype=np.uint8)).reshape(-1, SIDE, SIDE)
    labels = job.integers("picture_labels")
    twin = kind(SIDE + SIDE // kind.planes, SIDE, int(labels.max()) + 1)

    def loss_of(_: int) -> Tensor:
        drawn = torch.randint(len(labels), (twin.batch_size,))
        strips = (pictures[drawn] / 255).unflatten(1, (kind.planes, -1))
        return nn.functional.cross_entropy(twin.classify(strips), labels[drawn])

    descend(twin, loss_of, batches, twin.learning_rate)
    twin.zero_grad(set_to_none=True)
    return twin.convolutions

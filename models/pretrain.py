"""Train `armband.npz` on the people in the given folders, each of which holds `sitting*.npz`.

The sittings go through `prosthetic fit`, whose tensors are kept instead of being trained on. Each band is then turned,
and mirrored if need be, to lie like the others. Each person has a last layer of their own for all their sittings, so
the layers below learn what stays the same when the band is put on again.
"""
from __future__ import annotations

import copy
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

import pretrained
import ring
from job import Job
from networks import cnn_rnn
from train import train

BATCHES = 6000

# Of the network's views. With so many contractions to learn from, the LSTM's is the best.
SHARES = (0.25, 0.15, 0.6)

# The release of a motion that is left out goes with it.
RELEASE_S = 1.5

# Each band is aligned with the mean of all, which is then taken anew.
ALIGNMENT_ROUNDS = 5

# Stands in for Python: it passes the check for PyTorch, and keeps the folder that it is given to train on.
KEEPER = '#!/bin/sh\n[ "$1" = -c ] || { cp -r "$3" "$KEPT_JOB"; exit 1; }\n'


class Shared(cnn_rnn.Network):
    batch_size = pretrained.STRETCHES
    learning_rate = 5e-3
    steps = pretrained.STEPS
    jump_share = 0.0
    variety = 1.3

    def __init__(self, job: Job, people: Tensor) -> None:
        super().__init__(job.settings.channels, job.settings.width, job.settings.outputs)
        self.people, self.shares = people, torch.tensor(SHARES)
        self.personal = nn.Parameter(
            torch.zeros(len(SHARES), int(people.max()) + 1, cnn_rnn.HIDDEN, job.settings.outputs))

    def classify(self, view: int, features: Tensor, stretches: Tensor) -> Tensor:
        own = self.personal[view, self.people[stretches[:, 0]]]
        return super().classify(view, features, stretches) + features @ own


def job_of(sitting: Path, scratch: Path) -> Job:
    """The slight movements that are labelled `idle` count as rest."""
    with np.load(sitting, allow_pickle=False) as arrays:
        emg, cues, rate = arrays["emg"], arrays["labels"][arrays["cue"]], int(arrays["rate_hz"])
    kept = np.convolve(cues == "unused", np.ones(round(RELEASE_S * rate)))[:len(cues)] == 0
    header = ",".join([*(f"emg{channel + 1}" for channel in range(emg.shape[1])), "label"])
    rows = np.column_stack([emg.astype(str), np.where(cues == "idle", "rest", cues)])[kept]
    np.savetxt(scratch / "sitting.csv", rows, "%s", ",", header=header, comments="")

    keeper, folder = scratch / "keeper", scratch / f"{sitting.parent.name}-{sitting.stem}"
    keeper.write_text(KEEPER, encoding="utf-8")
    keeper.chmod(0o700)
    fit = subprocess.run(
        [Path(__file__).parents[1] / "prosthetic", "fit", scratch / "sitting.csv", "--rate", str(rate), "--decoder",
         "cnn-rnn", "--out", scratch / "unused.profile"],
        env=os.environ | {"PROSTHETIC_PYTHON": str(keeper), "KEPT_JOB": str(folder)}, capture_output=True, text=True)
    if not folder.exists():
        sys.exit(f"{sitting}: {fit.stderr}")
    return Job(folder)


def align(people: list[list[Job]], motions: list[str]) -> Tensor:
    """Reorder every sitting's electrodes, and return the motions' mean pattern in that order."""
    firsts = [ring.contrast(pretrained.pattern_of(sittings[0], motions)) for sittings in people]
    mean = firsts[0]
    for _ in range(ALIGNMENT_ROUNDS):
        mean = torch.stack([own[:, ring.best_order(own, mean)] for own in firsts]).mean(dim=0)
    for sittings, first in zip(people, firsts):
        wanted = first[:, ring.best_order(first, mean)]
        for job in sittings:
            job.signal = job.signal[:, ring.best_order(pretrained.pattern_of(job, motions), wanted)]
    return mean


def joined(jobs: list[Job]) -> Job:
    """One job with the examples of all, and the classes in the first one's order."""
    whole = copy.copy(jobs[0])
    places = [torch.tensor([whole.settings.labels.index(label) for label in job.settings.labels]) for job in jobs]
    starts = np.cumsum([0, *(len(job.signal) for job in jobs)]).tolist()
    whole.signal = torch.cat([job.signal for job in jobs])
    whole.ends = torch.cat([job.ends + start for job, start in zip(jobs, starts)])
    whole.labels = torch.cat([place[job.labels] for job, place in zip(jobs, places)])
    whole.other_labels = torch.cat([place[job.other_labels] for job, place in zip(jobs, places)])
    return whole


def pretrain(people: list[list[Job]], out: Path) -> None:
    labels = people[0][0].settings.labels
    motions = [label for label in labels if label != "rest"]
    pattern = torch.zeros(len(labels), people[0][0].settings.channels)
    pattern[[*map(labels.index, motions)]] = align(people, motions)
    job = joined([sitting for sittings in people for sitting in sittings])

    torch.manual_seed(0)
    torch.set_flush_denormal(True)
    counts = torch.tensor([sum(len(sitting.labels) for sitting in sittings) for sittings in people])
    network = Shared(job, torch.repeat_interleave(counts))
    train(network, job, job.labels >= 0, range(BATCHES), BATCHES, network.learning_rate)
    weights = {name: (value.half() if value.is_floating_point() else value).numpy()
               for name, value in network.state_dict().items() if name != "personal"}
    np.savez_compressed(out, sensor=pretrained.sensor_of(job), labels=labels, pattern=pattern.numpy(), **weights)


def main(folders: list[Path]) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        pretrain([[job_of(sitting, Path(scratch)) for sitting in sorted(folder.glob("sitting*.npz"))]
                  for folder in folders], pretrained.WEIGHTS)


if __name__ == "__main__":
    main([Path(word) for word in sys.argv[1:]])

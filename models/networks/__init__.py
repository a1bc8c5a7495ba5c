"""One module for each decoder that runs in ONNX, named after it, with a class `Network(channels, width, outputs)`."""
from __future__ import annotations

import importlib

import torch
from torch import Tensor, nn

import augment
from job import Job

LABEL_SMOOTHING = 0.05


class Decoder(nn.Module):
    """Takes [batch, channels, width] to a tuple whose first member is [batch, outputs]."""

    batches = 2000
    batch_size = 64
    learning_rate = 3e-3
    input_names = ["window"]
    output_names = ["scores"]

    def loss(self, job: Job, examples: Tensor, allowed: Tensor) -> Tensor:
        """Return the loss on a batch of examples. `allowed` flags those that are not held out."""
        raise NotImplementedError

    def settle(self, job: Job, examples: Tensor) -> None:
        """Fit whatever gradient descent has not, once that has ended."""

    def score(self, inputs: Tensor) -> Tensor:
        """Score inputs that follow each other in time."""
        return torch.cat([self(part)[0] for part in torch.split(inputs, 256)])

    def arguments(self, one_input: Tensor) -> tuple[Tensor, ...]:
        return (one_input,)


class Classifier(Decoder):
    output_names = ["scores", "features"]
    classifier: nn.Linear

    def embed(self, windows: Tensor) -> Tensor:
        """Return what enters the last layer, `classifier`."""
        raise NotImplementedError

    def forward(self, windows: Tensor) -> tuple[Tensor, Tensor]:
        features = self.embed(windows)
        return self.classifier(features), features

    def loss(self, job: Job, examples: Tensor, allowed: Tensor) -> Tensor:
        logits, _ = self(augment.drop_channels(augment.vary(job.inputs_of(examples)), job.carrier))
        return nn.functional.cross_entropy(logits, job.labels[examples], label_smoothing=LABEL_SMOOTHING)


class Solved(Decoder):
    """One that a solver fits, instead of gradient descent."""

    def solve(self, job: Job, examples: Tensor) -> None:
        raise NotImplementedError


def build(decoder: str, channels: int, width: int, outputs: int) -> Decoder:
    module = importlib.import_module(f"{__name__}.{decoder.replace('-', '_')}")
    network: Decoder = module.Network(channels, width, outputs)
    return network

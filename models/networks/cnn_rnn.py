"""The convolutions of Li et al. (2023), beside an LSTM that runs from window to window instead of within each.

The network takes three views of a window: Li's convolutions, the power behind learnt filters, and what the LSTM makes
of that power over time. Each view is trained to be right by itself, and the scores are their weighted mean.
"""
from __future__ import annotations

import torch
from torch import Tensor, nn

import augment
from job import Job
from networks import LABEL_SMOOTHING, Decoder

DESCRIPTION = 128
FILTERS = 96
TAPS = 3
HIDDEN = 64
DROPOUT = 0.2

# Of the three views. One calibration has few contractions, so an LSTM that has seen no others counts least.
SHARES = (0.45, 0.35, 0.2)

# Keeps the logarithm of a silent channel finite.
LEAST_POWER = 1e-4

# Li's convolutions are the costly part, and neighbouring windows are alike, so they learn from one in so many.
SPARSENESS = 4


def convolutions(inputs: int, outputs: int, first_kernel: int) -> nn.Sequential:
    return nn.Sequential(
        nn.Conv1d(inputs, outputs, first_kernel, padding=first_kernel // 2), nn.ReLU(),
        nn.Conv1d(outputs, outputs, 3, padding=1), nn.ReLU(),
        nn.BatchNorm1d(outputs), nn.MaxPool1d(2))


def compress(windows: Tensor) -> Tensor:
    """Draw loud and quiet windows together, so that a gentle contraction resembles the firm one it will become."""
    power = windows.square().mean(dim=(1, 2), keepdim=True)
    return windows * torch.pow(power + 1e-6, -0.35)


class Powers(nn.Module):
    """Describes a window by log powers, in which a change of effort or of contact is only a shift."""

    def __init__(self, channels: int) -> None:
        super().__init__()
        self.filters = nn.Conv1d(channels, FILTERS, TAPS, bias=False)
        self.dense = nn.Sequential(nn.BatchNorm1d(channels + FILTERS), nn.Linear(channels + FILTERS, DESCRIPTION),
                                   nn.ReLU(), nn.Dropout(DROPOUT))

    def forward(self, windows: Tensor) -> Tensor:
        powers = torch.cat([windows.square().mean(dim=2), self.filtered(windows)], dim=1)
        descriptions: Tensor = self.dense((powers + LEAST_POWER).log())
        return descriptions

    def filtered(self, windows: Tensor) -> Tensor:
        """Return the power behind each filter. Training gets it from covariances, which is the same and much faster."""
        if not self.training:
            powers: Tensor = self.filters(windows).square().mean(dim=2)
            return powers
        weights = self.filters.weight.flatten(1)
        delayed = windows.unfold(2, windows.shape[2] - TAPS + 1, 1).flatten(1, 2)
        covariances = (delayed @ delayed.mT).flatten(1) / delayed.shape[2]
        return (covariances @ (weights[:, :, None] * weights[:, None]).flatten(1).T).clamp(min=0)


class Network(Decoder):
    """Takes one window and the state, [1, 2 * HIDDEN], to the scores, their features and the next state."""

    batches = 1000
    batch_size = 32
    learning_rate = 4e-3
    input_names = ["window", "state"]
    output_names = ["scores", "features", "next_state"]

    # Each example in a batch is the middle of a stretch of this many.
    steps = 8

    # The share of stretches that jump to another part way, as when a wearer goes straight from one motion to the next.
    jump_share = 0.5

    # Multiplies the spread of every variation.
    variety = 1.0

    shares: Tensor

    def __init__(self, channels: int, width: int, classes: int) -> None:
        super().__init__()
        self.features = nn.Sequential(convolutions(channels, 64, 5), convolutions(64, DESCRIPTION, 3),
                                      nn.Dropout(DROPOUT))
        self.powers = Powers(channels)
        self.follower = nn.LSTM(DESCRIPTION, HIDDEN, batch_first=True)
        self.dropout = nn.Dropout(DROPOUT)
        self.views = nn.ModuleList(nn.Linear(size, HIDDEN) for size in (DESCRIPTION, DESCRIPTION, HIDDEN))
        self.classifier = nn.Linear(HIDDEN, classes)
        self.register_buffer("shares", torch.tensor(SHARES))
        self.carried: tuple[Tensor, Tensor] | None = None

    def forward(self, windows: Tensor, state: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        """Several windows are taken to follow each other."""
        hidden, cell = state.reshape(2, 1, 1, HIDDEN).unbind(0)
        views, after = self.look(windows[None], (hidden, cell))
        features = (self.shares[:, None, None] * torch.cat(views)).sum(dim=0)
        return self.classifier(features), features, torch.cat(after).reshape(1, -1)

    def look(self, stretches: Tensor, state: tuple[Tensor, Tensor] | None,
             sparseness: int = 1) -> tuple[list[Tensor], tuple[Tensor, Tensor]]:
        """Take [batch, steps, channels, width] to each view, [batch, steps, HIDDEN], and the state after the last."""
        shape = (int(stretches.shape[0]), -1, DESCRIPTION)
        # Averaging over time, where the paper flattens, lets one network serve any window length.
        shapes = self.features(compress(stretches[:, ::sparseness].flatten(0, 1))).mean(dim=2).reshape(shape)
        powers = self.powers(stretches.flatten(0, 1)).reshape(shape)
        followed, after = self.follower(powers, state)
        return [view(seen) for view, seen in zip(self.views, (shapes, powers, self.dropout(followed)))], after

    def reorder(self, places: Tensor) -> None:
        """From now on, take electrode n as it took electrode `places[n]`."""
        state = self.state_dict()
        for name in ("features.0.0.weight", "powers.filters.weight"):
            state[name] = state[name][:, places]
        powers = torch.cat([places, len(places) + torch.arange(FILTERS)])
        for name in ("0.weight", "0.bias", "0.running_mean", "0.running_var", "1.weight"):
            state[f"powers.dense.{name}"] = state[f"powers.dense.{name}"][..., powers]
        self.load_state_dict(state)

    def classify(self, view: int, features: Tensor, stretches: Tensor) -> Tensor:
        """Return one view's scores for these examples, in training."""
        scores: Tensor = self.classifier(features)
        return scores

    def loss(self, job: Job, examples: Tensor, allowed: Tensor) -> Tensor:
        stretches = self.stretches_around(examples, job, allowed)
        varied = augment.vary_stretches(job.inputs_of(stretches), job.carrier, job.is_ring, self.variety)
        views, (hidden, cell) = self.look(varied, self.carried, SPARSENESS)
        # Live, the state is never empty, so each stretch starts from where an unrelated one ended.
        self.carried = hidden.detach(), cell.detach()
        errors = [error(self.classify(view, views[view], seen), job.labels[seen], job.other_labels[seen])
                  for view, seen in enumerate((stretches[:, ::SPARSENESS], stretches, stretches))]
        return self.shares @ torch.stack(errors)

    def stretches_around(self, examples: Tensor, job: Job, allowed: Tensor) -> Tensor:
        """Return [examples, steps]. Where a stretch runs into what is held out, it stays at its middle."""
        steps = torch.arange(self.steps)
        stretches = (examples[:, None] + job.settings.step * (steps - self.steps // 2)) % len(allowed)
        stretches = torch.where(allowed[stretches], stretches, examples[:, None])
        has_jumped = torch.rand(len(examples), 1) < self.jump_share * steps / self.steps
        return torch.where(has_jumped, stretches.roll(1, 0), stretches)

    def score(self, inputs: Tensor) -> Tensor:
        state, scores = torch.zeros(1, 2 * HIDDEN), []
        for part in torch.split(inputs, 256):
            own, _, state = self(part, state)
            scores.append(own)
        return torch.cat(scores)

    def arguments(self, one_input: Tensor) -> tuple[Tensor, ...]:
        return one_input, torch.zeros(1, 2 * HIDDEN)


def error(scores: Tensor, labels: Tensor, other_labels: Tensor) -> Tensor:
    """Cross-entropy with smoothed labels, in which either of an example's two is right."""
    chances, classes = scores.log_softmax(dim=-1), torch.arange(scores.shape[-1])
    right = (classes == labels[..., None]) | (classes == other_labels[..., None])
    either = chances.masked_fill(~right, -torch.inf).logsumexp(dim=-1)
    return -torch.lerp(either, chances.mean(dim=-1), LABEL_SMOOTHING).mean()

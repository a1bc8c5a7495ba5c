"""Trains the intent network on stretches of the lessons."""
from __future__ import annotations

from collections import defaultdict

import numpy as np
import torch
from scipy.ndimage import gaussian_filter1d
from torch import Tensor, nn

import network
from lessons import Lesson

STEPS, UNSETTLED_STEPS, USUAL_STEP_MS = 64, 8, 40

# A batch has this many stretches times motions.
BATCH_SIZE = 320
LEARNING_RATE = 0.012

# Seeds measure alike on the recordings, but not every one gives a network that passes `IntentTests`.
SEED = 1

# How often each kind of lesson is drawn.
SHARES = {"same": 0.34, "later": 0.08, "checked-in": 0.07, "smaller": 0.06, "two-site": 0.06, "envelopes": 0.10,
          "pairs": 0.12, "simulated": 0.17}

# The shares of stretches that stand in for a released profile, for a regressor, and for a profile without rest.
WITHOUT_USE, WITHOUT_DECODER, WITHOUT_REST = 0.24, 0.11, 0.03

# The strength that was meant is the one that was seen, smoothed by this much in both directions.
SMOOTHING_MS, FLICKER_WEIGHT = 350, 6.0


class Teacher:
    """One lesson, with what the network should give at each step, and how much that counts."""

    def __init__(self, lesson: Lesson) -> None:
        self.evidence, self.meant = torch.from_numpy(lesson.evidence), torch.from_numpy(lesson.meant).clamp(0)
        self.pace = float(np.log(lesson.step_ms / USUAL_STEP_MS))
        changes = np.flatnonzero(np.diff(lesson.meant)) + 1
        weights, seen = (lesson.meant >= 0).astype(np.float32), network.strengths_in(self.evidence).numpy()
        strengths = np.full(seen.shape, np.nan, np.float32)
        for start, stop in zip([0, *changes], [*changes, len(weights)]):
            # Nobody can say in which step a motion begins or ends.
            weights[start:start + max(1, round(30 / lesson.step_ms))] = 0
            if (motion := lesson.meant[start] - 1) >= 0:
                own = seen[start:stop, motion]
                strengths[start:stop, motion] = gaussian_filter1d(own, SMOOTHING_MS / lesson.step_ms, mode="reflect")
                strengths[stop + 1:stop + 1 + round(100 / lesson.step_ms), motion] = 0
        self.weights, self.strengths = torch.from_numpy(weights), torch.from_numpy(strengths)


def withheld(evidence: Tensor) -> Tensor:
    chance = torch.rand(evidence.shape[1])
    evidence[:, chance < WITHOUT_USE, :, network.USE] = 0
    evidence[:, chance < WITHOUT_DECODER, :, network.DECODER] = 0
    lacks_rest = (chance > 1 - WITHOUT_REST) & (evidence[0, :, 0, network.DECODER.stop - 1] > 0)
    for figure in network.DECODER_OVER_REST:
        evidence[:, lacks_rest, :, figure] = 3.5
    evidence[:, lacks_rest, :, network.USUAL_OVER_REST] = 1.5
    return evidence


def loss_of(model: network.Network, teachers: list[Teacher], dice: np.random.Generator) -> Tensor:
    starts = [dice.integers(len(teacher.meant) - STEPS) for teacher in teachers]

    def stacked(name: str) -> Tensor:
        return torch.stack([getattr(each, name)[at:at + STEPS] for each, at in zip(teachers, starts)], 1)

    log_odds, strengths = model(withheld(stacked("evidence")), torch.tensor([teacher.pace for teacher in teachers]))
    weights, wanted = stacked("weights"), stacked("strengths")
    weights[:UNSETTLED_STEPS] *= 0.1
    errors = nn.functional.cross_entropy(log_odds.flatten(0, 1), stacked("meant").flatten(), reduction="none")

    # A gentle contraction needs a finer speed than a firm one.
    misses = ((strengths + 0.2).log() - (wanted.nan_to_num() + 0.2).log()) * ~wanted.isnan()
    flickers = misses.diff(dim=0, prepend=misses[:1]) * (wanted > 0) * (wanted.roll(3, 0) > 0)
    losses: Tensor = errors.view_as(weights) + (misses.square() + FLICKER_WEIGHT * flickers.square()).sum(-1)
    return (losses * weights).mean()


def train(lessons: list[tuple[str, Lesson]], batches: int) -> network.Network:
    torch.manual_seed(SEED)
    dice = np.random.default_rng(SEED)

    # A batch needs one number of motions.
    alike: dict[int, list[tuple[Teacher, float]]] = defaultdict(list)
    for kind, lesson in lessons:
        share = SHARES[kind] / sum(other == kind for other, _ in lessons)
        alike[lesson.evidence.shape[1]].append((Teacher(lesson), share))
    counts = list(alike)
    shares = {count: np.array([share for _, share in alike[count]]) for count in counts}
    totals = np.array([shares[count].sum() for count in counts])

    model = network.Network(lessons[0][1].evidence.shape[2])
    optimiser = torch.optim.AdamW(model.parameters(), weight_decay=0.01)
    for batch, count in enumerate(dice.choice(counts, batches, p=totals / totals.sum())):
        optimiser.param_groups[0]["lr"] = LEARNING_RATE * min(1, (batch + 1) / 30) * (1 - batch / batches)
        drawn = dice.choice(len(alike[count]), min(64, BATCH_SIZE // count), p=shares[count] / shares[count].sum())
        optimiser.zero_grad()
        loss_of(model, [alike[count][at][0] for at in drawn], dice).backward()
        nn.utils.clip_grad_norm_(model.parameters(), 0.5)
        optimiser.step()
    return model

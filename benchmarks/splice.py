"""Score a continuous decoder on test trials joined into one recording, so that it must follow each change."""
from __future__ import annotations

from dataclasses import dataclass
from itertools import accumulate, groupby, pairwise
from statistics import fmean, median
from typing import Sequence

import numpy as np

from cells import Cell
from product import Decision, Profile, newest_sample
from trial_lists import Recording, Trial

SETTLING_MS = 300
RIGHT_IN_A_ROW = 3


@dataclass(frozen=True)
class Step:
    """A decision, with the trial and the sample within it at which it was made."""

    decision: Decision
    trial: Trial
    sample: int

    @property
    def is_settled(self) -> bool:
        return 1000 * self.sample >= SETTLING_MS * self.trial.recording.rate_hz

    @property
    def is_right(self) -> bool:
        return self.decision["label"] == self.trial.label


def replay(profile: Profile, trials: Sequence[Trial]) -> list[Step]:
    whole = Recording.joined([trial.recording for trial in trials])
    starts = list(accumulate((len(trial.recording) for trial in trials), initial=0))
    steps = []
    for decision in profile.replay(whole):
        sample = newest_sample(decision, whole)
        index = int(np.searchsorted(starts, sample, side="right")) - 1
        steps.append(Step(decision, trials[index], sample - starts[index]))
    return steps


def score_classes(steps: Sequence[Step]) -> Cell:
    settled = [step for step in steps if step.is_settled]
    motions = [(step.decision["motion"], step.trial.label) for step in settled]
    by_trial = [list(group) for _, group in groupby(steps, lambda step: id(step.trial))]
    changes = [after for before, after in pairwise(by_trial) if before[0].trial.label != after[0].trial.label]
    return {
        "accuracy": 100 * fmean(step.is_right for step in settled),
        "delay_ms": median(map(_delay_ms, changes)),
        "wrong_motion": 100 * fmean(made != meant and made != "rest" for made, meant in motions),
        "right_motion": 100 * fmean(made == meant for made, meant in motions if meant != "rest"),
    }


def score_regression(steps: Sequence[Step]) -> Cell:
    settled = [step for step in steps if step.is_settled]
    dofs = list(settled[0].trial.targets)
    truth = np.array([[step.trial.targets[dof][step.sample] for dof in dofs] for step in settled])
    estimate = np.array([[float(step.decision[f"intent:{dof}"]) for dof in dofs] for step in settled])
    return {"r2": float(1 - np.square(estimate - truth).sum() / np.square(truth - truth.mean(axis=0)).sum())}


def _delay_ms(steps: Sequence[Step]) -> float:
    """A trial that is never recognised costs its whole length."""
    runs = (list(run) for is_right, run in groupby(steps, lambda step: step.is_right) if is_right)
    first = next((run[0] for run in runs if len(run) >= RIGHT_IN_A_ROW), steps[-1])
    return 1000 * (first.sample + 1) / first.trial.recording.rate_hz

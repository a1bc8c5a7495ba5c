"""Score the live segmenter on test trials with simulated quiet between them."""
from __future__ import annotations

from bisect import bisect_right
from itertools import accumulate
from statistics import fmean
from typing import Sequence

import numpy as np

from cells import Cell
from product import Decision, Profile, newest_sample
from trial_lists import Floats, Recording, Trial

GAP_S = 1.5
STRETCH_MS = 200
QUIETEST_PERCENT = 10


def score(profile: Profile, training: Sequence[Trial], trials: Sequence[Trial]) -> Cell:
    """Count each trial's events: those from its start to the end of the gap after it."""
    parts = _with_gaps(trials, *_quiet_level(training))
    whole = Recording.joined(parts)
    # The first trial also answers for the gap before it.
    boundaries = list(accumulate(map(len, parts)))[2:-1:2]
    events: list[list[Decision]] = [[] for _ in trials]
    for decision in profile.replay(whole):
        if decision["event"]:
            events[bisect_right(boundaries, newest_sample(decision, whole))].append(decision)

    named = [[event["event"] == trial.label for event in own] for own, trial in zip(events, trials)]
    acted = [
        [event["motion"] == trial.label for event in own if event["motion"] != "rest"]
        for own, trial in zip(events, trials)
    ]
    return {
        "found_once": 100 * fmean(len(own) == 1 for own in events),
        "missed": 100 * fmean(not own for own in events),
        "split": 100 * fmean(len(own) > 1 for own in events),
        "right_events": 100 * sum(map(sum, named)) / max(1, sum(map(len, named))),
        "acted_rightly": 100 * fmean(are_right == [True] for are_right in acted),
        "acted_wrongly": 100 * fmean(not all(are_right) for are_right in acted),
    }


def _quiet_level(training: Sequence[Trial]) -> tuple[Floats, Floats]:
    """Return each channel's mean and deviation over the quietest stretches."""
    length = round(STRETCH_MS * training[0].recording.rate_hz / 1000)
    signals = [np.array(list(trial.recording.emg.values())) for trial in training]
    stretches = np.array([emg[:, end - length:end] for emg in signals for end in range(length, emg.shape[1], length)])
    power = stretches.var(axis=2).sum(axis=1)
    quiet = stretches[power <= np.percentile(power, QUIETEST_PERCENT)]
    return quiet.mean(axis=(0, 2)), np.sqrt(quiet.var(axis=2).mean(axis=0))


def _with_gaps(trials: Sequence[Trial], means: Floats, deviations: Floats) -> list[Recording]:
    noise = np.random.default_rng(0)

    def gap(beside: Recording, held_sample: int) -> Recording:
        length = round(GAP_S * beside.rate_hz)
        return Recording(
            beside.rate_hz,
            {name: noise.normal(mean, size, length) for name, mean, size in zip(beside.emg, means, deviations)},
            {name: np.full(length, axis[held_sample]) for name, axis in beside.acceleration.items()},
        )

    parts = [gap(trials[0].recording, 0)]
    for trial in trials:
        parts += [trial.recording, gap(trial.recording, -1)]
    return parts

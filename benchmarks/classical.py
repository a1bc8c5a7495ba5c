"""The comparators of Qi et al. (2020), from libraries. Each is given a whole trial, and names its motion."""
from __future__ import annotations

import time
from dataclasses import dataclass
from typing import Any, Callable, Sequence

import mlpy
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.signal import periodogram
from sklearn.ensemble import RandomForestClassifier
from sklearn.model_selection import GridSearchCV
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

from cells import Cell
from trial_lists import Floats, Recording, Trial

# The paper gives no order; four is usual for EMG.
AUTOREGRESSIVE_ORDER = 4

# As in the paper's sEMG image.
ENVELOPE_STEPS = 30


@dataclass(frozen=True)
class Comparator:
    name: str
    describe: Callable[[Recording], list[float]]
    classifier: Callable[[int], Any]
    is_seeded: bool = False

    def score(self, training: Sequence[Trial], trials: Sequence[Trial], seed: int) -> Cell:
        before_s = time.process_time()
        classifier = self.classifier(seed)
        classifier.fit([self.describe(trial.recording) for trial in training], [trial.label for trial in training])
        fit_s = time.process_time() - before_s
        share = classifier.score([self.describe(trial.recording) for trial in trials], [t.label for t in trials])
        return {"accuracy": 100 * float(share), "fit_s": fit_s}


def emg_features(recording: Recording) -> list[float]:
    features: list[float] = []
    for channel in recording.emg.values():
        centred = channel - channel.mean()
        frequencies, power = periodogram(centred, recording.rate_hz)
        median_hz = frequencies[np.searchsorted(np.cumsum(power), power.sum() / 2)]
        features += [*_shared_features(centred), np.count_nonzero(np.diff(centred > 0)), median_hz]
    return features


def fused_features(recording: Recording) -> list[float]:
    return emg_features(recording) + [f for axis in recording.acceleration.values() for f in _shared_features(axis)]


def envelopes(recording: Recording) -> list[float]:
    """Return each channel's rectified mean in equal parts of the trial, as a share of the largest."""
    rectified = [np.abs(channel - channel.mean()) for channel in recording.emg.values()]
    means = np.array([part.mean() for channel in rectified for part in np.array_split(channel, ENVELOPE_STEPS)])
    return list(means / (means.max() or 1))


def _shared_features(signal: Floats) -> list[float]:
    """Return the mean absolute value, the variance and the autoregressive coefficients."""
    lagged = sliding_window_view(signal - signal.mean(), AUTOREGRESSIVE_ORDER + 1)
    coefficients = np.linalg.lstsq(lagged[:, :-1], lagged[:, -1], rcond=None)[0]
    return [np.abs(signal).mean(), signal.var(), *coefficients]


def _warped_distance(one: Floats, other: Floats) -> float:
    return float(sum(map(mlpy.dtw_std, one.reshape(-1, ENVELOPE_STEPS), other.reshape(-1, ENVELOPE_STEPS))))


def _svm(_seed: int) -> Any:
    """At its defaults it would be too easy a rival, so cross-validation on the training trials sets it up."""
    grid = {"svc__C": [1, 10, 100], "svc__gamma": [1e-4, 1e-3, 1e-2, 1e-1]}
    return GridSearchCV(make_pipeline(StandardScaler(), SVC()), grid, cv=3)


def _forest(seed: int) -> Any:
    return RandomForestClassifier(random_state=seed)


def _nearest_template(_seed: int) -> Any:
    return KNeighborsClassifier(1, algorithm="brute", metric=_warped_distance)


SVM = Comparator("svm-emg", emg_features, _svm)
SVM_FUSED = Comparator("svm-fused", fused_features, _svm)
FOREST = Comparator("forest-emg", emg_features, _forest, is_seeded=True)
FOREST_FUSED = Comparator("forest-fused", fused_features, _forest, is_seeded=True)
DTW = Comparator("dtw", envelopes, _nearest_template)

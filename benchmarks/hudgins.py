"""The usual way to do it in Python: Hudgins's four features of a 200 ms window, and scikit-learn's LDA."""
from __future__ import annotations

import csv
import statistics
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

WINDOW_S = 0.2


def features(window: NDArray[np.float64]) -> NDArray[np.float64]:
    """Mean absolute value, waveform length, zero crossings and slope sign changes, of [samples, channels]."""
    slope = np.diff(window, axis=0)
    return np.hstack([np.abs(window).mean(axis=0), np.abs(slope).sum(axis=0),
                      (window[1:] * window[:-1] < 0).sum(axis=0), (slope[1:] * slope[:-1] < 0).sum(axis=0)])


class Baseline:
    """It is spared the filters and the electrode checks that the controller's step includes."""

    def __init__(self, trial_list: Path) -> None:
        self.windows: list[NDArray[np.float64]] = []
        labels: list[str] = []
        for trial in csv.DictReader(trial_list.read_text(encoding="utf-8").splitlines()):
            samples = np.loadtxt(trial_list.parent / trial["file"], delimiter=",")
            length = round(WINDOW_S * float(trial["rate_hz"]))
            for end in range(3 * length, len(samples), length):
                self.windows.append(samples[end - length:end] - samples.mean(axis=0))
                labels.append(trial["label"])
        self.model = LinearDiscriminantAnalysis().fit([features(window) for window in self.windows], labels)

    def median_us(self, decisions: int, pause_s: float) -> float:
        """Without a pause the caches stay warm, as they never do live."""
        times_ns = []
        for decision in range(decisions):
            window = self.windows[decision % len(self.windows)]
            if pause_s > 0:
                time.sleep(pause_s)
            start_ns = time.perf_counter_ns()
            self.model.predict(features(window)[None])
            times_ns.append(time.perf_counter_ns() - start_ns)
        return statistics.median(times_ns) / 1000

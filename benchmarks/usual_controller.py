"""The usual pattern recognition, as a controller that `prosthetic tac --controller` can steer with.

It is Hudgins's features and LDA, with rejection (Scheme 2013) and proportional speed (Scheme 2014). Give it a labelled
CSV file to calibrate on, and its rate. It then answers standard input as `prosthetic replay - --lockstep` does.
"""
from __future__ import annotations

import sys
from collections import deque

import numpy as np
from numpy.typing import NDArray
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

import hudgins

REJECTION = 0.9

# The start of a cue holds the person's reaction, and that of a rest their release.
SETTLE_S = 1.0

# Each joint's motions, the falling one first.
JOINTS = {"wrist": ("wrist_flexion", "wrist_extension"), "forearm": ("pronation", "supination"),
          "deviation": ("radial_deviation", "ulnar_deviation"), "hand": ("hand_open", "hand_close")}


class Controller:
    def __init__(self, calibration: str, rate_hz: float) -> None:
        rows = np.loadtxt(calibration, str, delimiter=",", skiprows=1)
        emg, cues = rows[:, :-1].astype(float), rows[:, -1]
        self.offsets, self.length, settled = emg.mean(0), round(hudgins.WINDOW_S * rate_hz), round(SETTLE_S * rate_hz)
        ends = [end for end in range(settled, len(emg), self.length // 4) if len(set(cues[end - settled:end])) == 1]
        windows = np.array([emg[end - self.length:end] - self.offsets for end in ends])
        labels = cues[np.array(ends) - 1]
        self.model = LinearDiscriminantAnalysis().fit([hudgins.features(window) for window in windows], labels)
        self.patterns = {label: np.abs(windows[labels == label]).mean((0, 1)) for label in self.model.classes_}

    def velocities(self, frames: NDArray[np.float64]) -> list[float]:
        window = frames - self.offsets
        scores = self.model.coef_ @ hudgins.features(window) + self.model.intercept_
        label = self.model.classes_[scores.argmax()]
        pattern, is_sure = self.patterns[label], 1 / np.exp(scores - scores.max()).sum() >= REJECTION
        speed = is_sure * min(1.0, float(pattern @ np.abs(window).mean(0) / (pattern @ pattern)) ** 2)
        return [speed * ((label == rising) * 1 - (label == falling)) for falling, rising in JOINTS.values()]


def main() -> None:
    controller = Controller(sys.argv[1], float(sys.argv[2]))
    frames: deque[list[float]] = deque(maxlen=controller.length)
    sys.stdin.readline()
    print(*(f"velocity:{joint}" for joint in JOINTS), sep=",")
    for line in sys.stdin:
        if line.strip():
            frames.append([float(cell) for cell in line.split(",")])
            continue
        if len(frames) == controller.length:
            print(*controller.velocities(np.array(frames)), sep=",")
        print(flush=True)


if __name__ == "__main__":
    main()

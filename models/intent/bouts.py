"""Recorded contractions. The places where the muscles really began and let go are model-labelled."""
from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import uniform_filter1d

Floats = NDArray[np.float64]
REST, IDLE = "rest", "idle"

# A contraction is under way from this share of its usual strength.
ACTIVE_SHARE = 0.3

# It has ended where its log levels lie this many times as far from the hold's as they did.
DEPARTURE_FACTOR = 1.7


@dataclass(frozen=True)
class Bout:
    """Rest, a cue, and rest again. `cued` and `made` are the frames of the cue and of the contraction."""

    label: str
    emg: Floats
    cued: slice
    made: slice

    @property
    def hold(self) -> Floats:
        return self.emg[self.made]

    @property
    def release(self) -> Floats:
        return self.emg[self.made.stop:]


def levels_of(emg: Floats, frames: int) -> Floats:
    levels: Floats = uniform_filter1d(np.abs(emg), frames, axis=0)
    return levels


def find_contraction(emg: Floats, cued: slice, rate: int) -> slice:
    def frames(seconds: float) -> int:
        return round(seconds * rate)

    levels = levels_of(emg, frames(0.06))
    logs = np.log(levels + 0.01 * levels.max())
    rest = np.median(levels[:max(frames(0.1), cued.start - frames(0.5))], 0)
    quarter = (cued.stop - cued.start) // 4
    rise = np.median(levels[cued.start + quarter:cued.stop - quarter], 0) - rest
    shortfall = np.clip(ACTIVE_SHARE - (levels - rest) @ rise / (rise @ rise), -ACTIVE_SHARE, ACTIVE_SHARE)
    earliest = max(0, cued.start - frames(0.8))
    start = earliest + int(np.argmax(np.cumsum(shortfall[earliest:min(cued.start + frames(1.5), cued.stop)])))
    if len(emg) - cued.stop < frames(0.1):
        return slice(max(0, start - frames(0.02)), len(emg))

    # Strength cannot tell the end, since other muscles often burst there. Shape can.
    known = max(start + frames(0.2), cued.stop - frames(0.6))
    steady = slice(max(start, known - frames(0.8)), known)
    distance = np.linalg.norm(logs - logs[steady].mean(0), axis=1)
    limit = DEPARTURE_FACTOR * np.median(distance[steady]) + 0.15
    end = known + int(np.argmax(np.cumsum(np.maximum(limit - distance[known:cued.stop + rate], -limit / 2))))
    return slice(max(0, start - frames(0.02)), end)


def bout_of(label: str, emg: Floats, cued: slice, rate: int) -> Bout:
    emg = emg - emg.mean(0)
    return Bout(label, emg, cued, slice(0, 0) if label in (REST, IDLE) else find_contraction(emg, cued, rate))


def read_sitting(path: Path) -> tuple[int, list[Bout]]:
    """Cut an unbroken sitting in the middle of each rest."""
    with np.load(path, allow_pickle=False) as arrays:
        emg, cues, rate = arrays["emg"].astype(float), arrays["labels"][arrays["cue"]], int(arrays["rate_hz"])
    changes = [0, *(np.flatnonzero(cues[1:] != cues[:-1]) + 1), len(cues)]
    spans = [span for span in zip(changes, changes[1:]) if cues[span[0]] != REST]
    middles = [0, *((before[1] + after[0]) // 2 for before, after in zip(spans, spans[1:])), len(cues)]
    return rate, [
        bout_of(str(cues[start]), emg[first:last], slice(start - first, stop - first), rate)
        for (start, stop), first, last in zip(spans, middles, middles[1:])
        if cues[start] != "unused"
    ]


def in_rounds(bouts: list[Bout], count: int) -> tuple[list[Bout], list[Bout]]:
    """The first few repetitions of every motion, a round at a time, and all else."""
    labels = [label for label in dict.fromkeys(bout.label for bout in bouts) if label not in (REST, IDLE)]
    own = {label: [bout for bout in bouts if bout.label == label] for label in labels}
    first = [own[label][number] for number in range(count) for label in labels if number < len(own[label])]
    return first, [bout for bout in bouts if not any(bout is each for each in first)]

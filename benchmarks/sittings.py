"""Unbroken sittings, cut into bouts and put together again as recordings to calibrate on and to wear."""
from __future__ import annotations

import random
import zipfile
from collections import Counter
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path
from typing import Sequence

import numpy as np
from numpy.typing import NDArray

from problem import Problem

REST, IDLE, UNUSED = "rest", "idle", "unused"
PACKET_MS = 16
ORDER_SEED, LOSS_SEED = 0, 1

# People follow a cue some 0.35 s late, so these leave a contraction of about 0.6 s.
BRIEF_CUE_S, BRIEF_RUN_ON_S = 0.6, 0.4


@dataclass(frozen=True)
class Bout:
    """One cue as it was recorded, with half of the rest on each side."""

    label: str
    rate_hz: int
    emg: NDArray[np.float64]
    labels: list[str]

    def part(self, frames: slice) -> Bout:
        return replace(self, emg=self.emg[frames], labels=self.labels[frames])


def read(path: Path) -> list[Bout]:
    try:
        with np.load(path) as sitting:
            emg, rate_hz = sitting["emg"].astype(np.float64), int(sitting["rate_hz"])
            labels: list[str] = sitting["labels"][sitting["cue"]].tolist()
    except (KeyError, IndexError, ValueError, TypeError, EOFError, zipfile.BadZipFile) as error:
        raise Problem(f"{path}: is no sitting; save the arrays emg, cue, labels and rate_hz with numpy") from error
    if emg.ndim != 2 or len(emg) != len(labels):
        raise Problem(f"{path}: emg and cue do not match; give each a row for every sample")

    cues, end = [], 0
    for label, run in groupby(labels):
        start, end = end, end + len(list(run))
        if label != REST:
            cues.append((label, start, end))

    bouts, first = [], 0
    for index, (label, _, end) in enumerate(cues):
        last = (end + cues[index + 1][1]) // 2 if index + 1 < len(cues) else len(labels)
        if label != UNUSED:
            bouts.append(Bout(label, rate_hz, emg[first:last], labels[first:last]))
        first = last
    if not bouts:
        raise Problem(f"{path}: has no cue but rest; label its motions")
    return bouts


def divide(bouts: Sequence[Bout], repetitions: int) -> tuple[list[Bout], list[Bout]]:
    """Return the first repetitions of the motions, round by round as a calibration cues them, and what is left."""
    rounds: list[list[Bout]] = [[] for _ in range(repetitions)]
    left, made = [], Counter[str]()
    for bout in bouts:
        if bout.label != IDLE and made[bout.label] < repetitions:
            rounds[made[bout.label]].append(bout)
            made[bout.label] += 1
        else:
            left.append(bout)
    return [bout for each in rounds for bout in each], left


def take_idle(bouts: Sequence[Bout], seconds: int) -> tuple[list[Bout], list[Bout]]:
    """Return the first seconds of each idle stretch, and the bouts without them."""
    taken, left = [], []
    for bout in bouts:
        if bout.label == IDLE:
            cut = bout.labels.index(IDLE) + seconds * bout.rate_hz
            taken.append(bout.part(slice(cut)))
            bout = bout.part(slice(cut, None))
        left.append(bout)
    return taken, left


def brief(bouts: Sequence[Bout]) -> list[Bout]:
    """Cut the middle out of each hold, which leaves its real onset and its real release."""
    def cut(bout: Bout) -> Bout:
        start = bout.labels.index(bout.label)
        end = start + bout.labels.count(bout.label)
        kept = min(end, start + round(BRIEF_CUE_S * bout.rate_hz))
        run_on = min(len(bout.labels) - end, round(BRIEF_RUN_ON_S * bout.rate_hz))
        labels = bout.labels[:kept] + run_on * [bout.label] + bout.labels[end + run_on:]
        return replace(bout, emg=np.concatenate([bout.emg[:kept], bout.emg[end:]]), labels=labels)

    return [bout if bout.label == IDLE else cut(bout) for bout in bouts]


def shuffled(bouts: Sequence[Bout]) -> list[Bout]:
    """People recorded one motion over and over, which would flatter a decoder that leans on its last decision."""
    return random.Random(ORDER_SEED).sample(bouts, len(bouts))


def save(bouts: Sequence[Bout], path: Path, lost_share: float = 0) -> None:
    """Write the bouts end to end as a labelled CSV file. A lost packet takes every channel's samples with it."""
    emg = np.concatenate([bout.emg for bout in bouts])
    packet = max(1, round(PACKET_MS * bouts[0].rate_hz / 1000))
    chance = random.Random(LOSS_SEED)
    is_lost = [chance.random() < lost_share for _ in range(0, len(emg), packet)]
    emg[np.repeat(is_lost, packet)[: len(emg)]] = np.nan

    header = [f"emg{channel}" for channel in range(1, emg.shape[1] + 1)]
    row = "{:.7g}," * len(header) + "{}\n"
    labels = (label for bout in bouts for label in bout.labels)
    with path.open("w", encoding="utf-8") as file:
        file.write(",".join([*header, "label"]) + "\n")
        file.writelines(row.format(*frame, label) for frame, label in zip(emg.tolist(), labels))

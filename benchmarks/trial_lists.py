"""Trial lists and their recordings, as plain comma-separated files."""
from __future__ import annotations

import csv
import hashlib
import random
from collections import Counter
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Sequence

import numpy as np
from numpy.typing import NDArray

from problem import Problem

Floats = NDArray[np.float64]

TARGET = "target:"
ACCELERATION = "acc:"


@dataclass(frozen=True)
class Recording:
    """Named columns, each a value for every sample."""

    rate_hz: float
    emg: dict[str, Floats]
    acceleration: dict[str, Floats]

    def __len__(self) -> int:
        return len(next(iter(self.emg.values())))

    @staticmethod
    def joined(parts: Sequence[Recording]) -> Recording:
        return Recording(
            parts[0].rate_hz,
            join_columns([part.emg for part in parts]),
            join_columns([part.acceleration for part in parts]),
        )

    def save(self, path: Path) -> None:
        columns = self.emg | self.acceleration
        with path.open("w", newline="", encoding="utf-8") as file:
            writer = csv.writer(file)
            writer.writerow(columns)
            writer.writerows(zip(*(column.tolist() for column in columns.values())))


@dataclass(frozen=True)
class Trial:
    label: str
    recording: Recording
    targets: dict[str, Floats]


def join_columns(parts: Sequence[dict[str, Floats]]) -> dict[str, Floats]:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def read(trial_list: Path) -> list[Trial]:
    trials = [_trial(entry) for entry in _entries(trial_list)]
    layouts = {(t.recording.rate_hz, *t.recording.emg, *t.recording.acceleration, *t.targets) for t in trials}
    if len(layouts) > 1:
        raise Problem(f"{trial_list}: its recordings differ in rate or columns; list those of one sensor")
    return trials


def shuffled(trial_list: Path) -> list[Trial]:
    """Return the trials in an order that is the same for every decoder and every run."""
    trials = read(trial_list)
    random.Random(0).shuffle(trials)
    return trials


def repetitions(trial_list: Path) -> int:
    """Return how many trials the commonest label has."""
    return max(Counter(entry["label"] for entry in _entries(trial_list)).values())


def shorten(trial_list: Path, count: int, out: Path) -> None:
    """Write a list of the first `count` repetitions of each label."""
    entries = _entries(trial_list)
    seen: Counter[str] = Counter()
    with out.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(entries[0]))
        writer.writeheader()
        for entry in entries:
            seen[entry["label"]] += 1
            if seen[entry["label"]] <= count:
                writer.writerow(entry)


@cache
def fingerprint(trial_list: Path) -> str:
    """Hash the list and its recordings, wherever they are kept."""
    digest = hashlib.sha256(trial_list.read_bytes())
    for entry in _entries(trial_list):
        digest.update(Path(entry["file"]).read_bytes())
    return digest.hexdigest()


def _entries(trial_list: Path) -> list[dict[str, str]]:
    with trial_list.open(newline="", encoding="utf-8-sig", errors="replace") as file:
        entries = list(csv.DictReader(file, restval=""))
    if not entries or not {"file", "label", "rate_hz"} <= entries[0].keys():
        raise Problem(f"{trial_list}: lists no trials; it needs the columns file, label and rate_hz, between commas")
    return [entry | {"file": str((trial_list.parent / entry["file"]).absolute())} for entry in entries]


def _trial(entry: dict[str, str]) -> Trial:
    try:
        columns = _columns(Path(entry["file"]))
        length = len(next(iter(columns.values())))
        constants = {name: np.full(length, float(cell)) for name, cell in entry.items() if name.startswith(TARGET)}
        rate_hz = float(entry["rate_hz"])
    except ValueError as error:
        raise Problem(f"{entry['file']}: {error}; save it as numbers between commas") from error

    emg = {name: column for name, column in columns.items() if not name.startswith((TARGET, ACCELERATION))}
    acceleration = {name: column for name, column in columns.items() if name.startswith(ACCELERATION)}
    targets = {
        name.removeprefix(TARGET): column for name, column in (constants | columns).items() if name.startswith(TARGET)
    }
    return Trial(entry["label"], Recording(rate_hz, emg, acceleration), targets)


def _columns(path: Path) -> dict[str, Floats]:
    lines = path.read_text(encoding="utf-8-sig").splitlines()
    if len(lines) < 2:
        raise ValueError("it is all but empty")
    names = lines[0].split(",")
    try:
        float(names[0])
        names = [f"emg{channel}" for channel in range(1, len(names) + 1)]
    except ValueError:
        del lines[0]
    return dict(zip(names, np.loadtxt(lines, delimiter=",", ndmin=2).T, strict=True))

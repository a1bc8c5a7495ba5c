"""The `prosthetic` executable, used as from a shell."""
from __future__ import annotations

import csv
import json
import resource
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from problem import Problem
from trial_lists import Recording

Decision = dict[str, str]


@dataclass(frozen=True)
class Profile:
    """A fitted profile, and the verbs that take one."""

    executable: Path
    path: Path
    fit_s: float

    def replay(self, recording: Recording) -> list[Decision]:
        file = self.path.with_suffix(".csv")
        recording.save(file)
        table = run(self.executable, "replay", file, "--profile", self.path, "--rate", str(recording.rate_hz))
        return list(csv.DictReader(table.splitlines()))

    def evaluate(self, trial_list: Path, *options: str) -> dict[str, Any]:
        output = run(self.executable, "evaluate", trial_list, "--profile", self.path, "--json", *options)
        report = dict(json.loads(output))
        if report["trials_used_in_training"]:
            raise Problem(f"{trial_list}: some of its trials were used in training; take them out of one list")
        return report


def fit(executable: Path, trial_list: Path, options: list[str], out: Path) -> Profile:
    before_s = _processor_s()
    run(executable, "fit", trial_list, "--out", out, *options)
    return Profile(executable, out, _processor_s() - before_s)


def newest_sample(decision: Decision, recording: Recording) -> int:
    """Return the index of the last sample that a decision had seen."""
    return min(round(float(decision["time_s"]) * recording.rate_hz), len(recording)) - 1


def _processor_s() -> float:
    """Unlike the time on the clock, this leaves out any waiting for a busy processor."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(executable: Path, verb: str, *arguments: str | Path) -> str:
    done = subprocess.run([executable, verb, *arguments], capture_output=True, encoding="utf-8")
    if done.returncode != 0:
        last_words = done.stderr.strip().rpartition("\n")[2]
        raise Problem(f"{verb} ended with code {done.returncode}: {last_words}")
    return done.stdout

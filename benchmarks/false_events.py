#!/usr/bin/python3
"""Count the whole motions that fire by themselves while people go about their chores.

    benchmarks/false_events.py "$EMG_DATA"/chores/p* [--idle 15] [--beside]

Each folder holds sitting1.npz: `emg`, `rate_hz`, and for each sample a `cue` that indexes `labels`. `fit` gets the
first ten repetitions of each motion as one labelled recording. `replay` gets all the rest, shuffled and unlabelled.
"""
from __future__ import annotations

import argparse
import csv
import random
import subprocess
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np

REPETITIONS = 10

# An event comes about 0.4 s after its motion, whose cue may end before the muscles have relaxed.
ANSWER_WITHIN_S = 1.5

# Every whole motion is bound to this one, so that its joint's velocity shows which events were accepted.
MARKER, MARKER_COLUMN = "radial_deviation", "velocity:deviation"


@dataclass(frozen=True)
class Bout:
    """One cue, with half of the rest on either side."""

    label: str
    samples: range


class Sitting:
    def __init__(self, path: Path) -> None:
        with np.load(path) as stored:
            self.emg, self.cues, self.rate_hz = stored["emg"], stored["labels"][stored["cue"]], int(stored["rate_hz"])

    def stretches(self, samples: list[int]) -> list[tuple[str, int, int]]:
        """Return the label, start and end of each cue but rest, counted along the given samples."""
        cues = self.cues[samples]
        starts = [0, *(np.flatnonzero(cues[1:] != cues[:-1]) + 1)]
        return [(str(cues[start]), start, end) for start, end in zip(starts, [*starts[1:], len(cues)])
                if cues[start] != "rest"]

    def divide(self, idle_s: int) -> tuple[list[int], list[int]]:
        """Return the samples to fit on, and those to test on."""
        cues = self.stretches(list(range(len(self.cues))))
        cuts = [0, *((one[2] + later[1]) // 2 for one, later in zip(cues, cues[1:])), len(self.cues)]
        counts: Counter[str] = Counter()
        taught, lent, tested = [], [], []
        for bout in (Bout(cue[0], range(first, last)) for cue, first, last in zip(cues, cuts, cuts[1:])):
            counts[bout.label] += 1
            if bout.label == "idle":
                lent.append(bout.samples[:idle_s * self.rate_hz])
                tested.append(bout.samples[idle_s * self.rate_hz:])
            elif counts[bout.label] <= REPETITIONS:
                taught.append((counts[bout.label], bout.samples))
            else:
                tested.append(bout.samples)
        in_rounds = [samples for _, samples in sorted(taught, key=lambda each: each[0])]
        return ([sample for samples in in_rounds + lent for sample in samples],
                [sample for samples in random.Random(0).sample(tested, len(tested)) for sample in samples])

    def write(self, path: Path, samples: list[int], labelled: bool) -> Path:
        with open(path, "w", newline="") as file:
            rows = csv.writer(file)
            rows.writerow([f"emg{channel + 1}" for channel in range(self.emg.shape[1])] + ["label"] * labelled)
            rows.writerows(row + [cue] * labelled for row, cue in zip(self.emg[samples].tolist(), self.cues[samples]))
        return path


def measure(person: Path, folder: Path, options: argparse.Namespace) -> Counter[str]:
    sitting = Sitting(person / "sitting1.npz")
    taught, tested = sitting.divide(options.idle)
    meant = [cue for cue in sitting.stretches(tested) if cue[0] != "idle"]
    labels = sorted({label for label, _, _ in meant})

    def run(command: str, *words: object) -> str:
        return subprocess.run([command, *map(str, words), "--rate", str(sitting.rate_hz)],
                              check=True, stdout=subprocess.PIPE, text=True).stdout

    profile, continuous = folder / "whole.profile", folder / "continuous.profile"
    calibration = sitting.write(folder / "calibration.csv", taught, labelled=True)
    fitter = options.fit_with or options.command
    settings = ["event_ms=40", "joints.deviation.gain=0.001", *(f"events.{label}={MARKER}" for label in labels)]
    if options.beside:
        run(fitter, "fit", calibration, "--decoder", "covariance", "--out", continuous)
        # A bound movement would give way to the continuous decoder's, and hide its event.
        settings += [f"motions.{label}=rest" for label in labels]
    run(fitter, "fit", calibration, "--decoder", "composite", "--out", profile,
        *(["--beside", continuous] if options.beside else []))
    decisions = run(options.command, "replay", sitting.write(folder / "wear.csv", tested, labelled=False),
                    "--profile", profile, *(word for setting in settings for word in ("--set", setting)))

    tally = Counter(meant=len(meant), idle_s=round(np.sum(sitting.cues[tested] == "idle") / sitting.rate_hz))
    for row in csv.DictReader(decisions.splitlines()):
        if row["event"] and float(row[MARKER_COLUMN]) != 0:
            at = float(row["time_s"]) * sitting.rate_hz
            cue = next((cue for cue in meant if cue[1] < at <= cue[2] + ANSWER_WITHIN_S * sitting.rate_hz), None)
            tally["false" if cue is None else "right" if cue[0] == row["event"] else "wrong"] += 1
            if cue is not None and cue[0] == row["event"]:
                meant.remove(cue)
    return tally


def line(name: str, tally: Counter[str]) -> str:
    return (f"{name}: {100 * tally['right'] / tally['meant']:.1f} % of {tally['meant']} meant were accepted rightly, "
            f"{tally['wrong']} wrongly; {tally['false']} false in {tally['idle_s'] / 60:.0f} min, "
            f"{3600 * tally['false'] / tally['idle_s']:.1f} an hour")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("people", nargs="+", type=Path)
    parser.add_argument("--idle", type=int, default=0, metavar="SECONDS", help="fit on this much of each chore too")
    parser.add_argument("--beside", action="store_true", help="fit the whole motions beside a covariance decoder")
    parser.add_argument("--command", default=str(Path(__file__).resolve().parents[1] / "prosthetic"))
    parser.add_argument("--fit-with", metavar="COMMAND", help="make the profiles with another build, such as a release")
    options = parser.parse_args()
    total: Counter[str] = Counter()
    for person in options.people:
        with tempfile.TemporaryDirectory() as folder:
            tally = measure(person, Path(folder), options)
        total += tally
        print(line(person.name, tally), flush=True)
    print(line("all", total))


if __name__ == "__main__":
    main()

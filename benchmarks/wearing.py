"""Calibrate on the start of a person's first sitting, and measure wear on everything else."""
from __future__ import annotations

import re
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory
from typing import Callable, Iterable, Iterator, Sequence

import product
import sittings
from problem import Problem
from sittings import Bout

ARMBAND_REPETITIONS = 3
CHORES_REPETITIONS = 10
TAUGHT_IDLE_S = 15
LOST_PERCENTS = (1, 5)
CHECK_IN_MOTIONS = ("wrist_flexion", "wrist_extension", "hand_close")
CHORE_ROUNDS = 6
NO_LEARNING = ("--set", "adaptation=false")

FIRST_SITTING = "sitting1.npz"

# A measure that had nothing to count is left out.
Figures = dict[str, float]


@dataclass(frozen=True)
class Fitting:
    """One person at the clinic, with a scratch folder for their recordings."""

    executable: Path
    person: Path
    scratch: Path

    def calibrate(self, bouts: Sequence[Bout]) -> product.Profile:
        options = self._save(bouts, "calibration.csv")
        return product.fit(self.executable, self.scratch / "calibration.csv", options, self.scratch / "wearer.profile")

    def wear_checked_in(self, profile: product.Profile, bouts: Sequence[Bout], motions: Sequence[str] = ()) -> Figures:
        """Check in with the first repetition of these motions, or of all, and wear what is left."""
        firsts = [bout for bout in sittings.divide(bouts, 1)[0] if not motions or bout.label in motions]
        options = [*self._save(firsts, "check-in.csv"), "--from", str(profile.path)]
        checked = product.fit(self.executable, self.scratch / "check-in.csv", options, self.scratch / "today.profile")
        return self.wear(checked, [bout for bout in bouts if not any(bout is first for first in firsts)])

    def wear(
        self,
        profile: product.Profile,
        bouts: Sequence[Bout],
        lost_share: float = 0,
        settings: Sequence[str] = (),
        first: Sequence[Bout] = (),
    ) -> Figures:
        options = self._save([*first, *sittings.shuffled(bouts)], "wear.csv", lost_share)
        measures = profile.evaluate(self.scratch / "wear.csv", *options, *settings)["wear"]
        return {name: value for name, value in measures.items() if value is not None}

    def _save(self, bouts: Sequence[Bout], name: str, lost_share: float = 0) -> list[str]:
        if not bouts:
            raise Problem(f"{self.person / FIRST_SITTING}: is too short to calibrate and test on; give a longer one")
        sittings.save(bouts, self.scratch / name, lost_share)
        return ["--rate", str(bouts[0].rate_hz)]


def _armband(fitting: Fitting) -> Iterator[tuple[str, Figures]]:
    calibration, left = sittings.divide(sittings.read(fitting.person / FIRST_SITTING), ARMBAND_REPETITIONS)
    profile = fitting.calibrate(calibration)
    yield "same sitting", fitting.wear(profile, left)
    for percent in LOST_PERCENTS:
        yield f"{percent} % of packets lost", fitting.wear(profile, left, percent / 100)
    if later := sorted(path for path in fitting.person.glob("sitting*.npz") if path.name != FIRST_SITTING):
        days = [sittings.read(path) for path in later]
        yield "later, learning off", means(fitting.wear(profile, day, settings=NO_LEARNING) for day in days)
        yield "later, unaided", means(fitting.wear(profile, day) for day in days)
        yield "later, checked in", means(fitting.wear_checked_in(profile, day, CHECK_IN_MOTIONS) for day in days)
        yield "later, checked in with all", means(fitting.wear_checked_in(profile, day) for day in days)


def _chores(fitting: Fitting) -> Iterator[tuple[str, Figures]]:
    calibration, left = sittings.divide(sittings.read(fitting.person / FIRST_SITTING), CHORES_REPETITIONS)
    idle, left = sittings.take_idle(left, TAUGHT_IDLE_S)
    profile = fitting.calibrate(calibration)
    yield "`idle` not calibrated", fitting.wear(profile, left)
    hour = CHORE_ROUNDS * [bout for bout in left if bout.label == sittings.IDLE]
    yield "an hour more, learning off", fitting.wear(profile, left, settings=NO_LEARNING, first=hour)
    yield "an hour more, learning on", fitting.wear(profile, left, first=hour)
    yield "`idle` calibrated", fitting.wear(fitting.calibrate(calibration + idle), left)


@dataclass(frozen=True)
class WearSet:
    folder: str
    description: str
    credit: str
    cases: Callable[[Fitting], Iterator[tuple[str, Figures]]]

    @property
    def title(self) -> str:
        return f"`{self.folder}`"

    @property
    def files(self) -> str:
        return f"{self.folder}/PERSON/{FIRST_SITTING}"

    def people(self, data: Path) -> list[Path]:
        """In natural order, so that p2 comes before p10."""
        folders = (path.parent for path in data.glob(self.files.replace("PERSON", "*")))
        return sorted(folders, key=lambda folder: re.sub(r"\d+", lambda number: number[0].zfill(12), folder.name))

    def measure(self, executable: Path, person: Path) -> dict[str, Figures]:
        print(f"results: measuring wear on {self.folder}/{person.name}", file=sys.stderr, flush=True)
        with TemporaryDirectory(prefix="prosthetic-results-") as scratch:
            return dict(self.cases(Fitting(executable, person, Path(scratch))))


def means(figures: Iterable[Figures]) -> Figures:
    """Each measure's mean over those who have it."""
    values: dict[str, list[float]] = {}
    for each in figures:
        for name, value in each.items():
            values.setdefault(name, []).append(value)
    return {name: fmean(each) for name, each in values.items()}


ARMBAND = WearSet(
    "armband",
    "A Myo armband: 8 channels, 200 Hz. Seven motions, held for 5 s with 5 s of rest between, and a minute of slight "
    "movement as `idle`. The sittings are undated, but their signals show that the band was put on again.",
    "aljazfrancic/myo-readings-dataset, MIT licence",
    _armband,
)
CHORES = WearSet(
    "chores",
    "A Myo armband: 20 brief repetitions of four motions, then ten minutes of walking, typing, phoning and writing as "
    "`idle`. The motions are spliced, and their cues are model-labelled from the signal. That both sources recorded "
    "the same people is inferred.",
    "Eddy et al. 2024; LibEMG/MyoDisCo and eeddy/DiscreteMCI",
    _chores,
)

SETS = (ARMBAND, CHORES)

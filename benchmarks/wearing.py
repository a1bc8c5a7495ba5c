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

REPETITIONS = 3
CHORES_REPETITIONS = 10
TAUGHT_IDLE_S = 15
LOST_PERCENTS = (1, 5)
CHECK_IN_MOTIONS = ("wrist_flexion", "wrist_extension", "hand_close")
ARMBAND_SITES = ("wrist_flexion", "wrist_extension")
SOCKET_SITES = ("power_grip", "hand_open")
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

    # Those on whom the settings were chosen count only in the headline figures.
    is_left_out: bool = True

    def first_sitting(self, motions: Sequence[str] = ()) -> list[Bout]:
        """Given motions, only those and `idle`."""
        bouts = sittings.read(self.person / FIRST_SITTING)
        return [bout for bout in bouts if not motions or bout.label in (*motions, sittings.IDLE)]

    def others(self, kind: str) -> list[list[Bout]]:
        """The person's other files whose names begin with `sitting` or `posture`."""
        return [sittings.read(path) for path in sorted(self.person.glob(f"{kind}*.npz")) if path.name != FIRST_SITTING]

    def calibrate(self, bouts: Sequence[Bout], words: Sequence[str] = ()) -> product.Profile:
        options = [*self._save(bouts, "calibration.csv"), *words]
        return product.fit(self.executable, self.scratch / "calibration.csv", options, self.scratch / "wearer.profile")

    def wear_checked_in(self, profile: product.Profile, bouts: Sequence[Bout], motions: Sequence[str] = ()) -> Figures:
        """Check in with the first repetition of these motions, or of all, and wear what is left."""
        firsts = [bout for bout in sittings.divide(bouts, 1)[0] if not motions or bout.label in motions]
        options = [*self._save(firsts, "check-in.csv"), "--from", str(profile.path)]
        checked = product.fit(self.executable, self.scratch / "check-in.csv", options, self.scratch / "today.profile")
        return self.wear(checked, [bout for bout in bouts if not any(bout is first for first in firsts)])

    def wear_in_turn(self, profile: product.Profile, days: Sequence[Sequence[Bout]]) -> Figures:
        """As in the service, each day starts with what was learnt on the days before."""
        learnt = str(self.scratch / "learnt.json")
        return means(
            self.wear(profile, day, settings=[*(["--learnt", learnt] if number else []), "--save-learnt", learnt])
            for number, day in enumerate(days)
        )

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
    calibration, left = sittings.divide(fitting.first_sitting(), REPETITIONS)
    profile = fitting.calibrate(calibration)
    yield "same sitting", fitting.wear(profile, left)
    days = fitting.others("sitting")
    if fitting.is_left_out:
        yield "same sitting, brief", fitting.wear(profile, sittings.brief(left))
        for percent in LOST_PERCENTS:
            yield f"{percent} % of packets lost", fitting.wear(profile, left, percent / 100)
    if days and fitting.is_left_out:
        yield "later, learning off", means(fitting.wear(profile, day, settings=NO_LEARNING) for day in days)
    if days:
        yield "later, unaided", fitting.wear_in_turn(profile, days)
    if days and fitting.is_left_out:
        yield "later, unaided, brief", fitting.wear_in_turn(profile, [sittings.brief(day) for day in days])
    if days:
        yield "later, checked in", means(fitting.wear_checked_in(profile, day, CHECK_IN_MOTIONS) for day in days)
    if days and fitting.is_left_out:
        yield "later, checked in with all", means(fitting.wear_checked_in(profile, day) for day in days)
    if fitting.is_left_out:
        yield from _two_site(fitting, ARMBAND_SITES)


def _socket(fitting: Fitting) -> Iterator[tuple[str, Figures]]:
    calibration, left = sittings.divide(fitting.first_sitting(), REPETITIONS)
    profile = fitting.calibrate(calibration)
    yield "same sitting", fitting.wear(profile, left)
    if postures := fitting.others("posture"):
        yield "other arm postures", means(fitting.wear(profile, posture) for posture in postures)
    if days := fitting.others("sitting"):
        yield "later, unaided", fitting.wear_in_turn(profile, days)
        yield "later, checked in with all", means(fitting.wear_checked_in(profile, day) for day in days)
    yield from _two_site(fitting, SOCKET_SITES)


def _two_site(fitting: Fitting, motions: Sequence[str]) -> Iterator[tuple[str, Figures]]:
    """Direct control, and the default decoder on the same two motions."""
    calibration, left = sittings.divide(fitting.first_sitting(motions), REPETITIONS)
    if {bout.label for bout in calibration} == set(motions):
        for decoder in ("two-site", "covariance"):
            profile = fitting.calibrate(calibration, ["--decoder", decoder])
            yield f"two motions, `{decoder}`", fitting.wear(profile, left)


def with_decoder(executable: Path, person: Path, words: Sequence[str]) -> Figures:
    """Return the figures of the same sitting as `same:NAME`, and those of the later ones as `later:NAME`."""
    with TemporaryDirectory(prefix="prosthetic-results-") as scratch:
        fitting = Fitting(executable, person, Path(scratch))
        calibration, left = sittings.divide(fitting.first_sitting(), REPETITIONS)
        profile = fitting.calibrate(calibration, words)
        later = fitting.wear_in_turn(profile, fitting.others("sitting"))
        cases = {"same": fitting.wear(profile, left), "later": later}
        return {f"{case}:{name}": value for case, figures in cases.items() for name, value in figures.items()}


def _chores(fitting: Fitting) -> Iterator[tuple[str, Figures]]:
    calibration, left = sittings.divide(fitting.first_sitting(), CHORES_REPETITIONS)
    idle, left = sittings.take_idle(left, TAUGHT_IDLE_S)
    profile = fitting.calibrate(calibration)
    yield "`idle` not calibrated", fitting.wear(profile, left)
    repeated = CHORE_ROUNDS * [bout for bout in left if bout.label == sittings.IDLE]
    yield "chores repeated, learning off", fitting.wear(profile, left, settings=NO_LEARNING, first=repeated)
    yield "chores repeated, learning on", fitting.wear(profile, left, first=repeated)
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

    def measure(self, executable: Path, person: Path, is_left_out: bool) -> dict[str, Figures]:
        if not is_left_out and self is not ARMBAND:
            return {}
        print(f"results: measuring wear on {self.folder}/{person.name}", file=sys.stderr, flush=True)
        with TemporaryDirectory(prefix="prosthetic-results-") as scratch:
            return dict(self.cases(Fitting(executable, person, Path(scratch), is_left_out)))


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
SOCKET = WearSet(
    "socket",
    "Four Ottobock 13E200 envelope electrodes, 500 Hz. Three grips and opening, on days 1, 2, 4 and 8, and in three "
    "more arm postures on day 1.",
    "Zanghieri et al. 2023; UniBo-INAIL, LGPL-2.1",
    _socket,
)

SETS = (ARMBAND, SOCKET, CHORES)

"""Fit and score one decoder on everyone in a set."""
from __future__ import annotations

from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory
from typing import Iterator

import product
import splice
import stream
import trial_lists
import wearing
from cells import Cell, Cells, Options
from classical import Comparator
from data_sets import DataSet, Person
from problem import Problem

SEEDS = 3
QUICK_BATCHES = 20


@dataclass(frozen=True)
class Runs:
    """A decoder's cells on one set: one for each person, or for each person and seed."""

    name: str
    cells: list[Cell]

    def each(self, figure: str) -> list[float]:
        return [cell[figure] for cell in self.cells]

    def mean(self, figure: str) -> float:
        return fmean(self.each(figure))


@dataclass(frozen=True)
class Bench:
    data: Path
    executable: Path
    images: Path | None
    cells: Cells
    is_quick: bool

    @property
    def seeds(self) -> range:
        """For whole motions, whose test trials are few. A continuous decoder is fitted once."""
        return range(1 if self.is_quick else SEEDS)

    def people(self, data_set: DataSet) -> list[Person]:
        return data_set.people(self.data)

    def classifier(self, decoder: str, data_set: DataSet) -> Runs:
        def measure(person: Person) -> Cell:
            with self._fitted(decoder, person, self._options()) as profile:
                steps = splice.replay(profile, trial_lists.shuffled(person.test))
                return splice.score_classes(steps) | {"fit_s": profile.fit_s}

        cells = [self.cells.get(decoder, who, self._options(), partial(measure, who)) for who in self.people(data_set)]
        return Runs(f"`{decoder}`", cells)

    def regressor(self, decoder: str, data_set: DataSet) -> Runs:
        def measure(person: Person) -> Cell:
            with self._fitted(decoder, person, self._options()) as profile:
                cell = splice.score_regression(splice.replay(profile, trial_lists.shuffled(person.test)))
                for dof in profile.evaluate(person.test)["dofs"]:
                    for error in ("error", "low_effort_error", "high_effort_error"):
                        if dof[error] is not None:
                            cell[f"{error}:{dof['dof']}"] = dof[error]
                return cell | {"fit_s": profile.fit_s}

        cells = [self.cells.get(decoder, who, self._options(), partial(measure, who)) for who in self.people(data_set)]
        return Runs(f"`{decoder}`", cells)

    def composite(
        self, decoder: str, data_set: DataSet, repetitions: int | None = None, transfer: bool = False
    ) -> Runs:
        def measure(person: Person, options: Options) -> Cell:
            with self._fitted(decoder, person, options) as profile:
                cell = {"accuracy": profile.evaluate(person.test)["accuracy"], "fit_s": profile.fit_s}
                if repetitions is None:
                    cell |= stream.score(profile, trial_lists.read(person.train), trial_lists.shuffled(person.test))
                return cell

        pretrain = str(self.images) if transfer else None
        cells = []
        for person in self.people(data_set):
            for seed in self.seeds:
                options = self._options(seed=seed, repetitions=repetitions, pretrain=pretrain)
                cells.append(self.cells.get(decoder, person, options, partial(measure, person, options)))
        return Runs(f"`{decoder}`", cells)

    def worn(self, decoder: str, people: list[Path]) -> Runs:
        options = self._options()
        words = ["--decoder", decoder, *(word for name, value in options.items() for word in (f"--{name}", str(value)))]
        return Runs(f"`{decoder}`", [
            self.cells.get_worn(decoder, who, options, partial(wearing.with_decoder, self.executable, who, words))
            for who in people
        ])

    def comparator(self, name: str, comparator: Comparator, data_set: DataSet) -> Runs:
        def measure(person: Person, seed: int) -> Cell:
            try:
                return comparator.score(trial_lists.read(person.train), trial_lists.read(person.test), seed)
            except ValueError as error:
                remedy = "list three or more repetitions of each motion, without lost samples"
                raise Problem(f"{person.train}: does not suit {comparator.name}; {remedy}") from error

        seeds = [seed if comparator.is_seeded else 0 for seed in self.seeds]
        cells = [
            self.cells.get(comparator.name, person, {"seed": seed}, partial(measure, person, seed))
            for person in self.people(data_set)
            for seed in seeds
        ]
        return Runs(name, cells)

    def _options(self, **given: int | str | None) -> Options:
        given["batches"] = QUICK_BATCHES if self.is_quick else None
        return {name: value for name, value in given.items() if value is not None}

    @contextmanager
    def _fitted(self, decoder: str, person: Person, options: Options) -> Iterator[product.Profile]:
        """Every option is one of `fit`'s, except `repetitions`, which shortens the training list."""
        with TemporaryDirectory(prefix="prosthetic-results-") as scratch:
            training, words = person.train, ["--decoder", decoder]
            for name, value in options.items():
                if name == "repetitions":
                    training = Path(scratch, "train.csv")
                    trial_lists.shorten(person.train, int(value), training)
                else:
                    words += [f"--{name}", str(value)]
            yield product.fit(self.executable, training, words, Path(scratch, "wearer.profile"))

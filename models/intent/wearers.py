"""The calibrations and sittings that the network learns from. Each person stands in for several sensors and limbs."""
from __future__ import annotations

import csv
from dataclasses import replace
from pathlib import Path
from typing import Iterator

import numpy as np

from bouts import IDLE, REST, Bout, bout_of, in_rounds, read_sitting
from lessons import Lesson, Product
from streams import Habits, MadeUpUse, Stream, as_envelopes, as_recorded, joined

REPETITIONS = 3
SITES = ["wrist_flexion", "wrist_extension"]

# Real recordings have their own rebounds and slow onsets.
SIMULATED_HABITS = Habits(slow=0.08, unpaused=0.3, rebounds=0.4, lifts=0.04)

# Channels, rate, and what else is special.
SIMULATED_SENSORS = [(8, 1000, ""), (4, 500, "envelope"), (8, 1000, "step"), (2, 1000, "sites"), (8, 200, ""),
                     (4, 250, "envelope")]

Lessons = Iterator[tuple[str, Lesson]]


def motions_in(bouts: list[Bout]) -> list[str]:
    return [label for label in dict.fromkeys(bout.label for bout in bouts) if label not in (REST, IDLE)]


def only(bouts: list[Bout], motions: list[str], channels: list[int] | slice = slice(None)) -> list[Bout]:
    return [replace(bout, emg=bout.emg[:, channels]) for bout in bouts if bout.label in (*motions, IDLE)]


def day(bouts: list[Bout], motions: list[str], rate: int, dice: np.random.Generator, seconds: float) -> Stream:
    """The motions' bouts in any order, and then made-up use."""
    own = [bout for bout in bouts if bout.label in (*motions, IDLE)]
    recorded = as_recorded([own[at] for at in dice.permutation(len(own))])
    return joined([recorded, MadeUpUse(bouts, rate, dice).stream(seconds, motions)])


def armband(product: Product, person: Path, dice: np.random.Generator) -> Lessons:
    rates, sittings = zip(*map(read_sitting, sorted(person.glob("sitting*.npz"))))
    rate, motions = rates[0], motions_in(sittings[0])
    rounds = [in_rounds(bouts, REPETITIONS) for bouts in sittings]

    def calibrated(sitting: int, own: list[str], channels: list[int] | slice, *words: str) -> tuple[Path, list[Bout]]:
        cued = as_recorded(only(rounds[sitting][0], own, channels), by_cue=True)
        return product.fit(f"sitting{sitting}", cued, rate, *words), only(rounds[sitting][1], motions, channels)

    first, others = calibrated(0, motions, slice(None))
    yield "same", product.listen(first, day(others, motions, rate, dice, 360), rate)
    yield "later", product.listen(first, day(sittings[1], motions, rate, dice, 200), rate)

    few = [str(motion) for motion in dice.permutation(motions)]
    firsts, others = in_rounds(sittings[2], 1)
    checked_in = product.fit("checked-in", as_recorded(only(firsts, few[:3]), by_cue=True), rate, "--from", first)
    yield "checked-in", product.listen(checked_in, day(others, motions, rate, dice, 160), rate)

    second, others = calibrated(1, motions, slice(None))
    yield "same", product.listen(second, day(others, motions, rate, dice, 360), rate)

    own, channels = few[:dice.integers(2, 6)], sorted(dice.permutation(8)[:dice.choice([3, 4, 6, 8, 8])])
    smaller, others = calibrated(2, own, channels)
    yield "smaller", product.listen(smaller, day(others, own, rate, dice, 200), rate)

    sites, others = calibrated(0, SITES, slice(None), "--decoder", "two-site")
    others += only(sittings[0], SITES)[:2 * REPETITIONS]
    yield "two-site", product.listen(sites, day(others, SITES, rate, dice, 160), rate)


def envelopes(product: Product, person: Path, dice: np.random.Generator) -> Lessons:
    """No recording of clinical electrodes may be shipped, so a few of the armband's stand in for them."""
    for path in sorted(person.glob("sitting*.npz"))[:2]:
        rate, bouts = read_sitting(path)
        own = [str(motion) for motion in dice.permutation(motions_in(bouts))[:dice.integers(2, 6)]]
        bouts = only(bouts, own, list(range(dice.integers(2), 8, 2)))

        # A few electrodes in a socket differ more from one repetition to the next than a band's do.
        firsts, others = in_rounds(bouts, REPETITIONS)
        others = [regained(bout, dice) for bout in 2 * others if bout.label != IDLE] + only(others, [])
        electrode = rate, dice.uniform(0.03, 0.08), dice.choice([0, 1.5, 3])
        cued = as_envelopes(as_recorded([regained(bout, dice) for bout in firsts], by_cue=True), *electrode)
        profile = product.fit("envelopes", cued, rate, "--signal", "envelope")
        worn = joined([as_recorded([others[at] for at in dice.permutation(len(others))]),
                       MadeUpUse(others, rate, dice, Habits(chores=0.02)).stream(120, own)])
        yield "envelopes", product.listen(profile, as_envelopes(worn, *electrode), rate)


def regained(bout: Bout, dice: np.random.Generator) -> Bout:
    emg = bout.emg.copy()
    emg[bout.made] *= np.exp(dice.normal(0, 0.2, emg.shape[1]) + dice.normal(0, 0.2))
    return replace(bout, emg=emg)


def pairs(product: Product, person: Path, dice: np.random.Generator) -> Lessons:
    """It has motions of two joints at once. Its trials are spliced, so it has no real releases."""
    rate, bouts = read_sitting(person / "sitting1.npz")
    firsts, others = in_rounds(bouts, REPETITIONS)
    profile = product.fit("pairs", as_recorded(firsts, by_cue=True), rate)
    yield "pairs", product.listen(profile, day(others, motions_in(bouts), rate, dice, 120), rate)


def simulated(product: Product, person: int, dice: np.random.Generator) -> Lessons:
    """No recording that may be shipped is faster than 200 Hz, so the simulated wearer stands in for such sensors."""
    channels, rate, words = SIMULATED_SENSORS[person % len(SIMULATED_SENSORS)]
    sensor = "--person", person, "--channels", channels, "--rate", rate
    taught, worn, profile = (product.scratch / name for name in ("taught", "worn", "simulated.profile"))
    product.run("simulate", *sensor, "--out", taught, "--repetitions", REPETITIONS,
                *["--signal", "envelope"] * (words == "envelope"))
    product.run("simulate", *sensor, "--out", worn, "--repetitions", REPETITIONS, "--seed", 1, "--idle")
    with open(worn / "trials.csv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    trials = [(row["label"], np.loadtxt(worn / row["file"], delimiter=",", skiprows=1)) for row in rows]
    bouts = [bout_of(label, emg, slice(0, len(emg)), rate) for label, emg in trials]
    bouts = [replace(bout, emg=bout.emg[rate // 2:]) if bout.label == REST else bout for bout in bouts]

    motions = motions_in(bouts)[:2 if words == "sites" else dice.integers(4, 9)]
    lines = (taught / "trials.csv").read_text(encoding="utf-8").splitlines(keepends=True)
    kept = [line for line in lines if line.split(",")[1] in ("label", REST, *motions)]
    (taught / "trials.csv").write_text("".join(kept), encoding="utf-8")
    product.run("fit", taught / "trials.csv", "--out", profile,
                *{"step": ["--step-ms", "16"], "sites": ["--decoder", "two-site"]}.get(words, []))
    stream = MadeUpUse(bouts, rate, dice, SIMULATED_HABITS).stream(300, motions)
    stream = as_envelopes(stream, rate, 0.06, 0.01) if words == "envelope" else stream
    yield "simulated", product.listen(profile, stream, rate)

"""How well the limb can be steered: the TAC test, taken by a modelled wearer with each person's real EMG."""
from __future__ import annotations

import json
import os
import shlex
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Iterator

import product
import sittings
import wearing
from markup import paragraph, table
from wearing import Figures

HEADING = "## Steering"
OURS, LATER, USUAL = "This controller", "This controller, on a later sitting", "Time-domain features and LDA"

# The name in `tac --json`, and the column's heading.
MEASURES = (("completion_rate", "Completed %"), ("completion_s", "Seconds"), ("path_efficiency", "Efficiency %"))
JOINTS_AT_ONCE = (1, 2)


def blocks(executable: Path, data: Path) -> Iterator[str]:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        people = list(pool.map(partial(_measure, executable), wearing.ARMBAND.people(data)[1::2]))
    if not people:
        return

    def row(case: tuple[str, int]) -> list[str]:
        means = wearing.means(person[case] for person in people if case in person)
        figures = [f"{means[name]:.1f}" if name in means else "–" for name, _ in MEASURES]
        return [case[0], str(case[1]), str(len(people)), *figures]

    yield HEADING
    yield paragraph("""
        A modelled wearer takes the TAC test with a person's real EMG, by
        [`prosthetic tac --recording`](steering.md#comparing-controllers). These figures compare controllers. They do
        not predict what a person would score. They are means over the people of `armband` who were left out of all
        training, calibrated as for wear, and `benchmarks/results DATA --only steering` remakes them.""")
    yield table(["Controller", "Joints to move", "People", *(heading for _, heading in MEASURES)],
                [row(case) for case in people[0]])
    yield paragraph("""
        Seconds and efficiency count only the postures that were completed, which flatters a controller that misses the
        hard ones. The baseline has Hudgins's four features of 200 ms, rejection below 0.9 and proportional speed.
        The later sitting is the second, with no check-in. The test and its round of practice teach the learner.""")


def _measure(executable: Path, person: Path) -> dict[tuple[str, int], Figures]:
    print(f"results: measuring steering on {person.name}", file=sys.stderr, flush=True)
    with TemporaryDirectory(prefix="prosthetic-results-") as folder:
        scratch = Path(folder)
        fitting = wearing.Fitting(executable, person, scratch)
        calibration, left = sittings.divide(fitting.first_sitting(), wearing.REPETITIONS)
        profile, rate, worn = fitting.calibrate(calibration), str(left[0].rate_hz), scratch / "worn.csv"
        sittings.save(left, worn, 0)
        usual = scratch / "usual"
        script = Path(__file__).with_name("usual_controller.py")
        words = [sys.executable, "-B", script, scratch / "calibration.csv", rate]
        usual.write_text(f"#!/bin/sh\nexec {shlex.join(map(str, words))}\n", encoding="utf-8")
        usual.chmod(0o700)

        def test(joints: int, *options: str | Path) -> Figures:
            result = json.loads(product.run(executable, "tac", "--profile", profile.path, "--recording", worn, "--rate",
                                            rate, "--joints", str(joints), "--json", *options))
            return {name: result[name] for name, _ in MEASURES if result[name] is not None}

        controllers: dict[str, list[str]] = {OURS: [], USUAL: ["--controller", str(usual)]}
        cases = {(name, joints): test(joints, *own) for joints in JOINTS_AT_ONCE for name, own in controllers.items()}
        for day in fitting.others("sitting")[:1]:
            sittings.save(day, worn, 0)
            cases |= {(LATER, joints): test(joints) for joints in JOINTS_AT_ONCE}
        return cases

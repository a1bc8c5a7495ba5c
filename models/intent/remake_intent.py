"""Train `intent.json` again, on every other person of the sets `armband` and `pairs`, and on simulated wearers.

The other people are left to measure on. Build the product afterwards: the file is part of it.
"""
from __future__ import annotations

import argparse
import json
import pickle
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Callable

import numpy as np
import torch

import training
import wearers
from lessons import Lesson, Product

HERE = Path(__file__).resolve().parent
BATCHES = 3500

Maker = Callable[..., wearers.Lessons]

# Not 0, who is the wearer of the demonstration and the tests.
SIMULATED_PEOPLE = range(100, 118)


def half_of(folder: Path) -> list[Path]:
    people = sorted(folder.glob("p[0-9]*"), key=lambda each: each.name[1:].zfill(9))
    return people[::2] or sys.exit(f"remake: {folder} has no people; give a folder with armband/p1 and pairs/p1")


def lessons_of(options: argparse.Namespace, name: str, make: Maker) -> list[tuple[str, Lesson]]:
    kept, lessons = options.cache / f"{name}.pickle", []
    if kept.exists():
        return list(pickle.loads(kept.read_bytes()))
    with tempfile.TemporaryDirectory() as scratch:
        dice = np.random.default_rng(list(name.encode()))
        try:
            for lesson in make(Product(options.prosthetic, Path(scratch)), dice=dice):
                lessons.append(lesson)
        except ValueError as error:
            print(f"remake: {name} teaches only {len(lessons)} lessons: {error}", file=sys.stderr)
    kept.write_bytes(pickle.dumps(lessons))
    return lessons


def main() -> None:
    parser = argparse.ArgumentParser("models/remake-intent", description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA", help="the folder that holds both sets")
    parser.add_argument("--prosthetic", default=str(HERE.parents[1] / "prosthetic"), metavar="FILE")
    parser.add_argument("--out", type=Path, default=HERE / "intent.json", metavar="FILE")
    parser.add_argument("--batches", type=int, default=BATCHES, metavar="N")
    parser.add_argument("--cache", type=Path, metavar="FOLDER", help="keeps the lessons for the next run")
    options = parser.parse_args()

    banded = half_of(options.data / "armband")
    makers: dict[str, Maker] = {
        **{f"armband-{each.name}": partial(wearers.armband, person=each) for each in banded},
        **{f"envelopes-{each.name}": partial(wearers.envelopes, person=each) for each in banded},
        **{f"pairs-{each.name}": partial(wearers.pairs, person=each) for each in half_of(options.data / "pairs")},
        **{f"simulated-{each}": partial(wearers.simulated, person=each) for each in SIMULATED_PEOPLE},
    }
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(2) as pool:
        options.cache = options.cache or Path(scratch)
        options.cache.mkdir(parents=True, exist_ok=True)
        lessons = [each for own in pool.map(partial(lessons_of, options), makers, makers.values()) for each in own]

    torch.set_num_threads(1)
    layers = training.train(lessons, options.batches).layers()
    options.out.write_text(json.dumps(layers, separators=(",", ":")) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()

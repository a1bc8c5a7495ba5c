"""Whether the network earns its place in wear, on people whom its pre-training left out."""
from __future__ import annotations

from typing import Iterator

import wearing
from bench import Bench, Runs
from markup import bullets, paragraph, table
from verdicts import DECISIONS_RIGHT

CASES = {"same": "the same sitting", "later": "later sittings, unaided"}
MEASURES = ("right", "wrong", "stray", "unasked", "kicks")


def blocks(bench: Bench) -> Iterator[str]:
    if not (people := wearing.ARMBAND.people(bench.data)[1::2]):
        return

    closed, network = bench.worn("covariance", people), bench.worn("cnn-rnn", people)
    cases = [case for case in CASES if all(f"{case}:right" in cell for cell in closed.cells)]
    yield "## The network in wear"
    yield paragraph(f"""
        These are the {len(people)} people in the held-out half of `armband`, whom the network's
        [pre-training](decoders.md#pre-trained-weights) left out. The [measures](#what-the-measures-mean) are those of
        the next section.""")
    yield table(
        ["Decoder", "Case", *(f"{name.capitalize()} %" for name in MEASURES)],
        [
            [runs.name, CASES[case], *(f"{runs.mean(f'{case}:{name}'):.1f}" for name in MEASURES)]
            for case in cases
            for runs in (closed, network)
        ],
    )
    yield bullets(
        DECISIONS_RIGHT.verdict(
            f"`cnn-rnn` leads in right less wrong, in {CASES[case]},", _net(network, case), _net(closed, case)
        )
        for case in cases
    )


def _net(runs: Runs, case: str) -> list[float]:
    return [cell[f"{case}:right"] - cell[f"{case}:wrong"] for cell in runs.cells]

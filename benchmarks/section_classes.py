"""The classifiers, and Li's network beside its ablations."""
from __future__ import annotations

from typing import Iterator

import quoted
from bench import Bench, Runs
from data_sets import AMPUTEE, AMPUTEE_ONE_FORCE, COMBINED, GFORCE, THREE_DC, DataSet
from markup import bullets, paragraph, table
from verdicts import DECISIONS_RIGHT

DECODERS = {
    THREE_DC: ("covariance", "cnn-rnn", "cnn", "lstm", "svm"),
    GFORCE: ("covariance",),
    COMBINED: ("covariance",),
    AMPUTEE: ("covariance",),
    AMPUTEE_ONE_FORCE: ("covariance",),
}


def blocks(bench: Bench) -> Iterator[str]:
    measured = {
        data_set: {decoder: bench.classifier(decoder, data_set) for decoder in decoders}
        for data_set, decoders in DECODERS.items()
        if bench.people(data_set)
    }
    if not measured:
        return

    rows = []
    for data_set, decoders in measured.items():
        rows += [_row(runs, data_set) for runs in decoders.values()]
        if data_set in quoted.LIBEMG_CLASSES:
            rows.append(["LibEMG, quoted", data_set.title, *quoted.LIBEMG_CLASSES[data_set], ""])
    yield "## Classes"
    yield table(["Decoder", "Set", "Accuracy %", "Delay ms", "Wrong motion %", "Right motion %", "Fit s"], rows)
    yield "LibEMG 2.0 is given at its best: the LS9 features on 200 ms windows, with LDA and rejection below 0.9."
    if THREE_DC in measured:
        yield from _li(measured[THREE_DC])


def _row(runs: Runs, data_set: DataSet) -> list[str]:
    return [
        runs.name,
        data_set.title,
        DECISIONS_RIGHT.spread(runs.each("accuracy")),
        f"{runs.mean('delay_ms'):.0f}",
        f"{runs.mean('wrong_motion'):.1f}",
        f"{runs.mean('right_motion'):.1f}",
        f"{runs.mean('fit_s'):.0f}",
    ]


def _li(runs: dict[str, Runs]) -> Iterator[str]:
    yield "### Li et al. (2023)"
    offline = ", ".join(f"{figure} % for `{name}`" for name, figure in quoted.LI_OFFLINE.items())
    yield paragraph(f"""
        The paper reports {offline}. It used other data: 23 people and 20 motions.
        It split windows at random between training and testing, which leaks; live, its network got {quoted.LI_LIVE} %.
        `svm` is from Machado et al., who report
        {quoted.MACHADO_SVM} % on other data again. Our `cnn-rnn` is
        [not the paper's network alone](decoders.md#cnn-rnn), so a lead over its two ablations
        does not test the paper's claim.""")
    whole = runs["cnn-rnn"].each("accuracy")
    yield bullets(
        DECISIONS_RIGHT.verdict(f"`cnn-rnn` beats `{rival}`", whole, runs[rival].each("accuracy"))
        for rival in ("cnn", "lstm")
    )

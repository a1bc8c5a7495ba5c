"""The regressors, and Ameri's and Xia's networks beside SVR."""
from __future__ import annotations

from statistics import fmean
from typing import Iterator

import quoted
from bench import Bench, Runs
from data_sets import EFFORT, FORCE, WRIST
from markup import bullets, paragraph, table
from verdicts import ERROR, R_SQUARED

DECODERS = {
    EFFORT: ("covariance-regression", "regression-cnn", "svr"),
    WRIST: ("covariance-regression", "svr"),
    FORCE: ("covariance-regression", "rcnn", "svr"),
}
EFFORTS = {"error": "overall", "low_effort_error": "at low effort", "high_effort_error": "at high effort"}


def blocks(bench: Bench) -> Iterator[str]:
    measured = {
        data_set: {decoder: bench.regressor(decoder, data_set) for decoder in decoders}
        for data_set, decoders in DECODERS.items()
        if bench.people(data_set)
    }
    if not measured:
        return

    rows = []
    for data_set, decoders in measured.items():
        for runs in decoders.values():
            rows.append([runs.name, data_set.title, R_SQUARED.spread(runs.each("r2")), f"{runs.mean('fit_s'):.0f}"])
        rows.append(["LibEMG, quoted", data_set.title, quoted.LIBEMG_R_SQUARED[data_set], ""])
    yield "## Regression"
    yield table(["Decoder", "Set", "R²", "Fit s"], rows)
    yield paragraph("The LibEMG baseline is ν-SVR on that library's time-domain features, with Ameri's settings.")
    if EFFORT in measured:
        yield from _ameri(measured[EFFORT])
    if FORCE in measured:
        yield from _xia(measured[FORCE])


def _ameri(runs: dict[str, Runs]) -> Iterator[str]:
    def errors(decoder: str, figure: str) -> list[float]:
        """Return each person's mean over the DoFs, or nothing if one of them never made such an effort."""
        people = [[v for name, v in cell.items() if name.startswith(f"{figure}:")] for cell in runs[decoder].cells]
        return [fmean(dofs) for dofs in people] if all(people) else []

    def error(decoder: str, figure: str) -> str:
        return ERROR.text(runs[decoder].mean(figure)) if all(figure in cell for cell in runs[decoder].cells) else ""

    yield "### Ameri et al. (2019)"
    yield paragraph(f"""
        Mean absolute error on {EFFORT.title}, in percent of a target of 1, from `prosthetic evaluate`. Effort is high
        from a target of 0.4. The paper used other data: 10 people who ramped their effort, also in two DoFs at
        once.""")
    yield table(
        ["Decoder", "DoF", "Error", "At low effort", "At high effort", "In the paper: error, low, high"],
        [
            [runs[decoder].name, f"`{dof}`", *(error(decoder, f"{kind}:{dof}") for kind in EFFORTS), ", ".join(paper)]
            for (decoder, dof), paper in quoted.AMERI.items()
        ],
    )
    yield bullets(
        ERROR.verdict(
            f"`regression-cnn` errs less than `svr` {effort}", errors("regression-cnn", figure), errors("svr", figure)
        )
        for figure, effort in EFFORTS.items()
        if errors("svr", figure)
    )


def _xia(runs: dict[str, Runs]) -> Iterator[str]:
    yield "### Xia et al. (2018)"
    yield paragraph(f"""
        The paper reports an R² of {quoted.XIA['rcnn']} for `rcnn` and {quoted.XIA['svr']} for `svr`. It used other
        data: 8 people, with the hand's position in three dimensions as the target. Ours are from {FORCE.title}.""")
    yield bullets([R_SQUARED.verdict("`rcnn` beats `svr`", runs["rcnn"].each("r2"), runs["svr"].each("r2"))])

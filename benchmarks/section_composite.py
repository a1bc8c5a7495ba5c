"""Whole motions: Qi's networks beside their comparators, with fusion, transfer and the live segmenter."""
from __future__ import annotations

from typing import Iterator

import classical
import quoted
import stream
import trial_lists
from bench import Bench, Runs
from data_sets import SIGNS
from markup import bullets, paragraph, table
from verdicts import TRIALS_RIGHT

NETWORKS = {"composite": "EMG", "composite-acc": "acceleration", "composite-3d": "both"}
COMPARATORS = (
    ("SVM", "EMG", classical.SVM),
    ("SVM", "both", classical.SVM_FUSED),
    ("Random forest", "EMG", classical.FOREST),
    ("Random forest", "both", classical.FOREST_FUSED),
    ("DTW", "EMG", classical.DTW),
)
CLAIMS = (
    ("`composite` beats an SVM", "composite", classical.SVM.name),
    ("`composite` beats a random forest", "composite", classical.FOREST.name),
    ("`composite` beats DTW", "composite", classical.DTW.name),
    ("`composite-3d` beats an SVM with acceleration", "composite-3d", classical.SVM_FUSED.name),
    ("`composite-3d` beats a random forest with acceleration", "composite-3d", classical.FOREST_FUSED.name),
    ("fusion beats EMG alone", "composite-3d", "composite"),
    ("fusion beats acceleration alone", "composite-3d", "composite-acc"),
)
FEWER_REPETITIONS = (2, 4, 8)
STREAM_FIGURES = {
    "found_once": "Found once %",
    "missed": "Missed %",
    "split": "Split %",
    "right_events": "Events that are right %",
    "acted_rightly": "Acted rightly %",
    "acted_wrongly": "Acted wrongly %",
}


def blocks(bench: Bench) -> Iterator[str]:
    if not bench.people(SIGNS):
        return

    runs = {decoder: bench.composite(decoder, SIGNS) for decoder in NETWORKS}
    runs |= {comparator.name: bench.comparator(name, comparator, SIGNS) for name, _, comparator in COMPARATORS}
    yield "## Whole motions"
    yield from _comparison(runs, len(bench.seeds))
    yield from _transfer(bench)
    yield from _live([runs["composite"], runs["composite-3d"]])


def _comparison(runs: dict[str, Runs], seeds: int) -> Iterator[str]:
    signals = NETWORKS | {comparator.name: signal for _, signal, comparator in COMPARATORS}
    yield "### Qi et al. (2020)"
    yield paragraph(f"""
        Percent of the test trials of {SIGNS.title} that are named rightly. Seeds for each network and forest: {seeds}.
        The paper used other data: 3 people with six Trigno sensors at 2 kHz, who made 20 signs and wrote 10 digits.
        For its comparators on signs it gives a chart but no figures.""")
    yield table(
        ["Decoder", "Signals", "Accuracy %", "Fit s", "In the paper: signs", "In the paper: digits"],
        [
            [
                runs[key].name,
                signal,
                TRIALS_RIGHT.spread(runs[key].each("accuracy")),
                f"{runs[key].mean('fit_s'):.0f}",
                quoted.QI_SIGNS.get(key, ""),
                quoted.QI_DIGITS.get(key, ""),
            ]
            for key, signal in signals.items()
        ],
    )
    yield bullets(
        TRIALS_RIGHT.verdict(claim, runs[favourite].each("accuracy"), runs[rival].each("accuracy"))
        for claim, favourite, rival in CLAIMS
    )
    yield paragraph(f"""
        Each of our networks has a [linear discriminant](composite.md#method) beside it, which the paper's lack, so a
        lead here is not the network's alone.
        The comparators exist only in the benchmark, and are given each trial whole. The SVM and the forest are
        scikit-learn's: the SVM with a radial basis kernel, its C and γ cross-validated on the training trials, and the
        forest at its defaults. They take the paper's features: mean
        absolute value, variance and {classical.AUTOREGRESSIVE_ORDER} autoregressive coefficients, and for EMG also zero
        crossings and median frequency. DTW is mlpy's, summed over the channels' envelopes of
        {classical.ENVELOPE_STEPS} steps, with every training trial as a template. The paper's own lead over DTW was
        significant only with transfer.""")


def _transfer(bench: Bench) -> Iterator[str]:
    yield "### Transfer learning"
    if bench.images is None:
        yield "Left out: there were no images to pre-train on."
        return

    most = min(trial_lists.repetitions(person.train) for person in bench.people(SIGNS))
    sizes: dict[int, int | None] = {size: size for size in FEWER_REPETITIONS if size < most}
    sizes[most] = None
    pairs = {
        size: (bench.composite("composite", SIGNS, limit), bench.composite("composite", SIGNS, limit, transfer=True))
        for size, limit in sizes.items()
    }
    yield paragraph(f"""
        `composite`, fitted on the first repetitions of each sign, with and without `--pretrain` on the images of
        `{bench.images.name}`. The paper pre-trained on MNIST, and on its digits went from
        {quoted.QI_DIGITS['composite']} to {quoted.QI_DIGITS['transfer']} %.""")
    yield table(
        ["Repetitions", "Accuracy % without", "Accuracy % with", "Fit s without", "Fit s with", "That it helps"],
        [
            [
                str(size),
                *(TRIALS_RIGHT.spread(runs.each("accuracy")) for runs in pair),
                *(f"{runs.mean('fit_s'):.0f}" for runs in pair),
                TRIALS_RIGHT.judge(pair[1].each("accuracy"), pair[0].each("accuracy"))[0],
            ]
            for size, pair in pairs.items()
        ],
    )


def _live(decoders: list[Runs]) -> Iterator[str]:
    yield "### Live segmentation"
    yield paragraph(f"""
        The test trials are shuffled into one stream for `prosthetic replay`, {stream.GAP_S:g} s apart. The gaps are
        simulated: white noise at the level of the quietest {stream.QUIETEST_PERCENT} % of the training trials'
        {stream.STRETCH_MS} ms stretches, with the accelerometer held at its last value. A wearer who fidgets between
        signs would be harder to segment. A trial owns every `event` up to the next trial, and is split if it has
        several. The last two columns are of trials, after [rejection](composite.md#actions): only the right event was
        let through, or a wrong one was.""")
    yield table(
        ["Decoder", *STREAM_FIGURES.values()],
        [[runs.name, *(TRIALS_RIGHT.spread(runs.each(figure)) for figure in STREAM_FIGURES)] for runs in decoders],
    )

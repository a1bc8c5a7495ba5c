"""The whole page: its sections, and what a reader needs in order to judge them."""
from __future__ import annotations

import re
from pathlib import Path
from typing import Iterator

import data_sets
import section_classes
import section_composite
import section_network_wear
import section_regression
import section_steering
import section_wear
import splice
import verdicts
import wearing
from bench import QUICK_BATCHES, Bench
from markup import paragraph, table
from problem import Problem

METHOD = "## Method"

# Those that take only minutes, and can be remade by themselves.
SECTIONS = {
    "steering": (section_steering.HEADING, section_steering.blocks),
    "wear": (section_wear.HEADING, section_wear.blocks),
}


def make(bench: Bench) -> str:
    # The introduction names the processors, which are known only once every cell has been read.
    sections = [*section_classes.blocks(bench), *section_regression.blocks(bench), *section_composite.blocks(bench)]
    sections += section_network_wear.blocks(bench)
    sections += [block for _, blocks in SECTIONS.values() for block in blocks(bench.executable, bench.data)]
    return "\n\n".join([*_introduction(bench), *sections, *_method(), *_recordings(bench)]) + "\n"


def with_new_section(name: str, page: Path, executable: Path, data: Path) -> str:
    """Return the page with one section measured anew, and every other as it is."""
    heading, blocks = SECTIONS[name]
    sections = re.split(r"^(?=## )", page.read_text(encoding="utf-8"), flags=re.MULTILINE)
    kept = [section for section in sections if not section.startswith(f"{heading}\n")]
    headings = [section.partition("\n")[0] for section in kept]
    if METHOD not in headings:
        raise Problem(f"{page}: is not a results page, since it has no '{METHOD}'; give --out one, or a copy of one")
    later = [*(each for each, _ in SECTIONS.values()), METHOD][list(SECTIONS).index(name) + 1:]
    place = min(headings.index(each) for each in later if each in headings)
    kept.insert(place, "".join(f"{block}\n\n" for block in blocks(executable, data)))
    return "".join(kept)


def _introduction(bench: Bench) -> Iterator[str]:
    yield "# Results"
    yield paragraph("""
        Measured on public recordings, with the default settings. Only the one person in `amputee` has an amputation.
        `benchmarks/results DATA` [writes this page](benchmarks.md), and overwrites any edit. Failed electrodes have
        [figures of their own](electrodes.md#what-faults-cost).""")
    yield paragraph(f"""
        Figures are means over people and seeds, with their range in brackets. Those marked as quoted, or as a paper's,
        are not remeasured. Fit times are processor seconds for one person, with PyTorch on one thread, on:
        {"; ".join(sorted(bench.cells.processors))}.""")
    if bench.is_quick:
        yield f"**This was a quick run.** Networks had only {QUICK_BATCHES} batches, so ignore their figures."
    absent = [data_set.title for data_set in data_sets.ALL if not bench.people(data_set)]
    absent += [wear_set.title for wear_set in wearing.SETS if not wear_set.people(bench.data)]
    if absent:
        yield paragraph(f"Left out, for want of recordings: {'; '.join(absent)}.")


def _method() -> Iterator[str]:
    yield METHOD
    yield paragraph(f"""
        For each person, `prosthetic fit train.csv --decoder D` makes a profile. For classes and regression, their other
        repetitions are shuffled and spliced into one unlabelled recording, which goes through `prosthetic replay`.
        Apart from the delay, decisions count from {splice.SETTLING_MS} ms after each splice, and none is left out.
        Whole motions are scored by `prosthetic evaluate`, a trial at a time.""")
    yield table(
        ["Figure", ""],
        [
            ["Accuracy", "Decisions whose `label` is right."],
            [
                "Delay",
                f"The median time from a splice to the first of {splice.RIGHT_IN_A_ROW} right labels in a row. "
                "On `3dc` it includes the person's reaction time.",
            ],
            ["Wrong motion", "Decisions whose `motion` is neither the truth nor rest."],
            ["Right motion", "Decisions, outside rest trials, whose `motion` is the truth."],
            ["R²", "1 − squared error ÷ variance, over all DoFs together."],
        ],
    )
    yield paragraph(f"""
        A claim holds if the paper's method leads by more than a margin, and does not if it trails by more. Otherwise
        there is no clear difference, and it is not confirmed. The margin
        is {verdicts.STANDARD_ERRORS} standard errors of the difference, paired by person and seed, and at least
        {verdicts.DECISIONS_RIGHT.least_margin:g} point of accuracy ({verdicts.TRIALS_RIGHT.least_margin:g} for whole
        motions), {verdicts.ERROR.least_margin:g} of error or {verdicts.R_SQUARED.least_margin:g} of R². With so few
        people this is a guide, not a test of significance. Our networks also differ from the papers' in their training:
        see [Decoders](decoders.md), [Regression](regression.md) and [Whole motions](composite.md).""")


def _recordings(bench: Bench) -> Iterator[str]:
    yield "## Recordings"
    yield table(
        ["Set", "People", "", "Credit"],
        [
            [data_set.title, str(len(people)), data_set.description, data_set.credit]
            for data_set in data_sets.ALL
            if (people := bench.people(data_set))
        ],
    )

"""What the limb does in wear: between motions, during chores, on a poor link and on later sittings."""
from __future__ import annotations

import os
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import cycle
from pathlib import Path
from typing import Iterator

import quoted
import sittings
import wearing
from markup import bullets, paragraph, table
from wearing import Figures, WearSet

HEADING = "## Wear"

# The name in `evaluate --json`, the column's heading, and its meaning.
MEASURES = (
    ("right", "Right %", "is the share of a held motion, from 0.7 s after its cue, in which the limb makes it."),
    ("wrong", "Wrong %", "is the share of that time in which the limb makes another motion."),
    ("answered", "Answered %", "is the share of cues during which the limb makes the motion for 120 ms on end."),
    (
        "stray",
        "Stray %",
        "is the share of the limb's travel that no cue asked for. A motion may start 0.5 s early and end 1 s late.",
    ),
    ("unasked", "Unasked %", "is the share of rest and `idle`, outside those margins, in which the limb moves."),
    (
        "kicks",
        "Kicks %",
        "is the share of motions after which, within 1.5 s, the limb moves in another way for 120 ms. Letting go of a "
        "motion gives a burst of activity that can look like another.",
    ),
    (
        "delay_ms",
        "Delay ms",
        "is the median time from a cue to the start of its answer, with the person's reaction time. An unanswered cue "
        "counts with its whole length.",
    ),
    ("impaired", "Impaired %", "is the share of all the time in which the state is not `active`."),
    ("unfamiliar", "Unfamiliar %", "is the share in which the controller says that the profile does not fit."),
)

COLUMNS = ("Set", "Case", "People", *(heading for _, heading, _ in MEASURES))

# The README's table quotes these.
HEADLINE_CASES = ("same sitting", "later, unaided", "later, checked in")


def blocks(executable: Path, data: Path) -> Iterator[str]:
    """Nothing is cached, because these figures change with every stage of the step and take only minutes."""
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        measured = {
            wear_set: list(pool.map(partial(wear_set.measure, executable), people, cycle([False, True])))
            for wear_set in wearing.SETS
            if (people := wear_set.people(data))
        }
    if not measured:
        return

    yield HEADING
    yield paragraph("""
        These figures say what the limb does through an unbroken recording, with the default decoder and settings. They
        come from `prosthetic fit` and [`prosthetic evaluate`](commands.md#wear), and are means over people.
        `benchmarks/results DATA --only wear` remakes them. Settings were chosen on every other person, and this table
        has the people who were left out. It is no clean test, since their figures were seen while the rules were
        made.""")
    yield table(COLUMNS, [row for wear_set, people in measured.items() for row in _rows(wear_set, people[1::2])])

    yield "### Beside LibEMG"
    yield paragraph("""
        LibEMG was measured on all the people of `armband`, so these figures include those on whom our settings were
        chosen.""")
    everyone = _rows(wearing.ARMBAND, measured.get(wearing.ARMBAND, []))
    yield table(COLUMNS, [row for row in everyone if row[1] in HEADLINE_CASES])
    yield paragraph("""
        LibEMG's figures are quoted, for its LS9 features with LDA, rejection and a vote of five. It moves at a fixed
        speed, which favours its share of right motion.""")
    known = {name for row in quoted.LIBEMG_WEAR.values() for name in row}
    shown = [(name, heading) for name, heading, _ in MEASURES if name in known]
    yield table(["Case", *(heading for _, heading in shown)],
                [[case, *(row.get(name, "–") for name, _ in shown)] for case, row in quoted.LIBEMG_WEAR.items()])

    yield "### What the measures mean"
    yield bullets(f"**{heading.split()[0]}** {meaning}" for _, heading, meaning in MEASURES)
    yield paragraph("""
        A mean leaves out anyone for whom there was nothing to count, such as the delay of a limb that never answered.
        A dash means that this was so for everyone, as when motions are too brief to be held.""")
    yield from _method(measured)


def _rows(wear_set: WearSet, people: list[dict[str, Figures]]) -> Iterator[list[str]]:
    for case in dict.fromkeys(case for person in people for case in person):
        own = [person[case] for person in people if case in person]
        means = wearing.means(own)
        yield [wear_set.title, case, str(len(own)), *(_figure(means, name) for name, _, _ in MEASURES)]


def _figure(means: Figures, name: str) -> str:
    decimals = 0 if name == "delay_ms" else 1
    return f"{means[name]:.{decimals}f}" if name in means else "–"


def _listed(motions: tuple[str, ...]) -> str:
    return ", ".join(f"`{motion}`" for motion in motions[:-1]) + f" and `{motions[-1]}`"


def _method(measured: dict[WearSet, list[dict[str, Figures]]]) -> Iterator[str]:
    yield "### How wear is measured"
    yield paragraph(f"""
        Each profile is calibrated on the first repetitions of the first sitting: {wearing.REPETITIONS} in `armband`
        and `socket`, and {wearing.CHORES_REPETITIONS} in `chores`. The other repetitions and the `idle` stretches
        are cut in the middle of the rests, shuffled with a fixed seed, and joined into one recording. Later
        sittings are used whole and shuffled in the same way, and each starts with what the
        [learner](next-morning.md) learnt in the one before. For the brief cases, the middle of each hold is cut out,
        which leaves a contraction of about 0.6 s. A check-in starts from nothing learnt. It takes the
        sitting's first repetition of {_listed(wearing.CHECK_IN_MOTIONS)}, or of all
        the motions, which is then left out of the measure. The cases with two motions are of the same sitting, with
        only {_listed(wearing.ARMBAND_SITES)} in `armband`, and {_listed(wearing.SOCKET_SITES)} in `socket`.""")
    yield paragraph(f"""
        For `chores`, the first {wearing.TAUGHT_IDLE_S} seconds of each chore are set aside. One profile is calibrated
        with them as `idle` and one without, and both are measured on what remains. In "chores repeated", the same ten
        minutes are first played {wearing.CHORE_ROUNDS} times over, to the profile without `idle`. A learner that
        drifted would then answer fewer of the motions that follow.""")
    yield bullets([
        "All these people have intact hands, and a residual limb may burst differently on letting go. Their hands also "
        "really move during the chores, which makes that a harsh test.",
        f"The packet loss is simulated. Each {sittings.PACKET_MS} ms packet of the same sitting is dropped by chance, "
        "whereas a real radio tends to lose several in a row.",
        "Nobody saw a limb move, so nobody corrected a mistake.",
    ])
    yield table(["Set", "", "Credit"], [[each.title, each.description, each.credit] for each in measured])

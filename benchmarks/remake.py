"""Measure every decoder beside its paper's comparators, and write the results page."""
from __future__ import annotations

import argparse
import shutil
import signal
import sys
from pathlib import Path

import data_sets
import page
import wearing
from bench import QUICK_BATCHES, Bench
from cells import Cells
from problem import Problem

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "results.md"


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser("benchmarks/results", description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA", help="a folder of SET/PERSON/ with the recordings")
    parser.add_argument("--out", type=Path, metavar="PAGE", help="the page to write (default: docs/results.md)")
    parser.add_argument(
        "--prosthetic", default=ROOT / "prosthetic", metavar="FILE", help="the executable (default: the launcher)"
    )
    parser.add_argument(
        "--images",
        type=Path,
        default="/usr/share/datasets/fashion-mnist",
        metavar="FOLDER",
        help="images in MNIST's format, for pre-training (default: %(default)s)",
    )
    parser.add_argument(
        "--cache",
        type=Path,
        default=ROOT / "artifacts" / "results",
        metavar="FOLDER",
        help="where measured figures are kept (default: artifacts/results)",
    )
    parser.add_argument("--only", choices=list(page.SECTIONS), help="remake this section, and keep the others")
    parser.add_argument("--afresh", action="store_true", help="forget them first, as when a decoder has changed")
    parser.add_argument(
        "--quick", action="store_true", help=f"train for {QUICK_BATCHES} batches with one seed; needs --out"
    )
    return parser.parse_args()


def say(message: str) -> None:
    print(f"results: {message}", file=sys.stderr)


def has_sittings(data: Path) -> bool:
    return any(wear_set.people(data) for wear_set in wearing.SETS)


def name_absent_sittings(data: Path) -> None:
    for wear_set in wearing.SETS:
        if not wear_set.people(data):
            say(f"there is no {data / wear_set.files}, so that set is left out")


def check_sets(data: Path) -> None:
    absent = [data_set for data_set in data_sets.ALL if not data_set.people(data)]
    if len(absent) == len(data_sets.ALL) and not has_sittings(data):
        raise Problem(f"{data}: holds no data set; name a folder with lists such as {absent[0].lists}")
    for data_set in data_sets.ALL:
        for person in data_set.people(data):
            if not person.test.is_file():
                raise Problem(f"{person.test}: is missing; every training list needs a test list beside it")
    for data_set in absent:
        say(f"there is no {data / data_set.lists}, so that set is left out")


def find_images(folder: Path, data: Path) -> Path | None:
    if folder.is_dir():
        return folder.resolve()
    if data_sets.SIGNS.people(data):
        say(f"there is no {folder}, so transfer is left out; apt install dataset-fashion-mnist, or give --images")
    return None


def section_alone(name: str, data: Path, executable: Path, out: Path) -> str:
    if not has_sittings(data):
        raise Problem(f"{data}: holds no sittings; name a folder with files such as {wearing.ARMBAND.files}")
    name_absent_sittings(data)
    return page.with_new_section(name, out if out.exists() else PAGE, executable, data)


def whole_page(options: argparse.Namespace, executable: Path) -> str:
    check_sets(options.data)
    name_absent_sittings(options.data)
    cells = Cells(options.cache)
    if options.afresh:
        cells.forget()
    images = find_images(options.images, options.data)
    return page.make(Bench(options.data, executable, images, cells, options.quick))


def remake(options: argparse.Namespace) -> None:
    out: Path = options.out or PAGE
    if options.quick and not options.out:
        raise Problem("a quick run's figures are not for the manual; name another page with --out")
    if out.is_dir() or not out.parent.is_dir():
        raise Problem(f"{out}: cannot be written; give --out a file in a folder that exists")
    if not (executable := shutil.which(options.prosthetic)):
        raise Problem(f"{options.prosthetic}: cannot be run; give --prosthetic the executable")
    program = Path(executable).absolute()
    text = section_alone(options.only, options.data, program, out) if options.only else whole_page(options, program)
    out.write_text(text, encoding="utf-8")
    print(out)


def main() -> int:
    try:
        remake(parse())
        return 0
    except (Problem, OSError) as problem:
        say(str(problem))
        return 2
    except KeyboardInterrupt:
        say("interrupted; run it again, without --afresh, to resume")
        return 128 + signal.SIGINT


if __name__ == "__main__":
    sys.exit(main())

"""Measure the controller's latency, memory and use of the processor on the simulated wearer, and print tables."""
from __future__ import annotations

import argparse
import sys
import tempfile
from pathlib import Path
from typing import Callable

import speed_battery
import speed_readers
import speed_service
import speed_steps
import speed_streaming
from problem import Problem
from rig import Rig

PARTS: dict[str, Callable[[Rig], str]] = {
    "steps": speed_steps.steps,
    "load": speed_service.load,
    "onset": speed_steps.onset,
    "battery": speed_battery.battery,
    "sizes": speed_steps.sizes,
    "joints": speed_steps.joints,
    "start": speed_service.start,
    "streaming": speed_streaming.streaming,
    "readers": speed_readers.readers,
    "reading": speed_readers.reading,
    "memory": speed_service.memory,
}


def main() -> None:
    parser = argparse.ArgumentParser("benchmarks/speed", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)} (default: all but the last)")
    parser.add_argument("--prosthetic", type=Path, default=Path(__file__).resolve().parent.parent / "prosthetic",
                        metavar="FILE", help="the executable (default: the launcher)")
    parser.add_argument("--release", type=Path, metavar="FILE", help="an earlier build, for onset and battery")
    parser.add_argument("--scale", type=float, default=1, metavar="X", help="multiplies every duration, to try it out")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {min(unknown)!r}")

    with tempfile.TemporaryDirectory(prefix="prosthetic-speed-") as folder:
        rig = Rig(options.prosthetic.resolve(), Path(folder), options.scale,
                  options.release and options.release.resolve())
        for part in options.parts or list(PARTS)[:-1]:
            print(f"## {part}\n\n{PARTS[part](rig)}\n", flush=True)


if __name__ == "__main__":
    try:
        main()
    except (Problem, OSError) as problem:
        print(f"speed: {problem}", file=sys.stderr)
        sys.exit(2)

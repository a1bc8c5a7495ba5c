"""Steer a simulated hand to some targets through `prosthetic replay - --lockstep`, with recorded contractions."""
from __future__ import annotations

import argparse
import csv
import itertools
import subprocess
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

# Positions run from 0, open, to 1, closed. The controller's own hand starts midway too.
START = 0.5
TARGETS = (0.8, 0.2, 0.6)
TOLERANCE = 0.05
DWELL_S = 0.5
TIME_LIMIT_S = 10.0
TURN_S = 0.04


class Controller:
    """Each turn is some rows of samples and an empty line. Its answer is the new decisions and an empty line."""

    def __init__(self, process: subprocess.Popen[str], channels: int) -> None:
        assert process.stdin and process.stdout
        self._samples, self._decisions = process.stdin, process.stdout
        self._columns = next(csv.reader(self._exchange([",".join(f"emg{n + 1}" for n in range(channels))])))

    def decide(self, samples: Iterable[str]) -> list[dict[str, str]]:
        return list(csv.DictReader(self._exchange(samples), self._columns))

    def _exchange(self, rows: Iterable[str]) -> list[str]:
        self._samples.write("".join(f"{row}\n" for row in rows) + "\n")
        self._samples.flush()
        answer = []
        while (line := self._decisions.readline()) != "\n":
            if not line:
                sys.exit("replay has ended")
            answer.append(line)
        return answer


class Wearer:
    """Plays the steady middle of a motion's first trial, over and over. Trials are rows of EMG without a header."""

    def __init__(self, trial_list: Path) -> None:
        with trial_list.open(encoding="utf-8", newline="") as file:
            trials = {trial["label"]: trial for trial in reversed(list(csv.DictReader(file)))}
        self._signals: dict[str, Iterator[str]] = {}
        for motion in ("rest", "hand_close", "hand_open"):
            if motion not in trials:
                sys.exit(f"{trial_list} has no trial of {motion}")
            rows = (trial_list.parent / trials[motion]["file"]).read_text(encoding="utf-8").splitlines()
            self._signals[motion] = itertools.cycle(rows[len(rows) // 3:2 * len(rows) // 3])
        self.rate_hz, self.channels = float(trials["rest"]["rate_hz"]), rows[0].count(",") + 1

    def respond(self, error: float) -> Iterator[str]:
        """Return one turn's samples, given how much further the hand should close."""
        motion = "rest" if abs(error) <= TOLERANCE else "hand_close" if error > 0 else "hand_open"
        return itertools.islice(self._signals[motion], round(TURN_S * self.rate_hz))


class Hand:
    def __init__(self) -> None:
        self.position, self.time_s = START, 0.0

    def follow(self, decision: dict[str, str]) -> None:
        now_s = float(decision["time_s"])
        moved = self.position + float(decision["velocity:hand"]) * (now_s - self.time_s)
        self.position, self.time_s = min(max(moved, 0.0), 1.0), now_s


def reach(target: float, hand: Hand, wearer: Wearer, controller: Controller) -> bool:
    """Say whether the hand came to stay at the target in time."""
    start_s = outside_s = hand.time_s
    while hand.time_s - start_s < TIME_LIMIT_S:
        for decision in controller.decide(wearer.respond(target - hand.position)):
            hand.follow(decision)
        if abs(target - hand.position) > TOLERANCE:
            outside_s = hand.time_s
        elif hand.time_s - outside_s >= DWELL_S:
            return True
    return False


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("profile", type=Path)
    parser.add_argument("trials", type=Path, help="a trial list with rest, hand_close and hand_open")
    parser.add_argument("--program", default="./prosthetic", help="the controller (default: %(default)s)")
    arguments = parser.parse_args()

    wearer, hand = Wearer(arguments.trials), Hand()

    # This wearer cannot ease off near a target, so the hand is made slow.
    command = [arguments.program, "replay", "-", "--lockstep", "--profile", str(arguments.profile),
               "--rate", str(wearer.rate_hz), "--set", "joints.hand.gain=0.4"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8") as process:
        controller = Controller(process, wearer.channels)
        for target in TARGETS:
            start_s = hand.time_s
            outcome = "reached" if reach(target, hand, wearer, controller) else "missed"
            print(f"{outcome} {target:.2f}: at {hand.position:.2f} after {hand.time_s - start_s:.1f} s")


if __name__ == "__main__":
    main()

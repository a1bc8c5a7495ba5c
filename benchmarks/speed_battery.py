"""What a worn controller costs the battery: its processor time and wake-ups, with emulated sensors and hands."""
from __future__ import annotations

import shlex
import subprocess
import time
from contextlib import contextmanager
from statistics import median
from typing import Iterator

from markup import table
from problem import Problem
from rig import Rig
from service import running

ROUNDS = 3
ROUND_S = 20
SETTLE_S = 2
RATES_HZ = {"bridge": 1000, "gforce": 500, "abilityhand": 1000, "rohand": 1000}


def battery(rig: Rig) -> str:
    """The builds take turns, against the same emulator, and each fits its own profile."""
    builds, rows = rig.builds(), []
    for device in RATES_HZ:
        rounds = [[_cost(own, rig, device) for own in builds.values()] for _ in range(ROUNDS)]
        costs = [[median(figures) for figures in zip(*runs)] for runs in zip(*rounds)]
        rows += [[f"`{device}`", name, f"{share:.2f}", f"{share / costs[-1][0]:.2f}", f"{wakings:.0f}"]
                 for name, (share, wakings) in zip(builds, costs)]
    return table(["Device", "Build", "Core %", "Ratio", "Wake-ups a second"], rows)


def _cost(rig: Rig, emulating: Rig, device: str) -> tuple[float, float]:
    """Return the percent of a core, and the wake-ups in a second."""
    profile = rig.profile("covariance", 40, rate_hz=RATES_HZ[device])
    with _emulated(emulating, device) as (options, environment):
        with running(rig, "--profile", profile, *options, environment=environment) as service:
            time.sleep(SETTLE_S * rig.scale)
            before_s, wakings, seconds = service.processor_s(), service.wakings(), ROUND_S * rig.scale
            time.sleep(seconds)
            return 100 * (service.processor_s() - before_s) / seconds, (service.wakings() - wakings) / seconds


@contextmanager
def _emulated(rig: Rig, device: str) -> Iterator[tuple[list[str], dict[str, str]]]:
    """Return the options and the environment of the command that the emulator prints. A hand gets `sim` as source."""
    command = [str(rig.executable), "emulate", device, "--rate", str(RATES_HZ[device])]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, encoding="utf-8") as emulator:
        try:
            words = shlex.split(emulator.stdout.readline() if emulator.stdout else "")
            if "run" not in words:
                raise Problem(f"the {device} emulator did not start")
            settings = (word.partition("=") for word in words[:words.index("run") - 1])
            options = [word for pair in zip(words, words[1:]) if pair[0] in ("--source", "--output") for word in pair]
            simulated = [] if "--source" in options else ["--source", "sim"]
            yield options + simulated, {name: value for name, _, value in settings}
        finally:
            emulator.terminate()

"""Whether `replay` streams: six minutes and an hour of 16 channels at 2 kHz."""
from __future__ import annotations

import subprocess
import time

import product
from markup import table
from problem import Problem
from rig import Rig

CHANNELS, RATE_HZ = 16, 2000
MINUTES = (6, 60)


def streaming(rig: Rig) -> str:
    profile = rig.profile("covariance", 40, CHANNELS, RATE_HZ)
    trials = [path.read_text() for path in sorted(rig.trials(CHANNELS, RATE_HZ).parent.glob("trial-*"))]
    rows = []
    for minutes in MINUTES:
        csv, bdf = rig.folder / "long.csv", rig.folder / "long.bdf"
        with csv.open("w") as file:
            for trial in range(max(1, round(60 * minutes * rig.scale * RATE_HZ / trials[0].count("\n")))):
                file.write(trials[trial % len(trials)])
        product.run(rig.executable, "convert", csv, "--rate", str(RATE_HZ), "--out", bdf)
        for recording in (csv, bdf):
            began = time.monotonic()
            # A child's own count of its peak would include the memory of this program, from which it forked.
            done = subprocess.run(["/usr/bin/time", "--format=%M", rig.executable, "replay", recording, "--profile",
                                   profile], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, encoding="utf-8")
            if done.returncode != 0:
                raise Problem(f"replay of {recording.name} failed")
            seconds, peak_kib = time.monotonic() - began, int(done.stderr.split()[-1])
            rows.append([recording.suffix[1:].upper(), f"{minutes * rig.scale:g}",
                         f"{recording.stat().st_size / 1e6:.0f}", f"{seconds:.1f}", f"{peak_kib * 1024 / 1e6:.0f}"])
            recording.unlink()
    return table(["Format", "Minutes", "File MB", "Seconds", "Peak memory MB"], rows)

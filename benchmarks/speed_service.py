"""The whole service: its latency under load, its start, and its memory."""
from __future__ import annotations

import time
from statistics import median

from markup import table
from problem import Problem
from rig import Rig
from service import running

PAGES = 10
ROUNDS = 3
ROUND_S = 30
STARTS = 7
MEMORY_MINUTES = (1, 5, 10, 20, 30, 40, 50, 60)


def load(rig: Rig) -> str:
    rows = []
    for decoder in ("covariance", "cnn-rnn"):
        rounds = [(_timed(rig, decoder, loaded=False), _timed(rig, decoder, loaded=True)) for _ in range(ROUNDS)]
        alone, loaded = ([median(figures) for figures in zip(*runs)] for runs in zip(*rounds))
        rows.append([f"`{decoder}`", f"{alone[0]:.0f}", f"{alone[1]:.0f}", f"{loaded[1]:.0f}",
                     f"{loaded[1] / alone[1]:.2f}", f"{alone[2]:.1f}", f"{loaded[2]:.1f}"])
    return table(["Decoder", "Median µs", "p99 µs", "p99 loaded µs", "Ratio", "Core %", "Core % loaded"], rows)


def start(rig: Rig) -> str:
    times_s = []
    for _ in range(STARTS):
        with running(rig) as service:
            times_s.append(service.active_after_s)
    return f"From the start to `active`: {median(times_s):.2f} s, the median of {STARTS}; at most {max(times_s):.2f} s."


def memory(rig: Rig) -> str:
    """The demo profile is a `cnn-rnn`."""
    sizes = []
    with running(rig) as service:
        service.open_page()
        began = time.monotonic()
        for minutes in MEMORY_MINUTES:
            time.sleep(max(0, began + 60 * minutes * rig.scale - time.monotonic()))
            sizes.append(f"{service.resident_mb():.1f}")
        found = service.get("api/latency")
    counts = ", ".join(f"{name} {found[name]}" for name in ("decisions", "missed_deadlines", "allocated_bytes"))
    header = ["Minutes", *(f"{minutes * rig.scale:g}" for minutes in MEMORY_MINUTES)]
    return f"{table(header, [['Resident MB', *sizes]])}\n\n{counts}, longest GC pause {found['gc_pause_us']['max']} µs"


def _timed(rig: Rig, decoder: str, loaded: bool) -> tuple[float, float, float]:
    """Return the median and the p99 from arrival to write, and the percent of a core."""
    with running(rig, "--profile", rig.profile(decoder, 16), record=loaded) as service:
        for _ in range(PAGES if loaded else 0):
            service.open_page()
        before_s = service.processor_s()
        time.sleep(ROUND_S * rig.scale)
        share = (service.processor_s() - before_s) / (ROUND_S * rig.scale)
        found = service.get("api/latency")
        if not found["real_time"]:
            raise Problem(f"this part is measured at real-time priority, but {found['warning']}")
        if any(frames < 10 * ROUND_S * rig.scale for frames in service.frames_watched):
            raise Problem("a page was not served, so the service was not under its load")
    total = next(stage["us"] for stage in found["stages"] if stage["name"] == "total")
    return total["p50"], total["p99"], 100 * share

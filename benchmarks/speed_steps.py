"""What `prosthetic latency` finds: the cost of a step, and the delay from a contraction."""
from __future__ import annotations

import json
import os
from contextlib import contextmanager
from statistics import median
from typing import Any, Iterator

from hudgins import Baseline
from markup import table
from rig import Rig

STEPS_MS = (16, 40)
DECODERS = ("covariance", "cnn-rnn")
LAYOUTS = ((8, 200), (8, 1000), (8, 2000), (16, 1000), (16, 2000), (32, 1000), (32, 2000))
ROUNDS = 3
ROUND_S = 5
ONSETS = 40
CONTROL_PRIORITY = 41


def steps(rig: Rig) -> str:
    """The contenders take turns, so that a change in the machine meets them all."""
    baseline = Baseline(rig.trials())
    rows = []
    for step_ms in STEPS_MS:
        profiles = [rig.profile(decoder, step_ms) for decoder in DECODERS]
        decisions = max(10, round(rig.scale * ROUND_S * 1000 / step_ms))
        rounds = []
        for _ in range(ROUNDS):
            ours = [rig.latency(profile, ROUND_S) for profile in profiles]
            with _scheduled_alike(ours[0]["real_time"]):
                rounds.append((*ours, *(baseline.median_us(decisions, pause_s) for pause_s in (step_ms / 1000, 0))))
        closed, network, paced, warm = zip(*rounds)
        step, whole, bare = _us(closed, "step"), _us(network, "step"), _us(network, "inference")
        rows.append([f"{step_ms}", f"{whole:.0f}", f"{bare:.0f}", f"{whole / bare:.2f}", f"{step:.0f}",
                     f"{median(paced):.0f}", f"{step / median(paced):.2f}", f"{median(warm):.0f}"])
    return table(["Step ms", "`cnn-rnn` step µs", "Its ONNX call µs", "Ratio", "`covariance` step µs", "NumPy µs",
                  "Ratio", "NumPy without pauses µs"], rows)


def onset(rig: Rig) -> str:
    """With the default step. The `cnn-rnn` is each build's demo."""
    rows = []
    for decoder in DECODERS:
        for name, own in rig.builds().items():
            profile = own.profile(decoder, STEPS_MS[-1]) if decoder == "covariance" else None
            found = own.latency(profile, 0, max(2, round(rig.scale * ONSETS)))["onset_ms"]
            rows.append([f"`{decoder}`", name, f"{found['p50']}", f"{found['max']}", f"{found['in_signal']}",
                         f"{found['count']} of {found['tried']}"])
    return table(["Decoder", "Build", "Median ms", "Longest ms", "In the signal alone ms", "Answered"], rows)


def sizes(rig: Rig) -> str:
    rows = []
    for channels, rate_hz in LAYOUTS:
        row = [f"{channels}", f"{rate_hz}"]
        for decoder in DECODERS:
            found = rig.latency(rig.profile(decoder, STEPS_MS[0], channels, rate_hz, trained=False), ROUND_S)
            row += [f"{found['step_us']['p50']:.0f}", f"{found['core_percent']:.1f}"]
        rows.append(row)
    figures = [f"`{decoder}` {figure}" for decoder in DECODERS for figure in ("step µs", "core %")]
    return table(["Channels", "Hz", *figures], rows)


def joints(rig: Rig) -> str:
    """The quickest decoder, in which the joints weigh most. The two limbs take turns."""
    usual = "wrist,forearm,deviation,hand"
    limbs = (usual, f"{usual},elbow,humerus,shoulder,thumb,thumb_rotation,index,middle,ring,little")
    profile, config = rig.profile("covariance", STEPS_MS[0]), rig.folder / "limb.json"

    def timed(limb: str) -> dict[str, Any]:
        config.write_text(json.dumps({"output": f"virtual?joints={limb}"}))
        return rig.latency(profile, ROUND_S, 0, "--config", str(config))

    few, every = (_us(runs, "step") for runs in zip(*([timed(limb) for limb in limbs] for _ in range(ROUNDS))))
    return table(["Four joints µs", "Every joint µs", "Ratio"], [[f"{few:.0f}", f"{every:.0f}", f"{every / few:.2f}"]])


@contextmanager
def _scheduled_alike(real_time: bool) -> Iterator[None]:
    """Give this process the priority and the core that the control thread had."""
    cores = os.sched_getaffinity(0)
    if real_time:
        os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(CONTROL_PRIORITY))
        os.sched_setaffinity(0, {max(cores)})
    yield
    os.sched_setscheduler(0, os.SCHED_OTHER, os.sched_param(0))
    os.sched_setaffinity(0, cores)


def _us(runs: tuple[dict[str, Any], ...], stage: str) -> float:
    return median(float(run[f"{stage}_us"]["p50"]) for run in runs)

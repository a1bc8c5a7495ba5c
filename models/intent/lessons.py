"""Has the product calibrate and listen, so that the network is trained on just what it will see."""
from __future__ import annotations

import csv
import json
import subprocess
import zipfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from bouts import REST
from streams import Stream


@dataclass(frozen=True)
class Lesson:
    """`evidence` is by step, motion and figure. `meant` is 0 for none, else 1 + the motion, or −1 to teach nothing."""

    evidence: NDArray[np.float32]
    meant: NDArray[np.int64]
    step_ms: float


class Product:
    def __init__(self, command: str, scratch: Path) -> None:
        self.command, self.scratch = command, scratch

    def run(self, *words: object) -> str:
        done = subprocess.run([self.command, *map(str, words)], capture_output=True, text=True)
        if done.returncode:
            raise ValueError(done.stderr.strip())
        return done.stdout

    def write(self, stream: Stream, with_labels: bool) -> Path:
        path, channels = self.scratch / "signal.csv", stream.emg.shape[1]
        header = [f"emg{channel + 1}" for channel in range(channels)] + ["label"] * with_labels
        row = ",".join(["%.4g"] * channels + ["%s"] * with_labels) + "\n"
        columns = [*stream.emg.T.tolist(), *[stream.meant.tolist()] * with_labels]
        path.write_text(",".join(header) + "\n" + "".join(row % cells for cells in zip(*columns)), encoding="utf-8")
        return path

    def fit(self, name: str, stream: Stream, rate: int, *words: object) -> Path:
        profile = self.scratch / f"{name}.profile"
        self.run("fit", self.write(stream, with_labels=True), "--rate", rate, "--out", profile, *words)
        return profile

    def listen(self, profile: Path, stream: Stream, rate: int) -> Lesson:
        with zipfile.ZipFile(profile) as archive:
            stored = json.loads(archive.read("profile.json"))
        motions, kept = [label for label in stored["labels"] if label != REST], self.scratch / "evidence"
        output = self.run("replay", self.write(stream, with_labels=False), "--rate", rate, "--profile", profile,
                          "--evidence", kept)
        rows = list(csv.DictReader(output.splitlines()))
        numbers = {label: 1 + motion for motion, label in enumerate(motions)}
        if "sites" in stored:
            # Two-site control names its sites by what they do.
            numbers = {site["label"]: 1 + motion for motion, site in enumerate(stored["sites"])}
        # A profile that no longer fits would teach the network to put up with patterns that are wrong.
        meant = [
            -1 if row["fit"] != "familiar" else numbers.get(stream.meant[round(float(row["time_s"]) * rate) - 1], 0)
            for row in rows
        ]
        evidence = np.fromfile(kept, np.float32).reshape(len(rows), len(motions), -1)
        return Lesson(evidence, np.array(meant), stored["front_end"]["step_ms"])

"""The executable that is being timed, and profiles of the simulated wearer for it."""
from __future__ import annotations

import json
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import product


@dataclass(frozen=True)
class Rig:
    executable: Path
    folder: Path
    scale: float
    release: Path | None = None

    def builds(self) -> dict[str, Rig]:
        """This one, and any release that is to be measured beside it."""
        if self.release is None:
            return {"This": self}
        (self.folder / "release").mkdir(exist_ok=True)
        return {"This": self, "The release": replace(self, executable=self.release, folder=self.folder / "release")}

    def trials(self, channels: int = 8, rate_hz: int = 1000) -> Path:
        folder = self.folder / f"{channels}@{rate_hz}"
        if not folder.exists():
            layout = ["--channels", str(channels), "--rate", str(rate_hz)]
            product.run(self.executable, "simulate", "--out", folder, *layout)
        return folder / "trials.csv"

    def profile(self, decoder: str, step_ms: int, channels: int = 8, rate_hz: int = 1000, trained: bool = True) -> Path:
        """A network that is only timed need not be trained."""
        path = self.folder / f"{decoder}-{step_ms}-{channels}@{rate_hz}-{trained}.profile"
        if not path.exists():
            brief = [] if trained or decoder == "covariance" else ["--batches", "2"]
            options = ["--decoder", decoder, "--step-ms", str(step_ms), *brief]
            product.fit(self.executable, self.trials(channels, rate_hz), options, path)
        return path

    def latency(self, profile: Path | None, seconds: float, onsets: int = 0, *more: str) -> dict[str, Any]:
        """Without a profile, it times the demo."""
        options = ["--seconds", str(max(0.5, seconds * self.scale)), "--onsets", str(onsets), "--json", *more]
        options += [] if profile is None else ["--profile", str(profile)]
        return dict(json.loads(product.run(self.executable, "latency", *options)))

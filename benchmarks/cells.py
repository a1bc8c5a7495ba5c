"""Measured figures, kept on disk so that an interrupted run resumes."""
from __future__ import annotations

import hashlib
import json
import platform
import re
import sys
from pathlib import Path
from typing import Callable

import trial_lists
from data_sets import Person

Cell = dict[str, float]
Options = dict[str, int | str]


class Cells:
    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self._folder = folder
        self.processors: set[str] = set()

    def forget(self) -> None:
        """Drop every cell at once, so that resuming cannot mix old ones with new."""
        for file in self._folder.glob("*.cell.json"):
            file.unlink()

    def get(self, decoder: str, person: Person, options: Options, measure: Callable[[], Cell]) -> Cell:
        recordings = [trial_lists.fingerprint(person.train), trial_lists.fingerprint(person.test)]
        return self._kept(decoder, person.name, options, recordings, measure)

    def get_worn(self, decoder: str, person: Path, options: Options, measure: Callable[[], Cell]) -> Cell:
        """For a person whose folder holds sittings."""
        recordings = [hashlib.sha256(file.read_bytes()).hexdigest() for file in sorted(person.glob("*.npz"))]
        return self._kept(decoder, f"{person.parent.name}/{person.name}", options, recordings, measure)

    def _kept(
        self, decoder: str, person: str, options: Options, recordings: list[str], measure: Callable[[], Cell]
    ) -> Cell:
        key = {"decoder": decoder, "person": person, "options": options, "recordings": recordings}
        digest = hashlib.sha256(json.dumps(key, sort_keys=True).encode()).hexdigest()[:16]
        file = self._folder / f"{person.replace('/', '-')}-{decoder}-{digest}.cell.json"
        if not file.exists():
            settings = "".join(f", {name} {value}" for name, value in options.items())
            print(f"results: measuring {decoder} on {person}{settings}", file=sys.stderr, flush=True)
            draft = file.with_suffix(".draft")
            draft.write_text(json.dumps(key | {"processor": _processor(), "figures": measure()}), encoding="utf-8")
            draft.replace(file)

        kept = json.loads(file.read_text(encoding="utf-8"))
        self.processors.add(kept["processor"])
        return dict(kept["figures"])


def _processor() -> str:
    model = re.search(r"^model name\s*: (.+)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE | re.IGNORECASE)
    return model[1] if model else platform.machine()

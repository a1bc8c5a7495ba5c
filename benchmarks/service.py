"""A running `prosthetic run` on the simulated wearer, seen from outside."""
from __future__ import annotations

import json
import os
import subprocess
import tempfile
import threading
import time
import urllib.request
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterator

import websocket

from problem import Problem
from rig import Rig


@dataclass
class Service:
    pid: int
    address: str
    token: str
    active_after_s: float
    frames_watched: list[int] = field(default_factory=list)

    def get(self, route: str) -> dict[str, Any]:
        request = urllib.request.Request(self.address + route, headers={"Authorization": f"Bearer {self.token}"})
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as answer:
            return dict(json.load(answer))

    def open_page(self) -> None:
        """Take the live frames as a page does, until the service ends."""
        socket = websocket.create_connection(self.address.replace("http", "ws") + "api/live",
                                             header=[f"Authorization: Bearer {self.token}"], http_no_proxy=["*"],
                                             skip_utf8_validation=True)
        page = len(self.frames_watched)
        self.frames_watched.append(0)

        def follow() -> None:
            try:
                while socket.recv():
                    self.frames_watched[page] += 1
            except (websocket.WebSocketException, OSError):
                socket.shutdown()

        threading.Thread(target=follow, daemon=True).start()

    def resident_mb(self) -> float:
        pages = int(Path(f"/proc/{self.pid}/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE") / 1e6

    def processor_s(self) -> float:
        user, system = Path(f"/proc/{self.pid}/stat").read_text().rpartition(")")[2].split()[11:13]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")

    def wakings(self) -> int:
        """How often any of its present threads has left the processor, and so has had to come back."""
        lines = (line for thread in Path(f"/proc/{self.pid}/task").glob("*/status")
                 for line in thread.read_text().splitlines())
        return sum(int(line.split()[1]) for line in lines if "ctxt_switches" in line)


@contextmanager
def running(rig: Rig, *options: str | Path, record: bool = False,
            environment: dict[str, str] | None = None) -> Iterator[Service]:
    """Return once the limb is active."""
    with tempfile.TemporaryDirectory(dir=rig.folder) as name:
        state = Path(name)
        recording = ["--record", str(state / "run.bdf")] if record else []
        began = time.monotonic()
        command: list[str | Path] = [rig.executable, "run", "--state", state, "--listen", "127.0.0.1:0"]
        with subprocess.Popen([*command, *options, *recording], stdout=subprocess.PIPE, encoding="utf-8",
                              env=os.environ | (environment or {})) as process:
            try:
                assert process.stdout is not None
                if not any("state   active" in line for line in process.stdout):
                    raise Problem("the service ended before it was active")
                after_s = time.monotonic() - began
                threading.Thread(target=process.stdout.read, daemon=True).start()
                address, token = ((state / file).read_text().strip() for file in ("address", "token"))
                yield Service(process.pid, address, token, after_s)
            finally:
                process.terminate()

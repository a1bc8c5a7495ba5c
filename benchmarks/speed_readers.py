"""Ten programs read `/api/decisions`, and one of them takes nothing."""
from __future__ import annotations

import json
import socket
import threading
import time
from contextlib import contextmanager
from statistics import median
from typing import Iterator
from urllib.parse import urlsplit

from markup import table
from rig import Rig
from service import Service, running

READERS = 10
ROUNDS = 3
ROUND_S = 30
LONG_S = 600


def readers(rig: Rig) -> str:
    rounds = [[_p99_us(rig, count) for count in (0, READERS)] for _ in range(ROUNDS)]
    alone, read = (median(figures) for figures in zip(*rounds))
    return table(["p99 µs, no reader", "p99 µs, ten readers", "Ratio"],
                 [[f"{alone:.0f}", f"{read:.0f}", f"{read / alone:.2f}"]]) + f"\n\nEach round: {rounds}"


def reading(rig: Rig) -> str:
    with running(rig) as service, _reading(service, READERS) as sequences:
        time.sleep(LONG_S * rig.scale)
        made = service.get("api/latency")["decisions"]
        seen = [list(each) for each in sequences]
    missed = sum(each[-1] - each[0] + 1 - len(each) for each in seen)
    last = min(each[-1] for each in seen)
    return f"Of {made} decisions, each reader saw up to number {last}, and {missed} were missed."


def _p99_us(rig: Rig, count: int) -> float:
    with running(rig) as service, _reading(service, count):
        time.sleep(ROUND_S * rig.scale)
        stages = service.get("api/latency")["stages"]
    return float(next(stage["us"]["p99"] for stage in stages if stage["name"] == "total"))


@contextmanager
def _reading(service: Service, count: int) -> Iterator[list[list[int]]]:
    """Give the sequence numbers that each reader has seen, but for the one that reads nothing."""
    def connect() -> socket.socket:
        address, link = urlsplit(service.address), socket.socket()
        link.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        link.connect((address.hostname, address.port))
        link.sendall(f"GET /api/decisions HTTP/1.0\r\nHost: {address.netloc}\r\n"
                     f"Authorization: Bearer {service.token}\r\n\r\n".encode())
        return link

    def follow(link: socket.socket, seen: list[int]) -> None:
        for line in link.makefile():
            if line.startswith("{") and line.endswith("\n"):
                seen.append(json.loads(line)["sequence"])

    links = [connect() for _ in range(count)]
    sequences: list[list[int]] = [[] for _ in links[1:]]
    for link, seen in zip(links[1:], sequences):
        threading.Thread(target=follow, args=(link, seen), daemon=True).start()
    try:
        yield sequences
    finally:
        for link in links:
            link.close()

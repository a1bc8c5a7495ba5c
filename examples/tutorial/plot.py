"""Plot the decisions of a running controller, from `GET /api/decisions`."""
from __future__ import annotations

import argparse
import json
import sys
import time
import urllib.parse
import urllib.request
from http.client import HTTPResponse
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

Decision = dict[str, Any]

PATIENCE_S = 20.0


def connect(state: Path) -> HTTPResponse:
    """The controller leaves its address and token in its state folder. It may still be starting."""
    deadline = time.monotonic() + PATIENCE_S
    while True:
        try:
            address, token = ((state / name).read_text(encoding="utf-8").strip() for name in ("address", "token"))
            request = urllib.request.Request(urllib.parse.urljoin(address, "/api/decisions"),
                                             headers={"Authorization": f"Bearer {token}"})

            # The token must not go to a proxy.
            opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            response: HTTPResponse = opener.open(request, timeout=PATIENCE_S)
            return response
        except OSError as error:
            if time.monotonic() > deadline:
                sys.exit(f"no controller answers for {state} ({error}); start `prosthetic run --state {state}`")
            time.sleep(0.1)


def read(stream: HTTPResponse, seconds: float) -> list[Decision]:
    """Each line is one decision."""
    decisions: list[Decision] = []
    for line in stream:
        decisions.append(json.loads(line))
        if decisions[-1]["time_s"] - decisions[0]["time_s"] >= seconds:
            break
    return decisions


def draw(decisions: list[Decision], path: Path) -> None:
    def column(name: str) -> list[Any]:
        return [decision[name] for decision in decisions]

    figure = Figure(figsize=(9, 7), layout="constrained")
    labels, velocities, positions = figure.subplots(3, sharex=True)
    times = column("time_s")
    dots = labels.scatter(times, [label or "none" for label in column("label")], c=column("confidence"),
                          vmin=0, vmax=1, s=12)
    figure.colorbar(dots, ax=labels, label="confidence")
    for axes, prefix, title in ((velocities, "velocity:", "ranges per second"), (positions, "position:", "position")):
        for name in decisions[0]:
            if name.startswith(prefix):
                axes.plot(times, column(name), label=name.removeprefix(prefix))
        axes.set_ylabel(title)
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    positions.set_xlabel("time (s)")
    figure.savefig(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("state", type=Path, help="the controller's state folder")
    parser.add_argument("picture", type=Path, help="the file to write, such as decisions.png")
    parser.add_argument("--seconds", type=float, default=10, help="how long to read (default: %(default)s)")
    arguments = parser.parse_args()

    with connect(arguments.state) as stream:
        decisions = read(stream, arguments.seconds)
    if not decisions:
        sys.exit("the controller stopped before it decided anything")
    draw(decisions, arguments.picture)
    missed = sum(decision["missed"] for decision in decisions)
    print(f"{arguments.picture}: {len(decisions)} decisions, {missed} missed")


if __name__ == "__main__":
    main()

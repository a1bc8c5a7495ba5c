"""Plays a CSV file as an LSL stream to a controller, and prints what the controller sends back as JSON.

It runs inside a network namespace. Arguments: the file, its rate, the state folder, and the controller's command.
"""

import ctypes
import json
import subprocess
import sys
import threading
import time
import urllib.request
from pathlib import Path

import numpy as np

assert len(Path("/proc/net/route").read_text().splitlines()) <= 1, "this must not reach a network"

lsl = ctypes.CDLL("liblsl.so")
for name in ("create_streaminfo", "create_outlet", "create_inlet", "get_desc", "append_child"):
    getattr(lsl, f"lsl_{name}").restype = type("Handle", (ctypes.c_void_p,), {})
for name in ("local_clock", "pull_sample_d", "pull_sample_str"):
    getattr(lsl, f"lsl_{name}").restype = ctypes.c_double
seconds = ctypes.c_double

path, rate_hz, state, command = sys.argv[1], float(sys.argv[2]), Path(sys.argv[3]), sys.argv[4:]
emg = np.loadtxt(path, delimiter=",", dtype=np.float32)

# As many amplifiers do, it sends a counter before the EMG.
frames = np.ascontiguousarray(np.column_stack([np.arange(len(emg), dtype=np.float32), emg]))


def open_outlet():
    info = lsl.lsl_create_streaminfo(b"Test amplifier", b"EMG", frames.shape[1], seconds(rate_hz), 1, b"")
    channels = lsl.lsl_append_child(lsl.lsl_get_desc(info), b"channels")
    for kind in [b"Counter"] + [b"EMG"] * emg.shape[1]:
        lsl.lsl_append_child_value(lsl.lsl_append_child(channels, b"channel"), b"type", kind)
    return lsl.lsl_create_outlet(info, 0, 10)


def play(outlet, some):
    assert lsl.lsl_wait_for_consumers(outlet, seconds(60))
    start, packet = time.monotonic(), int(rate_hz / 50)
    for at in range(0, len(some), packet):
        time.sleep(max(0, start + (at + packet) / rate_hz - time.monotonic()))
        chunk = some[at:at + packet]
        lsl.lsl_push_chunk_f(outlet, chunk.ctypes.data_as(ctypes.c_void_p), ctypes.c_ulong(chunk.size))


def open_inlet(name):
    found = ctypes.c_void_p()
    assert lsl.lsl_resolve_byprop(ctypes.byref(found), 1, b"name", name, 1, seconds(60)) == 1
    inlet = lsl.lsl_create_inlet(found, 100, 0, 0)
    lsl.lsl_open_stream(inlet, seconds(60), None)
    return inlet, lsl.lsl_get_channel_count(found)


def ask(route):
    token = (state / "token").read_text()
    address = (state / "address").read_text().strip() + route
    request = urllib.request.Request(address, headers={"Authorization": f"Bearer {token}"})
    return urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request)


def status_once(holds):
    for _ in range(600):
        status = json.load(ask("api/status"))
        if holds(status):
            return status
        time.sleep(0.1)
    raise TimeoutError(status)


outlet = open_outlet()
with subprocess.Popen(command, stdout=subprocess.DEVNULL) as controller:
    try:
        (numbers, width), (texts, _) = open_inlet(b"Limb"), open_inlet(b"Limb-json")
        while not (state / "address").exists():
            time.sleep(0.05)
        stream, lines = ask("api/decisions"), []
        threading.Thread(target=lambda: lines.extend(map(json.loads, stream)), daemon=True).start()
        began = lsl.lsl_local_clock()
        play(outlet, frames)

        sent, row, text = [], (ctypes.c_double * width)(), ctypes.c_char_p()
        while at := lsl.lsl_pull_sample_d(numbers, row, width, seconds(1), None):
            assert lsl.lsl_pull_sample_str(texts, ctypes.byref(text), 1, seconds(5), None)
            sent.append({"after_s": at - began, "numbers": list(row), "json": json.loads(text.value)})
        played = list(lines)

        lsl.lsl_destroy_outlet(outlet)
        gone = status_once(lambda status: not status["sensor"]["connected"])
        play(open_outlet(), frames[:int(rate_hz / 2)])
        back = status_once(lambda status: status["sensor"]["connected"] and len(lines) > len(played))
        print(json.dumps({"lines": played, "sent": sent, "gone": gone, "back": back}))
    finally:
        controller.terminate()

"""What the benchmark's jobs share. A job is a function `job_NAME(sp)` in jobs/ that yields rows.

It gets a sandbox with a server of its own, and asserts that our result agrees with the peer's.
A contender is a function that does the work once and returns the seconds that it took.
"""

import functools
import shutil
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

import msgpack
import numpy as np
from harness import BIN
from scipy.interpolate import BSpline


@dataclass
class Row:
    """Smaller is better. `target` is the least ratio of theirs to ours that counts as met."""

    job: str
    ours: float
    peer: str = ""
    theirs: float | None = None
    target: float | None = None
    unit: str = "s"  # or "B", or the name of what is counted
    note: str = ""


def race(*contenders, rounds=9):
    """Each contender's median time, taking turns after one round that is not counted."""
    times = [[contender() for contender in contenders] for _ in range(rounds + 1)]
    return [statistics.median(column) for column in zip(*times[1:])]


def timed(function):
    """A contender that calls a function; its last result is kept as `.result`."""

    def contender():
        start = time.perf_counter()
        contender.result = function()
        return time.perf_counter() - start

    return contender


def command(sp, *words):
    """A contender that runs a program in the sandbox. `.words` is its command line."""
    words = [shutil.which(words[0]), *map(str, words[1:])]

    def contender():
        return float(subprocess.check_output([BIN.parent / "tests/bench/stopwatch", *words], cwd=sp.directory, env=sp.env))

    contender.words = words
    return contender


def gnuplot(sp, script):
    return command(sp, "/usr/bin/gnuplot", "-e", script)


def empty_store(wire):
    for plot in wire.call("list"):
        wire.call("remove", plot["id"])


def fresh_fit(sp, contender):
    """The contender on a warm server with an empty store, checking that it did fit."""
    wire = sp.wire()

    def fitting():
        empty_store(wire)
        fits = wire.call("status")["fits"]
        seconds = contender()
        assert wire.call("status")["fits"] == fits + 1
        return seconds

    return fitting


def splineplot(sp, *words):
    """A contender for a whole command that fits."""
    return fresh_fit(sp, command(sp, BIN / "splineplot", *words))


def fit_alone(x, y, **fit):
    """A contender for one method on a graph, called as a library. `.result` is a scipy BSpline."""
    job = msgpack.packb({"x": np.asarray(x, float).tobytes(), "y": np.asarray(y, float).tobytes(), "fit": fit})

    def contender():
        output = subprocess.run([BIN.parent / "tests/bench/fit_alone"], input=job, stdout=subprocess.PIPE, check=True).stdout
        curve = msgpack.unpackb(output)
        knots, degree = np.frombuffer(curve["knots"]), curve["degree"]
        values = np.frombuffer(curve["values"]).reshape(len(knots) - degree - 1, -1)[:, -1]
        contender.result = BSpline(knots, values, degree)
        return statistics.median(curve["seconds"])

    return contender


def peak_of_command(sp, *words):
    """The most memory that a program holds, in bytes."""
    command(sp, "/usr/bin/time", "-f", "%M", "-o", "peak", *words)()
    return 1024 * int((sp / "peak").read_text())


def peak_of_process(pid):
    status = Path(f"/proc/{pid}/status").read_text()
    return 1024 * int(status.split("VmHWM:")[1].split()[0])


@functools.cache
def signal(rows, noisy=False):
    """The benchmark's data: a damped wave with a ripple on 0..100, perhaps with normal noise of 0.05."""
    x = np.linspace(0, 100, rows)
    y = np.sin(x) * np.exp(-x / 50) + 0.3 * np.sin(3.1 * x)
    return x, y + np.random.default_rng(1).normal(0, 0.05, rows) * noisy

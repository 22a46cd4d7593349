"""Whole commands, from a formula or a file to a picture."""

import os
import sys

import numpy as np
from harness import BIN, evaluate
from measure import (Row, command, empty_store, gnuplot, peak_of_command, peak_of_process, race, signal, splineplot,
                     timed)
from scipy.ndimage import distance_transform_edt

PNG = "set terminal pngcairo size 800,600; set output 'theirs.png'; "
MATPLOTLIB = """
import sys, numpy, matplotlib
matplotlib.use("agg")
import matplotlib.pyplot as plt
x, y = numpy.loadtxt(sys.argv[1], delimiter=",", unpack=True)
plt.figure(figsize=(8, 6), dpi=100)
plt.plot(x, y)
plt.savefig(sys.argv[2])
"""
MILLION = 1_000_000


def matplotlib(sp, table, output):
    return command(sp, sys.executable, "-c", MATPLOTLIB, table, output)


def write_table(sp, rows, noisy):
    x, y = signal(rows, noisy)
    with open(sp / "rows.csv", "w") as file:
        for start in range(0, rows, 100_000):
            pairs = np.column_stack([x[start:start + 100_000], y[start:start + 100_000]])
            file.write("%.9g,%.9g\n" * len(pairs) % tuple(pairs.ravel()))
        # Or the disk would still be taking the table while a fit is synced.
        file.flush()
        os.fsync(file.fileno())
    return "rows.csv"


def outline(picture):
    """The top and bottom of the coloured ink in each of 50 strips, as fractions of its bounding box."""
    coloured = np.ptp(picture, axis=2) > 60
    rows, columns = np.nonzero(coloured)
    box = coloured[rows.min():rows.max() + 1, columns.min():columns.max() + 1]
    strips = np.split(box, np.linspace(0, box.shape[1], 51)[1:-1].round().astype(int), axis=1)
    return np.array([np.nonzero(strip.any(axis=1))[0][[0, -1]] / len(strip) for strip in strips])


def assert_same_curve(sp):
    assert np.median(abs(outline(sp.picture("ours.png")) - outline(sp.picture("theirs.png")))) < 0.02


def job_sine(sp):
    words = ["plot", "sin(x)", "-o", "ours.png"]
    peer = gnuplot(sp, PNG + "plot sin(x) notitle")
    ours, theirs = race(splineplot(sp, *words), peer, rounds=31)
    assert_same_curve(sp)
    yield Row("`sin(x)` to PNG, server warm", ours, "gnuplot", theirs, 8)

    def cold():
        empty_store(sp.wire())
        sp.run("stop")
        return command(sp, BIN / "splineplot", *words)()

    ours, theirs = race(cold, peer, rounds=15)
    yield Row("The same, no server running", ours, "gnuplot", theirs, 1 / 1.2)


def job_render_again(sp):
    plot, wire, repeats = sp.plot("sin(x)"), sp.wire(), 50
    render = timed(lambda: [wire.call("render", plot, {"format": "png"}) for _ in range(repeats)])
    loops = [gnuplot(sp, PNG + f"do for [i=0:{count}] {{ set output 'theirs.png'; plot sin(x) notitle }}") for count in (repeats, 0)]
    ours, many, one = race(render, *loops, rounds=5)
    sp.write("ours.png", render.result[-1]["data"])
    assert_same_curve(sp)
    yield Row("Render again, over an open socket", ours / repeats, "gnuplot in a loop", (many - one) / repeats, 5)


def peaks(sp, table):
    """Of the client, the server and the driver, for one plot on a new server."""
    empty_store(sp.wire())
    sp.run("stop")
    server = sp.status()["pid"]
    client = peak_of_command(sp, BIN / "splineplot", "plot", table, "-o", "ours.png")
    return client, peak_of_process(server), max(peak_of_process(driver["pid"]) for driver in sp.status()["drivers"])


def stray_pixels(sp, plot, name, x, y):
    """How far the furthest row lies from the ink of a vector file."""
    sp.run("render", plot, "--axes", "none", "--margin", 0, "--xrange", "0..100", "--yrange", "-2..2", "-o", name)
    distance = distance_transform_edt(sp.picture(name).min(axis=2) > 200)
    return distance[((2 - y) * 150).astype(int), np.minimum(x * 8, 799).astype(int)].max()


def million_rows(sp, noisy):
    kind, table = "noisy" if noisy else "smooth", write_table(sp, MILLION, noisy)
    name, peer = (("matplotlib", matplotlib(sp, table, "theirs.png")) if noisy else
                  ("gnuplot", gnuplot(sp, PNG + f"set datafile separator ','; plot '{table}' with lines notitle")))
    ours, theirs = race(splineplot(sp, "plot", table, "-o", "ours.png"), peer, rounds=7)
    assert_same_curve(sp)
    yield Row(f"1e6 {kind} rows, CSV to PNG", ours, name, theirs, 8)
    yield Row("Its peak memory: client, server and driver", sum(peaks(sp, table)), name, peak_of_command(sp, *peer.words), unit="B")
    plot = sp.plot(table)
    for format in ("eps", "pdf"):
        sp.run("render", plot, "-o", f"ours.{format}")
        matplotlib(sp, table, f"theirs.{format}")()
        stray = stray_pixels(sp, plot, f"bare.{format}", *signal(MILLION, noisy))
        assert stray <= 1
        yield Row(f"Its {format.upper()} file", (sp / f"ours.{format}").stat().st_size, "matplotlib",
                  (sp / f"theirs.{format}").stat().st_size, 1, "B", f"every row within {stray:.0f} px of ink" if stray else "every row on ink")


def job_smooth_million(sp):
    yield from million_rows(sp, noisy=False)


def job_noisy_million(sp):
    yield from million_rows(sp, noisy=True)


def scale_figures(sp, rows, noisy):
    table = write_table(sp, rows, noisy)
    seconds, = race(splineplot(sp, "plot", table, "-o", "ours.png"), rounds=7)
    memory = sum(peaks(sp, table)[:2])
    plot, wire = sp.plot(table), sp.wire()
    if not noisy:
        x, y = signal(rows)
        assert abs(evaluate(wire.call("get", plot)["objects"][0], x[::97])[:, 1] - y[::97]).max() < 1e-5
    again, = race(timed(lambda: wire.call("render", plot, {"format": "png"})))
    return seconds, memory, again


def job_ten_million(sp):
    for kind, noisy in (("smooth", False), ("noisy", True)):
        small, large = scale_figures(sp, MILLION, noisy), scale_figures(sp, 10 * MILLION, noisy)
        yield Row(f"1e7 {kind} rows, CSV to PNG", large[0], "12 times ours at 1e6", 12 * small[0], 1)
        yield Row("Its peak memory: client and server", large[1], "12 times ours at 1e6", 12 * small[1], 1, "B")
        yield Row("The same, for each row", large[1] / (10 * MILLION), "the budget", 80, 1, "B")
        if not noisy:
            yield Row("Rendering it again", large[2], "ours at 1e6", small[2])

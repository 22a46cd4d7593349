"""The store answers a repeated request with the old fit, so a changed result needs a new revision.

After raising FITTERS_REVISION, run this file with Debian's python3 to record the new results.
"""

import json
import re
import tempfile
from pathlib import Path

import numpy as np
from harness import ROOT, Sandbox

RECORD = Path(__file__).parent / "revision.json"
FUNCTIONS = ["sin(x)", "tan(x)", "abs(x)^0.5", "floor(3*x+1) x=0..2", "sin(1/x) x=-1..1", "log(1+exp(x)) x=-900..900",
             "(1-cos(x))/x^2 x=1e-9..1 --logx", "gamma(x) x=-3..4", "[cos(3*t),sin(2*t)]", "1+cos(t) --polar",
             "exp(x) --method interpolate", "exp(x) x=0..1 --segments 3 --norm linf"]
SURFACES = ["sin(x*y) x=-2..2", "sqrt(1-x^2-y^2) x=-1..1", "1/(x^2+y^2) x=-1..1", "grid.csv", "scattered.csv"]
FITS = ["", "--method interpolate", "--shape monotone", "--method tension", "--method hermite", "--method fair",
        "--method fair --tolerance 0.1", "--method smooth", "--method smooth --norm l1", "--segments 6",
        "--segments 6 --norm linf", "--tolerance 0.1", "--segments 4 --shape concave", "--as path",
        "--as path --segments 8", "--as path --method polygon --tolerance 0.1", "--as path --method outline"]


def revision():
    return int(re.search(r"FITTERS_REVISION = (\d+)", (ROOT / "server/store/identity.c").read_text())[1])


def summary(objects):
    """A few sums that any change of the control points moves, but the rounding of another libm does not."""
    numbers = np.concatenate([np.ravel(one["points"]) for one in objects if "points" in one])
    tame = np.arctan(numbers)
    return [len(numbers), *(float(f"{tame @ np.cos(k * np.arange(len(tame))):.9g}") for k in (0, 1))]


def results(sp):
    x = np.linspace(0, 3, 30) ** 1.3
    sp.table("rows.csv", x, np.sin(x) + 0.05 * np.sin(np.arange(30) ** 2))
    u, v = (axis.ravel() for axis in np.meshgrid(x[::4], x[::5]))
    sp.table("grid.csv", u, v, np.sin(u) * np.cos(v))
    sp.table("scattered.csv", u + 0.1 * np.sin(np.arange(48) ** 2), v + 0.1 * np.cos(np.arange(48) ** 2), u * v)
    commands = ([f"plot {words}" for words in FUNCTIONS] + [f"plot3d {words}" for words in SURFACES]
                + [f"plot rows.csv {flags}".strip() for flags in FITS])
    return {command: summary(sp.show(sp.run(*command.split()).out.strip())["objects"]) for command in commands}


def changed(now, recorded):
    return [command for command in now.keys() & recorded.keys()
            if not np.allclose(now[command], recorded[command], rtol=1e-6, atol=1e-5)]


def test_results_change_only_with_the_revision(sp):
    record, now = json.loads(RECORD.read_text()), results(sp)
    assert record["revision"] == revision() and now.keys() == record["results"].keys(), "record the results again"
    assert changed(now, record["results"]) == [], "raise FITTERS_REVISION, and record the results again"


def record_results():
    with tempfile.TemporaryDirectory(prefix="sp") as directory:
        sandbox = Sandbox(directory)
        try:
            now = results(sandbox)
        finally:
            sandbox.close()
    record = json.loads(RECORD.read_text())
    stale = changed(now, record["results"])
    assert record["revision"] < revision() or not stale, f"raise FITTERS_REVISION first: {stale} changed"
    lines = ",\n".join(f"  {json.dumps(command)}: {sums}" for command, sums in now.items())
    RECORD.write_text(f'{{"revision": {revision()}, "results": {{\n{lines}\n}}}}\n')


if __name__ == "__main__":
    record_results()

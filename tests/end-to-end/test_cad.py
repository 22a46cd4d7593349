"""Exact geometry, read back by Open CASCADE and ezdxf."""

import subprocess
from pathlib import Path

import ezdxf
import numpy as np
import pytest
from harness import QUARTER_CIRCLE, evaluate
from scipy.interpolate import BSpline

pytestmark = pytest.mark.shared_server

RANDOM = np.random.default_rng(9)
SPACE_CURVE = {"type": "nurbs", "degree": 4, "points": RANDOM.normal(size=(9, 3)).tolist(),
               "weights": RANDOM.uniform(0.5, 2, 9).tolist(), "knots": [-1] * 5 + [0.1, 0.3, 0.3, 1.7] + [2.5] * 5}
PATCH = {"type": "tp_nurbs", "degree": [2, 3], "knots": [[0, 0, 0, 0.4, 1, 1, 1], [0, 0, 0, 0, 1, 1.5, 2, 2, 2, 2]],
         "points": [[[i, j, RANDOM.normal()] for j in range(6)] for i in range(4)],
         "weights": RANDOM.uniform(0.5, 2, (4, 6)).tolist()}
WAVE = {"type": "samples", "x": list(range(12)), "y": np.sin(np.arange(12)).tolist(), "fit": {"method": "interpolate"}}


def open_cascade(sp, name, script):
    """The rows of numbers that a script prints about the file's shape, `shape`."""
    # Its plug-ins are loaded by names that only the development packages provide.
    (sp / "plugins").mkdir(exist_ok=True)
    for library in Path("/usr/lib").glob("*/libTK*.so.7"):
        if not (sp / "plugins" / library.stem).exists():
            (sp / "plugins" / library.stem).symlink_to(library)
    sp.write("read.tcl", f"pload TOPTEST XSDRAW\nigesbrep {name} shape *\n{script}\n")
    output = subprocess.run(["occt-draw", "-b", "-f", "read.tcl"], cwd=sp.directory, capture_output=True, text=True, check=True,
                            env={**sp.env, "LD_LIBRARY_PATH": str(sp / "plugins")}, stdin=subprocess.DEVNULL).stdout
    rows = [[float(word) for word in line.split()[1:]] for line in output.splitlines() if line.startswith("row ")]
    assert rows, output
    return np.array(rows)


def in_space(points):
    return np.pad(points, [(0, 0), (0, 3 - points.shape[1])])


def places(curve):
    return np.linspace(curve["knots"][0], curve["knots"][-1], 23)


PRINT_POINT = 'puts "row [dval x] [dval y] [dval z]"\n'


@pytest.mark.parametrize("source", [QUARTER_CIRCLE, SPACE_CURVE, WAVE], ids=["circle", "space", "graph"])
def test_a_curve_reads_back_exactly(sp, source):
    curve, = sp.fitted(sp.write("in.json", source), "-o", "out.igs", "-o", "out.dxf")
    expected = in_space(evaluate(curve, places(curve)))
    script = "mkcurve c shape\n" + "".join(f"cvalue c {u!r} x y z; {PRINT_POINT}" for u in places(curve))
    assert abs(open_cascade(sp, "out.igs", script) - expected).max() < 1e-9
    spline, = ezdxf.readfile(sp / "out.dxf").modelspace()
    tool = spline.construction_tool()
    read = [tool.point(tool.max_t * s).xyz for s in np.linspace(0, 1, len(expected))]
    assert abs(np.array(read) - expected).max() < 1e-9


def test_a_surface_reads_back_exactly(sp):
    sp.plot(sp.write("in.json", PATCH), "-o", "out.iges")
    grid = [(u, v) for u in np.linspace(0, 1, 5) for v in np.linspace(0, 2, 7)]
    weights = np.array(PATCH["weights"])[..., None]
    net = np.concatenate([PATCH["points"] * weights, weights], axis=2)
    expected = np.array([BSpline(PATCH["knots"][1], BSpline(PATCH["knots"][0], net, 2)(u), 3)(v) for u, v in grid])
    script = "mksurface s shape\n" + "".join(f"svalue s {u!r} {v!r} x y z; {PRINT_POINT}" for u, v in grid)
    assert abs(open_cascade(sp, "out.iges", script) - expected[:, :3] / expected[:, 3:]).max() < 1e-9
    assert {len(line) for line in (sp / "out.iges").read_text().splitlines()} == {80}
    assert "use .igs" in sp.refused("plot", "in.json", "-o", "out.dxf")


def test_a_trimmed_surface_keeps_its_holes_and_islands(sp):
    def square(low, high):
        return [[low, low], [high, low], [high, high], [low, high]]

    plane = {"type": "tp_nurbs", "degree": [1, 1], "points": [[[0, 0, 0], [0, 10, 0]], [[10, 0, 0], [10, 10, 0]]],
             "trim": [square(0.4, 0.6), square(0, 1), square(0.2, 0.8)]}
    sp.plot(sp.write("in.json", plane), "-o", "out.igs")
    area = open_cascade(sp, "out.igs", 'regexp {Mass +: +(\\S+)} [sprops shape] all area; puts "row $area"')
    assert area[0, 0] == pytest.approx(100 - 36 + 4)


def test_dxf_holds_every_plane_primitive_and_passes_an_audit(sp):
    text = "Łódź\n0\nEOF"
    sp.plot(sp.write("in.json", {"objects": [
        {"type": "points", "points": [[1, 2], [3, 4]]}, {"type": "polygons", "polygons": [[[0, 0], [1, 0], [1, 1], [0, 0]]]},
        {"type": "text", "position": [5, 6], "text": text}]}), "-o", "out.dxf")
    drawing = ezdxf.readfile(sp / "out.dxf")
    audit = drawing.audit()
    assert not audit.errors and not audit.fixes
    first, second, outline, label = drawing.modelspace()
    assert (first.dxf.location, second.dxf.location, label.dxf.text) == ((1, 2, 0), (3, 4, 0), text.replace("\n", " "))
    assert [tuple(point)[:2] for point in outline.control_points] == [(0, 0), (1, 0), (1, 1), (0, 0)]
    assert [entity.dxf.layer for entity in (first, outline, label)] == ["SERIES_0", "SERIES_1", "SERIES_2"]
    assert "text is left out" in sp.run("plot", "in.json", "-o", "out.igs").err


def test_a_curve_too_long_for_one_spline_becomes_several_that_meet(sp):
    points = np.column_stack([np.arange(40000.0), np.arange(40000) % 7])
    sp.plot(sp.write("in.json", {"type": "nurbs", "degree": 1, "points": points.tolist()}), "-o", "out.dxf")
    head, tail = [np.array(list(spline.control_points))[:, :2] for spline in ezdxf.readfile(sp / "out.dxf").modelspace()]
    assert len(head) < 32767 and (head[-1] == tail[0]).all() and (np.vstack([head, tail[1:]]) == points).all()


def test_knots_that_a_reader_would_merge_are_spread(sp):
    curve, = sp.fitted("sqrt(x)", "x=0..1", "-o", "out.igs", "-o", "out.dxf")
    shares = [0, 1e-12, 3e-11, 5e-10, 1e-8, 0.3, 1]
    expected = in_space(evaluate(curve, np.array(shares)))
    assert np.diff(np.unique(curve["knots"])).min() < 1e-10
    script = "mkcurve c shape; bounds c a b\n" + "".join(f"cvalue c {s}*b x y z; {PRINT_POINT}" for s in shares)
    assert abs(open_cascade(sp, "out.igs", script) - expected).max() < 1e-9
    tool = ezdxf.readfile(sp / "out.dxf").modelspace()[0].construction_tool()
    assert abs(np.array([tool.point(tool.max_t * s).xyz for s in shares]) - expected).max() < 1e-9


def test_holes_follow_spread_knots(sp):
    square = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
    plane = {"type": "tp_nurbs", "degree": [1, 1], "points": [[[0, 0, 0], [0, 10, 0]], [[10, 0, 0], [10, 10, 0]]],
             "knots": [[0, 0, 1e-10, 1e-10], [0, 0, 1, 1]], "trim": (np.array([square, 0.25 + square / 2]) * [1e-10, 1]).tolist()}
    sp.plot(sp.write("in.json", plane), "-o", "out.igs")
    area = open_cascade(sp, "out.igs", 'regexp {Mass +: +(\\S+)} [sprops shape] all area; puts "row $area"')
    assert area[0, 0] == pytest.approx(75)


def test_obj_points_are_cut_to_the_view(sp):
    sp.plot(sp.write("in.json", {"type": "points", "points": [[1, 0, 0], [2, 1, 1], [3, 2, 2]]}), "--xrange", "1..2", "-o", "out.obj")
    assert [line for line in (sp / "out.obj").read_text().splitlines() if line[0] == "v"] == ["v 1 0 0", "v 2 1 1"]


def test_obj_has_error_bars_as_lines(sp):
    sp.plot(sp.write("bars.json", {"type": "errorbars", "x": [1, 2], "y": [5, 7], "yerr": [1, 0.5]}), "-o", "bars.obj")
    lines = [line.split() for line in (sp / "bars.obj").read_text().splitlines()]
    vertices = [tuple(map(float, line[1:3])) for line in lines if line[0] == "v"]
    assert [[vertices[int(number) - 1] for number in line[1:]] for line in lines if line[0] == "l"] == [
        [(1, 4), (1, 6)], [(2, 6.5), (2, 7.5)]]

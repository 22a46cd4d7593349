"""Corner detectors, and fits between corners."""

import numpy as np
import pytest
from curves import fit_all, fit_one, spline
from harness import RemoteError, evaluate
from shapes import border, disc, distances, rectangle

pytestmark = pytest.mark.shared_server

ANGLES = (0, 10, 20, 30, 45)
ARC = np.linspace(-np.pi / 2, np.pi / 2, 90)
# The letter D, a thousandth of a unit high, starting in the middle of its bow. Rows 45 and 84 are its corners.
LETTER = np.roll(np.vstack([np.c_[np.cos(ARC), np.sin(ARC)], np.c_[np.zeros(38), np.linspace(1, -1, 40)[1:-1]]]), -45, axis=0) / 2000


def corners(wire, points, name, **fit):
    rows = fit_one(wire, points.T, method="linear", ends="closed", corners=name, **fit)["fit"]["corners"]
    return points[np.array(rows, int) - 1]


def found_on_rectangle(wire, degrees, name, **fit):
    """How many corners, and the farthest that a true one is from any."""
    mask, true = rectangle(degrees)
    found = corners(wire, border(mask), name, **fit)
    return len(found), np.linalg.norm(true[:, None] - found, axis=2).min(axis=1).max()


def test_the_detectors_on_rectangles_and_discs(sp):
    wire = sp.wire()
    for name in ("auto", "fd77", "cs99", "sam06", "ms06"):
        for degrees in ANGLES:
            count, miss = found_on_rectangle(wire, degrees, name)
            assert count == 4 and miss <= 1.5, (name, degrees)
        assert [len(corners(wire, border(disc(radius)), name)) for radius in (40, 80)] == [0, 0]
    for name in ("rj73", "rw75"):
        for degrees in ANGLES:
            count, miss = found_on_rectangle(wire, degrees, name)
            assert miss <= 1.5 and (count == 4 or degrees % 45), (name, degrees)
    for degrees in ANGLES:
        count, miss = found_on_rectangle(wire, degrees, "bt87", **({"corner_threshold": 1000} if degrees > 10 else {}))
        assert count == 4 and miss <= 1.5


@pytest.mark.parametrize("fit", [{}, {"method": "interpolate"}, {"method": "fair"}, {"method": "smooth"}, {"tolerance": 1e-7},
                                 {"segments": 8}, {"segments": 4, "rational": True}, {"knots": [0.2, 0.5, 0.6, 0.7, 0.8, 0.9]},
                                 {"method": "polygon", "segments": 60}, {"method": "outline", "tolerance": 1e-6}], ids=str)
def test_any_method_keeps_the_corners_and_makes_one_closed_curve(sp, fit):
    curve = fit_one(sp.wire(), LETTER.T, corners="auto", ends="closed", **fit)
    assert curve["points"][0] == curve["points"][-1] and curve["fit"]["corners"] == [45, 84]
    for corner in LETTER[[44, 83]]:
        assert np.linalg.norm(curve["points"] - corner, axis=1).min() < 1e-15
    worst = distances(LETTER, curve).max()
    assert worst <= curve["fit"]["max_error"] + 1e-8 and curve["fit"]["max_error"] <= fit.get("tolerance", 2e-6)
    if "segments" in fit:
        assert len(set(curve["knots"])) == fit["segments"] + 1


def test_a_graph_keeps_its_kink_whatever_its_units(sp):
    x = np.linspace(-1, 2, 3001)
    y = 1e6 * abs(x) * (1 + x / 8)
    curve = fit_one(sp.wire(), [x, y], corners="auto", segments=2)
    assert curve["graph"] and curve["fit"]["corners"] == [1001]
    assert abs(spline(curve)(x) - y).max() < 1e-6


def test_few_rows_and_rows_in_space(sp):
    wire, house = sp.wire(), np.array([[0, 0], [4, 0], [4, 3], [2, 5], [0, 3]], float)
    assert np.array_equal(corners(wire, house, "auto"), house)
    turns = np.linspace(0, 2 * np.pi, 24, endpoint=False)
    assert len(corners(wire, np.c_[np.cos(turns), np.sin(turns)], "auto")) == 0
    bent = np.array([[0, 0, 0], [0, 0, 1], [0, 0, 2], [1, 0, 2], [2, 0, 2]], float)
    curve = fit_one(wire, bent.T, corners="auto", method="interpolate")
    assert curve["fit"]["corners"] == [3] and np.allclose(evaluate(curve, [0.4, 0.6]), [[0, 0, 1.6], [0.4, 0, 2]])


def test_what_a_detector_cannot_do_is_said(sp):
    wire, square = sp.wire(), [[0, 1, 1, 0], [0, 0, 1, 1]]
    (curve,), notes = fit_all(wire, square, corners="ms06", ends="closed")
    assert "too short for the detector ms06, which needs 33" in notes and curve["fit"]["corners"] == [1, 2, 3, 4]
    for columns, fit, words in [(square, {"corner_scale": 1}, "too short for the detector"),
                                (square, {"corner_scale": 1e-300}, "larger --corner-scale"),
                                (square, {"corners": "auto", "segments": 3}, "the corners make 4 pieces"),
                                (square + [[1, 2, 3, 4]], {"corners": "fd77"}, "in the plane only")]:
        with pytest.raises(RemoteError, match=words):
            fit_all(wire, columns, ends="closed", **fit)
    assert "sam06" in sp.refused("plot", sp.table("s.csv", *square), "--corners", "sam6", status=2)


def test_a_fit_between_corners_reports_its_norm(sp):
    report = fit_one(sp.wire(), LETTER.T, tolerance=1e-5, norm="linf", ends="closed", corners="auto")["fit"]
    assert (report["norm"], report["corners"]) == ("linf", [45, 84])

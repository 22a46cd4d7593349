"""Polar axes, for expressions and for rows."""

import numpy as np
import pytest
from curves import fit_all
from harness import evaluate

pytestmark = pytest.mark.shared_server
POLAR = "--axes", "polar"


def along(curve):
    return evaluate(curve, np.linspace(curve["knots"][0], curve["knots"][-1], 200))


def test_an_expression_is_the_radius(sp):
    assert sp.fitted("1+cos(t)", *POLAR)[0]["points"] == sp.fitted("1+cos(t)", "--polar")[0]["points"]


@pytest.mark.parametrize("unit, turn", [("radians", 2 * np.pi), ("degrees", 360)])
def test_rows_are_joined_by_arcs(sp, unit, turn):
    rows = np.array([0, turn / 4, turn / 2]), np.array([1.0, 2, 3])
    (curve,), _ = fit_all(sp.wire(), rows, plot={"axes": "polar", "angle_unit": unit}, method="linear")
    x, y = along(curve).T
    assert np.hypot(x, y) == pytest.approx(1 + 2 * np.arctan2(np.abs(y), x) / np.pi, abs=1e-4)


def test_a_circle_is_round_and_ends_at_the_rim(sp):
    sp.run("plot", "1", "3", *POLAR, "--yrange", "0..2", "--color", "red", "--legend", "none", "-o", "p.png")
    rows, columns = np.nonzero(np.abs(sp.picture("p.png") - [255, 0, 0]).max(axis=2) < 60)
    radii = np.hypot(rows - rows.mean(), columns - columns.mean())
    assert radii.min() > 80 and np.ptp(radii) < 6


@pytest.mark.parametrize("flags, cause", [
    (["--logy"], "logarithmic"), (["--y2"], "--y2"), (["--xrange", "0..1"], "whole circle"),
    (["--yrange", "1..2"], "centre"), (["--style", "bars"], "bars"), (["--style", "steps"], "steps")])
def test_what_cannot_be_polar_is_named(sp, flags, cause):
    sp.write("t.csv", "x,y\n1,1\n2,2\n3,1\n")
    assert cause in sp.run("plot", "t.csv", *POLAR, *flags, "-o", "p.png", status=2).err


def test_braille_names_the_angles(sp):
    text = sp.run("plot", "1+cos(t)", *POLAR, "--format", "braille", "-o", "-").out
    assert all(f"{angle}°" in text for angle in range(0, 360, 45)) and "┤" not in text


def test_coloured_points_keep_their_values_on_polar_axes(sp):
    points, = sp.fitted(sp.write("t.csv", "a,r,c\n0,1,5\n90,2,7\n"), "--color-by", "c", "--axes", "polar", "--angle-unit",
                        "degrees")
    assert np.array(points["points"]) == pytest.approx(np.array([[1, 0], [0, 2]])) and points["color_values"] == [5, 7]

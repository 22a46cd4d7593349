"""Surfaces of expressions: their errors, holes, poles and jumps."""

import numpy as np
import pytest
from scipy import ndimage
from surfaces import cloud, evaluate_surface, fitted, plan_area, plot3d

pytestmark = pytest.mark.shared_server


def graph(sp, expr, reach, **fit):
    return fitted(sp, {"type": "surface", "expr": expr, "range": [[-reach, reach]] * 2, "fit": fit})


@pytest.mark.parametrize("expr, reach, function, most_points", [
    ("sin(x*y)", 3, lambda x, y: np.sin(x * y), 2500),
    ("x^3-x*y^2", 1, lambda x, y: x**3 - x * y**2, 125),
    ("sin(sqrt(x^2+y^2))/sqrt(x^2+y^2)", 10, lambda x, y: np.sinc(np.hypot(x, y) / np.pi), 2000),
    ("sin(20*pi*x)+y", 1, lambda x, y: np.sin(20 * np.pi * x) + y, 3000),
    ("sqrt(x^2+y^2)", 1, np.hypot, 3000),
    ("x*log(x^2)+y", 1, lambda x, y: x * np.log(x * x + 1e-300) + y, 1500),
    ("3e-9*exp(-400*((x-0.3)^2+y^2))", 1, lambda x, y: 3e-9 * np.exp(-400 * ((x - 0.3) ** 2 + y**2)), 3500),
])
def test_the_tolerance_is_met_and_the_error_is_true(sp, expr, reach, function, most_points):
    (surface,) = graph(sp, expr, reach)
    x, y, z = cloud([surface], 501)
    error, report = np.abs(z - function(x, y)).max(), surface["fit"]
    assert "trim" not in surface and report["control_points"] <= most_points
    assert report["tolerance"] == pytest.approx(1e-4 * np.ptp(z), rel=0.01)
    assert error <= report["tolerance"] and error <= 1.3 * report["max_error"] + 1e-14


def test_a_spike_between_the_samples_is_found(sp):
    (surface,) = graph(sp, "x/9+exp(-1e6*((x-0.31)^2+(y+0.77)^2))", 2)
    x, y = 0.31 + np.linspace(-0.004, 0.004, 9), np.array([-0.77])
    assert np.abs(evaluate_surface(surface, x, y)[:, 0, 2] - x / 9 - np.exp(-1e6 * (x - 0.31) ** 2)).max() < 2e-4


def test_a_tolerance_and_degrees_that_are_asked_for(sp):
    (surface,) = graph(sp, "exp(x)*cos(y)", 2, tolerance=1e-8, degree=[5, 4])
    x, y, z = cloud([surface])
    assert surface["degree"] == [5, 4] and np.abs(z - np.exp(x) * np.cos(y)).max() < 1e-8


def test_a_tolerance_that_is_missed_is_said(sp):
    plot, messages = plot3d(sp, "[s, t, s*t]", "s=0..1", "t=0..1", "--degree", "1")
    assert messages == ""
    plot, messages = plot3d(sp, "[s, t, floor(2*s)]", "s=0.1..0.9", "t=0..1")
    assert "near s = 0.5" in messages and plot["objects"][0]["fit"]["max_error"] > 0.1


def test_a_torus_and_a_sphere(sp):
    plot, messages = plot3d(sp, "[(R+cos(b))*cos(a), (R+cos(b))*sin(a), sin(b)]", "a=0..2*pi", "b=0..2*pi", "--set", "R=2")
    x, y, z = cloud(plot["objects"])
    assert messages == "" and np.abs(np.hypot(np.hypot(x, y) - 2, z) - 1).max() < 6e-4
    plot, _ = plot3d(sp, "[sin(u)*cos(v), sin(u)*sin(v), cos(u)]", "0..pi", "0..2*pi")
    assert np.abs(np.linalg.norm(cloud(plot["objects"]), axis=0) - 1).max() < 2e-4


def test_a_hemisphere_comes_down_to_its_rim(sp):
    for reach in (1, 1.7):
        surfaces = graph(sp, "sqrt(1-x^2-y^2)", reach)
        assert len(surfaces) == 1 and surfaces[0]["fit"]["max_error"] <= surfaces[0]["fit"]["tolerance"]
        points = cloud(surfaces)
        assert np.abs(np.linalg.norm(points, axis=0) - 1).max() < 2e-4 and abs(points[2].min()) < 1e-4
        assert plan_area(surfaces) == pytest.approx(np.pi, rel=1e-3)


@pytest.mark.parametrize("expr, miss, area", [
    ("sqrt(x^2+y^2-1)", lambda x, y, z: np.hypot(x, y) - np.hypot(z, 1), 16 - np.pi),
    ("abs(x-y)", lambda x, y, z: np.abs(x - y) - z, 16),
    ("sqrt(x-y)", lambda x, y, z: (x - y - z * z) / 4, 8),
    ("x*y+0*log(x^2+y^2-1)", lambda x, y, z: x * y - z, 16 - np.pi),
    ("floor(x)+floor(y)", lambda x, y, z: z - np.round(z), 16),
    ("floor(x+y)", lambda x, y, z: np.maximum(np.abs(x + y - z - 0.5) - 0.5, np.abs(z - np.round(z))), 16),
])
def test_holes_have_clean_edges_and_jumps_no_walls(sp, expr, miss, area):
    surfaces = graph(sp, expr, 2)
    assert np.abs(miss(*cloud(surfaces))).max() < 1e-3
    assert plan_area(surfaces) == pytest.approx(area, rel=2e-3)
    assert {surface["series"] for surface in surfaces} == {0}


@pytest.mark.parametrize("expr, function, both_ways", [
    ("1/(x^2+y^2)", lambda x, y: 1 / (x * x + y * y), False),
    ("-log((x-0.3)^2+y^2)", lambda x, y: -np.log((x - 0.3) ** 2 + y * y), False),
    ("1/(x-y/2)", lambda x, y: 1 / (x - y / 2), True),
])
def test_a_pole_is_clipped_to_the_view(sp, expr, function, both_ways):
    plot, messages = plot3d(sp, expr, "x=-1..1", "y=-1..1")
    low, high = plot["objects"][0]["view"]["z"]
    x, y, z = cloud(plot["objects"], 301)
    assert "without bound" in messages and "tolerance" not in messages and high < 30
    assert 0.97 * high < z.max() < high + 0.03 * (high - low) and (z.min() < low - 0.01) == both_ways
    assert np.abs(z - function(x, y)).max() < 2e-3 * (high - low)


@pytest.mark.parametrize("words, shown, height", [
    (["exp(-hypot(x,y))/hypot(x,y)", "x=-20..20"], [1e-6, 0.2], 2),
    (["-exp(-x^2-y^2)/(x^2+y^2)"], [-1, -1e-6], 30),
    (["4*(x^-12-x^-6)", "x=0..5", "y=0..1"], [-0.999, 0.2], 5),
])
def test_neither_a_tail_nor_a_steep_pole_sets_the_view(sp, words, shown, height):
    low, high = plot3d(sp, *words)[0]["view"]["z"]
    assert low <= shown[0] and high >= shown[1] and high - low < height


def test_a_pole_reaches_the_top_that_another_surface_sets(sp):
    plot, messages = plot3d(sp, "1/(x^2+y^2)", "x^2+y^2")
    x, y, z = cloud([surface for surface in plot["objects"] if surface["series"] == 0], 301)
    assert z.max() > 48 and np.abs(z - 1 / (x * x + y * y)).max() < 0.2
    assert messages.count("without bound") == 1 and "to 50;" in messages


def test_nothing_shines_through_the_seams_of_patches(sp):
    sp.run("plot3d", "sqrt(1-(sqrt(x^2+y^2)-2)^2)", "x=-3..3", "-o", "a.png")
    wall = sp.picture("a.png")[300:460, 190:550].astype(int).sum(axis=2)
    assert np.abs(wall - ndimage.median_filter(wall, 3)).max() < 12


def test_patches_are_evaluated_by_x_and_y(sp):
    def rows(plot, *flags):
        return np.genfromtxt(sp.run("eval", plot, *flags).out.splitlines(), delimiter=",", skip_header=1, ndmin=2)

    dome = sp.run("plot3d", "sqrt(1-x^2-y^2)", "x=-1..1", "--tolerance", "1e-6").out.strip()
    x, y, z = 0.48, -0.36, 0.8
    assert np.allclose(rows(dome, "--at", f"{x},{y},0.9,0.9"), [[x, y, z], [0.9, 0.9, np.nan]], atol=1e-6, equal_nan=True)
    assert np.allclose(rows(dome, "--at", f"{x},{y}", "--derivative", "1")[0, 2:], [-x / z, -y / z], atol=1e-4)
    assert np.allclose(rows(dome, "--at", f"{x},{y}", "--derivative", "2")[0, 2:] * z**3, [y * y - 1, -x * y, x * x - 1], atol=3e-3)
    x, y, z = rows(sp.run("plot3d", "abs(x^2+y^2-1)", "x=-2..2").out.strip(), "--count", "21").T
    assert len(z) == 441 and np.abs(z - np.abs(x * x + y * y - 1)).max() < 2e-3


def test_zrange_sets_the_clip(sp):
    plot, messages = plot3d(sp, "1/(x^2+y^2)", "x=-1..1", "y=-1..1", "--zrange", "0..4")
    assert messages == "" and plan_area(plot["objects"]) == pytest.approx(4 - np.pi / 4.08, rel=2e-3)


def test_a_grid_samples_as_the_thesis_does(sp):
    (surface,) = graph(sp, "sin(x*y)", 2, grid=[10, 7])
    x, y = np.linspace(-2, 2, 10), np.linspace(-2, 2, 7)
    assert np.abs(evaluate_surface(surface, x, y)[..., 2] - np.sin(np.outer(x, y))).max() < 1e-12
    x, y, z = cloud([surface], 201)
    assert surface["fit"]["max_error"] == pytest.approx(np.abs(z - np.sin(x * y)).max(), rel=0.02)
    (surface,) = graph(sp, "sin(x*y)", 2, segments=[5, 3], degree=[3, 2])
    assert np.shape(surface["points"]) == (8, 5, 3) and surface["fit"]["method"] == "approximate"


def test_logarithmic_axes_are_fitted_in_decades(sp):
    (surface,) = plot3d(sp, "x^2*10^y", "y=0..3", "x=0.01..100", "--logx", "--logz")[0]["objects"]
    x, y, z = cloud([surface])
    assert surface["log"] == ["x", "z"] and np.abs(z - 2 * x - y).max() < 1e-9 and x.min() == pytest.approx(-2)


def test_each_expression_takes_its_own_ranges(sp):
    plot, _ = plot3d(sp, "[cos(t), sin(t), t/9]", "x/4", "t=-9..9", "x=-2..2", "y=0..1")
    helix, plane = plot["objects"]
    assert helix["type"] == "nurbs" and np.allclose(helix["points"][-1], [np.cos(9), np.sin(9), 1], atol=1e-5)
    assert np.allclose(plane["points"][-1][-1], [2, 1, 0.5])
    (own,) = plot3d(sp, "a*b", "a=0..1", "b=0..3", "--set", "a=2")[0]["objects"]
    assert np.allclose(own["points"][-1][-1], [1, 3, 3])
    (flat,) = sp.fitted("x*y", "x=0..1", "y=0..2", "--style", "contour")
    assert flat["type"] == "tp_nurbs" and flat["style"]["style"] == "contour"


def test_bad_expressions_are_refused(sp):
    assert "no real value" in sp.refused("plot3d", "sqrt(-1-x^2-y^2)")
    assert "two coordinates" in sp.refused("plot3d", "[s, t]", "s=0..1", "t=0..1")
    assert "^" in sp.refused("plot3d", "x*w", "x=0..1", "y=0..1")
    assert "two ranges" in sp.refused("plot3d", "x", "x=0..1", "y=0..1", "z=0..1", status=2)
    assert "must be positive" in sp.refused("plot3d", "x", "x=0..1", "--logx")
    assert "smaller --grid" in sp.refused("plot3d", "x", "--grid", "100000")

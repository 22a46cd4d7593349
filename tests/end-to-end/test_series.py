"""From rows to a series: bad rows, weights, logarithmic axes, very many rows and the user's defaults."""

import numpy as np
import pytest
from curves import fit_all, fit_one, spline
from harness import RemoteError, evaluate

pytestmark = pytest.mark.shared_server

MANY = np.linspace(0, 100, 60001)
WAVE = np.sin(MANY) * np.exp(-MANY / 50) + 0.3 * np.sin(3.1 * MANY)


def at(objects, x):
    curve, = [curve for curve in objects if curve["type"] == "nurbs" and curve["knots"][0] <= x <= curve["knots"][-1]]
    return evaluate(curve, x)[1]


def test_the_default_neither_dips_nor_overshoots(sp):
    wire, x = sp.wire(), np.linspace(0, 6, 10001)
    s = evaluate(fit_one(wire, (range(7), [0, 0, 0, 9, 0, 0, 0])), x)[:, 1]
    assert -1e-9 <= s.min() and s.max() == pytest.approx(9, abs=1e-9) and np.abs(s[(x <= 2) | (x >= 4)]).max() <= 1e-9
    rows = np.array([[0, 0], [1, 1], [2, 2], [2.2, 98], [5, 100], [6, 100]])
    curve = fit_one(wire, rows.T)
    s = evaluate(curve, x)[:, 1]
    assert np.diff(s).min() >= -1e-9 and s[x >= 5] == pytest.approx(100, abs=1e-9)
    assert evaluate(curve, rows[:, 0]) == pytest.approx(rows, abs=1e-9)


@pytest.mark.parametrize("method", ["auto", "interpolate", "fair", "linear"])
def test_missing_repeated_and_too_few_rows(sp, method):
    wire = sp.wire()
    objects, warnings = fit_all(wire, (range(9), [0, 1, 2, 3, np.nan, 5, 6, 7, 8]), method=method)
    assert (at(objects, 1.5), at(objects, 6.5)) == pytest.approx((1.5, 6.5), abs=1e-9) and "1 row " in warnings
    objects, warnings = fit_all(wire, (np.repeat(range(5), 2), 2 * np.repeat(range(5), 2) + np.tile([-1, 1], 5)), method=method)
    assert at(objects, 2.5) == pytest.approx(5) and "means" in warnings
    assert at([fit_one(wire, ([0, 1, 3], [1, 3, 7]), method=method)], 2) == pytest.approx(5)
    assert at([fit_one(wire, ([0, 1], [1, 3]), method=method)], 0.5) == pytest.approx(2)
    assert fit_one(wire, ([0], [1]), method=method)["type"] == "points"
    rows = np.array([[0, 0], [1, 2], [1, 2], [2, 3], [3, 1], [4, 0]])
    for param in ("uniform", "angular", "area"):
        twice, once = (fit_one(wire, points.T, method=method, param=param, metric="affine") for points in (rows, np.delete(rows, 1, 0)))
        assert np.array(twice["points"]) == pytest.approx(np.array(once["points"]), abs=1e-9)


def test_a_weight_counts_as_that_many_rows_and_zero_as_none(sp):
    wire, x, weights = sp.wire(), np.arange(12.0), np.array([1, 3, 1, 0, 2, 1, 1, 4, 1, 1, 2, 1])
    weighted = fit_one(wire, {"x": x, "y": np.sin(x), "weights": weights}, segments=2)
    repeated = fit_one(wire, (np.repeat(x, weights), np.repeat(np.sin(x), weights)), segments=2)
    assert spline(weighted).c == pytest.approx(spline(repeated).c, abs=1e-9)
    with pytest.raises(RemoteError, match="row 2 has the weight -2"):
        fit_one(wire, {"x": x, "y": x, "weights": 1 - weights}, segments=2)


def test_rows_without_a_logarithm_break_the_line(sp):
    done = sp.run("plot", sp.write("t.csv", "1,100\n2,10\n3,0\n4,-1\n5,0.1\n6,0.01\n"), "--logy", "--method", "linear")
    plot = sp.show(done.out.strip())
    assert [curve["points"] for curve in plot["objects"]] == [[[1, 2], [2, 1]], [[5, -1], [6, -2]]]
    assert all(curve["log"] == ["y"] for curve in plot["objects"]) and "2 rows" in done.err
    assert 0.001 <= plot["view"]["y"][0] <= 0.01 and 100 <= plot["view"]["y"][1] <= 1000
    assert "above zero" in sp.refused("plot", sp.write("t.csv", "1,0\n2,-1\n"), "--logy")


def test_knots_and_tangents_are_in_data_units_on_logarithmic_axes(sp):
    wire, x, plot = sp.wire(), np.geomspace(1, 1000, 30), {"logx": True, "logy": True}
    assert np.unique(fit_one(wire, (x, x ** 2), plot=plot, knots=[10, 100])["knots"]) == pytest.approx([0, 1, 2, 3])
    assert spline(fit_one(wire, (x, x ** 2), plot=plot, tangents=[2, 2000]))([0, 3], 1) == pytest.approx([2, 2])


def test_inserted_knots_change_the_control_points_but_not_the_curve(sp):
    wire, rows, x = sp.wire(), ([0, 1, 2, 2.2, 5], [0, 1, 2, 98, 100]), np.linspace(0, 5, 99)
    for method, added in (("auto", 3), ("interpolate", 4)):
        plain = fit_one(wire, rows, method=method)
        (refined,), warnings = fit_all(wire, rows, method=method, insert_knots=[0.5, 0.5, 2, 4, 7])
        assert refined["fit"]["control_points"] == len(plain["points"]) + added and "not inserted" in warnings
        assert evaluate(refined, x) == pytest.approx(evaluate(plain, x), abs=1e-9)


def test_a_fit_that_overflows_is_refused_at_any_size(sp):
    for count in (10, 12000):
        with pytest.raises(RemoteError, match="no usable result"):
            fit_one(sp.wire(), (range(count), 9e299 * (-1.0) ** np.arange(count)), method="interpolate")


def test_the_view_of_a_polyline_follows_its_visible_part(sp):
    plot = sp.show(sp.plot(sp.write("t.csv", "0,0\n10,100\n20,0\n"), "--method", "linear", "--xrange", "1..3"))
    assert plot["view"]["y"] == pytest.approx([9, 31], abs=1e-3)


def test_steps_are_fitted_as_a_polyline(sp):
    assert fit_one(sp.wire(), (range(5), [0, 1, 0, 2, 1]), style={"style": "steps"})["degree"] == 1
    arc = {"type": "sampled_curve", "points": [[x, x * x / 20] for x in range(5)], "style": {"style": "steps"}}
    assert sp.fitted(sp.write("arc.json", {"objects": [arc]}))[0]["points"] == arc["points"]
    with pytest.raises(RemoteError, match="leave out --method fair"):
        fit_one(sp.wire(), (range(5), [0, 1, 0, 2, 1]), style={"style": "steps"}, method="fair")


def spiked():
    y = WAVE.copy()
    y[[777, 30001, 59999]] += 5, -0.001, 3
    return MANY, y


def gapped():
    kept = (MANY < 30) | (MANY > 36)
    return MANY[kept], WAVE[kept]


SMOOTH_ENOUGH = {
    "wave": lambda: (MANY, WAVE), "spikes": spiked, "gap": gapped, "constant": lambda: (MANY, 0 * MANY + 0.1),
    "steps": lambda: (MANY, np.floor(MANY / 9)), "corners": lambda: (MANY, np.abs(np.sin(MANY / 4))),
    "root": lambda: (MANY, np.sqrt(MANY)), "dates": lambda: (1.7e9 + np.arange(60001), 1e6 + WAVE),
    "uneven": lambda: (x := np.unique(np.random.default_rng(3).uniform(0, 30, 60000)), np.sin(x)),
    "burst": lambda: (MANY, WAVE + (np.abs(MANY - 50) < 0.5) * np.sin(np.arange(60001) ** 2)),
}


@pytest.mark.parametrize("name", SMOOTH_ENOUGH)
def test_many_rows_become_a_small_spline_that_invents_nothing(sp, name):
    x, y = SMOOTH_ENOUGH[name]()
    curve = fit_one(sp.wire(), (x, y))
    s, allowed = spline(curve), 1e-6 * np.ptp(y) + 1e-15
    errors = np.abs(s(x) - y)
    assert len(s.c) < len(x) / 10 and errors.max() <= allowed
    assert (curve["fit"]["max_error"], curve["fit"]["rms_error"]) == pytest.approx((errors.max(), np.sqrt(np.mean(errors ** 2))), rel=1e-3, abs=1e-13)
    for share in (0.2, 0.5, 0.8):
        between = s(x[:-1] + share * np.diff(x))
        assert np.all(between <= np.maximum(y[:-1], y[1:]) + allowed) and np.all(between >= np.minimum(y[:-1], y[1:]) - allowed)


def test_many_rough_rows_stay_their_polyline_and_a_smooth_path_shrinks(sp):
    wire, y = sp.wire(), np.sin(np.arange(12000) ** 2)
    curve = fit_one(wire, (MANY[:12000], y))
    assert curve["fit"]["method"] == "linear" and np.array_equal(np.array(curve["points"])[:, 1], y)
    helix = fit_one(wire, (np.cos(MANY / 4), np.sin(MANY / 4), MANY))
    assert len(helix["points"]) < 1000 and helix["fit"]["max_error"] <= helix["fit"]["tolerance"]


def test_the_users_defaults_yield_to_flags_and_to_methods_that_cannot_heed_them(sp):
    (sp / "config/splineplot").mkdir(parents=True)
    sp.write("config/splineplot/defaults", "# mine\ndegree = 5\nends natural\n--param=uniform\nsegments = 2\n\ncolor = #ff0000\nsize = 200x100\n")
    table = sp.table("t.csv", np.arange(12), np.sin(np.arange(12)))
    curve, = sp.fitted(table, "-o", "t.png")
    assert (curve["fit"]["method"], curve["graph"], curve["style"]["color"]) == ("auto", True, "#ff0000")
    assert sp.picture("t.png").shape[:2] == (100, 200)
    curve, = sp.fitted(table, "--method", "interpolate")
    assert curve["degree"] == 5 and spline(curve)(0, 2) == pytest.approx(0, abs=1e-9)
    curve, = sp.fitted(table, "--knots", "3,5,7", "--degree", 2, "--color", "blue")
    assert (curve["degree"], len(curve["points"]), curve["style"]["color"]) == (2, 6, "blue")
    curve, = sp.fitted(table, "--as", "path", "--method", "linear")
    assert np.diff(curve["knots"][1:-1]) == pytest.approx(1 / 11)
    sp.write("config/splineplot/defaults", "method = fair\n")
    assert [sp.fitted(table, *flags)[0]["fit"]["method"] for flags in ([], ["--knots", "5"])] == ["fair", "approximate"]
    sp.write("config/splineplot/defaults", "method = fair\ndegre = 2\n")
    assert "defaults, line 2" in sp.refused("plot", table) and "'degree'" in sp.refused("plot", table)

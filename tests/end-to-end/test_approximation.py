"""--method approximate, against scipy, the thesis and closed forms."""

import numpy as np
import pytest
from harness import QUARTER_CIRCLE, RemoteError, evaluate
from oracles import basis, error, fit, height, least_error
from scipy.interpolate import BSpline, make_lsq_spline
from scipy.spatial import cKDTree

pytestmark = pytest.mark.shared_server

NORMS = "l2", "l1", "linf"
PATH = {"as": "path"}


def noisy(rows, seed=0):
    random = np.random.default_rng(seed)
    x = np.sort(random.random(rows))
    return x, np.sin(7 * x) + 0.05 * random.standard_t(2, rows), 0.1 + random.random(rows)


def columns(points, **others):
    return dict(zip("xyz", np.transpose(points)), **others)


def distances(curve, points):
    """True distances, from the chords between very many points of the curve."""
    dense = evaluate(curve, np.linspace(curve["knots"][0], curve["knots"][-1], 40001))
    nearest, found = cKDTree(dense).query(points)[1], []
    for first in np.maximum(nearest - 1, 0), np.minimum(nearest, len(dense) - 2):
        chord, offset = dense[first + 1] - dense[first], points - dense[first]
        along = np.clip(np.sum(chord * offset, 1) / np.sum(chord**2, 1), 0, 1)
        found.append(np.linalg.norm(offset - along[:, None] * chord, axis=1))
    return np.min(found, axis=0)


def test_least_squares_is_scipys(sp):
    wire = sp.wire()
    for rows in 80, 3000:  # few and many rows a span take different ways
        x, y, weights = noisy(rows)
        for degree in range(1, 8):
            for given in {}, {"weights": weights}:
                curve = fit(wire, {"x": x, "y": y, **given}, degree=degree, segments=9)
                theirs = make_lsq_spline(x, y, curve["knots"], degree, np.sqrt(given.get("weights", np.ones(rows))))
                assert height(curve, x) == pytest.approx(theirs(x), abs=1e-9)
                assert curve["fit"]["max_error"] == pytest.approx(np.abs(theirs(x) - y).max())


@pytest.mark.parametrize("norm", NORMS[1:])
def test_linear_programs_reach_the_optimum_of_highs(sp, norm):
    wire = sp.wire()
    for rows, degree, segments in (12, 3, 20), (60, 1, 5), (150, 3, 12), (150, 7, 4), (4200 if norm == "linf" else 400, 2, 6):
        x, y, weights = noisy(rows, degree)
        curve = fit(wire, {"x": x, "y": y, "weights": weights}, degree=degree, segments=segments, norm=norm)
        assert error(height(curve, x) - y, norm, weights) == pytest.approx(
            least_error(basis(curve, x), y, norm, weights), rel=1e-7, abs=1e-8)


@pytest.mark.parametrize("norm", NORMS[1:])
def test_tiny_errors_are_optimal_too(sp, norm):
    """HiGHS has absolute tolerances, so it is asked to better our residuals, scaled up."""
    x = noisy(300)[0]
    for degree, segments in (4, 40), (7, 10):
        curve = fit(sp.wire(), {"x": x, "y": np.sin(7 * x)}, degree=degree, segments=segments, norm=norm)
        residuals = (np.sin(7 * x) - height(curve, x)) / curve["fit"]["max_error"]
        assert error(residuals, norm) == pytest.approx(least_error(basis(curve, x), residuals, norm), rel=1e-6)


def test_l1_with_weights_nine_decades_apart(sp):
    wire, compared = sp.wire(), 0
    for seed in range(200):
        x, y, _ = noisy(120, seed)
        weights = 10 ** np.random.default_rng(seed).uniform(-8, 1, 120)
        curve = fit(wire, {"x": x, "y": y, "weights": weights}, degree=1, segments=40 + 3 * (seed % 20), knot_rule="density", norm="l1")
        if "would swing" not in " ".join(curve["warnings"]):
            compared += 1
            assert error(height(curve, x) - y, "l1", weights) <= least_error(basis(curve, x), y, "l1", weights) + 1e-5
    assert compared >= 20


def test_theorem_5_5_1_a_spline_is_reproduced_in_every_norm(sp):
    wire, random = sp.wire(), np.random.default_rng(1)
    for degree, dimension in (1, 2), (3, 3), (4, 2):
        interior = [0.2, 0.45, 0.8]
        points, t = random.normal(size=(degree + 4, dimension)), np.linspace(0, 1, 40)
        rows = BSpline([0] * (degree + 1) + interior + [1] * (degree + 1), points, degree)(t)
        for norm in NORMS:
            curve = fit(wire, columns(rows, t=t), degree=degree, knots=interior, norm=norm, rational=True)
            assert np.array(curve["points"]) == pytest.approx(points, abs=1e-10)
            assert "weights" not in curve


def test_symmetric_rows_give_a_symmetric_curve(sp):
    wire, x = sp.wire(), np.linspace(-1, 1, 40)
    for norm in NORMS:
        for degree in range(1, 8):
            for rule in "even", "density":
                curve = fit(wire, {"x": x, "y": np.exp(-30 * x**2)}, degree=degree, segments=6, norm=norm, knot_rule=rule)
                assert height(curve, x) == pytest.approx(height(curve, -x), abs=1e-6)


def test_several_y_at_one_x(sp):
    wire, x = sp.wire(), np.repeat(np.arange(5.0), 2)
    rows = {"x": x, "y": 2 * x + np.tile([-1, 1], 5)}
    for options in {"method": "approximate"}, {"segments": 2}, {"method": "smooth"}:
        assert height(fit(wire, rows, **options), x) == pytest.approx(2 * x, abs=1e-6)
    for norm, least in ("linf", 1), ("l1", 10):
        assert error(height(fit(wire, rows, norm=norm), x) - rows["y"], norm) == pytest.approx(least)


def test_spans_without_rows_are_bridged(sp):
    wire, x = sp.wire(), np.r_[0:1:5j, 9:10:5j]
    for norm in NORMS:
        inner, whole = (fit(wire, {"x": x, "y": 2 * x + 1}, knots=list(knots), norm=norm) for knots in (range(1, 10), range(11)))
        assert inner["points"] == whole["points"]
        assert inner["fit"]["max_error"] < 1e-9 and height(inner, 5) == pytest.approx(11, abs=1e-6)
        assert "least bending" in inner["warnings"][0]


def test_missing_and_few_rows(sp):
    wire = sp.wire()
    for options in {"method": "smooth"}, {"segments": 4, "norm": "l1"}, {"tolerance": 1e-6}:
        curve = fit(wire, {"x": range(9), "y": [0, 1, 2, 3, np.nan, 5, 6, 7, 8]}, **options)
        assert height(curve, [1.5, 6.5]) == pytest.approx([1.5, 6.5], abs=1e-9) and "1 row" in curve["warnings"][0]
        assert height(fit(wire, {"x": [0, 1, 3], "y": [1, 3, 7]}, **options), 2) == pytest.approx(5)
        assert height(fit(wire, {"x": [0, 1], "y": [1, 3]}, **options), 0.5) == pytest.approx(2)


def test_a_curve_that_would_swing_between_rows_is_stiffened(sp):
    curve = fit(sp.wire(), {"x": [0, 0.01, 0.02, 1], "y": [0, 1, 0, 1]}, segments=1)
    assert -0.25 < height(curve, 0.6) < 1.25 and "would swing" in curve["warnings"][0]


def test_offsets_and_scales_cost_no_digits(sp):
    wire = sp.wire()
    for rows in 50, 500:
        x = np.arange(float(rows))
        y = np.round(1024 * np.sin(9 * x / rows)) / 1024
        for norm in NORMS:
            plain = fit(wire, {"x": x, "y": y}, knots=[10, 25], norm=norm)["fit"]["max_error"]
            moved = fit(wire, {"x": x + 2.0**45, "y": y + 2.0**30}, knots=[2.0**45 + 10, 2.0**45 + 25], norm=norm)
            assert moved["fit"]["max_error"] == pytest.approx(plain, abs=1e-5)
            for scale in 1e-250, 1e250:
                scaled = fit(wire, {"x": x * scale, "y": y * scale}, knots=[10 * scale, 25 * scale], norm=norm)
                assert scaled["fit"]["max_error"] / scale == pytest.approx(plain, rel=1e-6)


def test_l1_ignores_outliers_of_any_size(sp):
    x = np.arange(50.0)
    y = x**2
    y[[7, 20, 30]] = 9.97e36, -500, -1e200
    assert height(fit(sp.wire(), {"x": x, "y": y}, segments=3, norm="l1"), x) == pytest.approx(x**2, abs=1e-8)


def test_pinned_ends(sp):
    wire = sp.wire()
    for rows in 40, 400:
        x, y, _ = noisy(rows)
        for norm in NORMS:
            curve = fit(wire, {"x": x, "y": y}, segments=5, norm=norm, pin_ends=True)
            assert [curve["points"][0][1], curve["points"][-1][1]] == [y[0], y[-1]]
            design = basis(curve, x).tocsc()
            free, rest = design[:, 1:-1], y - design[:, [0, -1]] @ y[[0, -1]]
            least = np.linalg.lstsq(free.toarray(), rest, rcond=None)[1][0] if norm == "l2" else least_error(free, rest, norm)
            assert error(height(curve, x) - y, norm) == pytest.approx(least, rel=1e-7)


def test_closed_curves_are_the_best_periodic_splines(sp):
    wire, random = sp.wire(), np.random.default_rng(2)
    for rows, degree, segments in (40, 3, 8), (200, 2, 7), (200, 5, 3):
        t = np.arange(rows + 1.0)
        points = np.c_[np.cos(2 * np.pi * t / rows), np.sin(4 * np.pi * t / rows)] + random.normal(0, 0.05, (rows + 1, 2))
        points[-1] = points[0]
        knots = np.arange(-degree, segments + degree + 1) * rows / segments
        design = BSpline.design_matrix(t[:-1], knots, degree) @ np.eye(segments)[np.arange(segments + degree) % segments]
        for norm in NORMS:
            curve = fit(wire, columns(points, t=t), degree=degree, segments=segments, norm=norm, ends="closed")
            for order in range(degree):
                assert evaluate(curve, 0, order) == pytest.approx(evaluate(curve, rows, order), abs=1e-9)
            y = points[:-1, 1]
            least = np.linalg.lstsq(design, y, rcond=None)[1][0] if norm == "l2" else least_error(design, y, norm)
            assert error(height(curve, t[:-1]) - y, norm) == pytest.approx(least, rel=1e-7)


def test_knot_rules(sp):
    wire, x = sp.wire(), np.linspace(0.1, 1, 201)**3
    curves = {rule: fit(wire, {"x": x, "y": np.log(x)}, segments=8, knot_rule=rule) for rule in ("even", "density", "adaptive")}
    assert np.ptp(np.diff(curves["even"]["knots"][3:-3])) < 1e-15
    assert np.ptp(np.histogram(x, curves["density"]["knots"][3:-3])[0]) <= 3
    even, density, adaptive = (curve["fit"]["rms_error"] for curve in curves.values())
    assert even > 3 * density > 9 * adaptive


def test_a_tolerance_is_met_with_few_control_points(sp):
    wire, x = sp.wire(), np.linspace(-1, 1, 1001)
    rows = {"x": x, "y": 1 / (1 + 25 * x**2)}
    even = next(spans + 3 for spans in range(1, 99) if np.abs(
        make_lsq_spline(x, rows["y"], np.r_[[-1] * 3, np.linspace(-1, 1, spans + 1), [1] * 3])(x) - rows["y"]).max() <= 1e-3)
    # FITPACK needs 17 and 91 control points.
    for options, most in [({"tolerance": 1e-3}, 14), ({"tolerance": 1e-6}, 64), ({"tolerance": 1e-3, "norm": "linf"}, 14),
                          ({"tolerance": 1e-3, "knot_rule": "even"}, even), ({"tolerance": 1e-3, "rational": True}, 24)]:
        curve = fit(wire, rows, **options)
        assert np.abs(height(curve, x) - rows["y"]).max() <= curve["fit"]["tolerance"] == options["tolerance"]
        assert len(curve["points"]) <= most


def test_a_tolerance_is_met_on_rough_rows_and_closed_paths(sp):
    wire, (x, y, _) = sp.wire(), noisy(60)
    for degree, tolerance in (1, 0.05), (2, 1e-9), (3, 0.05):
        assert np.abs(height(fit(wire, {"x": x, "y": y}, degree=degree, tolerance=tolerance), x) - y).max() <= tolerance
    polygon = np.random.default_rng(1).normal(size=(8, 2))
    for degree in 2, 3:
        assert fit(wire, columns(polygon), degree=degree, tolerance=1e-9, ends="closed", **PATH)["fit"]["max_error"] <= 1e-9
    t = np.linspace(0, 2 * np.pi, 90, endpoint=False)
    knot = np.c_[np.sin(t) + 2 * np.sin(2 * t), np.cos(t) - 2 * np.cos(2 * t), np.sin(3 * t)]
    curve = fit(wire, columns(knot), tolerance=0.01, ends="closed", **PATH)
    assert distances(curve, knot).max() <= 0.01 and len(curve["points"]) < 25
    assert evaluate(curve, 0, 2) == pytest.approx(evaluate(curve, 1, 2))


def test_a_tolerance_is_met_where_knots_by_density_run_out(sp):
    wire = sp.wire()
    rows = np.array([[-0.01143, -0.00376], [-0.01142, -0.00411], [-0.01085, -0.00367], [-2.06607, -1.43565]])
    t = np.r_[0, np.cumsum(np.linalg.norm(np.diff(rows, axis=0), axis=1))]
    curve = fit(wire, columns(rows, t=t), tolerance=1e-7, knot_rule="density")
    assert np.abs(evaluate(curve, t) - rows).max() <= 1e-7 and "--knot-rule adaptive" in curve["warnings"][0]
    x, y = np.arange(6.0), [0, 0, 0, 1, 1, 1]
    curve = fit(wire, {"x": x, "y": y}, tolerance=1e-3, knot_rule="density", shape="increasing")
    assert np.abs(height(curve, x) - y).max() <= 1e-3 and curve["fit"]["norm"] == "l2"


def test_a_tolerance_below_the_rounding_of_the_control_points_is_pointed_out(sp):
    wire, rows = sp.wire(), {"x": [0, 1], "y": [0, 2.0**40]}
    assert "up to rounding" in fit(wire, rows, degree=1, tolerance=1e-5, pin_ends=True)["warnings"][0]
    assert fit(wire, rows, degree=1, tolerance=1e-2, pin_ends=True)["warnings"] == []


def test_a_tolerance_holds_at_each_of_very_many_rows(sp):
    wire, x = sp.wire(), np.linspace(0, 1, 20001)
    noise = np.random.default_rng(3).normal(0, 0.01, len(x))
    for y, tolerance in (np.sin(9 * x) + 0.1 * (x == x[7777]), 1e-3), (np.sin(9 * x) + noise, 0.05), (np.sin(900 * x), 1e-3):
        assert np.abs(height(fit(wire, {"x": x, "y": y}, tolerance=tolerance), x) - y).max() <= tolerance
    line = fit(wire, {"x": x, "y": x + noise}, degree=1, tolerance=0.1)
    assert height(line, x) == pytest.approx(np.polyval(np.polyfit(x, x + noise, 1), x), abs=1e-9)
    t = 2 * np.pi * x[:-1]
    flower = (1 + 0.3 * np.cos(3 * t))[:, None] * np.c_[np.cos(t), np.sin(t)]
    curve = fit(wire, columns(flower), tolerance=1e-3, ends="closed", **PATH)
    assert distances(curve, flower).max() <= curve["fit"]["max_error"] + 1e-7 <= 1e-3 and len(curve["points"]) < 40


def test_parameter_correction_reaches_the_true_distance(sp):
    wire, t = sp.wire(), np.linspace(0, 1, 40)
    points = [[0, 0], [1, 3], [2, -2], [4, 1]]
    rows = BSpline([0] * 4 + [1] * 4, points, 3)(t)
    for norm in NORMS:
        plain, corrected = (fit(wire, columns(rows), segments=1, norm=norm, param_correction=on, **PATH) for on in (False, True))
        assert distances(plain, rows).max() > 0.05 and corrected["fit"]["max_error"] < 1e-6
        assert np.array(corrected["points"]) == pytest.approx(np.array(points), abs=1e-5)


def test_parameter_correction_makes_no_loops(sp):
    t = np.linspace(0, 2 * np.pi, 80, endpoint=False)
    rows = (1 + 0.35 * np.cos(3 * t)) * [np.cos(t), np.sin(t)] + np.random.default_rng(0).normal(0, 0.025, (2, 80))
    wire = sp.wire()
    for segments in 5, 7, 8:
        curve = fit(wire, columns(rows.T), segments=segments, ends="closed", param_correction=True, **PATH)
        x, y = evaluate(curve, np.linspace(0, 1, 2000)).T
        assert np.diff(np.unwrap(np.arctan2(y, x))).min() > 0


def test_the_quarter_circles_weights(sp):
    wire, t = sp.wire(), np.linspace(0, 1, 4)
    rational = evaluate({**QUARTER_CIRCLE, "knots": [0, 0, 0, 1, 1, 1]}, t)
    for norm in NORMS:
        options = {"degree": 2, "segments": 1, "rational": True, "weight_norm": norm}
        for search in "algebraic", "descent":
            assert fit(wire, columns(rational, t=t), **options, weight_search=search)["weights"] == pytest.approx([1, 0.70710678, 1], abs=1e-8)
        for count, weight in (4, 0.799), (50, 0.802):
            angle = np.linspace(0, np.pi / 2, count)
            curve = fit(wire, {"x": np.cos(angle), "y": np.sin(angle), "t": angle}, **options, weight_search="algebraic")
            assert curve["weights"] == pytest.approx([1, weight, 1], abs=1e-3)


def test_a_rational_graph_keeps_x_as_its_parameter(sp):
    x, between = np.linspace(1, 3, 30), np.linspace(1, 3, 77)
    curve = fit(sp.wire(), {"x": x, "y": 1 / (1 + x**2)}, degree=2, segments=2, rational=True)
    assert evaluate(curve, between) == pytest.approx(np.c_[between, 1 / (1 + between**2)], abs=1e-7)


def test_rational_fits_are_never_worse(sp):
    wire, bettered = sp.wire(), 0
    for seed in range(36):
        t, y, weights = noisy(30, seed)
        norm, points = NORMS[seed % 3], np.c_[np.cos(5 * t), y]
        options = {"segments": 3 + seed % 4, "norm": norm, **[{}, {"pin_ends": True}, {"ends": "closed", "period": 1}][seed // 12]}
        integral = fit(wire, columns(points, t=t, weights=weights), **options)
        rational = fit(wire, columns(points, t=t, weights=weights), **options, weight_norm=NORMS[seed // 3 % 3],
                       weight_search="descent" if seed % 2 else "algebraic")
        before, after = (error(evaluate(curve, t) - points, norm, weights[:, None]) for curve in (integral, rational))
        assert after <= before and min(rational.get("weights", [1])) > 0
        assert rational["fit"]["rational"] == ("weights" in rational) == (after < before)
        bettered += after < before
    assert bettered >= 18


def test_contradictions_are_named(sp):
    wire, rows = sp.wire(), {"x": [0, 1, 1, 2, 3, 4], "y": [5, 0, 1, 3, 2, -1]}
    for options, words in [({"segments": 2, "knots": [1]}, "--knots and --segments"),
                           ({"knot_rule": "even", "knots": [1]}, "--knots and --knot-rule"),
                           ({"segments": 2, "tolerance": 1}, "--tolerance and --segments"),
                           ({"knots": [2, 1]}, "must not decrease"),
                           ({"knots": [2, 2], "degree": 1}, "at most as often"),
                           ({"tolerance": 0.1}, "two rows at x = 1"),
                           ({"tolerance": 0.6, "shape": "increasing"}, "leave out --shape"),
                           ({"segments": 2, "ends": "natural"}, "natural"),
                           ({"segments": 2, "ends": "closed", **PATH}, "at least 3"),
                           ({"pin_ends": True, "ends": "closed", "rational": True, **PATH}, "cannot be pinned"),
                           ({"param_correction": True}, "is for paths"),
                           ({"rational": False, "weight_norm": "l1"}, "--no-rational"),
                           ({"rational": True, "method": "smooth"}, "does not apply"),
                           ({"rational": True, "shape": "convex"}, "--rational"),
                           ({"shape": "convex", **PATH}, "is for graphs"),
                           ({"shape": "convex,concave"}, "opposites"),
                           ({"shape": "convexx"}, "convex"),
                           ({"shape": "positive", "pin_ends": True}, "leave out --pin-ends")]:
        with pytest.raises(RemoteError, match=words):
            fit(wire, rows, **options)


def test_telef_follows_the_sound_years(sp, corpus):
    [line] = sp.fitted(corpus / "real/telef.csv", "-x", "Year", "-y", "Calls", "--degree", 1, "--segments", 1, "--norm", "l1")
    _, year, calls = np.loadtxt(corpus / "real/telef.csv", delimiter=",", skiprows=1).T
    assert np.abs(height(line, year) - calls)[(year < 64) | (year > 70)].max() < 1


def test_clark_y_takes_fewer_control_points_than_fitpack(sp, corpus):
    [curve] = sp.fitted(corpus / "real/clarky.dat", "--as", "path", "--tolerance", "1e-4")
    assert distances(curve, np.loadtxt(corpus / "real/clarky.dat", skiprows=1)).max() <= 1e-4
    assert len(curve["points"]) <= 20

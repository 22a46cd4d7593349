"""Confidence bands and standard errors, against closed forms and in simulation."""

import numpy as np
import pytest
from curves import fit_all, fit_one, structure
from harness import ROOT, RemoteError, evaluate
from scipy import stats
from scipy.interpolate import BSpline
from test_library import build_and_run

pytestmark = pytest.mark.shared_server
BAND_AND_CURVE = [("nurbs", True), ("nurbs", False)]


def noisy(count, seed=1):
    random = np.random.default_rng(seed)
    x = np.sort(random.uniform(1, 7, count))
    return x, np.sin(x) + 0.2 * random.normal(size=count)


def edges(band, steps=1):
    """At the joints of the outline's spans, and with more steps between them."""
    spans = int(band["knots"][-1]) // 2 - 1
    along = np.linspace(0, spans, spans * steps + 1)
    low, high = evaluate(band, along), evaluate(band, 2 * spans + 1 - along)
    assert np.array_equal(low[::steps, 0], high[::steps, 0])
    return low[:, 0], low[:, 1], high[:, 1]


def basis_of(curve):
    return BSpline(curve["knots"], np.eye(len(curve["points"])), curve["degree"])


def closed_form(design, y, weights=1, penalty=0):
    """The coefficients, their covariance, the effective degrees of freedom and the deviation."""
    normal = design.T * weights @ design
    inverse = np.linalg.inv(normal + penalty)
    coefficients, dof = inverse @ (design.T * weights @ y), np.trace(inverse @ normal)
    variance = np.sum(weights * (y - design @ coefficients) ** 2) / (len(y) - dof)
    return coefficients, variance * inverse, dof, np.sqrt(variance)


def spread(rows, covariance):
    return np.sqrt(np.sum(rows @ covariance * rows, axis=1))


def table(wire, request, **options):
    result = wire.call("eval", wire.call("fit", request)["id"], options)
    return dict(zip(result["columns"], np.array(result["rows"], float).T))


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("count, degree, segments, level", [
    (3, 1, 1, 0.95), (12, 1, 1, 0.5), (40, 3, 4, 0.95), (9, 2, 2, 0.999999), (30000, 5, 9, 0.99)])
def test_least_squares_agrees_with_the_closed_form(sp, count, degree, segments, level, weighted):
    (x, y), wire = noisy(count), sp.wire()
    weights = np.random.default_rng(2).uniform(1, 50, count) if weighted else 1
    columns = {"x": x, "y": y, **({"weights": weights} if weighted else {})}
    fit = {"degree": degree, "segments": segments, "confidence": level}
    (band, curve), notes = fit_all(wire, columns, **fit)
    basis = basis_of(curve)
    coefficients, covariance, dof, deviation = closed_form(basis(x), y, weights)
    at, low, high = edges(band)
    half = stats.t.ppf((1 + level) / 2, count - dof) * spread(basis(at), covariance)
    assert notes == "" and (at[0], at[-1]) == (x[0], x[-1])
    assert (high - low) / 2 == pytest.approx(half, rel=1e-7)
    assert (high + low) / 2 == pytest.approx(basis(at) @ coefficients, abs=1e-9)
    at, low, high = edges(band, 50)
    assert (high - low) / 2 == pytest.approx(
        stats.t.ppf((1 + level) / 2, count - dof) * spread(basis(at), covariance), rel=2e-5)
    assert (high + low) / 2 == pytest.approx(basis(at) @ coefficients, abs=1e-9)
    for report in curve["fit"], fit_one(wire, columns, degree=degree, segments=segments)["fit"]:
        assert [report[key] for key in ("effective_dof", "residual_dof", "residual_deviation")] == pytest.approx(
            [dof, count - dof, deviation])
    for order in 0, 1:
        found = table(wire, structure(columns, **fit, insert_knots=[x[1]]), count=9, derivative=order)
        assert found["standard_error"] == pytest.approx(spread(basis(found["x"], order), covariance))


@pytest.mark.parametrize("smoothness", [0.02, 0.3])
def test_smoothing_has_the_bayesian_covariance(sp, smoothness):
    x, y, weights, wire = np.linspace(0, 1, 40), noisy(40)[1], np.linspace(1, 9, 40), sp.wire()
    columns = {"x": x, "y": y, "weights": weights}
    curve = fit_one(wire, columns, smoothness=smoothness)
    basis, (nodes, _), step = basis_of(curve), np.polynomial.legendre.leggauss(2), x[1]
    bending = basis((x[:-1, None] + step * (nodes + 1) / 2).ravel(), 2)
    penalty = smoothness ** 4 * weights.sum() * step / 2 * bending.T @ bending
    _, covariance, dof, deviation = closed_form(basis(x), y, weights, penalty)
    assert (curve["fit"]["effective_dof"], curve["fit"]["residual_deviation"]) == pytest.approx((dof, deviation))
    found = table(wire, structure(columns, smoothness=smoothness, confidence=0.9), count=17)
    assert found["standard_error"] == pytest.approx(spread(basis(found["x"]), covariance))


def test_the_stiffest_smoothing_has_the_band_of_a_line(sp):
    rows, wire = noisy(5000), sp.wire()
    stiff, line = (table(wire, structure(rows, confidence=0.95, **fit), count=9)["standard_error"]
                   for fit in ({"smoothness": 10}, {"degree": 1, "segments": 1}))
    assert stiff == pytest.approx(line, rel=1e-2)


@pytest.mark.parametrize("count, truth", [(30, np.sin), (100, np.sin), (200, lambda x: np.exp(-(x - 4) ** 2) + x / 5)])
def test_the_band_of_smooth_covers_the_true_curve(sp, count, truth):
    wire, random, covered = sp.wire(), np.random.default_rng(count), []
    for _ in range(100):
        x = np.sort(random.uniform(1, 7, count))
        (band, _), _ = fit_all(wire, (x, truth(x) + 0.2 * random.normal(size=count)), method="smooth", confidence=0.95)
        at, low, high = edges(band, 20)
        covered.append(np.mean((np.interp(x, at, low) < truth(x)) & (truth(x) < np.interp(x, at, high))))
    print("coverage", np.mean(covered))
    assert 0.93 < np.mean(covered) < 0.98


@pytest.mark.parametrize("spans", [3, 4, 7])
def test_a_periodic_graph(sp, spans):
    x, y, wire = np.arange(60) / 60, noisy(60)[1], sp.wire()
    unwrapped = BSpline(np.arange(-3, spans + 4) / spans, np.eye(spans)[np.arange(spans + 3) % spans], 3)
    found = table(wire, structure((x, y), segments=spans, period=1, confidence=0.95), count=23)
    assert found["standard_error"] == pytest.approx(spread(unwrapped(found["x"]), closed_form(unwrapped(x), y)[1]))


def test_on_logarithmic_axes_the_band_is_that_of_the_logarithms(sp):
    (u, v), wire, fit = noisy(50), sp.wire(), {"segments": 3, "confidence": 0.95}
    logarithmic = {"logx": True, "logy": True}
    (band, curve), _ = fit_all(wire, (10 ** u, 10 ** v), plot=logarithmic, **fit)
    assert band["log"] == ["x", "y"]
    assert np.array(edges(band)) == pytest.approx(np.array(edges(fit_all(wire, (u, v), **fit)[0][0])))
    basis, at = basis_of(curve), np.array([2.0, 3.5, 6])
    coefficients, covariance, _, _ = closed_form(basis(u), v)

    def slope(c):
        return 10 ** (basis(at) @ c - at) * (basis(at, 1) @ c)

    for order, quantity in enumerate([lambda c: 10 ** (basis(at) @ c), slope]):
        gradient = np.array([quantity(coefficients + 1e-20j * unit).imag * 1e20 for unit in np.eye(len(coefficients))]).T
        found = table(wire, structure((10 ** u, 10 ** v), plot=logarithmic, **fit), at=list(10 ** at), derivative=order)
        assert found["standard_error"] == pytest.approx(spread(gradient, covariance), rel=1e-6)


@pytest.mark.parametrize("size, weight", [(1e-200, 1), (1e200, 1), (1, 1e-200), (1, 1e200)])
def test_units_do_not_matter(sp, size, weight):
    (x, y), wire, fit = noisy(40), sp.wire(), {"smoothness": 0.05, "confidence": 0.95}
    scaled = table(wire, structure({"x": x + 1.7e9, "y": size * y, "weights": np.full(40, weight)}, **fit), count=5)
    assert scaled["standard_error"] / size == pytest.approx(table(wire, structure((x, y), **fit), count=5)["standard_error"],
                                                            rel=1e-4)


def test_the_band_crosses_missing_rows_and_widens_there(sp):
    x, y = noisy(200)
    y[(x > 3) & (x < 5)] = np.nan
    (band, curve), _ = fit_all(sp.wire(), (x, y), method="smooth", confidence=0.95)
    at, low, high = edges(band, 20)
    assert np.interp(4, at, high - low) > 1.5 * np.interp(2, at, high - low)
    assert (low + high) / 2 == pytest.approx(evaluate(curve, at)[:, 1])


@pytest.mark.parametrize("flags", [["--by", "site"], ["--facet", "site"], ["--by", "site", "--y2"]])
def test_each_group_of_dated_rows_has_its_band_under_its_curve(sp, flags):
    y = noisy(56)[1]
    rows = (f"2024-02-{i % 28 + 1:02},{y[i]},{'ab'[i // 28]}\n" for i in range(56))
    sp.write("rows.csv", "day,level,site\n" + "".join(rows))
    plot = sp.plot("rows.csv", *flags, "--method", "smooth", "--confidence", 0.95)
    objects = sp.show(plot)["objects"]
    assert [(one["type"], one["fit"]["method"] == "band") for one in objects] == BAND_AND_CURVE * 2
    for band, curve in objects[:2], objects[2:]:
        assert all(band.get(key) == curve.get(key) for key in ("series", "panel", "axis"))
    assert sp.run("eval", plot, "--at", "2024-02-10").out.splitlines()[0].endswith("x,y,standard_error")


def test_the_band_is_drawn_translucent_in_the_colour_of_the_curve(sp):
    flags = sp.table("rows.csv", *noisy(20)), "--segments", 2, "--color", "#ff0000", "--style", "linespoints"
    plot = sp.plot(*flags, "--confidence", 0.95)
    sp.run("plot", *flags, "--confidence", 0.95, "-o", "band.png")
    assert np.mean(np.abs(sp.picture("band.png") - [255, 191, 191]).max(axis=2) <= 1) > 0.05
    assert sp.show(plot)["format"] == sp.show(sp.plot(*flags))["format"] == 1


def test_a_series_without_a_band_has_no_standard_error(sp):
    rows = sp.table("rows.csv", *noisy(20))
    plot = sp.plot(rows, "--segments", 2, "--confidence", 0.9, "+", rows)
    lines = sp.run("eval", plot, "--at", 4, "--curvature").out.split()
    assert lines[0] == "series,x,y,standard_error,curvature" and "nan" not in lines[1] and lines[2].split(",")[3] == "nan"
    assert sp.run("eval", sp.plot(rows, "--segments", 2), "--at", 4).out.startswith("x,y\n")


@pytest.mark.parametrize("words, cause", [
    ("plot rows.csv", "interpolates"), ("plot rows.csv --method interpolate", "interpolates"),
    ("plot rows.csv --style points", "interpolates"), ("plot rows.csv --method bspline", "bspline is not"),
    ("plot rows.csv --method fair --segments 4", "method fair"), ("plot rows.csv --norm l1", "--norm l1"),
    ("plot rows.csv --method smooth --norm linf", "--norm linf"), ("plot rows.csv --shape concave", "--shape"),
    ("plot rows.csv --pin-ends", "--pin-ends"), ("plot rows.csv --rational", "--rational"),
    ("plot rows.csv --tolerance 0.5", "--tolerance"), ("plot rows.csv --segments 3 --map [y,x]", "--map"),
    ("plot rows.csv --segments 3 --corner-scale 5", "--corners"), ("plot rows.csv --segments 3 --as path", "path"),
    ("plot sin(x)", "expression"), ("plot sin(x) --method smooth", "expression"), ("plot3d x*y", "surface"),
    ("plot3d grid.csv --method smooth", "surface"), ("plot rows.csv --knot-rule quadratic", "quadratic")])
def test_where_it_has_no_meaning_the_cause_is_named(sp, words, cause):
    sp.table("rows.csv", *noisy(30))
    sp.table("grid.csv", np.arange(36) // 6, np.arange(36) % 6, noisy(36)[1])
    message = sp.refused(*words.split(), "--confidence", 0.95, status=2)
    assert "--confidence" in message and cause in message


@pytest.mark.parametrize("level", [0, 1, 95, -0.5, "nan"])
def test_the_level_is_a_probability(sp, level):
    rows = sp.table("rows.csv", *noisy(9))
    assert "confidence" in sp.refused("plot", rows, "--segments", 1, f"--confidence={level}", status=2)


@pytest.mark.parametrize("rows, fit, cause", [
    (([1, 2], [1, 3]), {"degree": 1, "segments": 1}, "no degree of freedom"),
    (([1, 2], [1, 3]), {"method": "smooth"}, "no degree of freedom"),
    (([1, 1, 1], [1, 3, 2]), {"method": "smooth"}, "more than one x"),
    (([0, 1, 2, 3, 17, 18, 19, 20], [0] * 8), {"degree": 1, "segments": 5}, "leave part of the curve open")])
def test_rows_that_allow_no_band_get_a_note(sp, rows, fit, cause):
    objects, notes = fit_all(sp.wire(), rows, confidence=0.95, **fit)
    assert cause in notes and "polygons" not in [one["type"] for one in objects]


@pytest.mark.parametrize("rule", ["adaptive", "genetic"])
def test_searched_knots_are_taken_as_given_with_a_note(sp, rule):
    x, y = noisy(80)
    (_, curve), notes = fit_all(sp.wire(), (x, y), segments=4, knot_rule=rule, confidence=0.95)
    assert "search for knots" in notes
    assert curve["fit"]["residual_deviation"] == pytest.approx(closed_form(basis_of(curve)(x), y)[3])


def test_as_a_default_it_applies_only_where_it_has_a_meaning(sp):
    wire, plot = sp.wire(), {"fit_defaults": {"confidence": 0.9}}
    assert [len(fit_all(wire, noisy(20), plot=plot, **fit)[0]) for fit in ({"segments": 2}, {"norm": "l1"}, {})] == [2, 1, 1]


@pytest.mark.parametrize("change", [{"degree": 9}, {"knots": [0, 1]}, {"entries": [1]}, {"scale": None}])
def test_a_damaged_covariance_is_refused(sp, change):
    (_, curve), _ = fit_all(sp.wire(), noisy(20), segments=2, confidence=0.9)
    curve["fit"]["covariance"].update(change)
    with pytest.raises(RemoteError, match="covariance"):
        table(sp.wire(), {"objects": [curve]}, count=3)


def test_from_the_c_library(sp):
    build_and_run(sp, ROOT / "tests/end-to-end/programs/confidence.c")
    assert [(one["type"], one["fit"]["method"] == "band") for one in sp.show("line")["objects"]] == BAND_AND_CURVE

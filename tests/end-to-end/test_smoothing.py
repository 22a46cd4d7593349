"""--method smooth and --shape, against scipy and known signals."""

import numpy as np
import pytest
from harness import evaluate
from oracles import basis, error, fit, height, least_error
from scipy.interpolate import BSpline, make_smoothing_spline
from scipy.optimize import nnls

pytestmark = pytest.mark.shared_server

NORMS = "l2", "l1", "linf"
# The derivative that each shape bounds, and its sign.
SHAPES = {"positive": (0, 1), "increasing": (1, 1), "decreasing": (1, -1), "convex": (2, 1), "concave": (2, -1)}


def rms(numbers):
    return np.sqrt(np.mean(np.square(numbers)))


def test_a_given_smoothness_is_scipys_smoothing_spline(sp):
    wire, random = sp.wire(), np.random.default_rng(0)
    x = np.linspace(3, 8, 60) + random.uniform(-0.03, 0.03, 60)
    y, weights = np.sin(2 * x) + random.normal(0, 0.1, 60), 0.2 + random.random(60)
    for smoothness in 0.003, 0.05, 0.5:
        theirs = make_smoothing_spline(x, y, weights, smoothness**4 * weights.sum() * np.ptp(x)**3)
        assert height(fit(wire, {"x": x, "y": y, "weights": weights}, smoothness=smoothness), x) == pytest.approx(theirs(x), abs=1e-8)


def test_automatic_smoothing_is_as_good_as_scipys_in_any_units(sp):
    wire, i = sp.wire(), np.arange(200.0)
    x, signal = i / 199, np.sin(2 * np.pi * i / 199)
    y = signal + 0.2 * np.sin(i**2)
    for norm in "l2", "l1":
        plain = height(fit(wire, {"x": x, "y": y}, method="smooth", norm=norm), x)
        assert rms(plain - signal) < 0.05
        for scale in 0.001, 1000:
            scaled = fit(wire, {"x": x / scale, "y": y * scale}, method="smooth", norm=norm)
            assert height(scaled, x / scale) / scale == pytest.approx(plain, abs=1e-6)
        assert norm == "l1" or rms(plain - signal) < 1.1 * rms(make_smoothing_spline(x, y)(x) - signal)


def test_clean_rows_are_followed_and_doubled_rows_still_smoothed(sp):
    wire, x = sp.wire(), np.linspace(0, 1, 40)
    assert fit(wire, {"x": x, "y": np.exp(5 * x)}, method="smooth")["fit"]["max_error"] < 0.05
    y = x + np.random.default_rng(1).normal(0, 0.1, 40)
    assert rms(height(fit(wire, {"x": np.repeat(x, 2), "y": np.repeat(y, 2)}, method="smooth"), x) - x) < 0.05


def test_l1_ignores_outliers(sp):
    wire, random = sp.wire(), np.random.default_rng(2)
    for rows, noise, bound in (150, 0.05, 0.04), (150, 0, 0.002), (9000, 0.05, 0.01):
        x = np.linspace(0, 1, rows)
        y = np.sin(9 * x) + random.normal(0, noise, rows)
        y[5:-5:11] += random.uniform(2, 20, len(y[5:-5:11]))
        y[40] = 1e30
        segments = {"segments": 40} if rows > 1000 else {}
        assert rms(height(fit(wire, {"x": x, "y": y}, method="smooth", norm="l1", **segments), x) - np.sin(9 * x)) < bound


def test_l1_leaves_out_runs_that_jump_away_and_back(sp):
    wire, random = sp.wire(), np.random.default_rng(6)
    for x in np.linspace(0, 1, 90), np.sort(random.random(90)), np.repeat(np.linspace(0, 1, 45), 2):
        y = np.sin(5 * x) + random.normal(0, 0.03, 90)
        y[20:36] += 4
        y[60:68] = -6
        y[27] = 50
        curve = fit(wire, {"x": x, "y": y}, method="smooth", norm="l1")
        assert np.abs(height(curve, x) - np.sin(5 * x)).max() < 0.12
        assert "24 rows in 2 runs, from row 21 on" in curve["warnings"][0]
        assert curve["fit"]["max_error"] == pytest.approx(50 - height(curve, x[27]))
        given = fit(wire, {"x": x, "y": y}, smoothness=0.01, norm="l1")
        assert height(given, x[31]) == pytest.approx(y[31], abs=0.3) and given["warnings"] == []


def test_l1_follows_peaks_steps_and_square_waves(sp):
    wire, x = sp.wire(), np.linspace(0, 1, 100)
    noise = np.random.default_rng(7).normal(0, 0.02, 100)
    for y in 5 * np.exp(-((x - 0.4) / 0.03)**2) + noise, 3 * (x > 0.8) + noise, np.sign(np.sin(20 * x + 1)) + noise, np.round(6 * np.sin(3 * x)):
        curve = fit(wire, {"x": x, "y": y}, method="smooth", norm="l1")
        assert curve["warnings"] == [] and height(curve, x).max() > 0.9 * y.max() and np.median(np.abs(height(curve, x) - y)) < 0.2


def test_telef_is_smoothed_along_the_sound_years(sp, corpus):
    [curve] = sp.fitted(corpus / "real/telef.csv", "-x", "Year", "-y", "Calls", "--method", "smooth", "--norm", "l1")
    _, year, calls = np.loadtxt(corpus / "real/telef.csv", delimiter=",", skiprows=1).T
    sound = (year < 63) | (year > 70)
    assert np.abs(height(curve, year) - np.interp(year, year[sound], calls[sound])).max() < 0.3


def test_a_noisy_closed_path_is_smoothed(sp):
    wire, t = sp.wire(), np.linspace(0, 2 * np.pi, 120, endpoint=False)
    x, y = [np.cos(t), np.sin(t)] + np.random.default_rng(3).normal(0, 0.03, (2, 120))
    for options in {}, {"norm": "l1"}, {"param_correction": True}:
        curve = fit(wire, {"x": x, "y": y}, method="smooth", ends="closed", **{"as": "path"}, **options)
        assert rms(np.hypot(*evaluate(curve, np.linspace(0, 1, 500)).T) - 1) < 0.015
        assert evaluate(curve, 0, 2) == pytest.approx(evaluate(curve, 1, 2))


def test_mcycle_dips_and_rebounds(sp, corpus):
    [curve] = sp.fitted(corpus / "real/mcycle.csv", "-x", "times", "-y", "accel", "--method", "smooth")
    times = np.linspace(2.4, 57.6, 553)
    accel = height(curve, times)
    assert 20 < times[accel.argmin()] < 23 and -125 < accel.min() < -105
    assert 30 < times[accel.argmax()] < 34 and 25 < accel.max() < 50
    assert np.abs(accel[times < 12]).max() < 6


def test_shapes_hold_between_the_rows(sp):
    wire, random = sp.wire(), np.random.default_rng(4)
    for case in range(72):
        x = np.sort(random.random(random.choice([7, 40])))
        y = np.sin(random.uniform(-8, 8) * x) + random.normal(0, 0.2, len(x))
        shapes = [*SHAPES, "positive,decreasing,convex"][case // 3 % 6]
        method = [{"segments": 3}, {"segments": 25}, {"smoothness": 0.02}, {}][case // 18]
        curve = fit(wire, {"x": x, "y": y}, shape=shapes, norm=NORMS[case % 3], degree=1 + case % 7, **method)
        heights = height(curve, np.linspace(x[0], x[-1], 2001))
        for order, sign in map(SHAPES.get, shapes.split(",")):
            assert (sign * np.diff(heights, order)).min() > -1e-10


def least_squares_within(design, y, positive):
    """The least sum of squares with `positive` times the points not negative, through the dual problem."""
    q, r = np.linalg.qr(design)
    cone = np.linalg.solve(r.T, positive.T)
    return error(y - q @ (q.T @ y + cone @ nnls(cone, -q.T @ y, maxiter=10000)[0]), "l2")


def test_shaped_fits_are_as_good_as_any_of_their_shape(sp):
    """Bounds at many places relax the shape, so scipy's optimum under them is at most the true one."""
    wire, x = sp.wire(), np.linspace(0, 1, 60)
    y = np.sin(7 * x) / 2 + x + np.random.default_rng(5).normal(0, 0.1, 60)
    for shape, (order, sign) in SHAPES.items():
        for norm in NORMS:
            curve = fit(wire, {"x": x, "y": y}, shape=shape, norm=norm, segments=6)
            design, positive = basis(curve, x), sign * BSpline(curve["knots"], np.eye(9), 3)(np.linspace(0, 1, 241), order)
            least = least_squares_within(design.toarray(), y, positive) if norm == "l2" else least_error(design, y, norm, positive=positive)
            assert -1e-7 < error(height(curve, x) - y, norm) / least - 1 < (1e-7 if order == 2 else 5e-3)


def test_monotone_finds_the_direction_and_a_tolerance_keeps_the_shape(sp):
    wire, x = sp.wire(), np.linspace(-1, 1, 60)
    for sign, direction in (1, "increasing"), (-1, "decreasing"):
        y = sign * np.tanh(12 * x)
        curve = fit(wire, {"x": x, "y": y}, shape="monotone", tolerance=0.01)
        assert curve["fit"]["direction"] == direction and np.abs(height(curve, x) - y).max() <= 0.01
        assert (sign * evaluate(curve, np.linspace(-1, 1, 2001), 1)[:, 1]).min() > -1e-9
    assert fit(wire, {"x": x, "y": x**3}, shape="increasing", segments=1)["fit"]["max_error"] < 1e-7
    assert fit(wire, {"x": x, "y": x**3}, shape="increasing")["fit"]["method"] == "smooth"

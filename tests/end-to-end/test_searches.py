"""The knot rules genetic and quadratic, and the random searches for weights."""

import numpy as np
import pytest
from curves import structure
from harness import RemoteError, evaluate, wait_until
from oracles import fit, height
from scipy.interpolate import BSpline, make_lsq_spline
from scipy.spatial import cKDTree
from surfaces import evaluate_surface, fitted

X = np.linspace(-10, 10, 101)
LOGISTIC = 1 / (1 + np.exp(-X))
NOISY = {"x": X, "y": LOGISTIC + np.random.default_rng(1).normal(0, 0.02, 101)}
TURN = np.linspace(0, np.pi, 101)
HALF_CIRCLE = {"x": 100 * np.cos(TURN), "y": 100 * np.sin(TURN)}
RANDOM_WEIGHTS = ["evolution", "annealing"]


def interior(curve):
    return curve["knots"][curve["degree"] + 1:-curve["degree"] - 1]


def aic(knots, x, y):
    spline = make_lsq_spline(x, y, np.r_[[x[0]] * 4, knots, [x[-1]] * 4])
    return len(x) * np.log(np.sum((spline(x) - y) ** 2)) + 2 * (2 * len(knots) + 4)


def path(wire, points, **options):
    return fit(wire, dict(zip("xyz", points.T)), **{"as": "path"}, **options)


def dense(curve):
    knots = np.unique(curve["knots"])
    return evaluate(curve, np.linspace(knots[:-1], knots[1:], 40000 // len(knots)).T.ravel())


def distances(curve, points):
    return cKDTree(dense(curve)).query(points)[0]


def test_genetic_knots_find_the_trend_and_follow_from_the_seed(sp):
    wire = sp.wire()
    curves = [fit(wire, NOISY, knot_rule="genetic", seed=seed) for seed in range(6)]
    best_even = min(aic(np.linspace(-10, 10, spans + 1)[1:-1], X, NOISY["y"]) for spans in range(1, 40))
    for curve in curves:
        assert 2 <= len(interior(curve)) <= 15
        assert np.sqrt(np.mean((height(curve, X) - LOGISTIC) ** 2)) < 0.012
        assert aic(interior(curve), X, NOISY["y"]) < best_even
    for plot in wire.call("list"):
        wire.call("remove", plot["id"])
    assert fit(wire, NOISY, knot_rule="genetic", seed=3) == curves[3]
    assert len({tuple(fit(wire, NOISY, knot_rule="genetic", seed=seed, iterations=5)["knots"]) for seed in range(6)}) > 1


def test_the_best_aic_never_rises(sp):
    wire = sp.wire()
    found = [aic(interior(fit(wire, NOISY, knot_rule="genetic", iterations=count)), X, NOISY["y"]) for count in [*range(12), 30, 100]]
    assert np.all(np.diff(found) <= 1e-9) and found[-1] < found[0] - 1


def test_forced_knots_survive_and_segments_bound_the_rest(sp):
    wire = sp.wire()
    kinked = {"x": X, "y": np.abs(X - 1.23) + np.sin(X) + NOISY["y"] - LOGISTIC}
    curve = fit(wire, kinked, knot_rule="genetic", knots=[-7.77, 1.23, 1.23, 1.23])
    assert interior(curve).count(1.23) == 3 and -7.77 in interior(curve) and len(interior(curve)) > 4
    assert curve["fit"]["rms_error"] < 0.022
    for segments in 1, 2, 5:
        assert len(interior(fit(wire, kinked, knot_rule="genetic", segments=segments, iterations=20))) == segments - 1


def test_detected_corners_survive(sp):
    t = np.linspace(-1, 1, 201)
    rows = np.c_[100 * t, 100 * np.abs(t) + 5 * np.sin(np.pi * t)] + np.random.default_rng(4).normal(0, 0.05, (201, 2))
    curve = path(sp.wire(), rows, knot_rule="genetic", corner_scale=8, iterations=20)
    [corner] = {knot for knot in interior(curve) if interior(curve).count(knot) == 3}
    assert evaluate(curve, corner) == pytest.approx(rows[100]) and curve["fit"]["max_error"] < 0.3


def test_genetic_knots_stop_short_of_interpolation(sp):
    wire = sp.wire()
    assert interior(fit(wire, {"x": X, "y": X**3}, knot_rule="genetic", iterations=10)) == []
    assert len(interior(fit(wire, {"x": X, "y": np.sin(X)}, knot_rule="genetic", iterations=10))) <= 50
    for count in range(2, 8):
        assert len(interior(fit(wire, {"x": X[:count], "y": NOISY["y"][:count]}, knot_rule="genetic", iterations=3))) <= count // 2


def test_genetic_knots_for_a_closed_path_many_rows_and_outliers(sp):
    wire, noise = sp.wire(), np.random.default_rng(2)
    t = np.linspace(0, 2 * np.pi, 200, endpoint=False)
    cardioid = (1 + np.cos(t))[:, None] * np.c_[np.cos(t), np.sin(t)]
    rows = cardioid + noise.normal(0, 0.01, cardioid.shape)
    curve = path(wire, rows, knot_rule="genetic", ends="closed", param="uniform", iterations=40)
    assert curve["points"][0] == pytest.approx(curve["points"][-1]) and len(curve["points"]) < 25
    assert distances(curve, cardioid).max() < 0.015
    x = np.linspace(-10, 10, 20000)
    curve = fit(wire, {"x": x, "y": np.tanh(x) + noise.normal(0, 0.05, len(x))}, knot_rule="genetic", iterations=30)
    assert len(curve["points"]) < 30 and np.abs(height(curve, x) - np.tanh(x)).max() < 0.015
    spoilt = NOISY["y"] + 3 * (np.arange(101) % 25 == 12)
    curve = fit(wire, {"x": X, "y": spoilt}, knot_rule="genetic", norm="l1", segments=8, iterations=5)
    assert np.abs(height(curve, X) - LOGISTIC).max() < 0.08


T = np.linspace(0, 1, 400)
PATHS = {
    "quintic": BSpline([0] * 6 + [1] * 6, [[0, 0], [50, 300], [200, 350], [250, -100], [400, 0], [450, 250]], 5)(T),
    "inflections": np.c_[400 * T, 80 * np.cos(12 * T)],
    "spiral": (20 + 200 * T)[:, None] * np.c_[np.cos(20 * T), np.sin(20 * T)],
    "pixels": np.round(np.c_[150 * np.cos(5 * T), 90 * np.sin(5 * T)]),
    "corner": np.c_[300 * T, 300 * np.abs(T - 0.4)],
    "there and back": np.c_[200 * np.sin(3 * T), 0 * T],
    "helix": np.c_[100 * np.cos(9 * T), 100 * np.sin(9 * T), 200 * T],
}


@pytest.mark.parametrize("name", PATHS)
def test_the_quadratic_scheme_meets_its_tolerance(sp, name):
    wire, points = sp.wire(), PATHS[name]
    for tolerance in 3, 0.1:
        unshifted, curve = (path(wire, points, knot_rule="quadratic", tolerance=tolerance, **more) for more in ({"iterations": 0}, {"iterations": 2}))
        assert curve["degree"] == 2 and np.all(np.diff(curve["knots"][2:-2]) > 0)
        assert np.array_equal(np.array(curve["points"])[[0, -1]], points[[0, -1]])
        spacing = np.linalg.norm(np.diff(dense(curve), axis=0), axis=1).max()
        assert distances(curve, points).max() <= curve["fit"]["max_error"] + spacing / 2
        assert curve["fit"]["max_error"] <= unshifted["fit"]["max_error"] <= tolerance
        assert len(curve["points"]) <= len(unshifted["points"])
        assert tolerance < 3 or len(curve["points"]) <= {"quintic": 9, "spiral": 30, "helix": 30}.get(name, 16)


def test_the_quadratic_scheme_recovers_a_quadratic_spline(sp):
    knots, points = [0, 0, 0, 0.25, 0.625, 1, 1, 1], [[0, 0], [50, 200], [250, 220], [300, 20], [100, -60]]
    rows = BSpline(knots, points, 2)(np.linspace(0, 1, 4001))
    curve = path(sp.wire(), rows, knot_rule="quadratic", tolerance=0.05)
    assert curve["knots"] == pytest.approx(knots, abs=2e-3)
    # A joint is a row, so it can be found only to within their spacing.
    assert np.abs(np.array(curve["points"]) - points).max() < np.linalg.norm(np.diff(rows, axis=0), axis=1).mean()


def test_rounding_in_dense_rows_makes_no_joints(sp):
    t = np.linspace(0, 60, 30000)
    spiral = t[:, None] * np.c_[np.cos(t), np.sin(t)]
    exact, rounded = (path(sp.wire(), rows, knot_rule="quadratic", tolerance=0.001, iterations=0) for rows in (spiral, spiral.round(6)))
    assert len(rounded["points"]) < 1.2 * len(exact["points"]) < 500


def test_the_quadratic_scheme_on_graphs_closed_paths_and_few_rows(sp):
    wire = sp.wire()
    for rows, tolerance in ({"x": X, "y": np.cos(X)}, 0.01), (NOISY, 0.001):
        curve = fit(wire, rows, knot_rule="quadratic", tolerance=tolerance)
        assert curve["graph"] and curve["degree"] == 2 and np.abs(height(curve, X) - rows["y"]).max() <= tolerance
    ellipse = np.c_[3 * np.cos(2 * np.pi * T), np.sin(2 * np.pi * T)][:-1]
    curve = path(wire, ellipse, knot_rule="quadratic", ends="closed")
    start, end = (way / np.linalg.norm(way) for way in evaluate(curve, [0, 1], 1))
    assert curve["points"][0] == curve["points"][-1] and start == pytest.approx(end) and distances(curve, ellipse).max() < 6 / 200
    for count in 2, 3, 4:
        assert path(wire, ellipse[::90][:count], knot_rule="quadratic", tolerance=1e-6)["fit"]["max_error"] <= 1e-6


@pytest.mark.parametrize("flags, words", [
    ("--knot-rule genetic --tolerance 0.1", "takes no --tolerance"),
    ("--knot-rule quadratic --degree 3", "leave out --degree"),
    ("--knot-rule quadratic --segments 3", "leave out --segments"),
    ("--knot-rule quadratic --method smooth", "leave out --method"),
    ("--knot-rule genetic --seed -1", "--seed"),
    ("--segments 3 --seed 1", "--seed does not apply"),
    ("--knot-rule quadratic --seed 1", "--seed does not apply"),
    ("--rational --iterations 5", "--iterations does not apply"),
    ("--method smooth --iterations 5", "--iterations does not apply"),
])
def test_options_at_odds_are_refused(sp, flags, words):
    assert words in sp.refused("plot", sp.table("rows.csv", *NOISY.values()), *flags.split(), status=2)


@pytest.mark.parametrize("search", RANDOM_WEIGHTS)
def test_random_weights_for_curves(sp, search):
    wire = sp.wire()
    options = {"as": "path", "segments": 1, "pin_ends": True, "param": "centripetal"}
    plain, descent, curve = (fit(wire, HALF_CIRCLE, **options, **more) for more in ({}, {"rational": True}, {"weight_search": search}))
    assert 101 * plain["fit"]["rms_error"] ** 2 == pytest.approx(738, abs=1)
    assert np.sum((evaluate(curve, np.linspace(0, 1, 101)) - np.transpose([*HALF_CIRCLE.values()])) ** 2) < 9
    assert curve["fit"]["rms_error"] <= descent["fit"]["rms_error"] * (1 + 1e-9)
    assert min(curve["weights"]) > 0 and curve["points"][0] == [100, 0] and curve["points"][-1] == pytest.approx([-100, 0])
    for norm, key in ("l2", "rms_error"), ("linf", "max_error"):
        options = {"segments": 4, "norm": norm}
        curve = fit(wire, NOISY, weight_search=search, seed=7, iterations=4, **options)
        assert curve["fit"][key] < fit(wire, NOISY, **options)["fit"][key]
        for plot in wire.call("list"):
            wire.call("remove", plot["id"])
        assert fit(wire, NOISY, weight_search=search, seed=7, iterations=4, **options) == curve


@pytest.mark.parametrize("search", RANDOM_WEIGHTS)
def test_random_weights_for_surfaces(sp, search):
    at = np.linspace(-0.65, 0.65, 15)
    x, y = np.meshgrid(at, at, indexing="ij")
    dome = np.sqrt(1 - x**2 - y**2)
    scattered = [column.ravel()[::2] + shift for column, shift in ((x, 1e-3 * np.sin(np.arange(113))), (y, 1e-3 * np.cos(np.arange(113))), (dome, 0))]
    for source in {"type": "matrix", "x": at, "y": at, "z": dome.T}, {"type": "surface_samples", **dict(zip("xyz", scattered))}:
        options = {"segments": 1, "degree": 2}
        with pytest.raises(RemoteError, match="--seed does not apply"):
            sp.wire().call("fit", {"objects": [{key: np.asarray(value).tolist() for key, value in source.items()} | {"fit": options | {"seed": 2}}]})
        plain, surface = (fitted(sp, {**source, "fit": options | more})[0] for more in ({}, {"weight_search": search, "seed": 2, "iterations": 20}))
        assert np.min(surface["weights"]) > 0 and surface["fit"]["rms_error"] < plain["fit"]["rms_error"] / 3
        assert np.abs(np.linalg.norm(evaluate_surface(surface, at[1:-1], at[1:-1]), axis=2) - 1).max() < plain["fit"]["max_error"] / 2


@pytest.mark.parametrize("options", [{"knot_rule": "genetic"}, *({"segments": 20, "weight_search": search} for search in RANDOM_WEIGHTS)])
def test_a_search_can_be_cancelled(sp, options):
    wire = sp.wire()
    request = wire.send("fit", structure(NOISY, iterations=1_000_000, **options))
    wait_until(lambda: wire.call("progress", request)["seconds"] > 0.05)
    wire.send("cancel", request)
    errors = {reply[1]: reply[2] for reply in (wire.receive(), wire.receive())}
    assert RemoteError(errors[request]).code == "cancelled" and wire.call("list") == []

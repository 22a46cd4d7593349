"""Surfaces through matrices, grids of points and x,y,z rows."""

import numpy as np
import pytest
from harness import RemoteError
from scipy.interpolate import BPoly, BSpline, CubicSpline, LSQBivariateSpline, RBFInterpolator, RectBivariateSpline
from scipy.optimize import linprog
from scipy.spatial import ConvexHull
from surfaces import cloud, evaluate_surface, fitted, kept, plan_area, plot3d

pytestmark = pytest.mark.shared_server

X, Y = np.array([0, 0.4, 1, 1.3, 2, 2.8, 3, 4]), np.array([-1, -0.5, 0.2, 0.6, 1.5, 2])
Z = np.random.default_rng(1).normal(size=(8, 6))
FINE_X, FINE_Y = np.linspace(0, 4, 41), np.linspace(-1, 2, 31)


def matrix(sp, z=Z, x=X, y=Y, **fit):
    (surface,) = fitted(sp, {"type": "matrix", "x": x, "y": y, "z": z, "fit": fit})
    return surface


def heights(surface, x, y, orders=(0, 0)):
    return evaluate_surface(surface, x, y, orders)[..., 2]


def torus(s, t):
    s, t = np.meshgrid(s, t, indexing="ij")
    return np.stack([(2 + np.cos(t)) * np.cos(s), (2 + np.cos(t)) * np.sin(s), np.sin(t)], axis=2)


def test_a_grid_is_interpolated_by_every_method_degree_and_end(sp):
    ends = ["natural", "not-a-knot", "bessel", "quadratic", "multiple", "closed"]
    fits = [{}, {"method": "linear"}, {"method": "fair"}, {"degree": [2, 5]}, {"degree": [4, 1]}]
    for fit in fits + [{"ends": pair} for pair in zip(ends, ends[::-1])]:
        surface = matrix(sp, **fit)
        expected = np.stack([*np.meshgrid(X, Y, indexing="ij"), Z], axis=2)
        assert np.abs(evaluate_surface(surface, X, Y) - expected).max() < 1e-9, fit
        assert surface["graph"] and surface["fit"]["max_error"] < 1e-9
        assert surface["degree"] == fit.get("degree", surface["degree"])


def test_interpolation_agrees_with_scipy(sp):
    ours = heights(matrix(sp, method="interpolate"), FINE_X, FINE_Y)
    assert np.abs(ours - RectBivariateSpline(X, Y, Z)(FINE_X, FINE_Y)).max() < 1e-9
    ours = heights(matrix(sp, ends=["natural", "not-a-knot"]), FINE_X, FINE_Y)
    theirs = CubicSpline(Y, CubicSpline(X, Z, bc_type="natural")(FINE_X), axis=1)(FINE_Y)
    assert np.abs(ours - theirs).max() < 1e-9


def test_clamped_edges_take_one_tangent_or_one_for_each_point(sp):
    along_v = np.array([np.sin(X), X])
    surface = matrix(sp, ends="clamped", u_tangents=[1, -2], v_tangents=along_v.ravel().tolist())
    assert np.abs(heights(surface, X[[0, -1]], Y, (1, 0)) - [[1], [-2]]).max() < 1e-9
    assert np.abs(heights(surface, X, Y[[0, -1]], (0, 1)) - along_v.T).max() < 1e-9


def test_the_default_invents_no_pits_beside_a_cliff(sp):
    z = np.zeros((8, 6))
    z[5:], z[1, 2] = 1, 0.5
    surface = matrix(sp, z)
    values = heights(surface, FINE_X, FINE_Y)
    assert values.min() > -1e-12 and values.max() < 1 + 1e-12
    assert np.abs(values[(FINE_X >= 1) & (FINE_X <= 2)]).max() < 1e-12
    plane = heights(matrix(sp, np.add.outer(2 * X, -Y)), FINE_X, FINE_Y)
    assert np.abs(plane - np.add.outer(2 * FINE_X, -FINE_Y)).max() < 1e-12


@pytest.mark.parametrize("norm", ["l2", "l1", "linf"])
def test_samples_of_a_spline_surface_give_back_its_control_points(sp, norm):
    """Heidrich 1995, section 5.6, corollary 1."""
    knots = [[0] * 4 + [0.3, 0.55] + [1] * 4, [0] * 3 + [0.2, 0.7] + [1] * 3]
    original = {"degree": [3, 2], "knots": knots, "points": np.random.default_rng(2).normal(size=(6, 5, 3))}
    u, v = np.linspace(0, 1, 13), np.linspace(0, 1, 11) ** 1.2
    fit = {"degree": [3, 2], "u_knots": [0.3, 0.55], "v_knots": [0.2, 0.7], "norm": norm}
    (surface,) = fitted(sp, {"type": "grid", "points": evaluate_surface(original, u, v), "u": u, "v": v, "fit": fit})
    assert surface["knots"] == knots
    assert np.abs(surface["points"] - original["points"]).max() < 1e-9


def test_each_norm_reaches_the_true_optimum(sp):
    x, y = np.linspace(0, 4, 12), np.linspace(-1, 2, 10)
    z = np.random.default_rng(3).normal(size=(12, 10))
    surfaces = {norm: matrix(sp, z, x, y, segments=[2, 1], norm=norm) for norm in ("l2", "l1", "linf")}
    misses = {norm: np.abs(heights(surface, x, y) - z) for norm, surface in surfaces.items()}
    design = np.kron(*(BSpline.design_matrix(at, knots, 3).toarray() for at, knots in zip((x, y), surfaces["l2"]["knots"])))
    assert (misses["l2"] ** 2).sum() == pytest.approx(np.linalg.lstsq(design, z.ravel(), rcond=None)[1][0])
    for norm, slack, ours in (("l1", np.eye(120), misses["l1"].sum()), ("linf", np.ones((120, 1)), misses["linf"].max())):
        best = linprog([0] * 20 + [1] * slack.shape[1], np.block([[design, -slack], [-design, -slack]]),
                       np.concatenate([z.ravel(), -z.ravel()]), bounds=(None, None))
        assert ours == pytest.approx(best.fun, rel=1e-6)
        assert surfaces[norm]["fit"]["max_error"] == pytest.approx(misses[norm].max())


def test_a_large_grid_reaches_the_optimum_too(sp):
    x = y = np.linspace(0, 1, 150)
    z = np.random.default_rng(3).normal(size=(150, 150))
    design = np.kron(*[np.c_[1 - x, x]] * 2)
    best = linprog(z.ravel(), A_eq=design.T, b_eq=np.zeros(4), bounds=(-1, 1))  # the dual of the L1 fit
    surface = matrix(sp, z, x, y, degree=1, segments=1, norm="l1")
    assert np.abs(heights(surface, x, y) - z).sum() == pytest.approx(-best.fun, rel=1e-7)
    linf, l2 = (matrix(sp, z, x, y, segments=3, norm=norm)["fit"] for norm in ("linf", "l2"))
    assert linf["max_error"] < l2["max_error"] and (linf["norm"], l2["norm"]) == ("linf", "l2")


def assert_c1(surface):
    for first, second in (X[1:-1], FINE_Y), (FINE_X, Y[1:-1]):
        orders = (1, 0) if second is FINE_Y else (0, 1)
        left, right = (heights(surface, first + step * orders[0], second + step * orders[1], orders) for step in (-1e-9, 1e-9))
        assert np.abs(left - right).max() < 1e-4


@pytest.mark.parametrize("ways", [(1, 1), (-1, 1), (1, -1)], ids=str)
def test_monotone_heights_never_turn_back(sp, ways):
    random = np.random.default_rng(8)
    sums = [(random.random((8, 6)) ** 4 * (random.random((8, 6)) > 0.3)).cumsum(0).cumsum(1) for _ in range(12)]
    sums[0][3, 2] = np.nan
    for z in *sums, np.maximum.outer(X, Y + 1):
        z = z[::ways[0], ::ways[1]]
        surface = matrix(sp, z, method="monotone")
        assert np.nanmax(np.abs(heights(surface, X, Y) - z)) < 1e-12
        assert all((way * np.diff(heights(surface, FINE_X, FINE_Y), axis=d)).min() > -1e-12 for d, way in enumerate(ways))
        assert_c1(surface)
    plane = matrix(sp, np.add.outer(2 * ways[0] * X, ways[1] * Y), method="monotone")
    assert heights(plane, FINE_X, FINE_Y) == pytest.approx(np.add.outer(2 * ways[0] * FINE_X, ways[1] * FINE_Y), abs=1e-12)


def test_positive_heights_stay_above_their_level(sp):
    for level, fit in (0, {"method": "positive"}), (-2, {"above": -2}):
        z = level + np.maximum(Z, 0) ** 3
        assert heights(matrix(sp, z, method="interpolate"), FINE_X, FINE_Y).min() < level - 0.1
        surface = matrix(sp, z, **fit)
        assert heights(surface, FINE_X, FINE_Y).min() >= level - 1e-15 and heights(surface, X, Y) == pytest.approx(z, abs=1e-12)
        assert_c1(surface)


def test_a_matrix_as_a_control_net_keeps_its_x_and_y(sp):
    net, shares = np.stack([*np.meshgrid(X, Y, indexing="ij"), Z], axis=2), np.linspace(0, 1, 7)
    expected = BPoly(BPoly(net[:, None], [0, 1])(shares).swapaxes(0, 1)[:, None], [0, 1])(shares).swapaxes(0, 1)
    assert evaluate_surface(matrix(sp, method="bezier"), shares, shares) == pytest.approx(expected)


def test_the_report_says_what_was_done(sp):
    for name, fit in {"nu": {"nu": 3}, "biased": {"end_tension": 7}, "weighted": {"omega": 2}, "beta": {"beta2": 3},
                      "sigma": {"method": "sigma"}, "tension": {"tension": "5x3"}}.items():
        assert matrix(sp, **fit)["fit"]["method"] == name
    assert matrix(sp, smoothness=0.1)["fit"]["smoothness"] == [0.1, 0.1]
    assert matrix(sp, method="fair", segments=[3, 2])["fit"]["segments"] == [3, 2]
    assert matrix(sp, rational=True, segments=1)["fit"]["rational"] is True


def test_a_rational_patch_of_a_cylinder_is_recovered(sp):
    arc = [[1, 0], [1, 1], [0, 1]]
    patch = {"degree": [2, 1], "knots": [[0, 0, 0, 1, 1, 1], [0, 0, 1, 1]],
             "points": np.array([[[*point, z] for z in (0, 2)] for point in arc]),
             "weights": np.array([[1, 1], [0.5**0.5] * 2, [1, 1]])}
    u, v = np.linspace(0, 1, 7), np.linspace(0, 1, 4)
    fit = {"rational": True, "degree": [2, 1], "segments": 1}
    (surface,) = fitted(sp, {"type": "grid", "points": evaluate_surface(patch, u, v), "u": u, "v": v, "fit": fit})
    assert np.abs(surface["weights"] - patch["weights"]).max() < 1e-8
    assert np.abs(surface["points"] - patch["points"]).max() < 1e-8


def test_rational_heights_stay_a_graph(sp):
    surface = matrix(sp, 1 / (3 + np.add.outer(X, 2 * Y)), rational=True, degree=1, segments=1)
    x, y, z = np.moveaxis(evaluate_surface(surface, FINE_X, FINE_Y), 2, 0)
    assert np.abs(x - FINE_X[:, None]).max() < 1e-12 and np.abs(y - FINE_Y).max() < 1e-12
    assert np.abs(z - 1 / (3 + x + 2 * y)).max() < 1e-8


def test_smoothing_and_a_tolerance(sp):
    x, y = np.linspace(0, 4, 50), np.linspace(-1, 2, 40)
    truth = np.outer(np.sin(x), np.cos(y))
    noisy = truth + np.random.default_rng(4).normal(0, 0.1, truth.shape)
    assert np.std(heights(matrix(sp, noisy, x, y, method="smooth"), x, y) - truth) < 0.025
    surface = matrix(sp, truth, x, y, tolerance=1e-3)
    assert np.abs(heights(surface, x, y) - truth).max() < 1e-3 and surface["fit"]["control_points"] < 300
    for fit in {}, {"rational": True}:
        surface = matrix(sp, noisy, x, y, tolerance=0.5, **fit)
        assert np.abs(heights(surface, x, y) - noisy).max() <= 0.5 and surface["fit"]["control_points"] < 50


def test_closed_directions_have_no_seam(sp):
    turn, arc = np.linspace(0, 2 * np.pi, 13), np.linspace(0, 2, 7)
    for points, fit in [(torus(turn, arc), {}), (torus(turn.astype("f4"), arc), {}),
                        (torus(turn[:-1], arc), {"ends": "closed,natural"}),
                        (torus(turn, arc), {"ends": "closed,natural", "segments": [8, 2]}),
                        (torus(turn[:-1], arc), {"ends": "closed,natural", "segments": [8, 2], "norm": "linf"})]:
        (surface,) = fitted(sp, {"type": "grid", "points": points, "fit": fit})
        for order in range(3):
            first, last = evaluate_surface(surface, [0, 1], np.linspace(0, 1, 5), (order, 0))
            assert np.abs(first - last).max() < 1e-9, fit
        x, y, z = cloud([surface])
        assert np.abs(np.hypot(np.hypot(x, y) - 2, z) - 1).max() < 0.02


def test_a_grid_of_points_in_unlike_units_stays_open(sp):
    points = np.stack([*np.meshgrid(1e9 * X, Y, indexing="ij"), Z], axis=2)
    (surface,) = fitted(sp, {"type": "grid", "points": points})
    assert evaluate_surface(surface, [0, 1], [0, 1]) == pytest.approx(points[::7, ::5])


def test_a_last_line_that_a_period_replaces_is_pointed_out(sp):
    sp.table("z.csv", *Z.T)
    assert "differs from it" in plot3d(sp, "z.csv", "--ends", "closed,natural", "--period", 7)[1]
    assert "differs from it" not in plot3d(sp, "z.csv", "--ends", "closed,natural", "--period", 8)[1]


def test_a_sphere_with_collapsed_poles_by_every_parameterization(sp):
    down, around = np.meshgrid(np.linspace(0, np.pi, 9), np.linspace(0, 2 * np.pi, 13), indexing="ij")
    points = np.stack([np.sin(down) * np.cos(around), np.sin(down) * np.sin(around), np.cos(down)], axis=2)
    for fit in [{}, {"param": "uniform,chord"}, {"param": "angular,area"}, {"metric": "affine"}]:
        surfaces = fitted(sp, {"type": "grid", "points": np.insert(points, 3, points[3], axis=0), "fit": fit})
        assert np.abs(np.linalg.norm(cloud(surfaces), axis=0) - 1).max() < 0.01, fit


def test_missing_values_leave_a_hole(sp):
    x, y = np.arange(8.0), np.arange(6.0)
    z = np.add.outer(x, y * y)
    z[3, 2] = z[7, 5] = np.nan
    for fit in [{}, {"method": "interpolate"}, {"segments": 1}]:
        surface = matrix(sp, z, x, y, **fit)
        assert np.nanmax(np.abs(heights(surface, x, y) - z)) < 1e-9
        assert plan_area([surface]) == pytest.approx(35 - 2 - 0.5, abs=0.05)
        assert kept(surface, [3, 3.6], [2, 2.6]).tolist() == [[False, False], [False, True]]


def test_rows_form_a_grid_in_any_order(sp):
    rows = np.stack([*np.meshgrid(X, Y, indexing="ij"), Z], axis=2).reshape(-1, 3)
    sp.table("rows.csv", *np.random.default_rng(5).permutation(rows).T, header="east,north,depth")
    plot, messages = plot3d(sp, "rows.csv")
    assert messages == "" and plot["objects"][0]["points"] == matrix(sp)["points"]
    assert [plot[axis + "label"] for axis in "xyz"] == ["east", "north", "depth"]
    for flags, kind in ((["--as", "path"], "nurbs"), (["--style", "points"], "points")):
        plot, _ = plot3d(sp, "rows.csv", *flags)
        assert plot["dimension"] == 3 and plot["objects"][0]["type"] == kind
    sp.table("torus.csv", *torus(np.arange(5), np.arange(4)).reshape(-1, 3).T)
    assert np.shape(plot3d(sp, "torus.csv", "--grid", "5x4")[0]["objects"][0]["points"]) == (5, 4, 3)
    assert "there are 20" in sp.refused("plot3d", "torus.csv", "--grid", "5x5")


def test_scattered_rows_get_a_smooth_surface_over_their_hull(sp):
    rng = np.random.default_rng(6)
    x, y = rng.random((2, 120))
    z = np.sin(4 * x) * np.cos(3 * y) + rng.normal(0, 0.1, 120)
    plot, messages = plot3d(sp, sp.table("rows.csv", x, y, z), "--segments", "12", "--method", "smooth")
    px, py, pz = cloud(plot["objects"])
    assert np.std(pz - np.sin(4 * px) * np.cos(3 * py)) < 0.05
    assert plan_area(plot["objects"]) == pytest.approx(ConvexHull(np.c_[x, y]).volume, rel=0.01)
    thin_plate = RBFInterpolator(np.c_[x, y], z, smoothing=8 * np.pi * 120 * plot["objects"][0]["fit"]["smoothness"] ** 4)
    assert np.std(pz - thin_plate(np.c_[px, py])) < 0.02

    rows = {"type": "surface_samples", "x": x, "y": y, "z": z}
    (scaled,) = fitted(sp, {**rows, "x": 1e6 * x, "z": 1e-5 * z + 1, "fit": {"segments": 12, "method": "smooth"}})
    assert scaled["fit"]["smoothness"] == pytest.approx(plot["objects"][0]["fit"]["smoothness"], rel=1e-5)
    (surface,) = fitted(sp, {**rows, "fit": {"knots": [0.5], "extrapolate": True}})
    inner = np.linspace(0.1, 0.9, 9)
    assert "trim" not in surface
    assert np.abs(heights(surface, inner, inner) - LSQBivariateSpline(x, y, z, [0.5], [0.5])(inner, inner)).max() < 1e-8
    (surface,) = fitted(sp, {**rows, "x": x[:15], "y": y[:15], "z": z[:15], "fit": {"method": "interpolate"}})
    assert np.abs(np.diag(heights(surface, x[:15], y[:15])) - z[:15]).max() < 1e-6


def test_crowded_rows_do_not_make_an_interpolant_swing(sp):
    rng = np.random.default_rng(9)
    x, y = rng.random((2, 120))
    z = x * y + rng.normal(0, 0.01, 120)
    plot, messages = plot3d(sp, sp.table("rows.csv", x, y, z), "--method", "interpolate", "--segments", 8)
    px, py, pz = cloud(plot["objects"])
    assert np.abs(pz - px * py).max() < 0.1 and "misses by" in messages
    assert "swings far" in plot3d(sp, "rows.csv", "--segments", 8)[1]


def test_a_matrix_file_and_its_edges(sp):
    sp.write("bare.csv", "1,2,3\n4,5,6\n")
    (surface,) = plot3d(sp, "bare.csv", "--as", "matrix")[0]["objects"]
    assert np.allclose(heights(surface, [1, 2], [1, 2, 3]), [[1, 2, 3], [4, 5, 6]])
    (surface,) = plot3d(sp, "bare.csv", "--as", "matrix", "--transpose")[0]["objects"]
    assert np.allclose(heights(surface, [1, 2, 3], [1, 2]), [[1, 4], [2, 5], [3, 6]])
    sp.write("edges.csv", ",0.1,0.2,0.4\n7.5,1,2,3\n2.5,4,5,6\n")
    (surface,) = sp.fitted("edges.csv", "--as", "matrix")
    assert surface["style"]["style"] == "heatmap"
    assert np.allclose(heights(surface, [0.1, 0.2, 0.4], [2.5, 7.5]), [[4, 1], [5, 2], [6, 3]])


def test_logarithmic_axes(sp):
    x = np.array([0, 1, 10, 100.0])
    (surface,) = fitted(sp, {"type": "matrix", "x": x, "y": [1, 2], "z": np.outer(x * x, [1, 10])}, logx=True, logz=True)
    assert surface["log"] == ["x", "z"] and surface["knots"][0][0] == 0
    assert np.allclose(heights(surface, [0.5, 1.5], [1, 2]), [[1, 2], [3, 4]])


def test_options_stay_in_data_units_on_logarithmic_axes(sp):
    x, y, log = np.geomspace(1, 1000, 9), np.arange(1.0, 5), {"logx": True, "logz": True}
    grid = {"type": "matrix", "x": x, "y": y, "z": np.outer(x ** -2, y)}
    rows = {"type": "surface_samples", "x": x, "y": np.sin(x), "z": x}
    for one in grid, rows:
        (surface,) = fitted(sp, {**one, "fit": {"u_knots": [10, 100], "degree": 1}}, **log)
        assert np.unique(surface["knots"][0]) == pytest.approx([0, 1, 2, 3])
    (surface,) = fitted(sp, {**grid, "fit": {"u_tangents": np.outer(-2 * x[[0, -1]] ** -3, y).ravel().tolist()}}, **log)
    assert heights(surface, [0, 3], y, (1, 0)) == pytest.approx(-2)
    (surface,) = fitted(sp, {**grid, "fit": {"above": 1e-6}}, **log)
    assert heights(surface, [3], [1]) == pytest.approx(-6)


def test_bad_tables_are_refused(sp):
    for text in ("1,2,3,4\n5,6,7\n8,9,10,11\n", "1,2,3,4\n5,6,7,8,9\n1,2,3,4\n"):
        assert "line 2" in sp.refused("plot3d", sp.write("ragged.csv", text), "--as", "matrix")
    sp.write("small.csv", "1,2,3,4\n5,6,7,9\n8,9,1,2\n")
    assert "needs at least 4 rows along x, but the grid has 3" in sp.refused("plot3d", "small.csv", "--degree", "3")
    assert "at least 2 rows" in sp.refused("plot3d", sp.write("row.csv", "1,2,3,4\n"), "--as", "matrix")
    assert "too few for x, y and z" in sp.refused("plot3d", sp.write("two.csv", "1,2\n3,4\n"))
    assert "one line" in sp.refused("plot3d", sp.write("line.csv", "0,0,1\n1,2,5\n2,4,2\n3,6,0\n"))


def test_bad_objects_are_refused(sp):
    def zeros(size):
        return [bytes(8 * size)] * size

    for one, code, words in [
        ({"z": [[1, 2], [3]]}, "invalid", "row 2 has 1"),
        ({"z": [[1, None], [None, 2]]}, "invalid", "three corners"),
        ({"z": zeros(2), "x": [1, 1]}, "invalid", "the same x"),
        ({"z": zeros(2), "y": [1, 2, 3]}, "invalid", "give 2"),
        ({"z": zeros(4), "fit": {"ends": "clamped"}}, "usage", "--u-tangents"),
        ({"z": zeros(4), "fit": {"param": "chord"}}, "usage", "does not apply"),
        ({"z": [[0, 1], [2, 1]], "fit": {"method": "monotone"}}, "invalid", "turn back at x = 2, y = 2"),
        ({"z": [[0, 1], [-1, 1]], "fit": {"method": "positive"}}, "invalid", "x = 2, y = 1 is negative"),
        ({"z": zeros(2), "fit": {"method": "convex"}}, "usage", "is for curves"),
        ({"z": zeros(4), "fit": {"shape": "positive"}}, "usage", "--method monotone or positive"),
        ({"z": zeros(4), "fit": {"rational": True, "pin_ends": True}}, "usage", "cannot be pinned"),
        ({"z": zeros(90), "fit": {"norm": "linf", "segments": 80}}, "limit", "at most 5000 control points"),
        ({"z": zeros(101), "fit": {"rational": True}}, "limit", "at most 10000 points"),
        ({"z": zeros(50), "fit": {"rational": True, "segments": 20}}, "limit", "at most 256 control points"),
        ({"z": zeros(501), "fit": {"norm": "l1"}}, "limit", "at most 250000"),
        ({"z": zeros(4), "fit": {"segments": 100000}}, "limit", "fewer --segments"),
    ]:
        with pytest.raises(RemoteError) as refusal:
            fitted(sp, {"type": "matrix", **one})
        assert refusal.value.code == code and words in refusal.value.message


def test_volcano_and_topo(sp, corpus):
    table = np.loadtxt(corpus / "real/volcano.csv", delimiter=",", skiprows=1)[:, 1:]
    (surface,) = plot3d(sp, corpus / "real/volcano.csv", "--as", "matrix")[0]["objects"]
    assert np.abs(heights(surface, np.arange(1, 88), np.arange(1, 62)) - table).max() < 1e-9
    _, x, y, z = np.loadtxt(corpus / "real/topo.csv", delimiter=",", skiprows=1).T
    plot, messages = plot3d(sp, corpus / "real/topo.csv")
    misses = np.abs(np.diag(heights(plot["objects"][0], x, y)) - z)
    assert "no grid" in messages and misses.max() == pytest.approx(plot["objects"][0]["fit"]["max_error"])
    assert misses.max() < 0.1 * np.ptp(z)

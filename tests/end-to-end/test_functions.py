"""Expressions: where they break, how they are fitted, and what the command makes of its words."""

import numpy as np
import pytest
from harness import RemoteError, evaluate, ink
from numpy import pi
from scipy import special
from scipy.interpolate import make_interp_spline, make_lsq_spline

pytestmark = pytest.mark.shared_server

BARE = ["--axes", "none", "--margin", "0"]


class Fitted:
    """One function, fitted over the wire."""

    def __init__(self, wire, text, domain, plot=None, **fit):
        answer = wire.call("fit", {**(plot or {}), "objects": [{"type": "function", "expr": text, "range": domain, "fit": fit}]})
        stored = wire.call("get", answer["id"])
        self.text, self.notes, self.view, self.pieces = text, " ".join(answer["warnings"]), stored["view"], stored["objects"]
        self.domains = np.array([[piece["knots"][0], piece["knots"][-1]] for piece in self.pieces])
        self.ends = np.array([[piece["points"][0][1], piece["points"][-1][1]] for piece in self.pieces])
        self.certified = all(piece["fit"]["certified"] for piece in self.pieces)

    def __call__(self, x, order=0):
        [piece] = self.pieces
        return evaluate(piece, x, order)[..., 1]

    def assert_follows(self, function):
        for piece in self.pieces:
            knots = np.unique(piece["knots"])
            x = (knots[:-1, None] + np.diff(knots)[:, None] * np.linspace(0.01, 0.99, 15)).ravel()
            assert abs(evaluate(piece, x)[:, 1] - function(x)).max() <= piece["fit"]["max_error"], self.text
            assert piece["fit"]["max_error"] <= piece["fit"]["tolerance"], self.text


@pytest.fixture
def fit(sp):
    wire = sp.wire()
    return lambda *words, **options: Fitted(wire, *words, **options)


def multiplicities(piece):
    knots, counts = np.unique(piece["knots"], return_counts=True)
    return {knot: count for knot, count in zip(knots[1:-1], counts[1:-1]) if count > 1}


def maxima(y, above):
    return np.count_nonzero((y[1:-1] > y[:-2]) & (y[1:-1] >= y[2:]) & (y[1:-1] > above))


def test_branches_are_not_joined_across_poles(sp, fit):
    tangent = fit("tan(2*x)", [-2, 2], {"yrange": [-10, 10]})
    assert tangent.domains.ravel() == pytest.approx([-2, -pi / 4, -pi / 4, pi / 4, pi / 4, 2], abs=1e-3)
    assert (tangent.ends[:2, 1] > 1000).all() and (tangent.ends[1:, 0] < -1000).all() and tangent.certified
    tangent.assert_follows(lambda x: np.tan(2 * x))
    plot = sp.plot("tan(2*x)", "x=-2..2", "--yrange", "-10..10", *BARE, "-o", "a.png")
    picture = ink(sp.picture("a.png"))
    for column in (243, 557):
        assert not picture[200:400, column - 3:column + 4].any()
        assert picture[0, column - 15:column].any() and picture[-1, column:column + 15].any()
    assert sp.run("render", plot, "--yrange", "-1000..1000", "-o", "a.png").err == ""
    assert "pole" in sp.run("render", plot, "--yrange", "-1e6..1e6", "-o", "a.png").err


def test_jumps_break_the_curve_unless_joined(sp, fit):
    saw = fit("x-floor(x)", [-0.5, 3.5])
    assert list(saw.domains[:, 0]) == [-0.5, 0, 1, 2, 3] and saw.domains[:, 1] == pytest.approx([0, 1, 2, 3, 3.5], abs=1e-15)
    assert saw.ends.ravel() == pytest.approx([0.5, 1, 0, 1, 0, 1, 0, 1, 0, 0.5], abs=1e-12)
    for flags, joined in ([], False), (["--join-jumps"], True):
        sp.plot("x-floor(x)", "x=-0.5..3.5", "--yrange", "0..1", *flags, *BARE, "-o", "a.png")
        picture = ink(sp.picture("a.png"))
        assert [picture[298:302, column - 2:column + 2].any() for column in (100, 300, 500, 700)] == [joined] * 4
    assert len(fit("x+1e-4*floor(x)", [0.5, 2.5], tolerance=0.01).pieces) == 3


def test_nothing_aliases_and_no_spike_is_missed(fit):
    x = np.linspace(0, 1, 200001)
    y = fit("sin(200*pi*x)", [0, 1])(x)
    assert maxima(y, 0.99) == maxima(-y, 0.99) == 100
    peaks = fit("sech(10*(x-0.2))^2+sech(100*(x-0.4))^4+sech(1000*(x-0.6))^6", [0, 1])
    assert maxima(peaks(x), 0.99) == 3 and peaks.certified
    needle = fit("exp(-1e16*(x-0.3)^2)", [0, 1])
    assert needle(0.3) == pytest.approx(1, abs=1e-6) and needle.certified and needle.view["y"][1] > 1


def test_curves_run_up_to_the_edge_of_their_domain(sp, fit):
    done = sp.run("plot", "log(x-0.25)", "x=-1..2", "--yrange", "-12..2", *BARE, "-o", "a.png")
    picture = ink(sp.picture("a.png"))
    assert len(sp.show(done.out.strip())["objects"]) == 1 and "from -1 to 0.25" in done.err
    assert np.nonzero(picture[-1])[0].mean() + 0.5 == pytest.approx(800 * 1.25 / 3, abs=1) and not picture[:, :330].any()
    assert fit("log(x)", [0, 1], {"yrange": [-200, 0]}).ends[0, 0] < -200
    circle = fit("sqrt(1-x^2)", [-2, 2])
    assert circle.domains.tolist() == [[-1, 1]] and circle.ends.tolist() == [[0, 0]] and circle.certified
    for text, limit, function in ("x*log(x)", 0, lambda x: x * np.log(x)), ("x^x", 1, lambda x: x**x):
        curve = fit(text, [0, 1])
        assert curve.domains.tolist() == [[0, 1]] and curve(0) == pytest.approx(limit, abs=1e-7) and not curve.notes
        curve.assert_follows(function)


def test_odd_roots(fit):
    root = fit("cbrt(x-1)", [-7, 9])
    assert root([-7, 1, 9]) == pytest.approx([-2, 0, 2], abs=1e-12) and root.certified
    root.assert_follows(lambda x: np.cbrt(x - 1))
    power = fit("(x-1)^(1/3)", [-7, 9])
    assert power.domains.tolist() == [[1, 9]] and power(9) == pytest.approx(2) and "cbrt" in power.notes


def test_removable_points_leave_no_trace(fit):
    for text, domain, at, limit in [
            ("sin(x)/x", [-20, 20], 0, 1), ("(1-cos(x))/x^2", [-5, 5], 0, 0.5), ("(1-cos(x))/x^2", [-1e-7, 1e-7], 0, 0.5),
            ("(x-sin(x))/x^3", [-5, 7], 0, 1 / 6), ("x^3/(x-sin(x))", [-5, 5], 0, 6), ("1/x-1/sin(x)", [-1, 1], 0, 0),
            ("(x^2-1)/(x-1)", [-2, 3], 1, 2), ("sin(x)/(x-pi)", [0, 6], pi, -1), ("sin(5*x)/sin(x)", [-10, 10], 3 * pi, 5),
            ("(1+x)^(1/x)", [-0.5, 2], 0, np.e), ("1/gamma(x)", [-3.5, 3], -2, 0), ("exp(-1/x^2)", [-2, 2], 0, 0)]:
        curve = fit(text, domain)
        near = at + np.linspace(-1e-8, 1e-8, 101)
        assert abs(curve(near) - limit).max() < 2e-5 and not curve.certified and not curve.notes, text
        assert multiplicities(curve.pieces[0]) == {}, text
    fit("sin(x)/x", [-20, 20]).assert_follows(lambda x: np.sinc(x / pi))
    assert fit("sinc(x)", [-20, 20]).certified


def test_a_removable_point_is_no_pole_however_small_the_rest_is(fit):
    for text, domain, function in [
            ("x/(exp(x)-1)", [0, 100], lambda x: x / np.expm1(x)), ("x^3/(exp(x)-1)", [0, 600], lambda x: x**3 / np.expm1(x)),
            ("exp(-x^2)*sin(x)/x", [-20, 20], lambda x: np.exp(-x**2) * np.sinc(x / pi)),
            ("exp(-x^2)*(1-cos(x))/x^2", [-20, 20], lambda x: np.exp(-x**2) * np.sinc(x / 2 / pi)**2 / 2),
            ("exp(-x^2)*sqrt(x)*log(x)", [0, 20], lambda x: np.exp(-x**2) * np.sqrt(x) * np.log(x))]:
        curve, x = fit(text, domain), np.linspace(1e-6, 10, 9999)
        assert abs(curve(x) - function(x)).max() < 2e-6 and not curve.notes, text
        assert curve.view["y"][0] <= function(x).min() and function(x).max() <= curve.view["y"][1] < 2, text
    assert len(fit("(sin(x)-x*cos(x))/x^5", [0, 25], {"yrange": [-1, 1]}).pieces) == 1
    assert fit("sin(x)/x+x^10", [-100, 100], {"yrange": [0, 2]}).pieces[0]["fit"]["max_error"] < 1e-5


def test_corners_get_the_knots_that_they_need(fit):
    bounces = fit("abs(sin(x))", [0, 10])
    corners = multiplicities(bounces.pieces[0])
    assert list(corners) == pytest.approx([pi, 2 * pi, 3 * pi], abs=1e-14) and set(corners.values()) == {3}
    bounces.assert_follows(lambda x: abs(np.sin(x)))
    for text, degree, expected in [("abs(x-0.3)", 5, {0.3: 5}), ("x*abs(x)", 3, {0: 2}), ("abs(x)^3", 5, {0: 3}),
                                   ("piecewise(x<1, x, 2-x)", 3, {1: 3}), ("sqrt(abs(x))", 3, {0: 3})]:
        curve = fit(text, [-1, 2], degree=degree)
        assert multiplicities(curve.pieces[0]) == expected and curve.certified, text


def test_pieces_and_views(fit):
    for text, domain, pieces, shown, height in [
            ("gamma(x)", [-4, 4], 5, [-3.6, 6], 40), ("1/x", [-10, 10], 2, [-1, 1], 10), ("tan(x)", "-pi/2..pi/2", 1, [-5, 5], 40),
            ("exp(1/x)", [-1, 1], 2, [0, 5], 60), ("1/(x^2-2*x+1)", [-1, 3], 2, [0.25, 4], 40),
            ("1/x+50*exp(-1e6*(x-3)^2)", [-10, 10], 2, [-1, 50.3], 100), ("4*(x^-12-x^-6)", [0, 3], 1, [-1, 1], 20),
            ("log(abs(sin(x)))", [-10, 10], 8, [-2, 0], 10), ("1/(x^2+1e-10)", [-1, 1], 1, [1, 1e10], 2e10),
            ("exp(-x)/x", [0, 100], 1, [0, 0.3], 2), ("exp(-x^2)/x", [-10, 10], 2, [-2, 2], 20),
            ("1+exp(-x)/x", [0, 40], 1, [1, 2], 5), ("(1-cos(x))/x^4", [-1, 1], 2, [0.5, 10], 100),
            ("abs(x)/x", [-1, 1], 2, [-1, 1], 3), ("atan(1/x)", [-1, 1], 2, [-1.57, 1.57], 4),
            ("(-1)^floor(x)", [0.5, 3.5], 4, [-1, 1], 3), ("sqrt(sin(x))", [-10, 10], 4, [0, 1], 2),
            ("x<1 ? x : 1/0", [0, 2], 1, [0, 1], 2), ("sqrt(x^2-2*x+1)", [-1, 3], 1, [0, 2], 3), ("7", [0, 1], 1, [7, 7], 2)]:
        curve = fit(text, domain)
        low, high = curve.view["y"]
        assert len(curve.pieces) == pieces and low <= shown[0] and high >= shown[1] and high - low < height, text
        assert "rounding" not in curve.notes and "sketched" not in curve.notes, text
    gamma = fit("gamma(x)", [-4, 4])
    gamma.assert_follows(special.gamma)
    assert gamma.certified and gamma.domains[:, 0] == pytest.approx([-4, -3, -2, -1, 0], abs=1e-3)


def test_views_hold_what_lies_close_to_a_pole(fit):
    for text, domain, shown, height in [
            ("-1/x+1/(2*x^2)", [0, 200], [-0.5, 0], 1), ("(x^2-4)/(x^2-1)", [-100, 100], [1, 4], 6),
            ("1/(1-x^2)", [0, 100], [0, 1], 3), ("sin(1/x)/x", [-1, 1], [-20, 20], 200)]:
        low, high = fit(text, domain).view["y"]
        assert low <= shown[0] and high >= shown[1] and high - low < height, text
    folium = fit("[3*t/(1+t^3), 3*t^2/(1+t^3)]", [-100, 100]).view
    assert all(2 ** (2 / 3) < folium[axis][1] < 3 for axis in "xy")


def test_a_pole_that_overflows_is_a_pole(fit):
    for text, domain, shown, height in [
            ("x*exp(1/x)", [-10, 10], [-9, 11], 40), ("x^2*exp(1/x)", [-10, 10], [0, 110], 200),
            ("x*sinh(1/x)", [-10, 10], [1.01, 1.1], 5), ("1e-13*exp(5000/x)", [0, 1000], [2e-11, 1e-9], 1e-6)]:
        curve = fit(text, domain)
        low, high = curve.view["y"]
        assert low <= shown[0] and high >= shown[1] and high - low < height and curve.ends.max() > high, text


def test_heat_capacities_do_not_overflow_early(fit):
    for sign in "+-":
        curve, x = fit(f"exp(1/x)/x^2/(exp(1/x){sign}1)^2", [0, 3]), np.linspace(0.002, 3, 9999)
        half = np.cosh(0.5 / x) if sign == "+" else np.sinh(0.5 / x)
        assert abs(curve(x) - (0.5 / x / half) ** 2).max() < 2e-6 and not curve.notes


def test_a_slow_limit_is_reached_at_its_end(fit):
    for text, domain, end, limit in [("1/log(x)", [0, 0.5], 0, 0), ("1/log(1-x)", [0.5, 1], 1, 0), ("x^0.1*log(x)", [0, 1], 0, 0),
                                     ("log(x)/(1+log(x))", [0, 0.2], 0, 1), ("(1-x)^0.2*log(1-x)", [0, 1], 1, 0)]:
        curve = fit(text, domain)
        assert abs(curve(end) - limit) <= curve.pieces[0]["fit"]["max_error"] < 1e-4, text


def test_a_pole_reaches_the_frame_that_other_curves_set(sp):
    done = sp.run("plot", "1/x", "x^4", "sqrt(x)", "-o", "a.png")
    plot = sp.show(done.out.strip())
    left, right, *others = plot["objects"]
    assert [curve["series"] for curve in plot["objects"]] == [0, 0, 1, 2] and done.err.count("\n") == 1 and "sqrt(x)" in done.err
    assert left["points"][-1][1] < plot["view"]["y"][0] and right["points"][0][1] > plot["view"]["y"][1] > 1e4
    x = np.geomspace(1e-4, 10, 999)
    assert abs(evaluate(right, x)[:, 1] - 1 / x).max() <= right["fit"]["max_error"] < 0.02
    path = sp.fitted("[t, 1/t]", "[1e4*cos(t), 1e4*sin(t)]")[1]
    assert path["points"][0][1] > 1.1e4
    for words, short in (["log(abs(x-1))"], False), (["1/(x-1)", "--tolerance", "1e-9"], True):
        done = sp.run("plot", *words, "+", "x^4", "-o", "a.png")
        plot = sp.show(done.out.strip())
        low, high = plot["view"]["y"]
        assert len(plot["objects"]) == 3 and (low < plot["objects"][1]["points"][0][1] < high) == ("stops short" in done.err) == short, words


def test_a_path_along_an_axis_gets_no_sliver_of_a_frame(sp):
    for words, narrow, wide in (["1/cos(t)"], "x", "y"), (["1/sin(t)"], "y", "x"), (["1/cos(t)", "--yrange", "-2..2"], "x", "y"):
        view = sp.show(sp.plot(*words, "--polar"))["view"]
        assert np.ptp(view[narrow]) == pytest.approx(np.ptp(view[wide]) / 3) and np.mean(view[narrow]) == pytest.approx(1)
    assert sp.show(sp.plot("1/cos(t)", "--polar", "--xrange", "0.9..1.1"))["view"]["x"] == [0.9, 1.1]


def test_offsets_and_extreme_sizes(fit):
    for text, domain, function in [("1e10+sin(x)", [0, 9], lambda x: 1e10 + np.sin(x)), ("sin(x)", [1e9, 1e9 + 9], np.sin),
                                   ("sin(1e12*x)", [0, 1e-11], lambda x: np.sin(1e12 * x)),
                                   ("1e-250*cos(x)", [0, 7], lambda x: 1e-250 * np.cos(x)),
                                   ("1e250*cos(x)", [0, 7], lambda x: 1e250 * np.cos(x)),
                                   ("1/(1+exp(-1000*x))", [-9, 9], lambda x: special.expit(1000 * x))]:
        curve = fit(text, domain)
        curve.assert_follows(function)
        assert curve.certified and curve.pieces[0]["fit"]["max_error"] < 1e-4 * np.ptp(curve.view["y"]), text
    steep = fit("exp(x)", [0, 100], {"yrange": [0, 10]})
    assert steep(1) == pytest.approx(np.e, abs=1e-5) and steep.ends[0, 1] > 1000


def test_endless_detail_is_sketched_and_said_to_be(sp):
    done = sp.run("plot", "sin(1/x)", "x=-1..1", "--yrange", "-1..1", *BARE, "-o", "a.png")
    assert "not certified" in done.err
    assert not any(piece["fit"]["certified"] for piece in sp.show(done.out.strip())["objects"])
    assert ink(sp.picture("a.png"))[3:-3, 392:408].all()


def test_detail_everywhere_is_sketched_in_bounded_work(fit):
    for text, low in ("sin(1e9*x)", -1), ("mod(1e9*x, 1)", 0):
        curve = fit(text, [0, 1])
        assert "not certified" in curve.notes and len(curve.pieces[0]["points"]) < 50000
        assert curve.view["y"] == pytest.approx([low, 1], abs=0.11)


def test_few_control_points(fit):
    for text, domain, function, even_error in [
            ("sin(x)", "0..2*pi", np.sin, (10, 36)), ("1/(1+25*x^2)", [-1, 1], lambda x: 1 / (1 + 25 * x**2), (14, 54)),
            ("sin(x^2)", [0, 10], lambda x: np.sin(x**2), (113, 561)), ("log(x)", [0.01, 10], np.log, (15, 69)),
            ("exp(-100*x^2)", [-3, 3], lambda x: np.exp(-100 * x**2), (17, 59))]:
        for tolerance, count in zip((1e-3, 1e-6), even_error):
            curve = fit(text, domain, tolerance=tolerance)
            curve.assert_follows(function)
            [piece] = curve.pieces
            assert len(piece["points"]) <= 1.2 * count and curve.certified and piece["fit"]["tolerance"] == tolerance, text


def test_every_degree(fit):
    counts = []
    for degree in range(1, 8):
        curve = fit("besselj(0, x)+erf(x)", [-5, 15], degree=degree, tolerance=1e-5)
        curve.assert_follows(lambda x: special.j0(x) + special.erf(x))
        assert curve.pieces[0]["degree"] == degree and curve.certified
        counts.append(len(curve.pieces[0]["points"]))
    assert counts[:5] == sorted(counts[:5], reverse=True)


def test_given_knots_get_the_best_spline_in_the_integral_norm(fit):
    curve = fit("exp(sin(x))", [0, 8], method="continuous", segments=4)
    nodes, weights = np.polynomial.legendre.leggauss(30)
    x = (np.arange(1, 8, 2)[:, None] + nodes).ravel()
    best = make_lsq_spline(x, np.exp(np.sin(x)), curve.pieces[0]["knots"], w=np.sqrt(np.tile(weights, 4)))
    assert np.unique(curve.pieces[0]["knots"]).tolist() == [0, 2, 4, 6, 8]
    assert curve(x) == pytest.approx(best(x), abs=1e-7)


def test_tolerances_and_weights_on_derivatives(fit):
    x = np.linspace(0, 3, 20001)
    slope, bend = 2 * x * np.cos(x**2), 2 * np.cos(x**2) - 4 * x**2 * np.sin(x**2)
    curve = fit("sin(x^2)", [0, 3], tolerance=0.1, derivative_tolerance=[1e-3, 0.05])
    errors = [abs(curve(x, 1) - slope).max(), abs(curve(x, 2) - bend).max()]
    assert np.all(errors <= np.array(curve.pieces[0]["fit"]["derivative_errors"])) and errors[0] <= 1e-3 and errors[1] <= 0.05
    plain, weighted = (fit("sin(x^2)", [0, 3], segments=6, derivative_weights=[weight]) for weight in (0, 1000))
    assert np.std(weighted(x, 1) - slope) < np.std(plain(x, 1) - slope)
    assert np.std(weighted(x) - np.sin(x**2)) > np.std(plain(x) - np.sin(x**2))
    with pytest.raises(RemoteError, match="infinite"):
        fit("sqrt(x)", [0, 1], derivative_tolerance=1e-3)


def test_logarithmic_axes(fit):
    power = fit("3*x^2", [1e-6, 1e6], {"logx": True, "logy": True})
    assert power.pieces[0]["log"] == ["x", "y"] and power([-6, 1]) == pytest.approx(np.log10([3e-12, 300]), abs=1e-5)
    assert power.view["x"] == pytest.approx([1e-6, 1e6])
    humps = fit("sin(x)", [0, 10], {"logy": True})
    assert len(humps.pieces) == 2 and "no positive value" in humps.notes
    humps.assert_follows(lambda x: np.log10(np.sin(x)))
    assert 1 < fit("exp(-x^2/2)", [-100, 100], {"logy": True}).view["y"][1] < 1e16
    assert len(fit("floor(x)", [1, 100], {"logx": True}).pieces) == 99


def test_paths(sp):
    t = np.linspace(0, 2 * pi, 5001)
    for words, points in [(["[cos(3*s), sin(2*s)]", "s=0..2*pi"], [np.cos(3 * t), np.sin(2 * t)]),
                          (["[cos(t), sin(t), t/5]", "t=0..2*pi"], [np.cos(t), np.sin(t), t / 5]),
                          (["1+cos(theta)", "--polar"], (1 + np.cos(t)) * [np.cos(t), np.sin(t)])]:
        [curve] = sp.fitted(*words)
        assert np.linalg.norm(evaluate(curve, t) - np.transpose(points), axis=1).max() <= curve["fit"]["max_error"] < 3e-6
        assert curve["fit"]["certified"] and not curve.get("graph")
    assert len(sp.fitted("[t, 1/t]")) == 2


def test_numpoints_hands_samples_to_a_discrete_method(sp):
    x, dense = np.linspace(0, 5, 9), np.linspace(0, 5, 101)
    [curve] = sp.fitted("sin(x)", "x=0..5", "--numpoints", 9, "--method", "interpolate")
    assert evaluate(curve, dense)[:, 1] == pytest.approx(make_interp_spline(x, np.sin(x))(dense), abs=1e-12)
    [path] = sp.fitted("[cos(t), sin(t)]", "t=0..5", "--numpoints", 9, "--method", "linear")
    assert evaluate(path, x) == pytest.approx(np.column_stack([np.cos(x), np.sin(x)]))
    assert sp.fitted("sin(x)", "--segments", 5)[0]["fit"]["method"] == "approximate"


def test_words_of_the_command(sp):
    sp.write("sin", "0,1\n1,3\n")
    plot = sp.show(sp.plot("a*x", "-x**2", "x=0..a", "--set", "a=2,b=a+1", "y=b", "x=5..6", "+", "a, x=pi..0", "+", "sin"))
    corners = [np.ravel([curve["points"][0], curve["points"][-1]]).tolist() for curve in plot["objects"]]
    assert corners == [[0, 0, 2, 4], [0, 0, 2, -4], [5, 3, 6, 3], [0, 2, pi, 2], [0, 1, 1, 3]]
    assert [curve["style"]["label"] for curve in plot["objects"]] == ["a*x", "-x^2", "b", "a", "sin"]
    assert sp.show(sp.plot("t"))["view"]["x"] == [-10, 10]
    assert sp.show(sp.plot("x", "--xrange", "0..2*pi"))["objects"][0]["knots"][-1] == 2 * pi
    assert sp.show(sp.plot("x", "x=0..1", "y=-pi..5"))["view"]["y"] == [-pi, 5]


def test_bad_input(sp):
    for words, status, message in [
            (["sqrt(-1-x^2)"], 1, "no real value"), (["x", "x=1..1"], 1, "empty"), (["x", "x=0..infinity"], 1, "infinite"),
            (["1+foo(x)"], 1, "\n  1+foo(x)\n    ^"), (["x*y"], 1, "plot3d"), (["a*x"], 1, "--set a=2"),
            (["(" * 1500 + "x" + ")" * 1500], 1, "limit of 200"), (["runs"], 1, "there is no file 'runs'"),
            (["runs.csv"], 1, "cannot read runs.csv"), (["x", "--set", "a"], 2, "a=2"), (["x=0..1"], 2, "needs an expression"),
            (["sin(x)", "--tolerance", "1e-20"], 1, "give a --tolerance of"), (["x", "x=-2..-1", "--logx"], 1, "positive"),
            (["sin(x)", "--tolerance", "1e-13", "--degree", "1"], 1, "too many knots"),
            (["x", "--method", "continuous", "--norm", "l1"], 2, "--norm does not apply")]:
        assert message in sp.refused("plot", *words, status=status), words
    sp.plot("sin(x)", "--tolerance", sp.refused("plot", "sin(x)", "--tolerance", "1e-20").split()[-3])

"""Functions that plain sampling or plain doubles get wrong, each against a closed form or scipy."""

import subprocess
import sys

import numpy as np
import pytest
from harness import ROOT, evaluate
from numpy import pi
from scipy import special, stats
from surfaces import cloud, plot3d

pytestmark = pytest.mark.shared_server


class Graph:
    """What `plot` stores for one expression. On a logarithmic axis, x is the logarithm."""

    def __init__(self, sp, *words):
        done = sp.run("plot", *words)
        plot = sp.show(done.out.strip())
        self.notes, self.view, self.pieces = done.err, plot["view"]["y"], plot["objects"]
        self.domains = np.array([(piece["knots"][0], piece["knots"][-1]) for piece in self.pieces])
        self.sketched = {tuple(pair) for piece in self.pieces for pair in piece["fit"].get("sketched", [])}
        self.pixel = np.ptp(self.view) / 600

    def __call__(self, x):
        y = np.full(len(x), np.nan)
        for piece, (low, high) in zip(self.pieces, self.domains):
            inside = (x >= low) & (x <= high)
            y[inside] = evaluate(piece, x[inside])[:, 1]
        return y

    def places(self, count=20011):
        """Even places, but for those that a note names."""
        x = np.linspace(self.domains[0, 0], self.domains[-1, 1], count)
        for low, high in self.sketched:
            x = x[(x < low) | (x > high)]
        return x


@pytest.mark.parametrize("words, levels, jumps", [
    (["heaviside(3*x+1)"], [0, 1], [-1 / 3]),
    (["sign(sin(3*x))", "x=0..2*pi"], [1, -1] * 3, np.arange(1, 6) * pi / 3),
    (["ceil(3*x)", "x=0..3"], range(1, 10), np.arange(1, 9) / 3),
    (["7*x-1 > 0", "x=0..1"], [0, 1], [1 / 7]),
    (["piecewise(0.1*x < 0.07, 2, 5)", "x=0..1"], [2, 5], [0.7])])
def test_a_jump_is_a_jump_where_its_place_is_no_double(sp, words, levels, jumps):
    graph = Graph(sp, *words)
    assert graph.domains[1:, 0] == pytest.approx(jumps, abs=1e-12) and not graph.notes
    for piece, level in zip(graph.pieces, levels, strict=True):
        assert np.array(piece["points"])[:, 1] == pytest.approx(level, abs=1e-12) and piece["fit"]["certified"]


@pytest.mark.parametrize("words, function, bound", [
    (["cos(tan(x))"], lambda x: np.cos(np.tan(x)), 1),
    (["sin(tan(x))", "x=-2..2"], lambda x: np.sin(np.tan(x)), 1),
    (["sin(tan(x))-tan(sin(x))", "x=-pi..pi"], lambda x: np.sin(np.tan(x)) - np.tan(np.sin(x)), 2.56)])
def test_endless_detail_stays_where_it_is(sp, words, function, bound):
    graph = Graph(sp, *words)
    x = graph.places()
    assert abs(graph(x) - function(x)).max() < graph.pixel and "sketched" in graph.notes
    assert np.nanmax(abs(graph(np.linspace(x[0], x[-1], 400001)))) < bound + graph.pixel
    assert all(high - low < 0.03 and np.cos(low) * np.cos(high) < 0 for low, high in graph.sketched)


@pytest.mark.parametrize("words, function, ends", [
    (["gamma(171.5)/(sqrt(342*pi)*gamma(171))*(1+x^2/342)^(-171.5)", "x=-4..4"], stats.t(342).pdf, (-4, 4)),
    (["150^x*exp(-150)/gamma(x+1)", "x=100..200"],
     lambda x: np.exp(x * np.log(150) - 150 - special.gammaln(x + 1)), (100, 200)),
    (["x/gamma(x+1)^(1/x)", "x=1..300"], lambda x: x / np.exp(special.gammaln(x + 1) / x), (1, 300)),
    (["log(1+exp(x))", "x=-1000..1000"], lambda x: np.logaddexp(0, x), (-1000, 1000)),
    (["exp(x)/(1+exp(x))", "x=-1000..750"], special.expit, (-1000, 750)),
    (["(1-cos(x))/x^2", "x=1e-10..1", "--logx"], lambda u: np.sinc(10**u / 2 / pi) ** 2 / 2, (-10, 0)),
    (["(1+1/x)^x", "x=1..1e18", "--logx"], lambda u: np.exp(10**u * np.log1p(10**-u)), (0, 18)),
    (["(x+1e20)-1e20", "x=0..1"], lambda x: x, (0, 1)),
    (["max(x,0)^(2+sin(x))", "x=-2..2"], lambda x: np.maximum(x, 0) ** (2 + np.sin(x)), (-2, 2))])
def test_values_are_true_past_the_limits_of_doubles(sp, words, function, ends):
    graph = Graph(sp, *words)
    x = np.linspace(*ends, 5001)
    assert abs(graph(x) - function(x)).max() < 0.01 * graph.pixel and not graph.notes
    assert np.ptp(function(x)) > 0.8 * np.ptp(graph.view)


def test_an_identity_is_the_constant_zero(sp):
    graph = Graph(sp, "sin(2*x)-2*sin(x)*cos(x)", "x=0..7")
    assert not graph(graph.places()).any() and graph.view == [-1, 1]


@pytest.mark.parametrize("words, value", [(["(x+0.02)-x", "x=0..40"], 0.02), (["pi*(x-(x-9e-6))", "x=0..5"], 9e-6 * pi),
                                          (["abs(trunc((7+(x-7))/abs(x)))", "x=-3..-1"], 1),
                                          (["(5+(-7*x-5))/(-2*x)", "x=-1..1"], 3.5), (["asin(tanh(x+9000))"], pi / 2)])
def test_a_constant_in_disguise_is_drawn_level(sp, words, value):
    graph = Graph(sp, *words)
    assert abs(graph(graph.places()) - value).max() < 1e-3 * graph.pixel and not graph.notes


def test_a_curve_may_run_up_to_the_largest_value(sp):
    graph, x = Graph(sp, "exp(2*x+700)"), np.linspace(-10, -7, 99)
    assert abs(graph(x) - np.exp(2 * x + 700)).max() < graph.pixel and "that a double can hold" in graph.notes


def test_values_too_small_for_a_double_are_named(sp):
    assert "near 1e-354, are too small for a double" in Graph(sp, "x^700*(1-x)^500", "x=0..1").notes


def test_weak_poles_spike_to_the_frame(sp):
    graph = Graph(sp, "1+x^2+0.0125*log(abs(1-3*(x-1)))", "x=-2..2")
    left, right = graph.pieces
    assert graph.domains.ravel() == pytest.approx([-2, 4 / 3, 4 / 3, 2], abs=1e-6)
    assert max(left["points"][-1][1], right["points"][0][1]) < graph.view[0]
    graph = Graph(sp, "exp(-x^2)*tan(x)")
    assert graph.domains[1:, 0] == pytest.approx(np.arange(-2.5, 3) * pi, abs=1e-3)
    for left, right in zip(graph.pieces, graph.pieces[1:]):
        assert left["points"][-1][1] > graph.view[1] and right["points"][0][1] < graph.view[0]


def test_endless_poles_leave_the_view_alone(sp):
    graph = Graph(sp, "tan(1/x)", "x=-1..1")
    x = np.array([-0.9, -0.3, 0.1, 0.5])
    assert -50 < graph.view[0] < -2 and 2 < graph.view[1] < 50 and graph(x) == pytest.approx(np.tan(1 / x), abs=1e-3)


def test_a_fast_decay_from_a_pole_is_mostly_in_view(sp):
    assert 1 / np.expm1(1) < Graph(sp, "1/(exp(x)-1)", "x=0..10").view[1] < 5


def test_a_slow_limit_is_reached(sp):
    graph = Graph(sp, "1/log(x)", "x=0..0.9")
    assert graph(np.array([0, 1e-3, 0.5])) == pytest.approx([0, 1 / np.log(1e-3), 1 / np.log(0.5)], abs=1e-4)


@pytest.mark.parametrize("words, path", [
    (["[t, heaviside(3*t-1)*sin(t)]", "t=0..2"], lambda t: (t, (3 * t > 1) * np.sin(t))),
    (["[cos(t), log(1+exp(400*t))/400]", "t=-3..3"], lambda t: (np.cos(t), np.logaddexp(0, 400 * t) / 400)),
    (["1+floor(3*t/pi)", "t=0..6", "--polar"],
     lambda t: (1 + np.floor(3 * t / pi)) * np.array([np.cos(t), np.sin(t)]))])
def test_paths_and_polar_curves_are_held_to_the_same(sp, words, path):
    for piece in sp.fitted(*words):
        t = np.linspace(piece["knots"][0], piece["knots"][-1], 501)[1:-1]
        assert abs(evaluate(piece, t).T - path(t)).max() < 1e-4


def heights(sp, plot, x, y):
    places = ",".join(map(repr, np.column_stack([x, y]).ravel().tolist()))
    lines = sp.run("eval", plot["id"], "--at", places).out.splitlines()
    return np.genfromtxt(lines, delimiter=",", skip_header=1, ndmin=2)[:, 2]


def test_a_needle_on_a_surface_is_found(sp):
    plot, _ = plot3d(sp, "exp(-x^2-y^2)+0.7*exp(-((x-2.13)^2+(y-1.71)^2)/1e-4)", "x=-4..4", "y=-4..4")
    x, y = np.random.default_rng(1).normal([2.13, 1.71], 0.01, (200, 2)).T
    true = np.exp(-x**2 - y**2) + 0.7 * np.exp(-((x - 2.13) ** 2 + (y - 1.71) ** 2) / 1e-4)
    assert true.max() > 0.69 and abs(heights(sp, plot, x, y) - true).max() < 1e-3


def test_a_thin_ring_is_even(sp):
    plot, _ = plot3d(sp, "x/10+0.3*exp(-((sqrt(x^2+y^2)-2)/0.005)^2)", "x=-4..4", "y=-4..4")
    angle = np.linspace(0, 2 * pi, 301)
    for radius in 1.98, 1.996, 2, 2.003:
        x, y = radius * np.cos(angle), radius * np.sin(angle)
        assert abs(heights(sp, plot, x, y) - x / 10 - 0.3 * np.exp(-((radius - 2) / 0.005) ** 2)).max() < 2e-3


def test_a_surface_has_no_value_outside_its_domain(sp):
    plot, _ = plot3d(sp, "-x*log(x)-y*log(y)-(1-x-y)*log(1-x-y)", "x=0..1", "y=0..1")
    expected = [np.nan, stats.entropy([0.2, 0.5, 0.3])]
    assert heights(sp, plot, [0.2, 0.2], [0.83, 0.5]) == pytest.approx(expected, abs=1e-3, nan_ok=True)
    x, y, _ = cloud(plot["objects"])
    assert (x + y).max() < 1.001


def test_a_surface_is_true_where_doubles_overflow(sp):
    plot, _ = plot3d(sp, "log(exp(x)+exp(y))", "x=-1000..1000", "y=-1000..1000")
    x, y = np.random.default_rng(2).uniform(-1000, 1000, (2, 200))
    assert abs(heights(sp, plot, x, y) - np.logaddexp(x, y)).max() < 3


@pytest.mark.parametrize("kind, count, cases", [("functions", 300, 300), ("fits", 1200, 300), ("smoothing", 20000, 400)])
def test_the_soak_finds_no_fault(kind, count, cases):
    command = [sys.executable, ROOT / "tests/soak/run.py", "1", str(count), kind]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0 and f"{cases} cases" in done.stdout, done.stdout + done.stderr

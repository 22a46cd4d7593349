"""Rows on which a method would follow noise, flatten a signal, swing or break its promise."""

from pathlib import Path

import numpy as np
import pytest
from curves import fit_all, spline
from harness import evaluate

pytestmark = pytest.mark.shared_server

CASES = Path(__file__).parent / "cases"


def fitted(sp, name, flags):
    """The rows, points all along their one curve, and the notes."""
    done = sp.run("plot", CASES / name, *flags.split())
    [curve] = sp.show(done.out.strip())["objects"]
    knots = np.unique(curve["knots"])
    u = np.minimum(knots[:-1, None] + np.diff(knots)[:, None] * np.linspace(0, 1, 50), knots[-1]).ravel()
    rows = np.genfromtxt(CASES / name, delimiter=",")
    return rows[~np.isnan(rows[:, 0])], evaluate(curve, u), done.err


@pytest.mark.parametrize("name", ["noisy15.csv", "noisy20.csv"])
def test_few_noisy_rows_give_their_trend(sp, name):
    _, points, _ = fitted(sp, name, "--method smooth")
    error = points[:, 1] - np.sin(points[:, 0])
    assert np.sqrt(np.mean(error**2)) < 0.2 and abs(points[:, 1]).max() < 1.2


@pytest.mark.parametrize("rows, norm", [(60000, "l2"), (20000, "l1")])
def test_a_fast_signal_in_many_rows_is_kept(sp, rows, norm):
    x = np.arange(float(rows))
    y = np.cos(2 * np.pi * x / 24)
    [curve], notes = fit_all(sp.wire(), (x, y), method="smooth", norm=norm)
    assert abs(spline(curve)(x) - y).max() < 0.01 and not notes


@pytest.mark.parametrize("name, flags", [
    ("close_rows.csv", "--method fair --tolerance 0.2"),
    ("close_rows.csv", "--tolerance 0.2"),
    ("sixty_rows.csv", "--as path --segments 40"),
    ("gappy.csv", "--as graph --segments 12 --rational --norm linf --ends closed")])
def test_an_approximation_that_would_swing_stays_near_its_rows(sp, name, flags):
    rows, points, notes = fitted(sp, name, flags)
    room = 0.25 * np.ptp(rows, axis=0)
    assert (points >= rows.min(axis=0) - room).all() and (points <= rows.max(axis=0) + room).all()
    assert "would swing" in notes
    assert "tolerance" not in flags or abs(np.interp(rows[:, 0], *points.T) - rows[:, 1]).max() < 0.21


def test_an_interpolant_that_swings_keeps_its_definition(sp):
    x, y = [0, 0.01, 0.02, 1], [0, 1, 0, 1]
    [curve], notes = fit_all(sp.wire(), (x, y), method="interpolate", ends="not-a-knot")
    assert spline(curve)(0.6) == pytest.approx(np.polyval(np.polyfit(x, y, 3), 0.6)) and "swings far" in notes


def test_a_shape_that_the_tolerance_rules_out_is_refused(sp):
    assert "leave out --shape" in sp.refused("plot", CASES / "not_convex.csv", "--shape", "convex", "--tolerance", "0.2")


def test_linf_smoothing_converges(sp):
    rows, points, _ = fitted(sp, "steep12.csv", "--as graph --method smooth --norm linf --ends closed --degree 5")
    assert abs(np.interp(rows[:, 0], *points.T) - rows[:, 1]).max() <= 0.501 * np.ptp(rows[:, 1])
    x = 1.8 * np.exp(np.linspace(0, 12, 200))
    [curve], _ = fit_all(sp.wire(), (x, np.arange(200) == 66), method="smooth", norm="linf", degree=4)
    assert curve["fit"]["max_error"] < 0.501


def test_a_step_gets_its_knots_at_the_step(sp):
    rows, points, _ = fitted(sp, "step.csv", "--shape monotone --tolerance 1e-5 --degree 6")
    assert np.diff(points[:, 1]).min() > -1e-12 and len(points) < 50 * 30
    assert abs(np.interp(rows[:, 0], *points.T) - rows[:, 1]).max() < 1e-4


def test_a_string_like_an_iso_date_is_a_date(sp):
    [curve] = sp.fitted(CASES / "iso_dates.json")
    days = np.array(["2024-10-11", "2024-10-12", "2024-10-13"], "datetime64[s]").astype(float)
    assert list(np.unique(curve["knots"])) == list(days)
    wrong = {"objects": [{"type": "samples", "x": ["2024-10-11", "2024-13-01"], "y": [1, 2]}]}
    assert "2024-13-01" in sp.refused("plot", sp.write("wrong.json", wrong))


@pytest.mark.parametrize("flag", ["--yerr", "--band"])
def test_bars_and_bands_follow_a_map(sp, flag):
    table = sp.table("rows.csv", [1, 2, 3], [1, 3, 2], [0.1, 0.2, 0.3], header="x,y,e")
    spread, _ = sp.fitted(table, "-y", "y", flag, "e", "--map", "[x, 2*y]")
    x, y = np.concatenate(spread["polygons"]).T
    assert (y[x == 2].min(), y[x == 2].max()) == pytest.approx((5.6, 6.4))


def test_alpha_says_what_it_chose(sp):
    table = sp.table("rows.csv", [1, 2, 3], [1, 3, 2])
    notes = sp.run("plot", table, "--alpha", "0.5").err
    assert "method fair" in notes and "--opacity" in notes
    assert not sp.run("plot", table, "--alpha", "0.5", "--method", "fair").err


@pytest.mark.parametrize("flags, method, label", [
    ("--weight-norm l1", "approximate", "least-squares fit"), ("--above 0", "positive", "positive spline"),
    ("--degree 2 --smoothness 0.1", "smooth", "smoothing spline"), ("--method bezier", "bezier", "Bézier curve")])
def test_the_legend_names_the_method_that_the_server_chooses(sp, flags, method, label):
    table = sp.table("rows.csv", np.arange(8), np.sqrt(np.arange(8)))
    curve = sp.fitted(table, "+", table, *flags.split())[-1]
    assert (curve["fit"]["method"], curve["style"]["label"]) == (method, label)

"""Bars and distributions, against numpy, scipy and matplotlib."""

import numpy as np
import pytest
from drawn import BARE, Figure, coloured, poppler_text
from harness import ROOT, RemoteError, evaluate
from matplotlib.cbook import boxplot_stats
from scipy.integrate import trapezoid
from scipy.stats import gaussian_kde

pytestmark = pytest.mark.shared_server

SEEDS, YIELDS = ROOT / "docs/examples/seeds.csv", ROOT / "docs/examples/yields.csv"


def chart(style, y, fit=None, **columns):
    columns = {key: np.asarray(values, "<f8").tobytes() for key, values in {"y": y, **columns}.items()}
    return {"type": "samples", **columns, "style": {"style": style}, "fit": fit or {}}


def made(sp, *objects, **options):
    figure = Figure(sp, *objects, **options)
    return figure.wire.call("get", figure.id)["objects"]


def extents(item):
    """Left, bottom, right and top of each polygon."""
    return np.array([[*np.min(polygon, axis=0), *np.max(polygon, axis=0)] for polygon in item["polygons"]])


def sample(seed):
    random = np.random.default_rng(seed)
    size, scale = random.integers(2, 3000), 10.0 ** random.integers(-6, 7)
    return scale * [random.normal(3, 1, size), random.lognormal(0, 1, size), random.standard_t(2, size),
                    random.normal(0, 1, size).round(1)][seed % 4]


@pytest.mark.parametrize("seed", range(12))
def test_counts_quartiles_and_densities_agree_with_the_libraries(sp, seed):
    values = sample(seed)
    automatic, counted = (made(sp, chart("histogram", values, fit))[0] for fit in ({}, {"bins": 17, "density": True}))
    assert automatic["fit"]["counts"] == np.histogram(values, automatic["fit"]["edges"])[0].tolist()
    assert sum(automatic["fit"]["counts"]) == len(values) and len(automatic["fit"]["counts"]) < 330
    assert extents(counted)[:, 3] == pytest.approx(np.histogram(values, 17, density=True)[0], rel=1e-9)

    summary, = made(sp, chart("box", values))[1]["fit"]["summaries"]
    theirs, = boxplot_stats(values)
    assert summary["quartiles"] + summary["whiskers"] == \
        pytest.approx([theirs[key] for key in ("q1", "med", "q3", "whislo", "whishi")], rel=1e-12)

    curve, = made(sp, chart("density", values))
    x, density = evaluate(curve, np.linspace(curve["knots"][0], curve["knots"][-1], 400)).T
    expected = gaussian_kde(values)(x) + (values.min() >= 0) * gaussian_kde(values)(-x)
    assert abs(density - expected).max() < 2e-4 * expected.max() and (values.min() < 0 or x[0] >= 0)

    steps = np.array(made(sp, chart("ecdf", values))[0]["points"])[1:]
    assert steps[:, 1] == pytest.approx((values <= steps[:, :1]).mean(axis=1))


def test_a_density_keeps_its_mass_within_its_bounds(sp):
    curve, = made(sp, chart("density", np.random.default_rng(1).uniform(2, 3, 4000), {"bounds": [2, 3]}))
    x, density = evaluate(curve, np.linspace(2, 3, 500)).T
    assert trapezoid(density, x) == pytest.approx(1, abs=1e-4) and density.min() > 0.85


@pytest.mark.parametrize("values, words, edges", [
    ([1, 2, 2, 3, 4], [], [0.5, 1.5, 2.5, 3.5, 4.5]), ([7], [], [6.5, 7.5]),
    ([0.1, 0.3, 0.35], ["--bins", 0.1], [0.1, 0.2, 0.3, 0.4]), ([0.5, 7.5], ["--bins", "width=5"], [0, 5, 10]),
    ([1, 2], ["--bins", "0,1.5,9"], [0, 1.5, 9]), ([1, 5, 1000], ["--bins", 3, "--logx"], [1, 10, 100, 1000])])
def test_the_edges_of_bins(sp, values, words, edges):
    assert sp.fitted(sp.table("v.csv", values), "--style", "histogram", *words)[0]["fit"]["edges"] == pytest.approx(edges)


def test_bins_keep_to_the_range_in_view(sp):
    fit = sp.fitted(sp.table("v.csv", [0, 0.5, 1.5, 99.5]), "--style", "histogram", "--bins", 2, "--xrange",
                    "0..2")[0]["fit"]
    assert (fit["edges"], fit["counts"]) == ([0, 1, 2], [2, 1])


def test_dates_are_counted_by_the_calendar(sp):
    days = np.arange("2023-01-01", "2024-01-01", dtype="datetime64[D]")
    fit = sp.fitted(sp.write("d.csv", "day\n" + "\n".join(map(str, days))), "-y", "day", "--style", "histogram")[0]["fit"]
    assert fit["counts"] == [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]


@pytest.mark.parametrize("words, status, said", [
    ([YIELDS, "-y", "Dry", "--style", "bars", "--horizontal", "--logy"], 2, "give --logx"),
    ([SEEDS, "-x", "Variety", "--style", "histogram"], 1, "needs numbers"),
    ([SEEDS, "-x", "Mass", "--style", "box"], 0, "-y names the values"),
    (["angles.csv", "--axes", "polar"], 0, "--angle-unit degrees"), (["angles.csv", "--axes", "polar"], 0, "opposite")])
def test_likely_slips_are_named(sp, words, status, said):
    sp.table("angles.csv", [0, 90, 180, 270], [-2, -10, -38, -10])
    assert said in sp.run("plot", *words, status=status).err


def test_dates_as_colours_get_a_bar_of_dates(sp):
    plot = sp.plot(ROOT / "docs/examples/shares.csv", "-x", 2, "-y", 3, "--color-by", "Date", "-o", "a.pdf")
    assert sp.show(plot)["color_dates"] and "Feb" in poppler_text(sp / "a.pdf")


def test_groups_and_facets_share_their_bins(sp):
    plot = sp.show(sp.plot(SEEDS, "-x", "Mass", "--style", "histogram", "--facet", "Variety", "--by", "Soil", "--stacked"))
    assert len({tuple(item["fit"]["edges"]) for item in plot["objects"]}) == 1 and len(plot["objects"]) == 6
    assert (plot["panels"][0]["xlabel"], plot["panels"][0]["ylabel"]) == ("Mass (mg)", "Count")
    for lower, upper in zip(plot["objects"][::2], plot["objects"][1::2]):
        assert extents(upper)[:, 1].tolist() == lower["fit"]["counts"] and sum(upper["fit"]["counts"]) == 30


def test_grouped_bars_stand_side_by_side_with_their_error_bars(sp):
    plot = sp.show(sp.plot(YIELDS, "-y", "Dry,Irrigated", "--style", "bars", "--yerr", "Error", "--yerr", "Error"))
    dry, errors, irrigated, _ = map(extents, plot["objects"])
    assert dry[0] == pytest.approx([0.6, 0, 1, 3.1]) and irrigated[0] == pytest.approx([1, 0, 1.4, 5.2])
    assert errors[0] == pytest.approx([0.8, 2.7, 0.8, 3.5]) and plot["view"]["y"][0] == 0 and plot["format"] == 1


def test_horizontal_bars_run_from_the_top_down(sp):
    plot = sp.show(sp.plot(YIELDS, "-y", "Dry", "--style", "bars", "--horizontal"))
    assert (plot["yticks"][0], plot["xlabel"], plot["view"]["x"][0]) == ([4, "Wheat"], "Dry", 0)
    assert extents(plot["objects"][0])[0] == pytest.approx([0, 3.6, 3.1, 4.4])


def test_stacked_bars_pile_up_on_either_side_of_zero(sp):
    *_, last = made(sp, *(chart("bars", y, {"stacked": True}) for y in ([1, -2], [-3, 4], [5, -6])))
    assert extents(last)[:, [1, 3]].tolist() == [[1, 6], [-8, -2]]


def test_stacked_fills_bridge_the_rows_that_one_lacks(sp):
    _, upper = made(sp, chart("fill", [1, 3], {"stacked": True}, x=[0, 2]),
                    chart("fill", [1, 1, 1], {"stacked": True}, x=[0, 1, 2]))
    assert upper["polygons"] == [[[0, 2], [1, 3], [2, 4], [2, 3], [1, 2], [0, 1]]]


@pytest.mark.parametrize("format", ["png", "pdf"])
def test_bars_on_a_logarithmic_axis_rise_from_the_frame(sp, format):
    figure = Figure(sp, chart("bars", [10, 100]), logy=True, xrange=[0, 4], yrange=[1, 1000])
    assert coloured(figure.pixels(format, **BARE))[:, [200, 400]].sum(axis=0) == pytest.approx([200, 400], abs=1.5)
    assert figure.warnings == ""


@pytest.mark.parametrize("style", ["box", "violin"])
def test_groups_without_x_name_the_ticks(sp, style):
    plot = sp.show(sp.plot(SEEDS, "-y", "Mass", "--by", "Variety", "--style", style))
    masses = np.loadtxt(SEEDS, delimiter=",", skiprows=1, usecols=2).reshape(3, -1)
    assert plot["xticks"] == [[1, "Alba"], [2, "Rubra"], [3, "Nigra"]]
    assert [item["fit"]["summaries"][0]["quartiles"][1] for item in plot["objects"] if "fit" in item] == \
        pytest.approx(np.median(masses, axis=1))


def test_a_violin_is_as_wide_as_the_density(sp):
    values = sample(0)
    x, y = np.array(made(sp, chart("violin", values))[0]["polygons"][0]).T
    assert abs(x - 1) / abs(x - 1).max() == pytest.approx(gaussian_kde(values)(y) / gaussian_kde(values)(y).max(), abs=1e-3)


def test_a_scatter_is_counted_into_cells(sp):
    x, y = np.random.default_rng(2).normal(size=(2, 20000)) * [[1], [50]]
    cells, = made(sp, chart("histogram2d", y, x=x))
    assert cells["fit"]["counts"] == np.histogram2d(x, y, cells["fit"]["edges"])[0].tolist()
    assert np.array(cells["points"])[..., 2].tolist() == cells["fit"]["counts"] and np.sum(cells["fit"]["counts"]) == 20000


def test_arrows_keep_their_direction_and_do_not_collide(sp):
    x, y = (grid.ravel() for grid in np.meshgrid(np.arange(9.0), np.arange(9.0)))
    field, = made(sp, chart("arrows", y, x=x, u=-300 * y, v=300 * x))
    tails, tips = np.array(field["polygons"]).transpose(1, 0, 2)
    assert tips - tails == pytest.approx(field["fit"]["scale"] * 300 * np.c_[-y, x])
    assert tips + tails == pytest.approx(2 * np.c_[x, y])
    assert 0.8 < np.hypot(*(tips - tails).T).max() < 1


def test_an_arrow_has_its_head_at_the_tip(sp):
    table = sp.write("field.csv", "x,y,east,north\n4,3,2000,0\n")
    for words in ([], ["--vectors", "east,north"]):
        sp.plot(table, "--style", "arrows", "--arrow-scale", 0.001, "--xrange", "0..8", "--yrange", "0..6", "--axes", "none",
                "--margin", 0, "--thickness", 3, *words, "-o", "a.png")
        depth = coloured(sp.picture("a.png")).sum(axis=0)
        assert np.flatnonzero(depth)[[0, -1]] == pytest.approx([300, 499], abs=3) and 470 < depth.argmax() < 485


@pytest.mark.parametrize("item, cause", [
    (chart("histogram", [np.nan]), "no finite value"), (chart("density", [4, 4]), "all are 4"),
    (chart("fill", [1, -1], {"stacked": True}), "negative height"), (chart("histogram", [1, 2], {"bins": 1e9}),
                                                                     "10000 bins"),
    (chart("histogram", [0, 1.5], {"bins": {"width": 1e-9}}),
     "may have 10000"), (chart("histogram", [1], {"bins": [2, 1]}), "rise"),
    (chart("bars", [1, 2], x=[1, 1]), "hide the others"), (chart("box", range(600), x=range(600)), "600 different"),
    (chart("box", [1], {"bins": 3}), "does not apply"), (chart("density", [1, 5], {"bounds": [2, 9]}), "outside"),
    (chart("arrows", [1]), "u and v"), ({"type": "function", "expr": "x", "style": {"style": "bars"}}, "rows of data")])
def test_bad_input_is_refused_with_its_cause(sp, item, cause):
    with pytest.raises(RemoteError, match=cause):
        Figure(sp, item)


@pytest.mark.parametrize("style", ["bars", "stems", "histogram", "ecdf", "box", "violin", "histogram2d"])
@pytest.mark.parametrize("values", [[2.5], [-1e300, 1e300], [1e-310, 2e-310], [1e15, 1e15 + 1]])
def test_extreme_values_are_drawn_or_refused_in_words(sp, style, values):
    try:
        assert Figure(sp, chart(style, values)).data("png").startswith(b"\x89PNG")
    except RemoteError as refusal:
        assert len(values) > 1 and refusal.args[0]["code"] in ("invalid", "usage")


def test_render_cannot_turn_a_fit_into_a_chart(sp):
    assert "give it to plot" in sp.refused("render", sp.plot("x"), "--style", "bars", "-o", "a.png", status=2)

"""Panels and the second axis."""

import json
import struct

import numpy as np
import pytest
from daemons import TOY
from drawn import Figure, assert_clear, poppler_text, samples
from harness import ROOT, RemoteError
from scipy.ndimage import binary_closing, find_objects, label

TRIAL = [ROOT / "docs/examples/trial.csv", "-x", "Week", "-y", "Control,Treated"]
SAVED = ROOT / "tests/end-to-end/saved"
FLOOD = "0%..100%;color=lime;opacity=1"


def frames(picture, color=(0, 255, 0)):
    """Left, top, right and bottom of each flooded frame, row by row."""
    found = find_objects(label(binary_closing((picture == color).all(axis=2), np.ones((9, 9))))[0])
    boxes = [(x.start, y.start, x.stop, y.stop) for y, x in found if min(x.stop - x.start, y.stop - y.start) > 20]
    return np.array(sorted(boxes, key=lambda box: (box[1], box[0])))


def frames_of(sp, *words):
    sp.run("render", sp.plot(*words), "--hspan", FLOOD, "-o", "flooded.png")
    return frames(sp.picture("flooded.png"))


def words_of(sp, *words):
    sp.plot(*words, "-o", "words.pdf")
    return poppler_text(sp / "words.pdf").split()


def random_figure(sp, random, rows, columns):
    """Its panels differ in all that takes room beside a frame."""
    objects, panels = [], []
    for panel in range(rows * columns):
        x, y = np.arange(5) * 10.0 ** random.integers(-3, 5), random.normal(size=5) * 10.0 ** random.integers(-4, 6)
        objects.append({**samples(x, y), "panel": panel})
        if random.random() < 0.3:
            objects.append({**samples(x, 1000 * random.random(5)), "panel": panel, "axis": "y2"})
        texts = {"title": "Title", "xlabel": "Time\n(s)", "ylabel": "Height"}
        panels.append({key: text for key, text in texts.items() if random.random() < 0.5})
    return Figure(sp, *objects, panels=panels, layout=[rows, columns])


@pytest.mark.parametrize("seed", range(8))
def test_frames_line_up_and_keep_their_proportions_whatever_their_labels(sp, seed):
    random = np.random.default_rng(seed)
    rows, columns = int(random.integers(1, 4)), int(random.integers(2, 4))
    widths, heights = random.integers(2, 4, columns), random.integers(2, 4, rows)
    figure = random_figure(sp, random, rows, columns)
    options = {"widths": widths.tolist(), "heights": heights.tolist(), "size": "1000x800", "panel_labels": seed % 2 == 1}
    grid = frames(figure.pixels(["png", "pdf"][seed // 4], hspan=FLOOD, **options)).reshape(rows, columns, 4)
    assert np.ptp(grid[..., [0, 2]], axis=0).max() == 0 and np.ptp(grid[..., [1, 3]], axis=1).max() == 0
    for lengths, shares in ((grid[0, :, 2] - grid[0, :, 0], widths), (grid[:, 0, 3] - grid[:, 0, 1], heights)):
        assert lengths == pytest.approx(lengths.sum() * shares / shares.sum(), abs=2)
    assert_clear(figure.words(**options), 1000, 800)


def test_a_map_lines_up_with_a_plane_plot(sp):
    above, below = frames_of(sp, "x*y", "x=0..1", "y=0..1", "--style", "contour", "--no-colorbar", "++", "1e5*x",
                             "--layout", "2x1")
    assert above[[0, 2]].tolist() == below[[0, 2]].tolist()


def test_an_inset_lies_where_it_was_put(sp):
    plot = sp.plot("x", "--hspan", FLOOD, "++", "x^2", "--inset", "0.5,0.2,0.4,0.3", "--hspan",
                   FLOOD.replace("lime", "red"), "-o", "a.png")
    picture = sp.picture("a.png")
    (left, top, right, bottom), = frames(picture)
    inset, = frames(picture, (255, 0, 0))
    width, height = right - left, bottom - top
    assert inset == pytest.approx([left + 0.5 * width, top + 0.5 * height, left + 0.9 * width, top + 0.8 * height], abs=3)
    assert len(sp.show(plot)["panels"]) == 2


def test_a_shared_axis_has_one_range_and_is_labelled_once(sp):
    words = ["sin(x)", "x=100..500", "--xlabel", "Time", "++", "1000*cos(x/100)", "x=300..700", "--layout", "2x1",
             "--share", "x"]
    first, second = (panel["view"] for panel in sp.show(sp.plot(*words))["panels"])
    assert first["x"] == second["x"] == [100, 700] and first["y"][1] < 2 < second["y"][1]
    text = words_of(sp, *words)
    assert text.count("Time") == 1 and text.count("400") == 1


def test_facets_hold_their_own_rows_under_one_legend(sp):
    plot = sp.show(sp.plot(*TRIAL, "--facet", "Site", "--method", "linear"))
    rows = np.loadtxt(TRIAL[0], delimiter=",", skiprows=1, usecols=(1, 2, 3)).reshape(4, -1, 3)
    assert [panel["title"] for panel in plot["panels"]] == ["North", "East", "South", "West"] and len(plot["objects"]) == 8
    for item in plot["objects"]:
        assert item["points"] == rows[item["panel"]][:, [0, 1 + item["series"]]].tolist()
    text = words_of(sp, *TRIAL, "--facet", "Site", "--legend-title", "Group", "--panel-labels", "--figure-title", "Trial")
    assert [text.count(word) for word in ("Control", "Treated", "Group", "Trial", "(a)", "(d)", "Week")] == [1, 1, 1, 1,
                                                                                                             1, 1, 2]


def test_facets_of_heights_share_one_scale_of_colours(sp):
    t, x, y = (grid.ravel() for grid in np.meshgrid([1, 2], range(4), range(4)))
    words = [sp.table("field.csv", t, x, y, t * x * y, header="t,x,y,Heat"), "--facet", "t", "--style", "heatmap"]
    assert [(panel["title"], panel["color_range"]) for panel in sp.show(sp.plot(*words))["panels"]] == \
        [("t = 1", [0, 18]), ("t = 2", [0, 18])]
    assert words_of(sp, *words).count("Heat") == 1


@pytest.mark.parametrize("item", [{"type": "matrix", "z": [[0, 1], [2, 3]]}, {"type": "circle"},
                                  {"type": "grid", "points": [[[0, 0, 0], [0, 1, 1]], [[1, 0, 1], [1, 1, 0]]]}])
def test_sources_with_keys_of_their_own_can_stand_in_a_panel(sp, item):
    assert sp.fitted("x", "++", sp.write("item.json", item))[-1]["panel"] == 1


def test_subplots_stack_the_columns(sp):
    plot = sp.show(sp.plot(sp.write("t.csv", "t,a,b,c\n0,1,20,3e6\n1,2,40,6e6\n"), "--subplots"))
    assert (plot["layout"], plot["share"]) == ([3, 1], "x")
    assert [panel["ylabel"] for panel in plot["panels"]] == ["a", "b", "c"]


def test_a_series_keeps_its_colour_and_an_empty_label_has_no_entry(sp):
    words = ["x", "--label", "up", "+", "-3*x", "--label", "down", "++", "-2*x", "--label", "down", "+", "x^2", "--label",
             ""]
    assert [item["series"] for item in sp.fitted(*words)] == [0, 1, 1, 0]
    assert [word for word in words_of(sp, *words, "--ylabel", "y") if len(word) > 1 and word[0].isalpha()] == ["up", "down"]


def test_series_of_one_name_but_two_looks_keep_their_own_legends(sp):
    assert words_of(sp, "x", "--label", "run", "++", "x", "--label", "run", "--linestyle", "dash").count("run") == 2


def test_a_legend_that_would_hide_data_leaves_its_panel(sp):
    sp.plot("sin(9*x)", "--label", "Busy", "--color", "red", "--hspan", FLOOD, "++", "x", "--layout", "2x1", "-o", "a.png")
    (left, top, right, bottom), = frames(sp.picture("a.png"))
    assert (sp.picture("a.png")[top:bottom, left:right] < 255).any(axis=2).all()


def test_without_a_gap_frames_touch_unless_a_factor_stands_between(sp):
    def gap(lower):
        words = ["x", "--hspan", FLOOD, "++", lower, "--hspan", FLOOD.replace("lime", "red"), "--share", "x", "--gap", 0]
        sp.plot(*words, "-o", "a.png")
        return frames(sp.picture("a.png"), (255, 0, 0))[0, 1] - frames(sp.picture("a.png"))[0, 3]

    assert gap("x") <= 3 and gap("1e9*x") > 15


def test_the_steps_of_filled_contours_have_room_beside_a_panel(sp):
    cone = {"type": "matrix", "z": [[1, 2], [3, 9]], "style": {"style": "filledcontour"}, "panel": 1}
    assert_clear(Figure(sp, samples([0, 1], [0, 1]), cone, panels=[{}, {}]).words(), 795, 600)


def test_maps_of_one_range_share_a_colour_bar(sp):
    def bars(second):
        heat = ["x=0..1", "y=0..1", "--style", "heatmap", "--zlabel", "Depth"]
        return words_of(sp, "x*y", *heat, "++", second, *heat).count("Depth")

    assert bars("x^2*y") == 1 and bars("9*x*y") == 2


def test_the_second_axis_has_a_scale_of_its_own(sp):
    words = ["x", "x=0..1", "--label", "left", "--yrange", "0..2", "+", "10^(3*x)", "x=0..1", "--y2", "--label", "right",
             "--color", "red",
             "--logy2", "--y2range", "1..1000", "--y2label", "Count", "--y2ticks", "1=one,1000=many"]
    plot = sp.show(sp.plot(*words, "--axes", "none", "--margin", 0, "--legend", "none", "-o", "a.png"))
    assert [item.get("axis") for item in plot["objects"]] == [None, "y2"] and plot["view"]["y2"] == [1, 1000]
    column = sp.picture("a.png")[:, 400]
    assert np.flatnonzero(column[:, 0] - column[:, 2] > 100).mean() == pytest.approx(299.5, abs=1.5)
    assert np.flatnonzero(column[:, 2] - column[:, 0] > 100).mean() == pytest.approx(449.5, abs=1.5)
    assert {"left", "right", "Count", "one", "many"} <= set(words_of(sp, *words))


def test_stored_plots_are_composed_and_taken_apart_without_a_fit(sp):
    plots = [sp.plot("sin(x)", "--title", "Wave"), sp.run("plot3d", "x*y").out.strip(), sp.plot("exp(x)", "--logy")]
    figure = sp.run("figure", *plots, "--layout", "1x3", "-o", "all.png").out.strip()
    assert sp.status()["fits"] == 3 and [item["panel"] for item in sp.show(figure)["objects"]] == [0, 1, 2]
    for panel, plot in enumerate(plots):
        assert sp.run("render", figure, "--panel", panel, "-o", "-", "--format", "png").stdout == \
            sp.run("render", plot, "-o", "-", "--format", "png").stdout
    assert sp.run("eval", figure, "--panel", 2, "--at", 1).out == sp.run("eval", plots[2], "--at", 1).out


def test_what_show_prints_is_the_same_figure(sp):
    plot = sp.plot(*TRIAL, "--facet", "Site", "--hline", "10,Goal;color=red", "-o", "a.png")
    sp.plot(sp.write("shown.json", sp.show(plot)), "-o", "b.png")
    assert (sp / "a.png").read_bytes() == (sp / "b.png").read_bytes()


@pytest.mark.parametrize("words, format", [(["x", "--annotate", "1,2,here"], 1), (["x", "++", "x"], 2),
                                           (["x", "+", "-3*x", "--y2"], 2),
                                           (["x", "--hline", 1], 2), (["x", "--annotate", "5%,5%,here"], 2)])
def test_only_what_is_new_needs_format_2(sp, words, format):
    plot = sp.show(sp.plot(*words, "-o", "a.splot"))
    assert struct.unpack("<Q", (sp / "a.splot").read_bytes()[8:16]) == (format,) == (plot["format"],)
    assert format == 2 or ("panels" not in plot and "panel" not in plot["objects"][0])


def test_the_saved_figure_of_format_2_opens_whole(sp):
    saved, shown = json.loads((SAVED / "format-2.json").read_text()), sp.show(SAVED / "format-2.splot")
    assert saved["format"] == 2 and {key: shown[key] for key in saved} == saved
    sp.run("render", SAVED / "format-2.splot", "--size", "1400x900", "-o", "old.pdf")
    assert {"Whole", "Limit", "Night", "Peak", "Count", "(b)"} <= set(poppler_text(sp / "old.pdf").split())


def test_braille_draws_every_panel(sp):
    sp.plot("x", "--title", "First", "++", "x", "+", "1000*x^2", "--y2", "--y2label", "Right", "--title", r"$\alpha^2$",
            "-o", "a.txt")
    text = (sp / "a.txt").read_text()
    assert all(word in text for word in ("First", "α²", "Right", "├")) and text.count("└") == 2


@pytest.mark.parametrize("output", ["a.note", "a.igs", "a.dxf"])
def test_a_driver_without_the_ability_is_given_one_panel(sp, output):
    sp.install_driver("toy", TOY)
    plot = sp.plot("x", "++", "x^2")
    assert "--panel" in sp.refused("render", plot, "-o", output, status=2)
    sp.run("render", plot, "--panel", 1, "-o", output)
    assert (sp / output).stat().st_size > 0


@pytest.mark.parametrize("words, status, cause", [
    (["x", "++", "x", "++", "x", "--layout", "1x2"], 2, "3 panels"),
    (["x", "x=1..2", "--logx", "++", "x", "x=1..2", "--share", "x"], 2, "logarithmic"),
    (["x", *["++", "x"] * 100], 1, "100 panels"),
    (["x", "++", "x", "--layout", "1x2", "--widths", "1,2,3"], 2, "widths"),
    (["x", "--inset", "0.1,0.1,0.3,0.3"], 2, "inset"),
    ([ROOT / "docs/examples/river.csv", "++", ROOT / "docs/examples/rise.csv", "--share", "x"], 2, "has dates"),
    (["x", "++", "x", "--inset", "0.8,0.8,0.4,0.4"], 2, "inside"),
    (["x", "++"], 2, "++"),
    (["x", "++", "x", "--panel", 2, "-o", "a.png"], 2, "panel 2"),
])
def test_bad_figures_are_refused_with_their_cause(sp, words, status, cause):
    assert cause in sp.refused("plot", *words, status=status)


@pytest.mark.parametrize("placing, top, cause", [
    ({"panel": 1}, {}, "no panel 1"), ({"axis": "y3"}, {}, "y2"),
    ({}, {"panels": [{"layout": [1, 1]}]}, "whole figure"), ({}, {"panels": 2}, "list")])
def test_bad_structures_are_refused_with_their_cause(sp, placing, top, cause):
    with pytest.raises(RemoteError, match=cause):
        Figure(sp, {**samples([0, 1], [0, 1]), **placing}, **top)

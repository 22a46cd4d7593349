"""Views, ticks and labels, read back from the pictures."""

import re
import unicodedata

import numpy as np
import pytest
from drawn import BARE, Figure, assert_clear, coloured, dots, line, runs, samples
from harness import RemoteError, ink
from scipy.interpolate import CubicSpline
from scipy.ndimage import label

pytestmark = pytest.mark.shared_server

DAY, FEBRUARY_20 = 86400, 1708387200


def number(text):
    return float(unicodedata.normalize("NFKC", text).replace("−", "-"))


def frame_of(picture):
    """The middles of the box's left, top, right and bottom lines."""
    dark = picture.max(axis=2) < 100
    columns, rows = np.nonzero(dark.mean(axis=0) > 0.5)[0], np.nonzero(dark.mean(axis=1) > 0.5)[0]
    return columns[0] + 0.5, rows[0] + 0.5, columns[-1] + 0.5, rows[-1] + 0.5


def y_labels(figure, **options):
    """Each label's text and its height as a fraction of the frame's, and the words above the frame."""
    left, top, _, bottom = frame_of(figure.pixels(**options))
    words = figure.words(**options)
    return ([(word.text, (bottom - (word.top + word.bottom) / 2) / (bottom - top)) for word in words if word.right < left],
            [word.text for word in words if word.bottom < top])


def test_tiny_values_get_true_labels(sp):
    x = np.linspace(0, 7, 50)
    figure = Figure(sp, samples(x, 3e-9 * np.cos(x)))
    labels, (note,) = y_labels(figure)
    low, high = figure.view()["y"]
    assert len({text for text, _ in labels}) >= 3 and note.startswith("×10")
    for text, height in labels:
        assert (number(text) * 10 ** number(note[3:]) - low) / (high - low) == pytest.approx(height, abs=1 / 600)
    assert coloured(figure.pixels()).any(axis=1).mean() > 0.5


def test_rounding_noise_counts_as_constant(sp):
    flat, noisy = Figure(sp, samples([0, 1, 2], [7] * 3)), Figure(sp, samples(range(4), [7, 7 + 1e-14, 7 - 1e-14, 7]))
    low, high = flat.view()["y"]
    assert low < 7 < high and noisy.view()["y"] == [low, high]
    assert len({text for text, _ in y_labels(noisy)[0]}) >= 3 and coloured(noisy.pixels()).any(axis=0).mean() > 0.8


def test_large_numbers_that_doubles_tell_apart_are_not_constant(sp):
    steps = np.arange(11.0)
    assert Figure(sp, dots(np.c_[steps, 1e15 + steps])).view()["y"] == [1e15 - 0.5, 1e15 + 10.5]
    figure = Figure(sp, samples(1e15 + steps, np.sin(steps), "interpolate", color="black"), yrange=[-1.5, 1.5])
    assert figure.view()["x"] == [1e15, 1e15 + 10]
    assert {"0", "4", "10", "+1×10¹⁵"} <= {word.text for word in figure.words()}
    cover, columns = 255 - figure.pixels(**BARE)[:, 160:640, 0], np.arange(160, 640) + 0.5
    heights = (cover * (np.arange(600)[:, None] + 0.5)).sum(axis=0) / cover.sum(axis=0)
    assert heights == pytest.approx(300 - 200 * CubicSpline(steps, np.sin(steps))(columns / 80), abs=1)


def test_an_open_end_reaches_a_tick_that_it_just_misses(sp):
    def last_label(figure, **options):
        return max(figure.words(yticks="none", **options), key=lambda word: word.left).text

    figure = Figure(sp, samples([0, 99], [0, 1]))
    assert last_label(figure) == "100" and last_label(figure, xrange=[0, 99]) == "80"
    picture = figure.pixels()
    left, _, right, _ = frame_of(picture)
    assert np.nonzero(coloured(picture))[1].max() == pytest.approx(left + 0.99 * (right - left), abs=1.5)
    patch = {"type": "tp_nurbs", "degree": [1, 1], "points": [[[0, 0, 3], [0, 1, 4]], [[99, 0, 4], [99, 1, 5]]]}
    assert last_label(Figure(sp, {**patch, "style": {"style": "heatmap"}}), colorbar=False) == "80"


def test_years_are_not_halved(sp):
    words = Figure(sp, samples([2019, 2022], [0, 1])).words(yticks="none")
    assert [word.text for word in words] == ["2019", "2020", "2021", "2022"]


def test_a_long_formula_as_a_label_breaks_between_terms(sp):
    first, second = "sin(x)*exp(-x/10)+0.3*cos(5*x)/(1+x)-", "sqrt(abs(x))*tanh(x/3)+log(1+x)/7"
    figure = Figure(sp, line([[0, 0], [1, 1]]), ylabel=first + second)
    assert {first, second} <= {word.text for word in figure.words()}
    assert f">{first}</text>".encode() in figure.data("svg")


@pytest.mark.parametrize("at_render", [False, True])
def test_a_log_axis_leaves_out_what_is_not_positive(sp, at_render):
    figure = Figure(sp, samples(range(1, 7), [100, 10, 0, -1, 0.1, 0.01]), logy=not at_render)
    said, options = figure.warnings, {"logy": True} if at_render else {}
    assert label(coloured(figure.pixels(**options)), np.ones((3, 3)))[1] == 2
    assert "left out" in said + figure.warnings
    labels, _ = y_labels(figure, **options)
    assert sorted(number(text) for text, _ in labels) == [0.01, 0.1, 1, 10, 100]
    for text, height in labels:
        assert (np.log10(number(text)) + 2.2) / 4.4 == pytest.approx(height, abs=1 / 600)


def test_a_curve_bends_with_an_axis_that_it_was_not_stored_for(sp):
    straight = {"type": "nurbs", "degree": 2, "points": [[0, 1], [0.5, 50.5], [1, 100]], "style": {"color": "black"}}
    picture = Figure(sp, straight).pixels(logy=True, xrange=[0, 1], yrange=[1, 100], **BARE)
    x = np.arange(20, 760, 20)
    assert picture[(600 - 300 * np.log10(1 + 99 * (x + 0.5) / 800)).astype(int), x].max() < 60
    stored = Figure(sp, {**line([[0, 0], [1, 2]], color="black"), "log": ["y"]}, logy=True)
    assert stored.view()["y"] == pytest.approx([10 ** -0.1, 10 ** 2.1])


def test_dates_are_labelled_without_overlap(sp):
    figure = Figure(sp, samples(FEBRUARY_20 + DAY * np.arange(12), range(12)), xdate=True)
    words = figure.words(size="400x300")
    assert_clear(words, 400, 300)
    assert sum(word.text in ("Feb", "Mar") for word in words) >= 2 and "2024" in [word.text for word in words]
    zoomed = [word.text for word in figure.words(xrange="2024-02-29..2024-02-29T12:00")]
    assert "06:00" in zoomed and "29" in zoomed
    with pytest.raises(RemoteError, match="not a date"):
        figure.data("png", xrange="2023-02-29..")


@pytest.mark.parametrize("options", [
    {"size": "200x150"}, {"size": "1200x120"}, {"size": "150x700"}, {"margin": 1, "axes": "normal"},
    {"axes": "normal", "xlabel": "x", "label": "entry"},
    {"xrange": [1e9, 1e9 + 0.001], "yrange": [-1e-200, 3e-200], "size": "320x240"},
    {"xticks": 100, "yticks": list(range(-100000, 100000, 1000))},
    {"title": "a long title " * 30, "ylabel": "and a label " * 20, "size": "400x300"}])
def test_labels_never_meet_or_leave_the_page(sp, options):
    figure = Figure(sp, line([[-123456, -98765], [234567, 87654]]), title="A title", xlabel="Distance (km)", ylabel="Height")
    words = figure.words(**options)
    assert len(words) >= 8
    assert_clear(words, *map(int, options.get("size", "800x600").split("x")))


def test_y_follows_a_zoom_in_x_and_ranges_may_be_reversed(sp):
    figure = Figure(sp, samples([0, 1, 2, 3], [0, 1, 2, 1000], color="black"))
    rows = np.nonzero(ink(figure.pixels(xrange=[0, 2], **BARE))[:, :796].any(axis=1))[0]
    assert (rows[0], rows[-1]) == pytest.approx((600 / 22, 600 * 21 / 22), abs=3)
    forwards, backwards = (figure.pixels(xrange=x, yrange=y, **BARE) for x, y in (([0, 2], [0, 3]), ([2, 0], [3, 0])))
    assert abs(forwards - backwards[::-1, ::-1]).max() < 20


def test_equal_scaling_and_the_axes_styles(sp):
    figure = Figure(sp, line([[-1, -1], [3, -1], [3, 1], [-1, 1], [-1, -1]]))
    rows, columns = np.nonzero(coloured(figure.pixels(scaling="constrained")))
    assert np.ptp(columns) == pytest.approx(2 * np.ptp(rows), abs=4)
    dark = {axes: figure.pixels(axes=axes).max(axis=2) < 100 for axes in ("box", "frame", "normal", "none")}
    assert [runs(picture.mean(axis=0) > 0.5) for picture in dark.values()] == [2, 1, 1, 0]
    columns = np.nonzero(coloured(figure.pixels(axes="normal")))[1]
    assert dark["normal"].mean(axis=0).argmax() == pytest.approx(columns.min() + np.ptp(columns) / 4, abs=2)


def test_given_ticks_and_grid_lines(sp):
    figure = Figure(sp, line([[0, 0], [7, 1]]))
    assert {word.text for word in figure.words(xticks="1=low,2*pi,99", yticks="none")} == {"low", "6.28"}
    assert [word.text for word in figure.words(xticks="pi", yticks=0, xrange=[0, 7])] == ["0", "π/4", "π/2", "3π/4", "π", "5π/4", "3π/2", "7π/4", "2π"]
    plain, ruled = (figure.pixels(xticks=[1, 2, 3], yticks="none", gridlines=grid) for grid in (False, True))
    assert runs((plain != ruled).any(axis=2).mean(axis=0) > 0.5) == 3


def test_a_zoom_beyond_the_fit_is_said(sp):
    report = {"method": "continuous", "max_error": 1e-6, "tolerance": 1e-6}
    figure = Figure(sp, {**line([[0, 0], [1, 1]]), "graph": True, "fit": report})
    for width, warned in ((1e-3, False), (1e-4, True)):
        figure.data("png", xrange=[0.5, 0.5 + width])
        assert ("deeper than the fit" in figure.warnings) == warned
    assert float(re.search(r"([\d.]+) pixels", figure.warnings)[1]) == pytest.approx(5, abs=0.3)


def test_a_view_wider_than_a_pole_was_followed_is_said(sp):
    report = {"method": "continuous", "max_error": 0, "reach": [None, 1000]}
    figure = Figure(sp, {**line([[0.001, 1000], [0.1, 10], [1, 1]]), "graph": True, "fit": report, "view": {"y": [0, 10]}})
    for height, warned in ((50, False), (2000, True)):
        figure.data("png", yrange=[-height, height])
        assert ("beside a pole" in figure.warnings) == warned


def test_extreme_options_give_a_picture_or_a_clear_error(sp):
    figure = Figure(sp, samples([1, 2, 3, 4], [1, -4, 2, 8], "auto", label="a"), dots([[1, 1], [2, 3]], label="b"), title="T")
    for options in ({"xrange": [0, 5e-324]}, {"xrange": [-1e300, 1e300], "xdate": True}, {"xrange": [1, 1 + 2e-16], "logx": True},
                    {"yrange": [1e-300, 1e300], "logy": True, "gridlines": True}, {"yrange": [-5, -1], "logy": True},
                    {"xrange": [1e300, None], "logx": True}, {"size": "2x2"}, {"size": "3000x2", "scaling": "constrained"},
                    {"font_size": 500, "legend": "outside"}, {"thickness": 100, "linestyle": [0.05, 0.05], "size": "200x150"},
                    {"xrange": [1e15, 1e15 + 1], "xticks": "pi"}, {"style": "fill", "logy": True, "symbol_size": 200}):
        assert figure.data("png", **options).startswith(b"\x89PNG") and figure.data("pdf", **options).startswith(b"%PDF")
    scribble = Figure(sp, line(np.random.default_rng(1).uniform(size=(200000, 2)), thickness=100))
    for options in ({}, {"style": "fill", "thickness": 0}):
        with pytest.raises(RemoteError, match="would take minutes"):
            scribble.data("png", **options)

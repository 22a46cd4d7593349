"""Marks of reference, and expressions that serve as such beside data."""

import numpy as np
import pytest
from drawn import BARE, Figure, samples
from harness import ROOT

pytestmark = pytest.mark.shared_server

DAY = 86400


def corner(sp, x=(0, 8), **options):
    """A black line in a view of 8 by 6 units, with 100 pixels to each."""
    return Figure(sp, samples([0, 0.01], [0, 0.01], color="black"), xrange=x, yrange=[0, 6], **options)


def red_box(picture):
    rows, columns = np.nonzero(picture[..., 0] - picture[..., 2] > 25)
    return [columns.min(), rows.min(), columns.max() + 1, rows.max() + 1]


@pytest.mark.parametrize("format", ["png", "pdf", "svg", "eps"])
@pytest.mark.parametrize("option, mark, box", [
    ("hline", "2;linestyle=solid", [0, 399, 800, 401]), ("vline", "pi;linestyle=solid", [313, 0, 315, 600]),
    ("hspan", "1..2", [0, 400, 800, 500]), ("vspan", "6..", [600, 0, 800, 600]), ("vspan", "25%..50%", [200, 0, 400, 600]),
    ("arrow", "1,1,5,4", [100, 200, 500, 500])])
def test_a_mark_stands_at_its_coordinates(sp, format, option, mark, box):
    assert red_box(corner(sp).pixels(format, **BARE, **{option: mark + ";color=red"})) == pytest.approx(box, abs=2.5)


def test_marks_take_dates_and_may_be_repeated(sp):
    lines = [f"1970-01-0{day};color=red;linestyle=solid" for day in (3, 6)]
    assert red_box(corner(sp, (0, 8 * DAY), xdate=True).pixels(vline=lines, **BARE)) == pytest.approx([199, 0, 501, 600],
                                                                                                      abs=1.5)


def test_text_on_the_frame_stays_there_when_the_view_moves(sp):
    figure = corner(sp, annotate="5%,95%,Corner, upper;color=red")
    box = red_box(figure.pixels(**BARE))
    assert box == red_box(figure.pixels(xrange=[100, 200], **BARE)) and box[:2] == pytest.approx([40, 30], abs=8)
    assert [word.text for word in figure.words(**BARE)] == ["Corner,", "upper"]


def test_text_can_be_turned_and_bold(sp):
    def size(style):
        left, top, right, bottom = red_box(corner(sp).pixels(annotate="4,3,Threshold;color=red" + style))
        return [right - left, bottom - top]

    assert size(";angle=90") == pytest.approx(size("")[::-1], abs=2) and size(";bold")[0] > 1.08 * size("")[0]


def test_an_automatic_view_shows_a_line(sp):
    assert sp.show(sp.plot("sin(x)", "--hline", 3))["view"]["y"][1] > 3
    assert sp.show(sp.plot("sin(x)", "--vline", 12))["view"]["x"][1] > 12.5


def test_a_mark_may_stand_on_the_second_axis(sp):
    view = sp.show(sp.plot("sin(x)", "+", "100*cos(x)", "--y2", "--hline", "300;y2"))["view"]
    assert view["y"][1] < 2 and view["y2"][1] > 300
    figure = Figure(sp, samples([0, 1], [0, 1]), {**samples([0, 1], [0, 60], color="black"), "axis": "y2"}, y2range=[0, 60])
    assert red_box(figure.pixels(hspan="10..20;color=red;y2", **BARE)) == pytest.approx([0, 400, 800, 500], abs=1)


def test_a_year_on_an_axis_of_dates_is_a_year(sp):
    figure = corner(sp, ["2015-01-01", "2019-01-01"], xdate=True)
    assert red_box(figure.pixels(vspan="2016..2017;color=red", **BARE)) == pytest.approx([200, 0, 400, 600], abs=1)


@pytest.mark.parametrize("words, note", [
    (["--vline", "2024-01-01"], "outside the view"), (["--logy", "--hline", 0], "outside the view"),
    (["--hline", "1,Limit;colour=red"], "'colour' is no style"), (["--y2label", "Count"], "--y2")])
def test_what_cannot_be_drawn_as_meant_gets_a_note(sp, words, note):
    assert note in sp.run("plot", "x", "x=1..2", *words, "-o", "a.png").err


def test_the_text_of_a_line_avoids_the_data(sp):
    figure = Figure(sp, samples(np.linspace(4, 8, 99), np.arange(99) % 2 * 6), xrange=[0, 8], hline="3,Limit")
    assert figure.words(**BARE)[0].right < 400


@pytest.mark.parametrize("words", [["--hline", "high"], ["--vspan", "3"], ["--arrow", "1,2,3"],
                                   ["--hline", "1;color=rouge"]])
def test_a_bad_mark_is_refused(sp, words):
    assert words[0] in sp.refused("plot", "x", *words, status=2)


@pytest.mark.parametrize("table, expression", [("uptake.csv", "10*x/(3+x)"), ("shares.csv", "50")])
def test_an_expression_without_a_range_takes_that_of_the_data(sp, table, expression):
    data = [ROOT / "docs/examples" / table, "-y", 2]
    alone, both = sp.show(sp.plot(*data)), sp.show(sp.plot(*data, "+", expression))
    assert [both[key] for key in ("xlabel", "ylabel")] == [alone[key] for key in ("xlabel", "ylabel")]
    assert both["view"]["x"] == alone["view"]["x"] and both["view"]["y"] == pytest.approx(alone["view"]["y"], abs=0.5)


def test_one_of_two_expressions_does_not_label_the_axis(sp):
    assert "ylabel" not in sp.show(sp.plot("x^2", "x=0..2", "+", "x"))

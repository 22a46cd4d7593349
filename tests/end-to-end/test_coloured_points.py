"""Points whose colours and sizes stand for the values of a column."""

import numpy as np
import pytest
from harness import ROOT, RemoteError
from test_library import build_and_run

pytestmark = pytest.mark.shared_server

SEEDS = [ROOT / "docs/examples/seeds.csv", "-x", "Mass", "-y", "Length"]
LOW, MIDDLE, HIGH = (0x44, 0x01, 0x54), (0x21, 0x90, 0x8C), (0xFD, 0xE7, 0x25)


def where(sp, colour):
    """The columns of the pixels that have a colour."""
    return np.nonzero(np.abs(np.asarray(sp.picture("p.png"), int)[..., :3] - colour).max(axis=2) < 5)[1]


def draw(sp, rows, *words):
    sp.write("t.csv", "x,y,c\n" + rows)
    sp.run("plot", "t.csv", "--no-colorbar", "--legend", "none", "-o", "p.png", *words)


@pytest.mark.parametrize("copies", [1, 40])
@pytest.mark.parametrize("values, words, order", [
    ((0, 5, 10), [], (LOW, MIDDLE, HIGH)),
    ((0, 5, 10), ["--colormap", "viridis_r"], (HIGH, MIDDLE, LOW)),
    ((1, 10, 100), ["--logz", "--logx", "--logy"], (LOW, MIDDLE, HIGH)),
    ((-9, 1, 50), ["--color-range", "0..2"], (LOW, MIDDLE, HIGH))])
def test_colours_follow_values(sp, values, words, order, copies):
    draw(sp, "".join(f"{i + 1},{i + 1},{c}\n" for i, c in enumerate(values)) * copies, "--color-by", "c", *words)
    left, middle, right = (where(sp, colour) for colour in order)
    assert left.max() < middle.min() and middle.max() < right.min()


def test_areas_follow_values(sp):
    draw(sp, "1,1,1\n2,2,4\n", "--size-by", "c", "--color-by", "c", "--symbol-size", "40", "--xrange", "0..3",
         "--yrange", "0..3")
    assert len(where(sp, HIGH)) / len(where(sp, LOW)) == pytest.approx(4, rel=0.1)


def test_facets_share_a_scale(sp):
    draw(sp, "1,1,0\n2,2,5\n3,3,10\n", "-x", "x", "-y", "y", "--color-by", "c", "--facet", "x")
    assert all(len(where(sp, colour)) for colour in (LOW, MIDDLE, HIGH))


def test_only_values_need_format_2(sp):
    named = sp.show(sp.plot(*SEEDS, "--color-by", "Soil"))
    assert named["format"] == 1 and named["objects"][0]["style"]["label"] == "Clay"
    for flag in "--color-by", "--size-by":
        assert sp.show(sp.plot(*SEEDS, flag, "Mass"))["format"] == 2


def test_rows_that_cannot_be_drawn_get_a_note(sp):
    sp.write("t.csv", "x,y,c\n1,1,1\n2,2,\n3,3,-1\n4,4,4\n")
    shown = sp.show(sp.plot("t.csv", "--size-by", "c"))
    assert shown["objects"][0]["size_values"] == [1, 4]
    assert "missing value" in str(shown["warnings"]) and "negative size" in str(shown["warnings"])


@pytest.mark.parametrize("name", ["p.pdf", "p.svg", "p.ps", "p.dxf", "p.igs"])
def test_other_drivers(sp, name):
    sp.run("plot", *SEEDS, "--color-by", "Mass", "--size-by", "Length", "--by", "Soil", "-o", name)
    assert (sp / name).stat().st_size > 1000


@pytest.mark.parametrize("key", ["color_values", "size_values"])
@pytest.mark.parametrize("values", [[1], [1, 2, 3], b"abc", [1, "one"], {}])
@pytest.mark.parametrize("base", [{"type": "points", "points": [[0, 0], [1, 1]]}, {"type": "samples", "y": [0, 1]}])
def test_bad_lists_are_named(sp, base, key, values):
    with pytest.raises(RemoteError, match=key):
        sp.wire().call("fit", {"objects": [{**base, key: values}]})


def test_the_library_draws_what_the_command_does(sp):
    sp.write("t.csv", "x,y,c\n1,1,1\n2,2,4\n")
    build_and_run(sp, ROOT / "tests/end-to-end/programs/coloured.c")
    sp.plot("t.csv", "--color-by", "c", "--size-by", "c", "-o", "command.png")
    assert (sp / "library.png").read_bytes() == (sp / "command.png").read_bytes()

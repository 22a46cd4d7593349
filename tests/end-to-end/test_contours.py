"""Contours of rounded heights, filled contours and reversed colour maps."""

import numpy as np
import pytest
from drawn import BARE, Figure, poppler_text
from harness import ink
from scipy.ndimage import binary_erosion, label

pytestmark = pytest.mark.shared_server

FORMATS = ["png", "pdf", "svg", "eps"]
MAPS = ["viridis", "plasma", "inferno", "magma", "cividis", "turbo", "coolwarm", "gray"]
SIDE = 400
SQUARE = {"size": f"{SIDE}x{SIDE}", "dpi": 100, **BARE}
LINES = {"style": "contour", "color": "black", "contour_labels": False, "thickness": 1, **SQUARE}
FILLED = {"style": "filledcontour", "colormap": "gray", **SQUARE}


class Plot(Figure):
    def __init__(self, sp, *words):
        self.id = sp.run("plot3d", *words).out.strip()
        self.sp, self.wire = sp, sp.wire()


def table(sp, heights, *words):
    np.savetxt(sp / "table.csv", heights, delimiter=",", fmt="%.10g")
    return Plot(sp, "table.csv", "--as", "matrix", *words)


def radii(count, pixels=False):
    """Distances from the middle of the square -1..1, of a table's values or of the centres of pixels."""
    x = np.linspace(-1, 1, count) * (1 - pixels / count)
    return np.hypot(x[:, None], x)


def pieces(flags):
    return label(flags, np.ones((3, 3)))[1]


@pytest.mark.parametrize("unit, method", [(1, "auto"), (1, "linear"), (1, "interpolate"), (0.1, "auto"), (250, "auto")])
def test_contours_of_a_rounded_cone_are_its_circles(sp, unit, method):
    """Each plateau is 5 cells wide, so a line along its rim would be 2.5 cells off."""
    cone = table(sp, unit * np.round(8 * radii(81)), "--method", method)
    drawn = ink(cone.pixels(levels=[2 * unit, 4 * unit, 7 * unit], **LINES))
    assert pieces(drawn) == 3 and label(~drawn)[1] == 4
    off = abs(radii(SIDE, True)[drawn][:, None] - np.array([2, 4, 7]) / 8).min(axis=1)
    assert 40 * off.max() < 0.6


def test_plateaus_are_found_on_a_logarithmic_axis_and_beside_holes(sp):
    heights = 1 + np.round(8 * radii(81))
    heights[:6, :9] = np.nan
    for words in ([], ["--logz"]):
        drawn = ink(table(sp, heights, *words).pixels(levels=[5], **LINES))
        assert pieces(drawn) == 1 and 40 * abs(radii(SIDE, True)[drawn] - 0.5).max() < 0.6


def test_a_sea_has_a_coast_and_a_flat_summit_no_contour(sp):
    island = table(sp, np.clip(np.round(16 - 20 * radii(81)), 0, 10))
    coast = ink(island.pixels(levels=[0], **LINES))
    assert pieces(coast) == 1 and 40 * abs(radii(SIDE, True)[coast] - 15.5 / 20).max() < 1
    assert not ink(island.pixels(levels=[10], **LINES)).any()


def test_contours_in_space_cross_plateaus_in_the_same_place(sp):
    cone = table(sp, np.round(8 * radii(81)))
    options = {**LINES, "style": "surfacecontour", "color": "white", "lighting": False, "thickness": 2}
    drawn = ink(cone.pixels(levels=[4], orientation=[-90, 0], **options))
    rows, columns = np.nonzero(drawn)
    assert pieces(drawn) == 1 and np.ptp(np.hypot(rows - rows.mean(), columns - columns.mean())) < 7


def test_the_volcano_has_no_knots_and_keeps_its_values_apart(sp, corpus):
    heights = np.loadtxt(corpus / "real/volcano.csv", delimiter=",", skiprows=1)[:, 1:]
    volcano = table(sp, heights)
    inner = heights[1:-1, 1:-1]
    for level in range(110, 200, 10):
        drawn = ink(volcano.pixels(levels=[level], **{**LINES, "size": "860x600"}))
        assert label(~drawn)[1] == pieces(heights > level) + pieces(heights < level), level
        filled = volcano.pixels(levels=[level], **{**FILLED, "size": "1720x1200"})[::-1, :, 0].T[20::20, 20::20]
        above = filled > (filled.min() + filled.max()) / 2
        assert above[inner > level].all() and not above[inner < level].any(), level


@pytest.mark.parametrize("format", FORMATS)
def test_filled_contours_are_flat_bands_without_seams(sp, format):
    """The bands are dark, so paper that showed between them would be paler than any."""
    bowl = Plot(sp, "x^2+y^2", "x=-1..1", "y=-1..1")
    edges = np.array([0, 0.1, 0.5, 1.2, 8])
    picture = bowl.pixels(format, levels=[0.1, 0.5, 1.2], color_range=[0, 8], **FILLED)[:SIDE, :SIDE, 0]
    bands, grays = np.digitize(radii(SIDE, True) ** 2, edges[1:]), 255 * (edges[1:] + edges[:-1]) / 16
    for band, gray in enumerate(grays):
        assert abs(picture[binary_erosion(bands == band, iterations=3)] - gray).max() <= 2
        assert picture[binary_erosion(bands <= band, iterations=3)].max() <= gray + 2
    assert picture[3:-3, 3:-3].min() >= grays[0] - 2 and bowl.warnings == ""


@pytest.mark.parametrize("format", ["png", "pdf"])
def test_bands_cross_plateaus_where_the_lines_do(sp, format):
    picture = table(sp, np.round(8 * radii(81))).pixels(format, levels=[4], **FILLED)[:SIDE, :SIDE, 0]
    wrong = (picture < picture[5, 5] - 60) != (radii(SIDE, True) < 0.5)
    assert 40 * abs(radii(SIDE, True)[wrong] - 0.5).max(initial=0) < 0.6


def test_a_band_that_is_thin_on_the_scale_keeps_its_place(sp):
    picture = Plot(sp, "x", "x=0..1", "y=0..1").pixels(levels=[0.25, 0.5], color_range=[0, 1e4], **FILLED)[200, :, 0]
    assert picture[:199].max() == 0 and picture[201:].min() > 120


def test_the_colour_bar_has_the_bands_and_their_levels(sp):
    ramp = Plot(sp, "100*x", "x=0..1", "y=0..1")
    options = {"style": "filledcontour", "levels": [13, 37, 81], "colorbar": True, "axes": "none", "size": "400x300"}
    assert sorted(word.text for word in ramp.words(**options)) == ["13", "37", "81"]
    picture = ramp.pixels(**options)
    colored = np.ptp(picture, axis=2) > 40
    bar = picture[:, np.nonzero(colored[150])[0][-4]][::-1]
    across = picture[150, :np.nonzero(colored[150])[0][-4] - 15]
    shares = []
    for strip in (across, bar):
        colors, counts = np.unique(strip[np.ptp(strip, axis=1) > 40], axis=0, return_counts=True)
        shares.append({tuple(color): count / counts.sum() for color, count in zip(colors, counts) if count > 8})
    assert shares[1] == pytest.approx(shares[0], abs=0.02)
    assert sorted(shares[1].values()) == pytest.approx([0.13, 0.19, 0.24, 0.44], abs=0.02)


def test_panels_share_a_bar_only_if_their_steps_are_the_same(sp):
    def bars(*second):
        first = ["x*y", "x=0..1", "y=0..1", "--zlabel", "Depth"]
        sp.plot(*first, "--style", "filledcontour", "++", *first, "--style", *second, "-o", "panels.pdf")
        return poppler_text(sp / "panels.pdf").split().count("Depth")

    assert [bars("filledcontour"), bars("filledcontour", "--levels", "0.2,0.7"), bars("heatmap")] == [1, 2, 2]


@pytest.mark.parametrize("format", FORMATS)
def test_a_panel_shows_the_bands_of_a_table(sp, format):
    np.savetxt(sp / "cone.csv", np.round(8 * radii(41)), delimiter=",", fmt="%d")
    sp.plot("cone.csv", "--as", "matrix", "--style", "filledcontour", "--levels", "3,6", "--color-range", "0..12",
            "--no-colorbar", "++", "x", "--color", "black", "-o", f"panel.{format}")
    picture = sp.picture(f"panel.{format}")
    colors, counts = np.unique(picture[np.ptp(picture, axis=2) > 40], axis=0, return_counts=True)
    inner, outer = np.pi / 4 * (3 / 8) ** 2, np.pi / 4 * (6 / 8) ** 2
    assert np.sort(counts)[-3:] / counts.sum() == pytest.approx([inner, outer - inner, 1 - outer], abs=0.025)


@pytest.mark.parametrize("name", MAPS)
def test_a_reversed_map_is_that_of_matplotlib(sp, name):
    colormaps = pytest.importorskip("matplotlib").colormaps
    picture = Plot(sp, "x", "x=0..1", "y=0..1").pixels(style="heatmap", colormap=f"{name}_r", **SQUARE)
    assert abs(picture[200] - 255 * colormaps[f"{name}_r"]((np.arange(SIDE) + 0.5) / SIDE)[:, :3]).mean() < 2


@pytest.mark.parametrize("words, format", [(["--style", "filledcontour"], 2), (["--colormap", "gray_r"], 2),
                                           (["--style", "contour", "--colormap", "gray"], 1)])
def test_only_the_new_choices_need_the_second_format(sp, words, format):
    assert sp.show(Plot(sp, "x*y", "x=0..1", "y=0..1", *words).id)["format"] == format

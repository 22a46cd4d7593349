"""Pictures in three dimensions. Where things should land is worked out here, from the documented camera."""

import itertools
import re
import subprocess

import numpy as np
import pytest
from harness import ink
from scipy.interpolate import make_interp_spline
from scipy.ndimage import (binary_dilation, binary_erosion, binary_fill_holes, distance_transform_edt, label, maximum_filter,
                           minimum_filter)

pytestmark = pytest.mark.shared_server

CUBE = {"xrange": [-1, 1], "yrange": [-1, 1], "zrange": [-1, 1], "scaling": "constrained", "axes": "none"}
SIDE = 300
BARE = ["--size", f"{SIDE}x{SIDE}", "--margin", "0"]
ABOVE = [*BARE, "--orientation", "-90,0"]
RED, BLUE, WHITE = (255, 0, 0), (0, 0, 255), (255, 255, 255)


def graph(height, count=12, **style):
    """z = height(x, y) over the cube, interpolated by scipy."""
    t = np.linspace(-1, 1, count)
    x, y = np.meshgrid(t, t, indexing="ij")
    along_x = make_interp_spline(t, np.stack([x, y, height(x, y) + 0 * x], axis=-1))
    net = make_interp_spline(t, along_x.c.transpose(1, 0, 2)).c.transpose(1, 0, 2)
    return {"type": "tp_nurbs", "degree": 3, "knots": [along_x.t.tolist()] * 2, "points": net.tolist(), "graph": True,
            "style": style}


def unlit(height, color, **style):
    return graph(height, color=color, lighting=False, **style)


def draw(sp, objects, *words, name="out.png", dpi=100, **options):
    sp.plot(sp.write("plot.json", {**CUBE, **options, "objects": objects}), "-o", name, *words)
    return sp.picture(name, dpi)


def rays(theta, phi, side=SIDE):
    """For each pixel of a bare picture of the cube, a point of its line of sight; and the way to the eye."""
    theta, phi = np.radians([theta, phi])
    eye = np.array([np.cos(theta) * np.sin(phi), np.sin(theta) * np.sin(phi), np.cos(phi)])
    right = np.array([-np.sin(theta), np.cos(theta), 0])
    up = np.cross(eye, right)
    steps = ((np.arange(side) + 0.5) / side * 2 - 1) * max(abs(right).sum(), abs(up).sum())
    return steps[None, :, None] * right - steps[:, None, None] * up, eye


def plane_depths(theta, phi, slope_x, slope_y, level=0, side=SIDE):
    """How near the eye each line of sight meets a plane within the cube; -inf if it does not."""
    points, eye = rays(theta, phi, side)
    normal = np.array([-slope_x, -slope_y, 1])
    depths = (level - points @ normal) / (eye @ normal)
    return np.where(abs(points + depths[..., None] * eye).max(axis=2) <= 1, depths, -np.inf)


def assert_region(picture, region, color, within=4):
    """Checks the pixels that lie more than two inside the region's outline."""
    inner = distance_transform_edt(region) > 2.5
    assert inner.sum() > 100
    assert abs(picture[inner] - color).max() <= within


def assert_alike_but_for_edges(raster, vector):
    """Each pixel of one has a colour that the other has within a pixel, but for hairlines."""
    assert (vector <= maximum_filter(raster, (3, 3, 1)) + 10).mean() > 0.998
    assert (vector >= minimum_filter(raster, (3, 3, 1)) - 10).mean() > 0.998


def at(picture, x, y):
    """The pixel over (x, y) in a view from above."""
    return picture[int((1 - y) / 2 * SIDE), int((x + 1) / 2 * SIDE)]


def radii():
    return np.linalg.norm(rays(-90, 0)[0], axis=2)


def words_of(sp, name):
    """A PDF's words, with their boxes."""
    listing = subprocess.run(["pdftotext", "-bbox", sp / name, "-"], capture_output=True, text=True, check=True).stdout
    found = re.findall(r'xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</word>', listing)
    return [(word, [float(side) for side in box]) for *box, word in found]


@pytest.mark.parametrize("name, theta, phi", [("out.png", -60, 60), ("out.png", 130, 115), ("out.pdf", 20, 50),
                                              ("out.eps", -60, 60), ("out.svg", 200, 130)])
def test_crossing_planes_hide_each_other_in_either_order(sp, name, theta, phi):
    red, blue = unlit(lambda x, y: 0.6 * x, "red"), unlit(lambda x, y: 0.1 - 0.5 * y, "blue")
    first, second = plane_depths(theta, phi, 0.6, 0), plane_depths(theta, phi, 0, -0.5, 0.1)
    for objects in ([red, blue], [blue, red]):
        picture = draw(sp, objects, *BARE, name=name, orientation=[theta, phi])[:SIDE, :SIDE]
        for region, color in [(first > second, RED), (second > first, BLUE), (np.isinf(first) & np.isinf(second), WHITE)]:
            # Along the crossing, one plane's vector paint spreads half a pixel over the other's, and more at the tips.
            assert_region(picture, region if name == "out.png" else binary_erosion(region, iterations=2), color)


def test_curved_surfaces_give_one_picture_in_either_order_and_in_vectors(sp):
    bowl, wave = graph(lambda x, y: x * x + y * y - 1), graph(lambda x, y: 0.4 * np.sin(3 * x), color="tomato")
    raster = draw(sp, [bowl, wave], *BARE)
    assert (raster == draw(sp, [wave, bowl], *BARE)).all()
    vector = draw(sp, [wave, bowl], *BARE, name="out.pdf")[:SIDE, :SIDE]
    assert_alike_but_for_edges(raster, vector)


def test_polygons_that_cover_each_other_in_a_ring(sp):
    sticks = []
    for turn, color in zip([0, 2 * np.pi / 3, 4 * np.pi / 3], ["red", "lime", "blue"]):
        rotation = np.array([[np.cos(turn), np.sin(turn), 0], [-np.sin(turn), np.cos(turn), 0], [0, 0, 1]])
        outline = np.array([[-0.8, 0.2, -0.5], [0.8, 0.2, 0.5], [0.8, 0.4, 0.5], [-0.8, 0.4, -0.5]]) @ rotation
        sticks.append({"type": "polygons", "polygons": [outline.tolist()], "style": {"color": color, "lighting": False}})
    vector = draw(sp, sticks, *ABOVE, name="out.pdf")[:SIDE, :SIDE]
    raster = draw(sp, sticks, *ABOVE)
    assert tuple(at(raster, 0.52, 0.3)) == RED != tuple(at(raster, -0.52, 0.3))
    assert_alike_but_for_edges(raster, vector)


@pytest.mark.parametrize("name", ["out.pdf", "out.eps", "out.svg"])
def test_vector_output_shows_no_seams(sp, name):
    black = graph(lambda x, y: (x + y) / 4, color="black")
    # Almost one colour, but in many bands.
    dark = graph(lambda x, y: 0.3 * np.sin(3 * x) * np.cos(2 * y), colormap="gray", lighting=False)
    for objects, options, most in [([black], {}, 8), ([dark], {"color_range": [-0.3, 4]}, 44)]:
        draw(sp, objects, "--size", "3x2in", name=name, **options)
        assert not re.search(rb"Fallback Image|/Subtype /Image|<image", (sp / name).read_bytes())
        for dpi in (100, 300):
            picture = sp.picture(name, dpi)
            assert_region(picture, binary_fill_holes(picture.min(axis=2) < 128), (0, 0, 0), most)


@pytest.mark.parametrize("name", ["out.pdf", "out.eps", "out.svg"])
def test_a_black_plane_is_black_from_two_pixels_inside_its_true_outline(sp, name):
    draw(sp, [graph(lambda x, y: (x + y) / 4, color="black")], "--size", "3x3in", "--margin", "0", name=name)
    for dpi in (100, 300):
        picture = sp.picture(name, dpi)
        inside = np.isfinite(plane_depths(-60, 60, 0.25, 0.25, side=3 * dpi))
        assert picture[distance_transform_edt(inside) > 2].max() <= 8
        assert picture[distance_transform_edt(~inside) > 1.5].min() == 255
        assert (1 - picture[..., 0] / 255).sum() == pytest.approx(inside.sum(), rel=0.01)


@pytest.mark.parametrize("name", ["out.png", "out.eps"])
def test_lines_points_and_text_pass_through_a_surface(sp, name):
    line = {"type": "nurbs", "degree": 1, "points": [[-1, 0, -1], [1, 0, 1]], "style": {"color": "red", "thickness": 4}}
    dots = {"type": "points", "points": [[-0.5, 0.5, -0.2], [0, 0.5, 0], [0.5, 0.5, 0.2]],
            "style": {"color": "red", "symbol_size": 6}}
    texts = [{"type": "text", "text": "MM", "position": [x, -0.5, x], "style": {"color": "red"}} for x in (-0.5, 0.5)]
    picture = draw(sp, [line, dots, *texts, unlit(lambda x, y: 0, "blue")], *ABOVE, name=name)
    assert [tuple(at(picture, x, 0)) for x in (-0.9, -0.05, 0.02, 0.9)] == [BLUE, BLUE, RED, RED]
    assert [tuple(at(picture, x, 0.5)) for x in (-0.5, 0, 0.5)] == [BLUE, RED, RED]
    assert picture[200:250, 20:130, 0].max() == 0 and picture[200:250, 170:280, 0].max() > 150


def test_the_nearer_of_two_curves_is_on_top_and_plane_objects_lie_at_zero(sp):
    def line(points, color):
        return {"type": "nurbs", "degree": 1, "points": points, "style": {"color": color, "thickness": 5}}

    picture = draw(sp, [line([[-1, 0, -1], [1, 0, 1]], "red"), line([[-0.5, -1], [-0.5, 1]], "blue"),
                        line([[0.5, -1], [0.5, 1]], "blue")], *ABOVE)
    assert [tuple(at(picture, x, 0)) for x in (-0.5, 0.5)] == [BLUE, RED]


def test_a_space_curve_shows_its_control_polygon(sp):
    arch = {"type": "nurbs", "degree": 2, "points": [[-0.8, -0.8, 0], [0, 0.8, 0.5], [0.8, -0.8, 1]]}
    assert at(ink(draw(sp, [arch], *ABOVE, "--control-polygon")), 0, 0.8)
    assert not at(ink(draw(sp, [arch], *ABOVE)), 0, 0.8)


def test_a_surface_shows_its_control_net_and_its_knots(sp):
    places = [-0.8, -0.2, 0.2, 0.8]
    patch = {"type": "tp_nurbs", "degree": 2, "points": [[[x, y, x * y] for y in places] for x in places],
             "style": {"color": "white", "lighting": False}}
    for style in ("surface", "contour"):
        net = ink(draw(sp, [patch], *ABOVE, "--control-polygon", "--style", style, "--levels", "5", "--symbol-size", "8"))
        assert all(at(net, x, y) for x in places for y in places) and label(~net)[1] == 1 + 3 * 3
    marks, count = label(ink(draw(sp, [patch], *ABOVE, "--knot-marks")))
    assert count == 9 and all(at(marks, x, y) for x in (-0.8, 0, 0.8) for y in (-0.8, 0, 0.8))


def test_the_view_makes_room_for_a_control_net(sp):
    dome = {"type": "tp_nurbs", "degree": 2, "points": [[[x, y, 4 * (x == y == 1)] for y in range(3)] for x in range(3)]}
    heights = [sp.show(sp.plot(sp.write("dome.json", dome), *flags))["view"]["z"][1] for flags in ([], ["--control-polygon"])]
    assert heights == pytest.approx([1, 4], abs=0.01)


def test_error_bars_are_refused_in_space(sp):
    rows = b"x,y,z\n0,0,1\n1,0,2\n0,1,3\n1,1,5\n"
    assert "in the plane" in sp.refused("plot3d", "-", "--style", "errorbars", stdin=rows, status=2)


@pytest.mark.parametrize("kind", [{"type": "nurbs", "degree": 1}, {"type": "points"}])
def test_steps_hold_each_height_until_the_next_row(sp, kind):
    plot = sp.plot(sp.write("plot.json", {**CUBE, "objects": [{**kind, "points": [[-0.8, 0, -0.5], [0, 0, 0.5], [0.8, 0, 0]]}]}))
    sp.run("render", plot, "--style", "steps", "--orientation", "-90,90", *BARE, "-o", "out.png")
    line = ink(sp.picture("out.png"))
    assert all(at(line, x, z) for x, z in [(-0.4, -0.5), (0, 0), (0.4, 0.5), (0.8, 0.25)]) and not at(line, -0.4, 0)


def test_a_polyline_keeps_its_gap(sp):
    pieces = {"type": "nurbs", "degree": 1, "knots": [0, 0, 1, 1, 2, 2], "points": [[x, 0, x] for x in (-0.9, -0.3, 0.3, 0.9)]}
    line = ink(draw(sp, [pieces], *ABOVE))
    assert [at(line, x, 0) for x in (-0.6, 0, 0.6)] == [True, False, True]


def test_what_does_not_apply_in_space_is_said(sp):
    def notes(objects, *words):
        return sp.run("render", sp.plot(sp.write("plot.json", {"objects": objects})), *words, "--size", "60x60", "-o", "out.png").err

    hill, line = graph(lambda x, y: x * y, count=4), {"type": "nurbs", "degree": 1, "points": [[0, 0, 0], [1, 1, 1]]}
    assert "fill does not apply to curves" in notes([line], "--style", "fill")
    assert "errorbars does not apply to curves" in notes([line], "--style", "errorbars")
    assert "points does not apply to a surface" in notes([hill], "--style", "points")
    assert "--curvature-comb applies to curves" in notes([hill], "--curvature-comb")
    assert notes([hill, line], "--style", "mesh", "--curvature-comb") == ""


def test_markers_fade_with_distance_unless_they_are_unlit(sp):
    dots = {"type": "points", "points": [[z, 0, z] for z in (-0.8, 0, 0.8)], "style": {"color": "blue", "symbol_size": 8}}
    lit, plain = draw(sp, [dots], *ABOVE), draw(sp, [dots], *ABOVE, "--no-lighting")
    far, middle, near = (at(lit, x, 0)[0] for x in (-0.8, 0, 0.8))
    assert near == 0 and 100 < far < 200 and middle == pytest.approx(far / 2, abs=6)
    assert {tuple(at(plain, x, 0)) for x in (-0.8, 0, 0.8)} == {BLUE}


@pytest.mark.parametrize("name", ["out.png", "out.pdf"])
def test_translucent_surfaces_blend_by_depth(sp, name):
    objects = [unlit(lambda x, y: x / 2, "red", opacity=0.5), unlit(lambda x, y: -x / 2, "blue", opacity=0.5)]
    picture = draw(sp, objects, *ABOVE, name=name)
    assert abs(picture[10:-10, 10:140] - (128, 64, 191)).max() <= 4
    assert abs(picture[10:-10, 160:-10] - (191, 64, 128)).max() <= 4


@pytest.mark.parametrize("name", ["out.pdf", "out.svg"])
@pytest.mark.own_server
def test_a_translucent_surface_has_no_seams_between_its_colours_and_is_repeatable(sp, name):
    ramp = graph(lambda x, y: (x + y) / 2, colormap="gray", lighting=False, opacity=0.8)
    picture = draw(sp, [ramp], *ABOVE, name=name, color_range=[-1, 7])[:SIDE, :SIDE, 0]
    x, y, _ = np.moveaxis(rays(-90, 0)[0], 2, 0)
    assert abs(picture - 255 * (0.2 + 0.8 * ((x + y) / 2 + 1) / 8))[3:-3, 3:-3].max() <= 4
    first = (sp / name).read_bytes()
    sp.run("stop")
    sp.plot("plot.json", *ABOVE, "-o", f"other-{name}", "--opacity", "0.3")
    sp.plot("plot.json", *ABOVE, "-o", name)
    assert (sp / name).read_bytes() == first and not re.search(rb"/Subtype /Image|<image", first) and len(first) < 100_000


def test_trim_loops_and_the_z_range_leave_clean_edges(sp):
    turn = np.linspace(0, 2 * np.pi, 200, endpoint=False)
    bowl = unlit(lambda x, y: x * x + y * y, "blue")
    bowl["trim"] = [[[-1, -1], [1, -1], [1, 1], [-1, 1]], (0.4 * np.stack([np.cos(turn), np.sin(turn)], 1)).tolist()]
    picture = draw(sp, [bowl], *ABOVE, zrange=[-1, 0.64])
    ring = np.clip((0.2 - abs(radii() - 0.6)) * SIDE / 2 + 0.5, 0, 1)
    assert abs(1 - picture[..., 0] / 255 - ring).max() < 0.6
    assert len(np.unique(picture[..., 0])) >= 8


@pytest.mark.parametrize("name", ["out.png", "out.eps"])
def test_a_heat_map_has_the_published_colours_and_lies_under_other_objects(sp, name):
    colormaps = pytest.importorskip("matplotlib").colormaps
    dots = {"type": "points", "points": [[0.5, 0.5, -1]], "style": {"color": "red"}}
    picture = draw(sp, [graph(lambda x, y: (x - y) / 2, style="heatmap"), dots], *BARE, name=name)
    for x, y in [(-0.9, 0.9), (-0.3, 0.2), (0, 0), (0.4, -0.1), (0.9, -0.9)]:
        assert abs(at(picture, x, y) - 255 * np.array(colormaps["viridis"](0.5 + (x - y) / 4)[:3])).max() <= 8
    assert tuple(at(picture, 0.5, 0.5)) == RED


@pytest.mark.parametrize("style", ["contour", "surfacecontour"])
def test_contours_lie_at_their_heights(sp, style):
    bowl = graph(lambda x, y: (x * x + y * y) / 2, style=style, levels=[0.045, 0.32], contour_labels=False, thickness=1.5,
                 lighting=False, color="black" if style == "contour" else "white")
    lines = ink(draw(sp, [bowl], *ABOVE))
    distance = np.minimum(abs(radii() - 0.3), abs(radii() - 0.8)) * SIDE / 2
    assert lines[distance < 0.4].all() and not lines[distance > 2].any()


def test_a_logarithmic_z_axis_at_render_spaces_the_contours_by_decades(sp):
    slope = graph(lambda x, y: 10 ** (2 * x), count=30, style="contour", contours=5, color="black", contour_labels=False)
    draw(sp, [slope], *BARE, zrange=[0.01, 100])
    sp.run("render", sp.plot("plot.json"), "--logz", "-o", "log.png", *BARE)
    runs, count = label(ink(sp.picture("log.png"))[SIDE // 2])
    assert [np.flatnonzero(runs == k + 1).mean() for k in range(count)] == pytest.approx([74.5, 149.5, 224.5], abs=1)


def test_hidden_lines_are_those_of_the_wireframe_that_show(sp):
    def lines(style):
        return ink(draw(sp, [graph(lambda x, y: 1 - x * x - y * y, style=style, mesh_lines=[5, 7])], *BARE, *view))

    view = ["--orientation", "-90,0"]
    from_above = lines("hidden")
    assert label(from_above[SIDE // 2 + 10])[1] == 5 and label(from_above[:, SIDE // 2 + 10])[1] == 7
    view = ["--orientation", "30,75"]
    hidden, wireframe = lines("hidden"), lines("wireframe")
    assert not (hidden & ~binary_dilation(wireframe)).any()
    assert 0.4 < hidden.sum() / wireframe.sum() < 0.8


def test_perspective_enlarges_what_is_near(sp):
    floor, lid = unlit(lambda x, y: -1, "blue"), unlit(lambda x, y: 1, "red")
    widths = [ink(draw(sp, [surface], *ABOVE, perspective=1))[SIDE // 2].sum() for surface in (floor, lid)]
    assert widths == pytest.approx([SIDE * 1.3 / 2.3, SIDE], abs=2)


def test_a_fixed_scale_keeps_a_ball_in_place_from_every_side(sp):
    ball = sp.run("plot3d", "[cos(s)*sin(t), sin(s)*sin(t), cos(t)]", "s=0..2*pi", "t=0..pi", "--color", "red").out.strip()
    wire, discs = sp.wire(), []
    for orientation in [(0, 90), (45, 55), (-60, 60), (100, 170)]:
        options = {"format": "png", "size": "400x300", "orientation": orientation, "fixed_scale": True, "title": "Ball"}
        picture = sp.picture(sp.write("out.png", wire.call("render", ball, options)["data"]))
        rows, columns = np.nonzero(np.ptp(picture, axis=2) > 60)
        discs.append([rows.min(), rows.max(), columns.min(), columns.max()])
        assert ink(picture).sum() == ink(picture)[1:-1, 1:-1].sum()
    assert np.ptp(discs, axis=0).max() <= 1 and discs[0][1] - discs[0][0] > 100


def test_a_graph_in_patches_has_the_box_of_any_other(sp):
    for name, height in [("creased.png", "abs(x-y)"), ("smooth.png", "(x-y)^2/2")]:
        sp.run("plot3d", height, "x=-1..1", "y=-1..1", "--zrange", "0..2", "--orientation", "0,90", "--axes", "none", *BARE, "-o", name)
        assert ink(sp.picture(name)).any(axis=1).sum() == pytest.approx(0.6 * SIDE, abs=3)


@pytest.mark.own_server
def test_labels_are_whole_and_apart_from_every_side(sp):
    names = {"xlabel": "East", "ylabel": "North", "zlabel": "Up"}
    plot = sp.plot(sp.write("plot.json", {**names, "objects": [graph(lambda x, y: 1500 * x * y, count=4, color="teal")]}))
    wire = sp.wire()
    for theta, phi, perspective in [(-60, 60, 0), (45, 45, 0), (135, 120, 0.5), (200, 80, 1), (0, 90, 0), (-90, 0, 0),
                                    (10, 170, 0), (90, 30, 0), (269, 89, 0)]:
        options = {"format": "pdf", "size": "5x4in", "quality": "draft", "orientation": [theta, phi], "perspective": perspective}
        words = words_of(sp, sp.write("out.pdf", wire.call("render", plot, options)["data"]))
        numbers = [box for word, box in words if re.fullmatch(r"−?[\d.]+", word)]
        assert len(numbers) >= 6, (theta, phi)
        assert all(0 <= left and right <= 360 and 0 <= top and bottom <= 288 for left, top, right, bottom in numbers)
        for a, b in itertools.combinations(numbers, 2):
            assert a[2] <= b[0] or b[2] <= a[0] or a[3] - 2 <= b[1] or b[3] - 2 <= a[1], (theta, phi)
    assert sp.status()["fits"] == 1


def test_the_colour_bar_and_the_legend_say_what_the_colours_mean(sp):
    def words(*objects, **options):
        draw(sp, list(objects), "--quality", "draft", name="out.pdf", dpi=10, **{"axes": "frame", **options})
        return [word for word, _ in words_of(sp, "out.pdf")]

    hill = graph(lambda x, y: x * y / 4, count=4)
    assert "0.2" in words(hill) and "0.2" not in words(hill, colorbar=False)
    assert "hill" in words({**hill, "style": {"color": "teal", "label": "hill"}})


def test_the_legend_keeps_off_the_box(sp):
    line = {"type": "nurbs", "degree": 1, "points": [[0, 0, 0], [0.1, 0, 0]], "style": {"label": "A rather long label"}}
    plot, wire = sp.plot(sp.write("plot.json", {**CUBE, "axes": "box", "objects": [line]})), sp.wire()
    for orientation in [(-60, 60), (-80, 80), (20, 30)]:
        options = {"format": "png", "size": "400x360", "orientation": orientation, "font_size": 9}
        picture = sp.picture(sp.write("out.png", wire.call("render", plot, options)["data"]))
        shapes, _ = label(binary_fill_holes(picture.min(axis=2) < 252))
        # The line lies in the box, and its sample in the legend.
        assert len(np.unique(shapes[np.ptp(picture, axis=2) > 60])) == 2, orientation


def test_a_zoom_deeper_than_the_fit_is_reported(sp):
    plot = sp.run("plot3d", "sin(x*y)", "x=-2..2", "y=-2..2").out.strip()
    assert sp.run("render", plot, "--zrange", "0..1", "-o", "out.png", *BARE).err == ""
    assert "deeper than the fit" in sp.run("render", plot, "--zrange", "0..0.001", "-o", "out.png", *BARE).err


@pytest.mark.parametrize("words", ["real/volcano.csv --as matrix", "real/topo.csv", "maple/maple15-grid.mpl",
                                   "maple/qhull-octahedron.mpl"])
def test_real_surfaces_look_alike_in_png_and_eps(sp, corpus, words):
    path, *flags = words.split()
    sp.run("plot3d", corpus / path, *flags, "--style", "surface", "--axes", "none", "--size", "200x150",
           "-o", "out.png", "-o", "out.eps")
    raster, vector = sp.picture("out.png"), sp.picture("out.eps")
    assert 0.05 < ink(raster).mean() < 0.8
    assert np.median(abs(raster - vector)[ink(raster)]) <= 4
    assert_alike_but_for_edges(raster, vector)


def test_odd_surfaces_are_drawn_and_bad_options_refused(sp):
    point = {"type": "tp_nurbs", "degree": 1, "points": [[[1, 2, 3]] * 2] * 2}
    huge = {"type": "tp_nurbs", "degree": 1, "points": [[[0, 0, 1e150], [0, 1e-150, 0]], [[1, 0, 0], [1, 1e-150, -1e150]]]}
    wire = sp.wire()
    for surface, style, kind in itertools.product([point, huge], ["mesh", "surfacecontour", "heatmap"], ["png", "svg"]):
        plot = wire.call("fit", {"objects": [surface]})["id"]
        for options in [{"size": "120x90"}, {"size": "9x9", "zrange": [5, 6], "logy": True, "perspective": 1}]:
            assert wire.call("render", plot, {"format": kind, "style": style, "quality": "draft", **options})["data"]
    assert "two angles" in sp.refused("render", plot, "--orientation", "45", "-o", "out.png", status=2)
    assert "viridis" in sp.refused("render", plot, "--colormap", "virdis", "-o", "out.png", status=2)
    assert "--samples" in sp.refused("render", plot, "--samples", "9999", "-o", "out.png")

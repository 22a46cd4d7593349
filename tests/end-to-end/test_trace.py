"""Tracing images, the method outline, and maps."""

import io
import struct
import subprocess
import zlib

import numpy as np
import pytest
from curves import fit_all, fit_one, spline
from harness import BIN, RemoteError, evaluate
from PIL import Image
from shapes import disc, distances, flattened, image, letter, pbm, rectangle, traced, wrong_pixels

pytestmark = pytest.mark.shared_server

TURNS = np.linspace(0, 2 * np.pi, 801)
FLOWER = (100 + 30 * np.cos(5 * TURNS))[:, None] * np.c_[np.cos(TURNS), np.sin(TURNS)]


def png(pixels):
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, "PNG")
    return file.getvalue()


def cracks(mask):
    """The middles of the sides between ink and paper."""
    padded = np.pad(mask[::-1], 1)
    return np.vstack([np.argwhere(padded[1:] != padded[:-1]) + (0, -0.5), np.argwhere(padded[:, 1:] != padded[:, :-1]) + (-0.5, 0)])[:, ::-1]


def largest_kink(curve):
    """In radians, at any knot of a closed curve."""
    knots = np.unique(curve["knots"])
    before, after = (spline(curve)(u, 1) @ [1, 1j] for u in (knots[1:] - 1e-11, np.roll(knots[:-1], -1) + 1e-11))
    return abs(np.angle(after / before)).max()


def test_the_picture_is_the_image_upright_with_its_holes(sp):
    mask = letter("Rع", 90) < 128
    height, width = mask.shape
    exact = ["--size", f"{width}x{height}", "--margin", 0, "--xrange", f"0..{width}", "--yrange", f"0..{height}"]
    plot = sp.run("trace", sp.write("in.pbm", pbm(mask)), *exact, "-o", "out.png").out.strip()
    assert ((sp.picture("out.png").max(axis=2) < 128) != mask).sum() < len(cracks(mask)) / 10
    sp.run("render", plot, *exact, "--style", "line", "--thickness", 0.5, "-o", "line.png")
    assert (sp.picture("line.png").min(axis=2) < 250)[mask].mean() < 0.5
    done = sp.run("trace", sp.write("disc.pbm", pbm(disc(20))), "--size", "900x300", "-o", "disc.png")
    rows, columns = np.nonzero(sp.picture("disc.png").max(axis=2) < 128)
    assert np.ptp(rows) == pytest.approx(np.ptp(columns), rel=0.02) and np.ptp(rows) > 200 and done.err == ""


def test_every_format_gives_the_same_plot(sp):
    mask = letter("e", 30) < 128
    shades, size = np.where(mask, 0, 255).astype(np.uint8), b"%d %d" % mask.shape[::-1]
    files = [pbm(mask), b"P1 # note\n" + size + b"\n" + bytes(48 + mask.ravel().astype(np.uint8)),
             b"P2\n" + size + b"\n7\n" + " ".join(map(str, shades.ravel() // 255 * 7)).encode(),
             b"P5 " + size + b" 255\n" + shades.tobytes(), b"P5 " + size + b" 65535\n" + shades.repeat(2).tobytes(),
             b"P6 " + size + b" 255\n" + shades.repeat(3).tobytes(), png(~mask), png(shades), png(shades.astype(np.uint16) * 257),
             png(np.dstack([shades] * 3)), png(np.dstack([0 * shades] * 3 + [~shades])), png(np.dstack([shades | 255] * 3 + [~shades]))]
    assert len({sp.run("trace", "-", stdin=file).out for file in files}) == 1
    assert "png" not in subprocess.check_output(["ldd", BIN / "splineplot"], text=True)


@pytest.mark.parametrize("pieces", ["bezier", "hermite"])
def test_every_boundary_point_is_within_the_tolerance(sp, pieces):
    wire, noise = sp.wire(), np.random.default_rng(2).random((14, 14)) < 0.5
    hooked = np.unpackbits(np.frombuffer(bytes.fromhex("9b051ef72e50210fad0db7388084a69a6ed6a500"), np.uint8), count=154).reshape(11, 14) > 0
    for mask, tolerance in [(hooked, 1), (letter("g&", 100) < 128, 1), (letter("ش", 200) < 128, 3), (letter("K", 40) < 128, 0.3), (noise, 1)]:
        curves = traced(wire, mask, pieces=pieces, tolerance=tolerance)
        assert all(curve["points"][0] == curve["points"][-1] and curve["fit"]["max_error"] <= tolerance for curve in curves)
        assert np.min([distances(cracks(mask), curve) for curve in curves], axis=0).max() <= tolerance + 1e-3


def test_straight_sides_and_corners_are_exact_and_a_disc_is_smooth(sp):
    wire, frame = sp.wire(), np.ones((30, 40), bool)
    frame[5:10, 8:30] = False
    outer, hole = traced(wire, frame)
    assert sorted(np.round(outer["points"][1:], 9).tolist()) == [[0, 0], [0, 30], [40, 0], [40, 30]]
    assert sorted(np.round(hole["points"][1:], 9).tolist()) == [[8, 20], [8, 25], [30, 20], [30, 25]]
    for degrees in (1, 3, 10, 23, 42):
        mask, corners = rectangle(degrees)
        (curve,) = traced(wire, mask[::-1])
        assert curve["degree"] == 1 and len(curve["points"]) == 5
        assert np.linalg.norm(corners[:, None] + 0.5 - curve["points"], axis=2).min(axis=1).max() < 0.3
    for radius in (10, 40, 300):
        (curve,) = traced(wire, disc(radius))
        assert largest_kink(curve) < 1e-6 and len(curve["points"]) <= 16
        assert abs(np.linalg.norm(flattened(curve) - radius - 3.5, axis=1) - radius).max() < 0.5


def test_letters_come_out_nearly_pixel_for_pixel(sp):
    wire = sp.wire()
    for character in "aBSkعهش":
        mask = letter(character, 128) < 128
        curves = traced(wire, mask)
        assert wrong_pixels(curves, mask) < len(cracks(mask)) / 10 and sum(len(curve["points"]) for curve in curves) < 90


def test_shades_thresholds_and_specks(sp):
    wire, radius = sp.wire(), np.hypot(*(np.mgrid[:64, :64] - 31.5))
    faint = np.round(170 + 60 * np.clip((radius - 20) / 6, -0.5, 0.5))
    for fit, expected in [({}, 20), ({"threshold": 150 / 255}, 18)]:
        (curve,) = traced(wire, faint, **fit)
        assert abs(np.linalg.norm(flattened(curve) - 32, axis=1) - expected).max() < 0.25
    assert len(traced(wire, faint, invert=True)) == 2 and len(traced(wire, 255 - faint, invert=True)) == 1
    specked = disc(12)
    specked[0, 0] = specked[1, 20:23] = True
    specked[15, 15] = False
    assert [len(traced(wire, specked, speckle=area)) for area in (0, 1, 3)] == [4, 2, 1]
    assert wrong_pixels(traced(wire, np.eye(9, dtype=bool)), np.eye(9, dtype=bool)) == 0
    assert wrong_pixels(traced(wire, specked)[:1], specked & (np.arange(31) == 0)[:, None]) == 0


def test_noise_is_said_to_be_noise(sp):
    paper = sp.write("paper.png", png(np.random.default_rng(3).normal(245, 2, (60, 60)).astype(np.uint8)))
    assert "as noise or blank paper would" in sp.run("trace", paper).err
    assert sp.run("trace", paper, "--speckle", 0).err == ""


def test_other_methods_fit_an_image_too(sp):
    wire, mask = sp.wire(), letter("D", 80) < 128
    for fit, method in [({"method": "polygon"}, "polygon"), ({"segments": 20, "corners": "auto"}, "approximate")]:
        curves = traced(wire, mask, **fit)
        assert [curve["fit"]["method"] for curve in curves] == [method] * 2 and wrong_pixels(curves, mask) < mask.sum() / 10


def test_a_flower_takes_no_more_pieces_than_by_splitting(sp):
    wire = sp.wire()
    for pieces, most in [("bezier", (14, 17, 23)), ("hermite", (26, 40, 86))]:
        for tolerance, count in zip((3, 2, 1), most):
            curve = fit_one(wire, FLOWER.T, pieces=pieces, ends="closed", corners="none", tolerance=tolerance)
            assert curve["fit"]["pieces"] <= count and distances(FLOWER, curve).max() <= curve["fit"]["max_error"] + 1e-3 <= tolerance + 1e-3
            if pieces == "hermite":
                knots = np.unique(curve["knots"])
                assert np.linalg.norm(evaluate(curve, knots)[:, None] - FLOWER, axis=2).min(axis=1).max() < 1e-9
                assert np.allclose(spline(curve)(knots[1:] - 1e-12, 1), spline(curve)(np.roll(knots[:-1], -1), 1), atol=1e-5)


def test_a_mapped_curve_is_the_map_of_the_curve(sp):
    wire, mask, u = sp.wire(), letter("S", 40) < 128, np.linspace(0, 1, 999)
    x, y = evaluate(traced(wire, mask)[0], u).T
    for text, points, degree, error in [("[x - y, 2*x + y]", [x - y, 2 * x + y], 3, 1e-12), ("[x - y, 2*x + y, 0]", [x - y, 2 * x + y, 0 * x], 3, 1e-12),
                                        ("[x, y, (x - y)^2]", [x, y, (x - y) ** 2], 6, 1e-9), ("9*sin(x/3)", [x, y, 9 * np.sin(x / 3)], 5, 1e-4)]:
        (curve,) = traced(wire, mask, map=text)
        assert curve["degree"] == degree and abs(evaluate(curve, u) - np.transpose(points)).max() < error
    (line, marks), _ = fit_all(wire, [[0, 1, 2], [0, 1, 0]], style={"style": "linespoints"}, method="linear", map="[y, -x]")
    assert line["points"] == marks["points"] == [[0, 0], [1, -1], [0, -2]] and not line.get("graph")
    with pytest.raises(RemoteError, match="--map has no finite value"):
        traced(wire, mask, map="sqrt(x - 10)")
    with pytest.raises(RemoteError, match="the variables are x and y[^,]"):
        traced(wire, mask, map="x + z")
    plot = sp.run("trace", sp.write("s.pbm", pbm(mask)), "--map", "x*y/99", "+", "x*y/99", "x=0..40", "y=0..40", "-o", "laid.png").out.strip()
    assert [shown["type"] for shown in sp.show(plot)["objects"]] == ["nurbs", "tp_nurbs"]


def test_bad_images_get_a_clear_answer(sp):
    good = png(letter("e", 60))
    header = b"IHDR" + struct.pack(">II", 20000, 20000) + good[24:29]
    huge = good[:12] + header + struct.pack(">I", zlib.crc32(header)) + good[33:]
    for contents, words in [(b"", "empty"), (b"x,y\n1,2\n", "not a PNG, PBM"), (good[:len(good) // 2], "damaged or cut short"),
                            (good[:60] + b"?" + good[61:], "damaged or cut short"), (huge, "20000x20000, and the limit is 100 million"),
                            (b"P4 99999999999999999999999 9\n", "the limit is"), (b"P5 9000 9000 255\nab", "cut short of 9000x9000"),
                            (b"P2 2 2 5 1 2 3 6", "row 2"), (b"P5 2 2 0\nabcd", "header"), (b"P1 0 4\n", "nothing to trace"),
                            (png(np.full((5, 5), 255, np.uint8)), "blank"), (pbm(np.ones((5, 5), bool)), "blank")]:
        message = sp.refused("trace", sp.write("bad", contents), "-o", "out.png")
        assert words in message and "bad" in message and not (sp / "out.png").exists()
    sp.write("good.png", good)
    assert "no pixel is darker" in sp.refused("trace", "good.png", "--threshold", 0)
    assert "only specks" in sp.refused("trace", "good.png", "--speckle", 1e6)
    assert "missing.png" in sp.refused("trace", "missing.png")
    short = image(disc(3))
    short["objects"][0]["height"] += 1
    with pytest.raises(RemoteError, match="expected 182 pixels"):
        sp.wire().call("fit", short)

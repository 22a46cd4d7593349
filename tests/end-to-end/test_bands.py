"""Bands with curved edges are stored as NURBS, and still behave as areas beside a curve."""

import json

import numpy as np
import pytest
from test_other_drivers import echo_driver

FLAGS = "t.csv", "-y", "y", "--band", "e", "--color", "red"


@pytest.fixture(autouse=True)
def rows(sp):
    sp.write("t.csv", "x,y,e\n" + "".join(f"{x},{np.sin(x)},{0.4 + x / 50}\n" for x in range(14)))


def test_a_band_is_one_small_closed_outline(sp):
    band, _ = sp.fitted(*FLAGS)
    assert (band["type"], band["fit"]["method"], band["style"]["style"]) == ("nurbs", "band", "fill")
    assert band["points"][0] == band["points"][-1] and len(band["points"]) < 120


@pytest.mark.parametrize("restyle", [(), ("--style", "points"), ("--style", "steps"), ("--style", "line")])
def test_a_band_stays_an_area_in_any_style(sp, restyle):
    sp.run("plot", *FLAGS, "--name", "banded", "-o", "first.png")
    sp.run("render", "banded", *restyle, "-o", "band.png")
    assert np.mean(np.abs(sp.picture("band.png") - [255, 191, 191]).max(axis=2) <= 1) > 0.1


def test_a_driver_without_nurbs_gets_a_polygon(sp):
    sp.install_driver("plain", echo_driver("plain", {}))
    handed = sp.run("render", sp.plot(*FLAGS), "--driver", "plain", "--format", "echo", "-o", "-").out
    band = json.loads(handed)["objects"][0]
    (outline,) = band["polygons"]
    assert band["style"]["opacity"] == 0.25 and len(outline) > 1000 and outline[0] == [0, -0.4]

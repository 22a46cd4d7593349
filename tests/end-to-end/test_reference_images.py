"""Small pictures against those in reference/. After a change that is meant, run `make accept-pictures`."""

import os
import shlex
from pathlib import Path

import numpy as np
import pytest
from harness import BIN, ROOT
from PIL import Image
from scipy.ndimage import uniform_filter

pytestmark = pytest.mark.shared_server

REFERENCE = Path(__file__).parent / "reference"
LINES = [shlex.split(line) for line in (REFERENCE / "commands.txt").read_text().splitlines() if line[0] != "#"]
# Of 255, after averaging over 3x3 pixels. That forgives another version's antialiasing, but no line that moves by a pixel.
TOLERANCE = 24


def difference(a, b):
    return abs(uniform_filter((a - b).astype(float), (3, 3, 1))).max(axis=2)


@pytest.mark.parametrize("name, words", [(line[0], line[1:]) for line in LINES], ids=[line[0] for line in LINES])
def test_the_picture_is_its_reference(sp, name, words):
    for example in (ROOT / "docs/examples").iterdir():
        (sp / example.name).symlink_to(example)
    sp.run(*words, "-o", name, "--size", "360x270")
    drawn, path = sp.picture(name), REFERENCE / (name if name.endswith(".png") else name + ".png")
    expected = np.asarray(Image.open(path).convert("RGB")).astype(np.int16) if path.exists() else np.zeros(0)
    differs = difference(drawn, expected) if drawn.shape == expected.shape else np.full(drawn.shape[:2], 255)
    if differs.max() > TOLERANCE and os.environ.get("SPLINEPLOT_ACCEPT"):
        Image.fromarray(drawn.astype(np.uint8)).save(path, optimize=True)
    elif differs.max() > TOLERANCE:
        marked = np.where(differs[..., None] > TOLERANCE, [255, 0, 0], 192 + drawn // 4)
        shown = BIN.parent / "differences" / path.name
        shown.parent.mkdir(exist_ok=True)
        views = [expected] * (drawn.shape == expected.shape) + [drawn, marked]
        Image.fromarray(np.hstack(views).astype(np.uint8)).save(shown)
        pytest.fail(f"{name} has changed; {shown} has the reference, the new picture and the difference")


def test_a_line_that_moves_by_a_pixel_is_a_difference():
    picture = np.asarray(Image.open(REFERENCE / "sine.png").convert("RGB")).astype(np.int16)
    moved = picture.copy()
    moved[60:200, 100:300] = picture[60:200, 101:301]
    assert difference(picture, moved).max() > TOLERANCE

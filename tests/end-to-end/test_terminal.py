"""Plots on a terminal, which the test plays."""

import base64
import fcntl
import os
import re
import struct
import subprocess
import termios

import numpy as np
import pytest
from harness import BIN

pytestmark = pytest.mark.shared_server

COLUMNS, ROWS = 90, 30
PLAIN, SIXEL = b"\033[?62;22c", b"\033[6;20;10t\033[?62;4;22c"
KITTY = b"\033_Gi=31;OK\033\\" + PLAIN


def on_terminal(sp, *words, name="xterm-256color", answer=PLAIN, status=0):
    """What the command prints there, less its questions."""
    ours, theirs = os.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", ROWS, COLUMNS, 0, 0))
    before = termios.tcgetattr(ours)
    environment = {key: value for key, value in sp.env.items() if key != "NO_COLOR"}
    command = subprocess.Popen([BIN / "splineplot", *words], stdin=theirs, stdout=theirs, stderr=theirs,
                               cwd=sp.directory, env={**environment, "TERM": name})
    os.close(theirs)
    shown = b""
    try:
        while True:
            shown += os.read(ours, 1 << 16)
            if b"\033[c" in shown:
                os.write(ours, answer)
                shown = shown.split(b"\033[c")[1]
    except OSError:
        pass
    assert command.wait() == status and termios.tcgetattr(ours) == before
    os.close(ours)
    return shown.replace(b"\r\n", b"\n")


def dots(text):
    """The raised dots of a page of braille."""
    lines = text.splitlines()
    page = np.zeros((4 * len(lines), 2 * max(map(len, lines))), bool)
    for row, line in enumerate(lines):
        for column, character in enumerate(line):
            for bit, (y, x) in enumerate([(0, 0), (1, 0), (2, 0), (0, 1), (1, 1), (2, 1), (3, 0), (3, 1)]):
                page[4 * row + y, 2 * column + x] = ord(character) >> 8 == 0x28 and ord(character) >> bit & 1
    return page


def test_braille_puts_the_curve_where_its_axes_say(sp):
    sp.plot("x^2", "x=-2..2", "--yrange", "0..4", "--title", "A\033[2Jbowl", "-o", "out.txt")
    text = (sp / "out.txt").read_text()
    lines = text.splitlines()
    assert len(lines) == 24 and max(map(len, lines)) <= 80 and "\033" not in text and "bowl" in lines[0]
    axis, = [row for row, line in enumerate(lines) if "└" in line]
    top = min(row for row, line in enumerate(lines) if "┤" in line)
    assert lines[axis + 1].split() == ["−2", "−1", "0", "1", "2"] and lines[top].startswith("4")
    left, right = lines[axis].index("└") + 1, len(lines[axis])
    rows, columns = np.nonzero(dots(text))
    assert set(columns) == set(range(2 * left, 2 * right))
    x, y = -2 + 2 * (columns + 0.5 - 2 * left) / (right - left), (4 * axis - rows - 0.5) / (axis - top)
    assert abs(y - x**2).max() < 0.15


def test_braille_shows_annotations_and_the_label_of_a_render(sp):
    plot = sp.plot("x", "x=0..1", "--yrange", "0..1")
    text = sp.run("render", plot, "--annotate", "0.5,0.98,here", "--label", "rising", "--format", "txt", "-o", "-").out
    lines = text.splitlines()
    assert lines[1].index("here") == pytest.approx(40, abs=2) and lines[-1].split() == ["──", "rising"]
    assert "cut short" in sp.run("render", plot, "--label", "long " * 20, "-o", "out.txt").err


def test_plot_without_a_file_shows_on_a_terminal_and_only_there(sp):
    *picture, plot = on_terminal(sp, "plot", "sin(x)", "cos(x)").decode().splitlines()
    assert sp.run("plot", "sin(x)", "cos(x)").out == plot + "\n"
    legend = set(re.findall(r"38;5;\d+", picture[-1]))
    assert set(re.findall(r"38;5;\d+", "".join(picture))) == legend and len(legend) == 2 and "cos(x)" in picture[-1]
    bare = [re.sub(r"\033\[[\d;]*m", "", line) for line in picture]
    assert len(bare) < ROWS and COLUMNS - 5 < max(map(len, bare)) < COLUMNS and dots("\n".join(bare)).sum() > 400


@pytest.mark.parametrize("name, answer", [("xterm-256color", KITTY), ("xterm-kitty", b"")])
def test_kitty_gets_the_png(sp, name, answer):
    plot = sp.plot("sin(x)", "--size", "640x480", "-o", "out.png")
    chunks = re.findall(rb"\033_G[^;]*m=(\d);([^\033]*)\033\\", on_terminal(sp, "render", plot, name=name, answer=answer))
    assert [more for more, _ in chunks] == [b"1"] * (len(chunks) - 1) + [b"0"] and max(len(data) for _, data in chunks) == 4096
    assert base64.b64decode(b"".join(data for _, data in chunks)) == (sp / "out.png").read_bytes()


def test_sixels_decode_to_the_picture_and_fit_the_window(sp):
    plot = sp.run("plot3d", "sin(x*y)", "x=-2..2", "y=-2..2").out.strip()
    sp.write("out.six", on_terminal(sp, "render", plot, answer=SIXEL))
    subprocess.run(["sixel2png", "-i", "out.six", "-o", "decoded.png"], cwd=sp.directory, check=True)
    decoded = sp.picture("decoded.png")
    height, width, _ = decoded.shape
    assert 400 < height < 20 * ROWS and width <= 10 * COLUMNS
    sp.run("render", plot, "--size", f"{width}x{height}", "-o", "out.png")
    assert abs(decoded - sp.picture("out.png")).mean() < 1.5


def test_a_dumb_terminal_is_told_what_to_do(sp):
    plot, note = on_terminal(sp, "plot", "x", name="dumb").decode().splitlines()
    assert "-o plot.png" in note and sp.show(plot)["id"] == plot
    assert b"-o plot.png" in on_terminal(sp, "render", plot, name="dumb", status=2)

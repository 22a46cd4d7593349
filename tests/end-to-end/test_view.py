"""The viewer under Xvfb, driven by real pointer and key events."""

import os
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
from harness import BIN, QUARTER_CIRCLE, wait_until
from PIL import ImageGrab

BARE = ["--axes", "none", "--margin", "0", "--xrange", "0..2*4", "--yrange", "0..6"]


class Viewer:
    def __init__(self, sp):
        self.sp, self.process = sp, None
        ours, theirs = os.pipe()
        self.server = subprocess.Popen(["Xvfb", "-displayfd", str(theirs), "-screen", "0", "1000x800x24", "-nolisten", "tcp", "-noreset"],
                                       pass_fds=[theirs], stderr=subprocess.DEVNULL)
        os.close(theirs)
        with open(ours) as announcement:
            self.display = ":" + announcement.readline().strip()
        self.env = {**sp.env, "DISPLAY": self.display}

    def open(self, *words):
        self.process = subprocess.Popen([BIN / "splineplot", "view", *words], cwd=self.sp.directory, env=self.env,
                                        stdout=subprocess.PIPE, text=True)

    def do(self, actions):
        subprocess.run(["xdotool", *actions.split()], env=self.env, check=True)

    def screen(self):
        return np.asarray(ImageGrab.grab(xdisplay=self.display)).astype(np.int16)

    def comes_to_show(self, *words):
        """Waits until the window is the picture that `render` makes."""
        self.sp.run("render", *words, "-o", "expected.png")
        expected = self.sp.picture("expected.png")
        wait_until(lambda: (abs(self.screen()[:600, :800] - expected).max(axis=2) > 40).sum() < 20)

    def pick(self, x, y):
        self.do(f"mousemove {x} {y} click 3")
        return [float(number) for number in self.process.stdout.readline().split(",")]

    def close(self):
        for process in filter(None, [self.process, self.server]):
            process.terminate()
            process.communicate()


@pytest.fixture
def viewer(sp):
    viewer = Viewer(sp)
    yield viewer
    viewer.close()


def test_panning_zooming_keys_and_saving_need_no_fit(sp, viewer):
    sp.plot(sp.write("in.json", {**QUARTER_CIRCLE, "points": [[5, 1], [5, 5], [1, 5]]}), "--name", "arc")
    viewer.open("arc", *BARE, "-o", "saved.png")
    viewer.comes_to_show("arc", *BARE)
    status = viewer.screen()[600:620]
    assert viewer.pick(200, 100) == pytest.approx([2, 5])
    wait_until(lambda: (viewer.screen()[600:620] != status).any())

    viewer.do("mousedown 1 mousemove 250 120 mousemove 300 150 mouseup 1")
    viewer.comes_to_show("arc", *BARE[:4], "--xrange", "-1..7", "--yrange", "0.5..6.5")
    viewer.do("click 4")
    zoomed = [*BARE[:4], "--xrange", "-0.4..6", "--yrange", "1.4..6.2"]
    viewer.comes_to_show("arc", *zoomed)
    assert viewer.pick(300, 150) == pytest.approx([2, 5])

    viewer.do("key minus minus minus c")
    viewer.comes_to_show("arc", *zoomed, "--samples", 2, "--control-polygon")
    viewer.do("key s")
    wait_until((sp / "saved.png").exists)
    assert abs(sp.picture("saved.png") - sp.picture("expected.png")).max() < 40
    viewer.do("key r")
    viewer.comes_to_show("arc", *BARE)
    viewer.do("key q")
    assert viewer.process.wait() == 0 and sp.status()["fits"] == 1


def test_it_follows_a_name_and_turns_a_surface(sp, viewer):
    sp.plot("sin(x)", "--name", "run")
    viewer.open("run", "--orientation", "40,60")
    viewer.comes_to_show("run")
    viewer.do("mousemove 400 300 click 4")
    viewer.pick(400, 300)  # The zoom has arrived, and must not pass to a plot in space.
    sp.run("plot3d", "x*y", "--name", "run")
    viewer.comes_to_show("run", "--orientation", "40,60", "--fixed-scale")
    viewer.do("mousemove 400 300 mousedown 1 mousemove 450 325 mouseup 1")
    viewer.comes_to_show("run", "--orientation", "20,50", "--fixed-scale")
    sp.run("stop")
    viewer.do("key r q")
    assert viewer.process.wait() == 0 and not sp.socket.exists()


def test_the_legend_keeps_its_place_while_the_view_moves(sp, viewer):
    plot = sp.plot(sp.write("t.csv", "0,0\n8,6\n"), "--label", "a rising line")
    viewer.open(plot, *BARE)
    viewer.comes_to_show(plot, *BARE, "--legend", "top-left")
    viewer.do("mousemove 750 300 mousedown 1 mousemove 50 300 mouseup 1")
    viewer.comes_to_show(plot, *BARE[:4], "--xrange", "7..15", "--yrange", "0..6", "--legend", "top-left")


def test_the_panels_of_a_figure_zoom_together_on_a_shared_axis(sp, viewer):
    plot = sp.plot("x", "x=0..8", "++", "100+x^2", "x=0..8", "--layout", "2x1", "--share", "x")
    viewer.open(plot)
    viewer.comes_to_show(plot)
    (left, low), (right, high) = viewer.pick(300, 150), viewer.pick(500, 450)
    assert 0 < left < right < 8 and low < 8 and high > 100
    viewer.do("click 4")
    wait_until(lambda: viewer.pick(300, 150)[0] > left + 0.2)


def test_a_transparent_plot_is_shown_on_white(sp, viewer):
    plot = sp.plot("x")
    viewer.open(plot, "--background", "transparent")
    viewer.comes_to_show(plot)


def test_control_points_that_a_plot_has_switch_off(sp, viewer):
    plot = sp.plot(sp.write("in.json", QUARTER_CIRCLE), "--control-polygon")
    viewer.open(plot)
    viewer.comes_to_show(plot)
    viewer.do("mousemove 400 300 key c")
    viewer.comes_to_show(plot, "--no-control-polygon")


def test_a_window_that_crashes_is_an_error(sp, viewer, capfd):
    plot = sp.plot("x")
    viewer.open(plot)
    viewer.comes_to_show(plot)
    pid = viewer.process.pid
    driver, = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    os.kill(int(driver), signal.SIGKILL)
    assert viewer.process.wait() == 1 and "the driver x11 died" in capfd.readouterr().err


def test_without_a_display_or_a_driver_it_says_what_to_do(sp):
    sp.env.pop("DISPLAY", None)
    plot = sp.plot("x")
    assert "set DISPLAY" in sp.refused("view", plot)
    assert "SPLINEPLOT_DRIVER_PATH" in sp.refused("view", plot, "--driver", "wayland")
    assert "splineplot render" in sp.refused("view", plot, "--driver", "png")

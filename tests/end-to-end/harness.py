"""The real programs, with a server, a socket and a store that are the tests' own."""

import json
import os
import socket
import subprocess
import time
from pathlib import Path

import msgpack
import numpy as np
from PIL import Image
from scipy.interpolate import BSpline

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("SPLINEPLOT_BIN", ROOT / "build/bin"))
SANITIZED = bool(os.environ.get("SPLINEPLOT_SANITIZE"))
QUARTER_CIRCLE = {"type": "nurbs", "degree": 2, "points": [[1, 0], [1, 1], [0, 1]],
                  "weights": [1, 0.7071067811865476, 1]}


class RemoteError(Exception):
    def __init__(self, error):
        super().__init__(error)
        self.code, self.message, self.path = error["code"], error["message"], error.get("path")


class Wire:
    """A client that knows nothing but MessagePack-RPC."""

    def __init__(self, path):
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.settimeout(120)
        self.socket.connect(str(path))
        self.unpacker = msgpack.Unpacker(max_buffer_size=1 << 30)
        self.last_id = 0

    def send(self, method, *parameters):
        self.last_id += 1
        self.socket.sendall(msgpack.packb([0, self.last_id, method, parameters]))
        return self.last_id

    def receive(self):
        """The next message, or None once the server has closed the connection."""
        while True:
            for message in self.unpacker:
                return message
            data = self.socket.recv(1 << 20)
            if not data:
                return None
            self.unpacker.feed(data)

    def call(self, method, *parameters):
        sent = self.send(method, *parameters)
        _, answered, error, result = self.receive()
        assert answered == sent
        if error is not None:
            raise RemoteError(error)
        return result


class Sandbox:
    """A working directory and the environment that keeps a server private to it, or to a host sandbox."""

    def __init__(self, directory, host=None):
        self.directory = Path(directory)
        self.host = host
        self.socket = (host or self) / "socket"
        self.store = (host or self) / "store"
        self.drivers = self.directory / "drivers"
        self.wires = []
        self.env = {name: value for name, value in os.environ.items() if not name.startswith("SPLINEPLOT_")}
        self.env.update(SPLINEPLOT_SOCKET=str(self.socket), SPLINEPLOT_STORE=str(self.store),
                        SPLINEPLOT_DRIVER_PATH=str(self.drivers), XDG_CONFIG_HOME=str(self.directory / "config"),
                        PATH=f"{BIN}:{os.environ['PATH']}")
        # A server in the background has no terminal, so its sanitizer reports go to files.
        for name in ("ASAN_OPTIONS", "UBSAN_OPTIONS", "TSAN_OPTIONS"):
            self.env[name] = f"log_path={self.directory}/sanitizer"
        # By default a process whose idle threads are still parked would sleep a second as it exits.
        self.env["TSAN_OPTIONS"] += f":suppressions={ROOT}/tests/support/library-races.txt:atexit_sleep_ms=0"
        # Looking for leaks as the command exits takes longer than the command. The Check suites and
        # the library's tests look for them in the same code, and the server and drivers still do.
        self.env["ASAN_OPTIONS"] += f":include_if_exists={ROOT}/tests/support/%b.asan"

    def __truediv__(self, name):
        return self.directory / name

    def run(self, *words, stdin=b"", status=0):
        """Runs splineplot and checks its exit status. The result has .stdout, .out and .err."""
        done = subprocess.run([BIN / "splineplot", *map(str, words)], input=stdin, capture_output=True,
                              cwd=self.directory, env=self.env, timeout=300)
        done.out, done.err = done.stdout.decode(errors="replace"), done.stderr.decode()
        assert done.returncode == status, done.err
        return done

    def refused(self, *words, status=1, stdin=b""):
        """The message of a command that must fail."""
        done = self.run(*words, stdin=stdin, status=status)
        assert done.out == ""
        return done.err

    def write(self, name, contents):
        """Writes bytes, text or a structure as JSON, and returns the name."""
        if isinstance(contents, dict):
            contents = json.dumps(contents)
        (self / name).write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return name

    def table(self, name, *columns, header=""):
        np.savetxt(self / name, np.column_stack(columns), fmt="%.17g", delimiter=",", header=header, comments="")
        return name

    def plot(self, *words, **options):
        """The id that `plot` prints."""
        return self.run("plot", *words, **options).out.strip()

    def show(self, plot):
        return json.loads(self.run("show", plot).out)

    def fitted(self, *words, **options):
        """The objects that `plot` stores."""
        return self.show(self.plot(*words, **options))["objects"]

    def status(self):
        return json.loads(self.run("status", "--json").out)

    def wire(self):
        if not self.socket.exists():
            self.status()
        self.wires.append(Wire(self.socket))
        return self.wires[-1]

    def install_driver(self, name, script):
        self.drivers.mkdir(exist_ok=True)
        path = self.drivers / f"splineplot-driver-{name}"
        path.write_text(script)
        path.chmod(0o755)
        return path

    def picture(self, name, dpi=100):
        """A file's pixels as RGB integers. Vector formats go through an independent renderer."""
        path = self / name
        raster = path if path.suffix == ".png" else path.with_name(path.name + ".png")
        # Unless told not to, Ghostscript bends letters onto the pixel grid.
        ghostscript = ["gs", "-q", "-dSAFER", "-dBATCH", "-dNOPAUSE", "-dEPSCrop", f"-r{dpi}", "-sDEVICE=png16m",
                       "-dGraphicsAlphaBits=4", "-dTextAlphaBits=4", "-dGridFitTT=0", "-o", raster, path]
        command = {".eps": ghostscript, ".ps": ghostscript,
                   ".pdf": ["pdftoppm", "-r", str(dpi), "-png", "-singlefile", path, path],
                   ".svg": ["rsvg-convert", "-d", str(dpi), "-p", str(dpi), "-o", raster, path]}.get(path.suffix)
        if command:
            subprocess.run(command, check=True)
        return np.asarray(Image.open(raster).convert("RGB")).astype(np.int16)

    def close(self):
        for wire in self.wires:
            wire.socket.close()
        if not self.host:
            self.run("stop")
        reports = [report.read_text() for report in self.directory.glob("sanitizer.*")]
        # A driver that is killed while it checks for leaks leaves a line that reports no fault.
        faults = [report for report in reports if "ERROR" in report or "WARNING: Thread" in report or "runtime error" in report]
        assert not faults, faults[0]


def evaluate(curve, u, order=0):
    """Points of a `nurbs` as `show` prints it, by scipy. Derivatives need one without weights."""
    points = np.array(curve["points"], float)
    weights = np.array(curve.get("weights", np.ones(len(points))), float)[:, None]
    assert order == 0 or "weights" not in curve
    values = BSpline(curve["knots"], np.hstack([points * weights, weights]), curve["degree"])(u, order)
    return values[..., :-1] if order else values[..., :-1] / values[..., -1:]


def ink(picture):
    """Where a picture on white is clearly not white."""
    return picture.min(axis=2) < 200


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.005)

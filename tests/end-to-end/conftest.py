import os
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

pytest.register_assert_rewrite("harness")
from harness import Sandbox  # noqa: E402


def pytest_configure(config):
    config.addinivalue_line("markers", "shared_server: the module's tests only fit and draw, so one server does for all")
    config.addinivalue_line("markers", "own_server: this test of such a module stops the server or counts its work")


@contextmanager
def sandbox(host=None):
    # pytest's own directories are too long for a socket's path.
    with tempfile.TemporaryDirectory(prefix="sp") as directory:
        made = Sandbox(directory, host)
        yield made
        made.close()


@pytest.fixture(scope="module")
def shared_host():
    """Under the sanitizers, starting and ending a server takes longer than most tests."""
    with sandbox() as host:
        host.status()
        yield host


@pytest.fixture
def sp(request):
    shared = request.node.get_closest_marker("shared_server") and not request.node.get_closest_marker("own_server")
    with sandbox(request.getfixturevalue("shared_host") if shared else None) as made:
        yield made


@pytest.fixture
def corpus():
    if not os.environ.get("SPLINEPLOT_CORPUS"):
        pytest.skip("SPLINEPLOT_CORPUS does not name the directory of public data")
    return Path(os.environ["SPLINEPLOT_CORPUS"]).resolve()

"""The help of the options, held against the code."""

import re

import pytest
from harness import ROOT

pytestmark = pytest.mark.shared_server


def test_the_help_of_method_names_every_method(sp):
    methods = {name for path in (ROOT / "server/fit/methods").glob("*.c")
               for names in re.findall(r'\.names = "(.*?)"', path.read_text()) for name in names.split("|")}
    line, = (line for line in sp.run("help", "--markdown").out.splitlines() if line.startswith("| `--method "))
    assert len(methods) > 20 and methods <= set(re.findall(r"[a-z-]+", line))

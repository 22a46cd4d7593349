"""The borders between server, drivers and client."""

import re
import subprocess

from harness import BIN, ROOT

SOLVERS, GRAPHICS = "lapack|glpk|blas", "cairo|pango"


def linked(program):
    return " ".join(line.split()[0] for line in subprocess.check_output(["ldd", program], text=True).splitlines())


def test_each_program_links_only_its_own_libraries():
    assert "lapacke" in linked(BIN / "splineplotd") and "cairo" in linked(BIN / "splineplot-driver-png")
    assert not re.search(GRAPHICS, linked(BIN / "splineplotd"))
    assert not re.search(f"{SOLVERS}|{GRAPHICS}", linked(BIN / "splineplot"))
    assert [driver for driver in BIN.glob("splineplot-driver-*") if re.search(SOLVERS, linked(driver))] == []


def test_the_parts_include_only_themselves_and_protocol():
    for part in ("protocol", "server", "driver", "client"):
        for source in (ROOT / part).rglob("*.[ch]"):
            assert set(re.findall(r'#include "(\w+)/', source.read_text())) <= {part, "protocol"}, source


def test_only_the_server_loads_arb():
    assert [program.name for program in BIN.glob("splineplot*") if b"libflint" in program.read_bytes()] == ["splineplotd"]


def test_every_option_that_the_code_asks_for_is_in_the_table():
    rows = {name for group in (ROOT / "protocol/options/groups").glob("*.c") for name in re.findall(r'\.name = "(\w+)"', group.read_text())}
    getter = r'sp_option_(?:given|on|number|count|text|is|choice|range)\([^,()]+,\s*"(\w+)"'
    for part in ("protocol", "server", "driver", "client"):
        for source in (ROOT / part).rglob("*.c"):
            assert set(re.findall(getter, source.read_text())) <= rows, source

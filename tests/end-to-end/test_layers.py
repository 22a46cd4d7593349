"""The order of the folders, and the names that headers and comments share."""

import re
import subprocess
from graphlib import TopologicalSorter

from harness import BIN, ROOT

# From the bottom up. A file belongs to the longest folder that it lies in.
LAYERS = {
    "protocol": ". base nurbs mesh options rpc plot driver",
    "server": "numeric numeric/solve expr fit fit/curve/conic fit/curve/shape fit/curve/interpolation fit/curve/fair "
              "fit/curve/approximation fit/curve/smoothing fit/outline fit/series fit/surface fit/chart fit/formula "
              "fit/methods fit/sources fit/assembly query store daemon",
    "driver": "runtime scene space picture cad terminal view formats",
    "client": "read lib cli"}


def includes(part):
    """For each module, named by its path without the ending, those that its two files include."""
    graph = {}
    for source in (ROOT / part).rglob("*.[ch]"):
        module = str(source.relative_to(ROOT).with_suffix(""))
        included = re.findall(rf'#include "({part}/[\w/]+)\.h"', source.read_text())
        graph.setdefault(module, set()).update(set(included) - {module})
    return graph


def rank(module):
    part, path = module.split("/", 1)
    layers = LAYERS[part].split()
    return layers.index(max((layer for layer in layers if path.startswith(layer + "/")), key=len, default="."))


def test_no_folder_includes_one_above_it():
    upwards = [(module, other) for part in LAYERS for module, others in includes(part).items()
               for other in others if rank(other) > rank(module)]
    assert upwards == []


def test_calls_run_one_way_in_the_daemon_the_store_and_space():
    for part in "server/daemon", "server/store", "driver/space", "client/read/maple":
        graph = includes(part)
        assert len(list(TopologicalSorter(graph).static_order())) == len(graph)


def test_all_headers_can_be_included_together():
    headers = [header.relative_to(ROOT) for part in LAYERS for header in sorted((ROOT / part).rglob("*.h"))]
    flags = subprocess.check_output(["pkg-config", "--cflags", "pangocairo"], text=True).split()
    done = subprocess.run(["cc", "-std=c11", "-D_GNU_SOURCE", "-fsyntax-only", "-Werror", f"-I{ROOT}",
                           f"-I{BIN.parent}/generated", *flags, "-x", "c", "-"],
                          input="".join(f'#include "{header}"\n' for header in headers), capture_output=True, text=True)
    assert len(headers) > 300 and done.returncode == 0, done.stderr


def test_every_citation_is_a_key_of_the_references():
    keys = set(re.findall(r"^\| ([A-Z][\w ]+ \d{4}) \|", (ROOT / "docs/references.md").read_text(), re.M))
    cited = set()
    for source in (ROOT / "server").rglob("*.[ch]"):
        text = re.sub(r"\n \* ", " ", source.read_text())
        cited |= set(re.findall(r"\b((?:[A-Z][a-z]+ and )?[A-Z][a-z]+ (?:19|20)\d\d)\b", text))
        assert not re.search(r"\b[Tt]he (book|thesis|paper)\b", text), source
    assert cited == keys

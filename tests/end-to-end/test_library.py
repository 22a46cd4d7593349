"""libsplineplot, through programs that know only its header."""

import os
import subprocess

import numpy as np
from harness import BIN, ROOT, evaluate, ink

LIB, EXAMPLES = BIN.parent / "lib", ROOT / "docs/examples"
SANITIZE = [f"-fsanitize={os.environ['SPLINEPLOT_SANITIZE']}"] if os.environ.get("SPLINEPLOT_SANITIZE") else []


def build_and_run(sp, source, *arguments, compiler=("cc", "-std=c11")):
    subprocess.run([*compiler, *SANITIZE, "-Wall", "-Wextra", "-Wpedantic", "-Wno-unused-value", "-Werror", f"-I{ROOT}/client/lib", source,
                    f"-L{LIB}", f"-Wl,-rpath,{LIB}", "-lsplineplot", "-lm", "-pthread", "-o", sp / "program"], check=True)
    # Without the programs on the PATH, the library has to find the server from its own place.
    done = subprocess.run([sp / "program", *arguments], cwd=sp.directory, env={**sp.env, "PATH": "/usr/bin"}, capture_output=True, text=True)
    assert (done.stdout, done.stderr, done.returncode) == ("", "", 0)


def test_two_arrays_take_under_ten_lines_of_c_or_cpp(sp):
    assert len([line for line in (EXAMPLES / "arrays.c").read_text().splitlines() if line]) < 10
    build_and_run(sp, EXAMPLES / "arrays.c", compiler=("c++", "-x", "c++"))
    sp.plot(sp.write("in.json", {"type": "samples", "x": [0, 1, 2, 3, 4], "y": [0, 1, 4, 9, 16]}), "-o", "command.png")
    assert (sp / "squares.png").read_bytes() == (sp / "command.png").read_bytes()


def test_the_simulation_updates_its_named_plot(sp):
    build_and_run(sp, EXAMPLES / "heat.c", "3")
    plot = sp.show("heat")
    assert plot["title"] == "Step 3" and sp.status()["fits"] == 3
    assert np.isclose(evaluate(plot["objects"][0], np.linspace(0, 1, 41))[:, 1].sum(), 900)


def test_every_function_from_several_threads(sp):
    sp.write("rows.csv", "t,a,b\n0,1,2\n1,3,5\n")
    build_and_run(sp, ROOT / "tests/end-to-end/programs/library_user.c")
    flat, deep = sp.show("flat")["objects"], sp.show("deep")["objects"]
    assert {item["series"] for item in flat} == {0, 1, 2, 3} and flat[0]["style"]["thickness"] == 2.5
    assert np.isclose(evaluate(flat[-3], 1.0)[1], 2 * np.sin(1), atol=1e-5) and flat[-1]["points"][-1] == [1, 5]
    assert deep[0]["points"][-1][-1] == [1, 4, 5] and deep[1]["points"][-1] == [3, 3, 3]
    red = sp.picture("red.png")
    assert (red[ink(red)][:, 0] >= red[ink(red)][:, 2]).all() and not (sp / "never.png").exists()


def test_a_figure_of_panels_is_that_of_the_command(sp):
    build_and_run(sp, ROOT / "tests/end-to-end/programs/panels.c")
    sp.plot("sin(x)", "--xlabel", "Above", "++", "x", "--xlabel", "Below", "+", "x^2", "--y2", "--layout", "2x1", "-o", "command.png")
    assert sp.show("counts")["objects"][0]["fit"]["counts"] == [1, 2, 0, 1]
    assert (sp / "panels.png").read_bytes() == (sp / "command.png").read_bytes()


def test_only_prefixed_names_are_exported_and_nothing_exits_or_prints():
    def names(*words):
        return {line.split()[-1].split("@")[0] for line in subprocess.check_output(["nm", *words], text=True).splitlines() if " " in line}

    exported = names("-D", "--defined-only", LIB / "libsplineplot.so") | names("-g", "--defined-only", LIB / "libsplineplot.a")
    assert "splineplot_save" in exported and [name for name in exported if not name.startswith("splineplot_")] == []
    assert not names("-u", LIB / "libsplineplot.a") & {"exit", "_exit", "printf", "puts", "stdout", "stderr", "signal", "sigaction", "setlocale"}

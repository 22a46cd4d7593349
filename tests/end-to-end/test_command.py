"""The verbs, and what bad input gets."""

import json
import re

import pytest
from harness import QUARTER_CIRCLE, ROOT, is_running

TABLE = "time,speed,height\n0,0,5\n1,1,4\n2,4,3\n3,9,2\n"


def test_plot_prints_only_the_id_and_never_fits_twice(sp):
    first = sp.run("plot", sp.write("t.csv", TABLE), "-o", "t.png")
    assert re.fullmatch("[0-9a-f]{16}\n", first.out) and first.err == ""
    assert sp.plot("t.csv", "--name", "again") == first.out.strip()
    assert (sp.status()["fits"], sp.status()["renders"]) == (1, 1)


def test_a_stored_plot_renders_after_a_restart_without_a_fit(sp):
    sp.plot(sp.write("t.csv", TABLE), "--name", "run", "-o", "t.png", "-o", "t.eps")
    before = sp.status()
    sp.run("stop")
    assert len(before["drivers"]) == 2
    assert not any(is_running(process["pid"]) for process in [before, *before["drivers"]])
    sp.run("render", "run", "-o", "big.png", "--size", "4000x3000", "--xrange", "1..2")
    assert sp.picture("big.png").shape == (3000, 4000, 3)
    assert sp.status()["fits"] == 0


def test_columns_label_the_axes_and_the_legend(sp):
    both = sp.show(sp.plot("-", stdin=TABLE.encode()))
    assert both["xlabel"] == "time" and [o["style"]["label"] for o in both["objects"]] == ["speed", "height"]
    one = sp.show(sp.plot(sp.write("t.csv", TABLE), "-x", "3", "-y", "SPEED"))
    assert (one["xlabel"], one["ylabel"], one["view"]["x"]) == ("height", "speed", [2, 5])


def test_options_hold_for_their_group(sp):
    sp.write("t.csv", TABLE)
    points, fit = sp.fitted("t.csv", "-y", "speed", "--style", "points", "+", "t.csv", "-y", "speed", "--segments", 1, "--color", "red")
    assert points["type"] == "points" and "color" not in points["style"]
    assert (fit["fit"]["method"], fit["style"]["color"], fit["series"]) == ("approximate", "red", 1)


def test_primitives_pass_through_and_show_reads_back(sp):
    shown = sp.show(sp.plot(sp.write("c.json", {"objects": [QUARTER_CIRCLE]})))
    assert shown["objects"] == [{**QUARTER_CIRCLE, "series": 0, "knots": [0, 0, 0, 1, 1, 1]}]
    fitted = sp.show(sp.plot(sp.write("t.csv", TABLE)))
    assert sp.fitted(sp.write("again.json", fitted)) == fitted["objects"]


def test_eval_prints_csv(sp):
    plot = sp.plot(sp.write("t.csv", TABLE), "-y", "speed", "--method", "interpolate")
    header, *rows = sp.run("eval", plot, "--at", "0.5,2", "--derivative", 1).out.split()
    assert header == "x,y'"
    assert [float(cell) for row in rows for cell in row.split(",")] == pytest.approx([0.5, 1, 2, 4])
    assert "0..3" in sp.refused("eval", plot, "--at", 7)


def test_names_are_listed_replaced_and_removed(sp):
    old = sp.plot(sp.write("t.csv", TABLE), "--name", "run")
    new = sp.plot("t.csv", "--title", "New", "--name", "run")
    assert {p["id"]: p["names"] for p in json.loads(sp.run("list", "--json").out)} == {old: [], new: ["run"]}
    sp.run("rm", "run")
    assert sp.run("list").out.split()[0::5] == [old]
    assert "splineplot list" in sp.refused("render", "run", "-o", "x.png")


def test_a_saved_plot_renders_without_the_store(sp):
    plot = sp.plot(sp.write("t.csv", TABLE), "-o", "t.splot", "-o", "a.png")
    sp.run("rm", plot)
    assert sp.run("render", "t.splot", "-o", "-", "--format", "png").stdout == (sp / "a.png").read_bytes()


@pytest.mark.parametrize("words, status, message", [
    (["plot", "gone.csv"], 1, "gone.csv"),
    (["plot", "cell.csv"], 1, "cell.csv, line 3, column b: 'oops'"),
    (["plot", "t.csv", "-y", "sped"], 1, "time, speed, height"),
    (["plot", "t.csv", "--titel", "x"], 2, "did you mean '--title'?"),
    (["plot", "t.csv", "--degree", "9"], 2, "--degree: expected a whole number from 1 to 7"),
    (["plot", "t.csv", "--method", "linaer"], 2, "did you mean 'linear'?"),
    (["plot", "t.csv", "--name", "../up"], 2, "cannot be a plot's name"),
    (["plot", "weights.json"], 1, "weights.json, objects[0].weights[1]: a weight must be positive"),
    (["plot", "key.json"], 1, "did you mean 'title'?"),
    (["plot", "t.csv", "--driver", "plotter"], 1, "splineplot drivers"),
    (["plot", "t.csv", "-o", "t.xyzzy"], 1, "no driver offers the format 'xyzzy'"),
    (["plot", "t.csv", "-o", "no/such.png"], 1, "no/such.png"),
    (["plot", "t.csv", "--size", "30000x30000"], 1, "too large"),
    (["render", "0123456789abcdef"], 1, "0123456789abcdef"),
    (["plot"], 2, "SOURCE"),
])
def test_bad_input_gets_one_sentence_and_harms_nothing(sp, words, status, message):
    sp.write("t.csv", TABLE)
    sp.write("cell.csv", "a,b\n1,2\n2,oops\n3,4\n")
    sp.write("weights.json", {"objects": [{**QUARTER_CIRCLE, "weights": [1, -1, 1]}]})
    sp.write("key.json", {"titel": "x", "objects": [QUARTER_CIRCLE]})
    server = sp.status()["pid"]
    said = sp.refused(words[0], "-o", sp.write("kept.png", "precious"), *words[1:], status=status)
    assert message in said and said.count("\n") == 1
    assert (sp / "kept.png").read_text() == "precious" and not list(sp.directory.glob(".*"))
    assert sp.status()["pid"] == server


def test_help_and_the_reference_page_come_from_the_tables(sp):
    assert "Examples:" in sp.run("--help").out and re.fullmatch(r"splineplot [\d.]+\n", sp.run("--version").out)
    assert not sp.socket.exists()
    assert sp.run("help", "--markdown").out == (ROOT / "docs/options.md").read_text(), "run `make docs`"
    plot_help = sp.run("plot", "--help").out
    assert [method for method in sp.wire().call("hello")["methods"] if method not in plot_help] == []


def test_an_expression_labels_both_axes_and_a_long_one_is_cut_between_terms(sp):
    for words, label in ((["exp(-x)"], "x"), (["x*sin(t)", "--set", "x=2"], "t"), (["2*pi"], None)):
        assert sp.show(sp.plot(*words)).get("xlabel") == label
    assert sp.show(sp.plot("+".join(["log(1+x**2)"] * 3 + ["sin(3*x)"] * 6)))["ylabel"] == "log(1+x^2)+" * 3 + "sin(3*x)+" * 4 + "..."

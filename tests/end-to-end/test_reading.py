"""People's own files through the command. tests/client/test_tables.c has the many layouts."""

import gzip
import io
import zipfile

import numpy as np
import pytest
from harness import evaluate, ink

pytestmark = pytest.mark.shared_server

CLEAN = "Zeit,Höhe\n1,10.5\n2,20\n3,15\n"


def of_type(objects, kind):
    return [item for item in objects if item["type"] == kind]


def test_encodings_compression_and_standard_input_give_the_clean_files_plot(sp):
    clean = sp.plot(sp.write("t.csv", CLEAN))
    data = CLEAN.encode()
    forms = [CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252")]
    forms += [gzip.compress(data), gzip.compress(data[:15]) + gzip.compress(data[15:]), gzip.compress(CLEAN.encode("utf-16")),
              data + bytes(512), CLEAN.replace(",", ";").replace(".", ",").replace("\n", "\r").encode()]
    for form in forms:
        assert sp.plot("-", stdin=form) == clean, form
    assert "cut short" in sp.refused("plot", "-", stdin=gzip.compress(data)[:-6])


def test_a_byte_order_mark_costs_no_row(sp):
    marked = sp.plot("-", stdin=b"\xEF\xBB\xBF1,10\r\n2,20\r\n3,15\r\n")
    assert marked == sp.plot("-", stdin=b"1,10\n2,20\n3,15\n")
    assert sp.show(marked)["objects"][0]["points"][0] == [1, 10]


def test_a_code_page_is_guessed_aloud_and_can_be_named(sp):
    for label, encoding in [("Température °C", "cp1252"), ("Температура", "cp1251"), ("温度と湿度", "cp932"), ("温度湿度", "gbk"), ("온도 습도", "cp949")]:
        done = sp.run("plot", "-", stdin=f"t,{label}\n1,2\n2,3\n".encode(encoding))
        assert sp.show(done.out.strip())["ylabel"] == label and "--encoding" in done.err
    polish = "t,Łódź\n1,2\n2,3\n".encode("cp1250")
    assert sp.show(sp.plot("-", "--encoding", "cp1250", stdin=polish))["ylabel"] == "Łódź"
    assert "iconv -l" in sp.refused("plot", "-", "--encoding", "nonesuch", stdin=polish, status=2)


def test_a_large_file_arrives_bit_for_bit(sp):
    x = np.arange(60000) / 7
    y = np.sin(x * x) * 10.0 ** (x % 9 - 6)
    sp.write("t.txt", "\n".join(f"{a!r} {b:.18e}" for a, b in zip(x.tolist(), y.tolist())))
    curve, = sp.wire().call("get", sp.plot("t.txt", "--method", "linear"), {"compact": True})["objects"]
    assert curve["points"] == np.column_stack([x, y]).tobytes()


def test_dates_make_a_date_axis_in_any_time_zone(sp):
    sp.env["TZ"] = "America/New_York"
    days = np.arange("2024-02-20", "2024-03-03", dtype="datetime64[D]")
    plot = sp.show(sp.plot(sp.write("t.csv", "".join(f"{day},{i}\n" for i, day in enumerate(days)))))
    assert plot["xdate"] is True
    assert np.allclose(evaluate(plot["objects"][0], days.astype("datetime64[s]").astype(float))[:, 1], range(12), atol=1e-9)


def test_by_makes_a_labelled_series_for_each_value(sp):
    sp.write("t.csv", "site,t,a,b\nUlm,1,1,5\nBonn,1,2,6\nUlm,2,3,7\nBonn,2,4,8\n")
    plot = sp.show(sp.plot("t.csv", "--by", "SITE", "-y", "a"))
    assert plot["ylabel"] == "a"
    assert [(o["series"], o["style"]["label"], o["points"][-1]) for o in plot["objects"]] == [(0, "Ulm", [2, 3]), (1, "Bonn", [2, 4])]
    assert [o["style"]["label"] for o in sp.fitted("t.csv", "--by", "site")] == ["a, Ulm", "a, Bonn", "b, Ulm", "b, Bonn"]


def test_files_are_told_apart_by_name_or_path_and_expressions_whole(sp):
    for directory in "ab":
        (sp / directory).mkdir()
        sp.write(f"{directory}/t.csv", CLEAN)
    sp.write("a/u.csv", CLEAN)
    for words, labels in [("plot a/t.csv a/u.csv", ["t.csv", "u.csv"]), ("plot a/t.csv b/t.csv", ["a/t.csv", "b/t.csv"]),
                          ("plot3d x/3 + y/2", ["x/3", "y/2"])]:
        assert [o["style"]["label"] for o in sp.show(sp.run(*words.split()).out.strip())["objects"]] == labels


def test_a_row_that_is_left_out_is_traced_to_its_file_column_and_line(sp):
    sp.write("a.csv", "t,v\n1,1\n2,\n3,2\n4,0\n")
    sp.write("b.csv", "t,v\n1,1\n2,3\n3,NA\n4,2\n")
    said = sp.run("plot", "a.csv", "b.csv", "--logy").err
    assert "a.csv has no value in column v (line 3)" in said and "b.csv has no value in column v (line 4)" in said
    assert "1 row of 'b.csv' with a missing value" in said and "1 row of 'a.csv' at or below zero" in said


def test_a_legend_names_the_method_that_a_flag_implies(sp):
    sp.write("t.csv", "t,v\n1,1\n2,3\n3,2\n4,5\n5,4\n")
    objects = sp.fitted(*"t.csv --style points + t.csv --tension 5 + t.csv --tolerance 1 + t.csv --alpha 2".split())
    assert [o["style"]["label"] for o in objects] == ["data", "tension spline", "least-squares fit", "fair spline"]


def test_flags_of_series_are_not_ignored_for_a_surface(sp):
    sp.write("t.csv", "x,y,z,w\n0,0,0,1\n1,0,1,1\n0,1,1,2\n1,1,2,2\n")
    for flag in ("--by", "--weights", "--yerr"):
        assert flag in sp.refused("plot3d", "t.csv", flag, "w", status=2)


def test_weights_pull_the_fit_as_in_numpy(sp):
    x, y, w = np.arange(5.0), np.array([0, 2, 1, 5, 3.0]), np.array([1, 4, 1, 9, 0.5])
    line, = sp.fitted(sp.table("t.csv", x, y, w, header="x,y,w"), "--weights", "w", "--segments", 1, "--degree", 1)
    assert np.allclose(evaluate(line, x)[:, 1], np.polyval(np.polyfit(x, y, 1, w=np.sqrt(w)), x))


def test_error_bars_share_their_series(sp):
    sp.write("t.csv", "x,a,da,b,db,dx\n1,10,1,20,3,0.5\n2,12,2,22,NA,0.25\n")
    done = sp.run("plot", "t.csv", "-y", "a,b", "--yerr", "da", "--yerr", "db,da", "--xerr", "dx")
    objects = sp.show(done.out.strip())["objects"]
    assert [(o["type"], o["series"]) for o in objects] == [("polygons", 0), ("points", 0), ("polygons", 1), ("points", 1)]
    assert objects[0]["style"] == {"style": "errorbars"}
    assert objects[0]["polygons"] == [[[0.5, 10], [1.5, 10]], [[1.75, 12], [2.25, 12]], [[1, 9], [1, 11]], [[2, 10], [2, 14]]]
    assert objects[2]["polygons"][2:] == [[[1, 17], [1, 21]]] and "1 error bar is left out" in done.err
    assert "once for each" in sp.refused("plot", "t.csv", "--yerr", "da", status=2)
    assert "row 2 is -1" in sp.refused("plot", "-", "--yerr", 3, stdin=b"1,2,1\n2,3,-1\n")
    assert sp.fitted("-", "--style", "errorbars", stdin=b"1,2,1\n2,3,1\n")[0]["polygons"][0] == [[1, 1], [1, 3]]


def test_a_bar_that_reaches_zero_runs_off_a_logarithmic_axis(sp):
    plot = sp.show(sp.plot("-", "--yerr", 3, "--logy", stdin=b"1,100,90\n2,10,20\n"))
    whole, cut = np.array(plot["objects"][0]["polygons"])[:, :, 1]
    assert np.allclose(10 ** whole, [10, 190]) and np.isclose(10 ** cut[1], 30)
    assert 10 ** cut[0] < 1 <= plot["view"]["y"][0] <= 10


def test_a_band_holds_its_curve_and_breaks_at_a_gap(sp):
    sp.write("t.csv", "x,y,lo,hi,e\n2,9,8.9,9.1,1\n0,0,-.1,.1,1\n1,1,.9,1.1,1\n3,9.5,9.4,9.6,1\n4,7,,,1\n5,3,2,4,1\n6,1,0,2,1\n")
    flags = "--as", "graph", "--color", "red", "--linestyle", "dash"
    first, band, curve = sp.fitted("t.csv", "-y", "y", "--band", "lo,hi", *flags)
    assert band["series"] == curve["series"] and set(band["style"]) == {"color", "opacity"} and band["style"]["opacity"] < 1
    assert first["series"] == curve["series"] and first["style"] == {**band["style"], "style": "fill"}
    assert band["polygons"] == [[[5, 2], [6, 0], [6, 2], [5, 4]]]
    lower = evaluate(first, np.linspace(0, 3, 97))
    lower = lower[lower[:, 0] <= 2]
    assert len(lower) > 20 and np.allclose(evaluate(curve, lower[:, 0])[:, 1] - lower[:, 1], 0.1, atol=1e-9)
    even = sp.fitted("t.csv", "-y", "y", "--band", "e", "--as", "graph", "--method", "linear")[0]["polygons"][0]
    assert even[:2] + even[-1:] == [[0, -1], [1, 0], [0, 1]]


def test_a_column_on_another_scale_is_left_out_aloud(sp):
    t = np.arange(60.0)
    sp.table("t.csv", t, 100 + np.sin(t), 102 + np.sin(t), 5e7 + 1e7 * np.cos(t), 99 + np.sin(t), header="t,open,high,volume,low")
    done = sp.run("plot", "t.csv")
    assert [o["style"]["label"] for o in sp.show(done.out.strip())["objects"]] == ["open", "high", "low"]
    assert "volume" in done.err and "-y" in done.err
    assert len(sp.fitted("t.csv", "--logy")) == len(sp.fitted("t.csv", "-y", "2..")) == 4


def test_files_that_are_no_tables_name_the_way_out(sp):
    workbook = io.BytesIO()
    with zipfile.ZipFile(workbook, "w") as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")
    for contents, words in [(workbook.getvalue(), "workbook; save the sheet as CSV"), (b"", "is empty"),
                            (np.random.default_rng(1).bytes(3000), "binary"), (np.arange(99.0).tobytes(), "binary")]:
        assert words in sp.refused("plot", sp.write("t.dat", contents))


@pytest.mark.parametrize("name, xlabel, labels", [
    ("clarky.dat", None, [None]), ("co2-mm-mlo.csv", "Date", ["Average", "Interpolated"]), ("mcycle.csv", "times", ["accel"]),
    ("finance-charts-apple.csv", "Date", ["AAPL.Open", "AAPL.High", "AAPL.Low", "AAPL.Close", "AAPL.Adjusted", "dn", "mavg", "up"]),
    ("pressure.csv", "temperature", ["pressure"]), ("sunspot.month.csv", "time", ["value"]), ("telef.csv", "Year", ["Calls"])])
def test_public_tables_plot_with_no_flags(corpus, sp, name, xlabel, labels):
    plot = sp.show(sp.plot(corpus / "real" / name, "-o", "t.png"))
    assert plot.get("xlabel") == xlabel and plot.get("xdate", False) == (xlabel == "Date")
    assert [o.get("style", {}).get("label", plot.get("ylabel")) for o in of_type(plot["objects"], "nurbs")] == labels
    assert ink(sp.picture("t.png"))[100:500, 150:700].any()


def test_a_file_of_several_batches_whose_later_rows_are_far_shorter(sp):
    wide, count = 34_000, 200_000
    text = "".join(f"{i},{i * i % 97}{' ' * 1000 * (i < wide)}\n" + "# a remark\n" * (i == 33_500) for i in range(count))
    plot = sp.plot(sp.write("rows.csv", text), "--method", "linear")
    x, y = np.frombuffer(sp.wire().call("get", plot, {"compact": True})["objects"][0]["points"]).reshape(-1, 2).T
    assert (x == np.arange(count)).all() and (y == x * x % 97).all()
    assert f"line {count + 2}" in sp.refused("plot", sp.write("rows.csv", text + "1,2,3\n4,5\n"))
